package kernels_test

import (
	"image"
	"image/color"
	"math/rand/v2"
	"slices"
	"strings"
	"testing"

	"github.com/disintegration/imaging"
	"github.com/rcimg/rcimg/internal/baseline"
	"github.com/rcimg/rcimg/internal/bench"
	"github.com/rcimg/rcimg/internal/engine"
	"github.com/rcimg/rcimg/kernels"
)

// settings reads "name=value;name=value".
func settings(text string) map[string]string {
	set := map[string]string{}
	for pair := range strings.SplitSeq(text, ";") {
		if name, value, ok := strings.Cut(pair, "="); ok {
			set[name] = value
		}
	}
	return set
}

// tryLibrary applies a library kernel. Any notice, such as of row order, fails the test.
func tryLibrary(t *testing.T, name string, o kernels.Options, src *image.NRGBA, with ...image.Image) (*image.NRGBA, error) {
	t.Helper()
	source, err := kernels.Lookup(name)
	if err != nil {
		t.Fatal(err)
	}
	o.Notice = func(line string) { t.Errorf("%s gives a notice: %s", name, line) }
	k, err := source.Compile(t.Context(), o)
	if err != nil {
		return nil, err
	}
	return k.Apply(t.Context(), src, kernels.RunOptions{With: with})
}

func applyLibrary(t *testing.T, name string, set map[string]string, src *image.NRGBA, with ...image.Image) *image.NRGBA {
	t.Helper()
	out, err := tryLibrary(t, name, kernels.Options{Set: set}, src, with...)
	if err != nil {
		t.Fatal(err)
	}
	return out
}

func wantNear(t *testing.T, got, want *image.NRGBA, margin, tolerance int) {
	t.Helper()
	if got.Rect != want.Rect {
		t.Fatalf("the picture is %v, want %v", got.Rect.Size(), want.Rect.Size())
	}
	if d, at := bench.Distance(got, want, margin); d > tolerance {
		t.Errorf("in %v, pixel %v is %v, want %v within %d", got.Rect.Size(), at, got.At(at.X, at.Y), want.At(at.X, at.Y), tolerance)
	}
}

// speckled returns random colours. Unless opaque, about a third of its pixels
// are hidden and a third translucent.
func speckled(size image.Point, seed uint64, opaque bool) *image.NRGBA {
	m, random := image.NewNRGBA(image.Rectangle{Max: size}), rand.New(rand.NewPCG(seed, 1))
	for i := range m.Pix {
		m.Pix[i] = uint8(random.Uint32())
		if i%4 == 3 {
			m.Pix[i] = [3]uint8{255, m.Pix[i], 0}[random.IntN(3)]
			if opaque {
				m.Pix[i] = 255
			}
		}
	}
	return m
}

// plainGo draws a picture of the size of like.
func plainGo(draw func(*baseline.Job), like, src, with *image.NRGBA) *image.NRGBA {
	j := &baseline.Job{Dst: image.NewNRGBA(like.Rect), Src: src, With: with}
	draw(j)
	return j.Dst
}

// eachLibraryKernel runs a subtest for each kernel, with its rivals.
func eachLibraryKernel(t *testing.T, test func(t *testing.T, source *kernels.Source, rivals bench.Rivals)) {
	for _, source := range kernels.Library() {
		t.Run(source.Name, func(t *testing.T) {
			rivals, ok := bench.RivalsOf(source.Name)
			if !ok {
				t.Fatal("the kernel has no baseline")
			}
			test(t, source, rivals)
		})
	}
}

func TestLibraryIsDescribed(t *testing.T) {
	eachLibraryKernel(t, func(t *testing.T, source *kernels.Source, _ bench.Rivals) {
		if source.Title == "" || source.Group == "" || source.Purpose == "" {
			t.Error("the header needs a Title, a Group and a Purpose")
		}
		for _, p := range source.Params() {
			if p.Help == "" {
				t.Errorf("%s has no description", p.Name)
			}
		}
	})
}

func TestLibraryMatchesItsRivals(t *testing.T) {
	eachLibraryKernel(t, func(t *testing.T, source *kernels.Source, rivals bench.Rivals) {
		for _, size := range []image.Point{{1, 1}, {1, 9}, {9, 1}, {2, 2}, {53, 38}} {
			for _, src := range []*image.NRGBA{bench.Scene(size, 1), speckled(size, 1, true), speckled(size, 2, false)} {
				with := speckled(size, 3, src.Opaque())
				got := applyLibrary(t, source.Name, rivals.Set, src, with)
				wantNear(t, got, plainGo(rivals.Go, got, src, with), 0, rivals.Tolerance)
				if rivals.Imaging != nil && src.Opaque() {
					wantNear(t, got, rivals.Imaging(src, with), rivals.Margin, rivals.Tolerance)
				}
			}
		}
	})
}

func TestLibraryIsTheSameOnEveryEngine(t *testing.T) {
	src, with := speckled(image.Pt(37, 11), 1, false), speckled(image.Pt(30, 14), 2, false)
	eachLibraryKernel(t, func(t *testing.T, source *kernels.Source, rivals bench.Rivals) {
		want := applyLibrary(t, source.Name, rivals.Set, src, with)
		for _, kind := range engine.Available() {
			got, err := tryLibrary(t, source.Name, kernels.Options{Set: rivals.Set, Engine: kind.String()}, src, with)
			if err != nil {
				t.Errorf("%s: %v", kind, err)
			} else if !slices.Equal(got.Pix, want.Pix) {
				t.Errorf("%s draws another picture", kind)
			}
		}
	})
}

func TestLibraryLeavesNoHalo(t *testing.T) {
	hiding := func(seed uint64, hidden color.NRGBA) *image.NRGBA {
		return imaging.AdjustFunc(speckled(image.Pt(31, 23), seed, false), func(c color.NRGBA) color.NRGBA {
			if c.A == 0 {
				return hidden
			}
			return c
		})
	}
	black, pink := color.NRGBA{}, color.NRGBA{R: 255, G: 90, B: 255}
	eachLibraryKernel(t, func(t *testing.T, source *kernels.Source, rivals bench.Rivals) {
		wantNear(t, applyLibrary(t, source.Name, rivals.Set, hiding(1, pink), hiding(2, pink)),
			applyLibrary(t, source.Name, rivals.Set, hiding(1, black), hiding(2, black)), 0, 0)
	})
}

func TestLibraryTakesTheEndsOfItsRanges(t *testing.T) {
	src := speckled(image.Pt(3, 2), 1, false)
	// These ends are errors on so small a picture, or take long on any.
	except := []string{"crop left", "crop top", "resize width", "resize height", "levels black", "levels white", "life generations"}
	eachLibraryKernel(t, func(t *testing.T, source *kernels.Source, _ bench.Rivals) {
		for _, p := range source.Params() {
			for i, end := range p.Range {
				if i == 1 && (p.Name == "turns" || slices.Contains(except, source.Name+" "+p.Name)) || p.Name == "white" {
					continue
				}
				if _, err := tryLibrary(t, source.Name, kernels.Options{Set: map[string]string{p.Name: end}}, src, src); err != nil {
					t.Errorf("%s=%s: %v", p.Name, end, err)
				}
			}
		}
	})
}

func TestLibraryRefusesBadSettings(t *testing.T) {
	for _, c := range []struct{ kernel, set, want string }{
		{"rgba-to-int", "order=rgb", "four of the letters"},
		{"rgba-to-int", "order=rgbx", "four of the letters"},
		{"levels", "black=200;white=100", "black must be less than white"},
		{"convolve", "matrix=1 2 3 4", "9, 25, 49"},
		{"convolve", "matrix=[]", "9, 25, 49"},
		{"convolve", "matrix=1 2 3 4 5 6 7 8 9 10", "not 10"},
		{"crop", "left=5", "which is 5x4"},
		{"flip", "direction=up", "horizontal"},
	} {
		_, err := tryLibrary(t, c.kernel, kernels.Options{Set: settings(c.set)}, bench.Scene(image.Pt(5, 4), 1))
		if err == nil || !strings.Contains(err.Error(), c.want) {
			t.Errorf("%s with %s: got %v, want an error with %q", c.kernel, c.set, err, c.want)
		}
	}
}
