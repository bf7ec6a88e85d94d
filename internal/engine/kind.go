package engine

import (
	"fmt"
	"runtime"
	"slices"
	"strings"

	"github.com/rcimg/rcimg/internal/amd64"
	"github.com/rcimg/rcimg/internal/arith"
	"github.com/rcimg/rcimg/internal/arm64"
	"github.com/rcimg/rcimg/internal/ir"
	"github.com/rcimg/rcimg/internal/native"
)

// Kind names an engine.
type Kind uint8

// The engines. Auto picks the fastest that can run each function.
const (
	Auto Kind = iota
	Interp
	Scalar
	AVX2
	AVX512
	NEON
)

var kindNames = []string{"auto", "interp", "scalar", "avx2", "avx512", "neon"}

func (k Kind) String() string { return kindNames[k] }

// Parse returns the engine with the given name.
func Parse(name string) (Kind, error) {
	i := slices.Index(kindNames, strings.ToLower(name))
	if i < 0 {
		return 0, fmt.Errorf("%q is not an engine: use one of %s", name, strings.Join(kindNames, ", "))
	}
	return Kind(i), nil
}

// Available returns the engines that this processor has, slowest first.
func Available() []Kind {
	kinds := []Kind{Interp}
	switch {
	case runtime.GOARCH == "amd64" && amd64.Supports(AVX512.lanes()):
		kinds = append(kinds, Scalar, AVX2, AVX512)
	case runtime.GOARCH == "amd64" && amd64.Supports(AVX2.lanes()):
		kinds = append(kinds, Scalar, AVX2)
	case runtime.GOARCH == "arm64":
		kinds = append(kinds, Scalar, NEON)
	}
	return kinds
}

// lanes returns how many pixels the engine takes at a time.
func (k Kind) lanes() int { return [...]int{Scalar: 1, AVX2: 8, AVX512: 16, NEON: 4}[k] }

func (k Kind) vectors() ir.Vectors {
	if k == AVX2 || k == AVX512 {
		return amd64.Vectors(k.lanes())
	}
	return ir.Vectors{Lanes: k.lanes()}
}

func (k Kind) backend() native.Backend {
	if runtime.GOARCH == "arm64" {
		return arm64.New()
	}
	return amd64.New(k.lanes())
}

// Check returns an error if this processor lacks the engine.
func (k Kind) Check() error {
	have := Available()
	if k == Auto || slices.Contains(have, k) {
		return nil
	}
	names := []string{Auto.String()}
	for _, other := range have {
		names = append(names, other.String())
	}
	return fmt.Errorf("this processor lacks the %s engine: use one of %s", k, strings.Join(names, ", "))
}

// Edge is the rule for reading outside an image.
type Edge = arith.Edge

// The edge rules.
const (
	Clamp       = arith.Clamp
	Mirror      = arith.Mirror
	Wrap        = arith.Wrap
	Transparent = arith.Transparent
)

// ParseEdge returns the rule with the given name, in any letter case.
func ParseEdge(name string) (Edge, error) { return arith.ParseEdge(name) }
