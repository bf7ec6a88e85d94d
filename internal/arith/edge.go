package arith

import (
	"fmt"
	"math"
	"slices"
	"strings"

	"github.com/rcimg/rcimg/series"
)

// Edge is the rule for reading outside an image.
type Edge uint8

// The edge rules.
const (
	Clamp Edge = iota
	Mirror
	Wrap
	Transparent
)

var edgeNames = []string{"clamp", "mirror", "wrap", "transparent"}

func (e Edge) String() string { return edgeNames[e] }

// ParseEdge returns the rule with the given name, in any letter case.
func ParseEdge(name string) (Edge, error) {
	i := slices.Index(edgeNames, strings.ToLower(name))
	if i < 0 {
		return 0, fmt.Errorf("%q is not an edge rule: use clamp, mirror, wrap or transparent", name)
	}
	return Edge(i), nil
}

// inside returns the place within 0 to size-1 that stands for i.
func (e Edge) inside(i, size int64) int64 {
	switch e {
	case Wrap:
		return (i%size + size) % size
	case Mirror:
		i = Wrap.inside(i, 2*size)
		return min(i, 2*size-1-i)
	}
	return min(max(i, 0), size-1)
}

// At returns the pixel at x, y. An image without a whole row is transparent.
func (e Edge) At(m *series.Image, x, y int32) int32 {
	width, size := int64(m.Width()), int64(m.Len())
	if x >= 0 && y >= 0 && int64(x) < width && (int64(y)+1)*width <= size {
		return int32(m.At(int(y)*int(width) + int(x)))
	}
	height := int64(m.Height())
	if e == Transparent || height == 0 {
		return 0
	}
	return int32(m.At(int(e.inside(int64(y), height)*width + e.inside(int64(x), width))))
}

// SampleReach bounds the coordinates of Sample, which keeps its weights finite.
const SampleReach = 1 << 30

// Sample mixes the four pixels around x, y, weighting their colour by alpha.
// NaN counts as the lowest coordinate.
func (e Edge) Sample(m *series.Image, x, y float64) int32 {
	x, y = Min(SampleReach, Max(-SampleReach, x)), Min(SampleReach, Max(-SampleReach, y))
	left, top := math.Floor(x), math.Floor(y)
	across, down := [2]float64{1 - (x - left), x - left}, [2]float64{1 - (y - top), y - top}
	var red, green, blue, alpha float64
	for i := range int32(4) {
		r, g, b, a := Unpack(e.At(m, int32(left)+i&1, int32(top)+i>>1))
		weight := float64(across[i&1] * down[i>>1] * float64(a))
		red += float64(weight * float64(r))
		green += float64(weight * float64(g))
		blue += float64(weight * float64(b))
		alpha += weight
	}
	scale := 1 / Max(alpha, SampleFloor)
	round := func(sum float64) int32 { return int32(float64(sum*scale) + 0.5) }
	return Pack(round(red), round(green), round(blue), int32(alpha+0.5))
}

// SampleFloor stands in for a total alpha of zero, so that the colour is black.
const SampleFloor = 1e-300
