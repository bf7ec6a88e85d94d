package kernels_test

import (
	"bytes"
	"context"
	"errors"
	"image"
	"image/color"
	"image/draw"
	"slices"
	"strings"
	"sync"
	"testing"

	"github.com/rcimg/rcimg/kernels"
	"github.com/rcimg/rcimg/rebcode"
)

func compileText(t testing.TB, text string, o kernels.Options) *kernels.Kernel {
	t.Helper()
	source, err := kernels.Parse("k.r", []byte(text))
	if err != nil {
		t.Fatal(err)
	}
	k, err := source.Compile(t.Context(), o)
	if err != nil {
		t.Fatal(err)
	}
	return k
}

type painter func(x, y int) color.NRGBA

func painted(width, height int, at painter) *image.NRGBA {
	m := image.NewNRGBA(image.Rect(0, 0, width, height))
	for i := range width * height {
		m.SetNRGBA(i%width, i/width, at(i%width, i/width))
	}
	return m
}

func slope(x, y int) color.NRGBA { return color.NRGBA{uint8(x), uint8(y), 9, 255} }

func solid(c color.NRGBA) painter { return func(int, int) color.NRGBA { return c } }

// marked is a painter but for a white pixel at 0,0.
func marked(at painter) painter {
	return func(x, y int) color.NRGBA {
		if x == 0 && y == 0 {
			return color.NRGBA{255, 255, 255, 255}
		}
		return at(x, y)
	}
}

// expect returns a function that checks the results of a run.
func expect(t *testing.T, width, height int, want painter) func(*image.NRGBA, error) {
	return func(got *image.NRGBA, err error) {
		t.Helper()
		if err != nil {
			t.Errorf("%v", err)
			return
		}
		if got.Rect.Size() != image.Pt(width, height) {
			t.Errorf("the picture is %v, want %dx%d", got.Rect, width, height)
			return
		}
		for i := range width * height {
			if x, y := i%width, i/width; got.NRGBAAt(got.Rect.Min.X+x, got.Rect.Min.Y+y) != want(x, y) {
				t.Errorf("pixel %d,%d is %v, want %v", x, y, got.NRGBAAt(got.Rect.Min.X+x, got.Rect.Min.Y+y), want(x, y))
				return
			}
		}
	}
}

// TestOutputs also checks that no kernel, however it writes, reaches the caller's images.
func TestOutputs(t *testing.T) {
	grey := solid(color.NRGBA{7, 7, 7, 255})
	for text, want := range map[string]painter{
		"pixel: rebcode [] []":                                                                                         slope,
		"pixel: rebcode [] [return 7.7.7]":                                                                             grey,
		"pixel: rebcode [src2 x y /local p] [pick.xy p src2 x y  return p]":                                            grey,
		"pixel: rebcode [src src2 c] [pokez src 0 -1  pokez src2 0 -1  return c]":                                      slope,
		"pixel: rebcode [] [return 0]  main: does []":                                                                  slope,
		"main: rebcode [src] [pokez src 0 -1]":                                                                         marked(slope),
		"main: rebcode [dst] [pokez dst 0 -1]":                                                                         marked(slope),
		"main: rebcode [DST src] [pokez src 1 -1  pokez dst 0 -1]":                                                     marked(slope),
		"main: rebcode [src dst] [pokez dst 0 -1  return src]":                                                         slope,
		"main: rebcode [src2] [pokez src2 0 -1  return src2]":                                                          marked(grey),
		"main: func [src] [map-pixels rebcode [src2] [pokez src2 0 -1] src]":                                           slope,
		"main: func [src] [tail src]":                                                                                  slope,
		"main: func [src] [append src 1.2.3  42]":                                                                      slope,
		"main: func [height [decimal!] width src2 /local n] [if all [decimal? height  height = 3  width = 21] [src2]]": grey,
	} {
		t.Run(text, func(t *testing.T) {
			src, second := painted(21, 3, slope), painted(21, 3, grey)
			k := compileText(t, text, kernels.Options{})
			for _, o := range []kernels.RunOptions{{}, {Into: painted(21, 3, solid(color.NRGBA{1, 2, 3, 4}))}} {
				o.With = []image.Image{second}
				got, err := k.Apply(t.Context(), src, o)
				if expect(t, 21, 3, want)(got, err); err == nil {
					clear(got.Pix) // the output is the caller's to change
				}
				expect(t, 21, 3, slope)(src, nil)
				expect(t, 21, 3, grey)(second, nil)
			}
			expect(t, 21, 3, want)(k.Apply(t.Context(), src, kernels.RunOptions{With: []image.Image{second}, Consume: true}))
		})
	}
}

const mirrorPixel = "pixel: rebcode [src x y width /local p] [sub.i width x  sub.i width 1  pick.xy p src width y  return p]\n"

var mirrors = []string{mirrorPixel, mirrorPixel + "main: func [src] [map-pixels :pixel src]"}

func TestAnyImage(t *testing.T) {
	whole := painted(700, 900, slope) // enough to be copied by several threads
	rgba := image.NewRGBA(whole.Rect)
	draw.Draw(rgba, rgba.Rect, whole, image.Point{}, draw.Src)
	for _, text := range mirrors {
		k := compileText(t, text, kernels.Options{})
		for _, part := range []image.Rectangle{image.Rect(5, 7, 25, 10), image.Rect(0, 1, 700, 899), image.Rect(3, 3, 4, 4)} {
			want := func(x, y int) color.NRGBA { return slope(part.Max.X-1-x, part.Min.Y+y) }
			expect(t, part.Dx(), part.Dy(), want)(k.Apply(t.Context(), whole.SubImage(part), kernels.RunOptions{}))
			expect(t, part.Dx(), part.Dy(), want)(k.Apply(t.Context(), rgba.SubImage(part), kernels.RunOptions{}))
		}
		for _, bad := range []image.Image{nil, &image.NRGBA{}, image.White} {
			if _, err := k.Apply(t.Context(), bad, kernels.RunOptions{}); err == nil {
				t.Errorf("no error for %#v", bad)
			}
		}
	}
}

func TestInto(t *testing.T) {
	for _, text := range mirrors {
		k := compileText(t, text, kernels.Options{})
		m := painted(40, 4, slope)
		k.Apply(t.Context(), m, kernels.RunOptions{Into: m})
		expect(t, 40, 4, func(x, y int) color.NRGBA { return slope(39-x, y) })(m, nil)

		m = painted(40, 4, slope)
		left := m.SubImage(image.Rect(0, 0, 10, 4)).(*image.NRGBA)
		k.Apply(t.Context(), left, kernels.RunOptions{Into: left, Consume: true})
		expect(t, 40, 4, func(x, y int) color.NRGBA { return slope([]int{9 - x, x}[min(x/10, 1)], y) })(m, nil)

		if _, err := k.Apply(t.Context(), m, kernels.RunOptions{Into: left}); err == nil {
			t.Error("no error for Into of another size")
		}
	}
}

func TestRenderStartsBlack(t *testing.T) {
	for _, edge := range []string{"clamp", "mirror", "wrap", "transparent"} {
		for _, text := range slices.Concat(mirrors, []string{"pixel: rebcode [r] []", "main: does []", "main: func [dst] []"}) {
			k := compileText(t, text, kernels.Options{Edge: edge})
			expect(t, 33, 5, solid(color.NRGBA{A: 255}))(k.Render(t.Context(), 33, 5, kernels.RunOptions{}))
		}
	}
}

func TestEdgeOfHeaderAndOption(t *testing.T) {
	const text = "REBOL [Edge: 'wrap] pixel: rebcode [src y /local p] [pick.xy p src -2 y  return p]"
	for edge, column := range map[string]int{"": 3, "clamp": 0, "mirror": 1} {
		got, err := compileText(t, text, kernels.Options{Edge: edge}).Apply(t.Context(), painted(5, 2, slope), kernels.RunOptions{})
		expect(t, 5, 2, func(_, y int) color.NRGBA { return slope(column, y) })(got, err)
	}
}

func TestRunsAreIndependent(t *testing.T) {
	for _, text := range []string{
		"n: 10  pixel: rebcode [b] [set b n]",
		"n: 9  pixel: rebcode [b x y] [or x y  eq.i x 0  ift [add.i n 1]  set b n]",
		"t: [9]  f: rebcode [b] [pickz b t 0]  main: func [src] [poke t 1 t/1 + 1  map-pixels :f src]",
	} {
		var printed bytes.Buffer
		notices := 0
		k := compileText(t, `print "body" `+text, kernels.Options{Out: &printed, Notice: func(string) { notices++ }})
		src := painted(50, 20, slope)
		var group sync.WaitGroup
		for range 8 {
			group.Go(func() {
				var stats kernels.Stats
				var outputs []*image.NRGBA
				for range 5 {
					out, _ := k.Apply(t.Context(), src, kernels.RunOptions{Stats: &stats})
					outputs = append(outputs, out)
				}
				for _, out := range outputs {
					expect(t, 50, 20, func(x, y int) color.NRGBA { return color.NRGBA{uint8(x), uint8(y), 10, 255} })(out, nil)
				}
				if stats.Compile != 0 || len(stats.Engines) == 0 {
					t.Errorf("%s: the fifth image gave %+v", text, stats)
				}
			})
		}
		if group.Wait(); printed.String() != "body\n" || notices > 1 {
			t.Errorf("%s: printed %q, with %d notices", text, &printed, notices)
		}
	}
}

func TestLimitsAreForEachImage(t *testing.T) {
	limits := rebcode.Limits{Steps: 1000, Memory: 1 << 20, Pixels: 200_000}
	k := compileText(t, "main: func [dst width] [loop width []]", kernels.Options{Limits: limits})
	for range 5 {
		expect(t, 400, 250, slope)(k.Apply(t.Context(), painted(400, 250, slope), kernels.RunOptions{}))
	}
	k = compileText(t, "main: func [src dst width] [loop width []]", kernels.Options{Limits: limits})
	for id, size := range map[string]image.Point{"max-steps": {2000, 1}, "max-memory": {400, 400}, "max-pixels": {500, 500}} {
		_, err := k.Apply(t.Context(), image.NewGray(image.Rectangle{Max: size}), kernels.RunOptions{})
		if e, ok := errors.AsType[*rebcode.Error](err); !ok || e.ID != id {
			t.Errorf("got %v, want %s", err, id)
		}
	}
}

func TestCancel(t *testing.T) {
	k := compileText(t, "pixel: rebcode [y] [until [lt.i y 1]]", kernels.Options{Threads: 1})
	ctx, cancel := context.WithCancel(t.Context())
	defer cancel()
	_, err := k.Render(ctx, 4, 4, kernels.RunOptions{Progress: func(int, int) { cancel() }})
	if !errors.Is(err, context.Canceled) {
		t.Errorf("got %v", err)
	}
	expect(t, 4, 1, solid(color.NRGBA{A: 255}))(k.Render(t.Context(), 4, 1, kernels.RunOptions{}))
}

func TestNoPicture(t *testing.T) {
	for text, want := range map[string]string{
		"n: 1":                         "neither pixel nor main",
		"main: 1":                      "main is an integer!",
		"quit":                         "quit",
		"main: does [quit]":            "quit",
		"main: func [src] [clear src]": "whole row",
		"pixel: rebcode [src2] []":     "--with",
	} {
		source, err := kernels.Parse("k.r", []byte(text))
		if err != nil {
			t.Fatal(err)
		}
		k, err := source.Compile(t.Context(), kernels.Options{})
		if err == nil {
			_, err = k.Render(t.Context(), 2, 2, kernels.RunOptions{})
		}
		if _, ok := errors.AsType[*rebcode.Error](err); !ok || !strings.Contains(err.Error(), want) {
			t.Errorf("%s: got %v, want %q", text, err, want)
		}
	}
}

// BenchmarkOverhead is the cost of a run apart from its pixels.
func BenchmarkOverhead(b *testing.B) {
	for _, name := range []string{"invert", "blur"} {
		b.Run(name, func(b *testing.B) {
			source, _ := kernels.Lookup(name)
			k, err := source.Compile(b.Context(), kernels.Options{})
			src := painted(1, 1, slope)
			for b.ReportAllocs(); err == nil && b.Loop(); {
				_, err = k.Apply(b.Context(), src, kernels.RunOptions{})
			}
			if err != nil {
				b.Fatal(err)
			}
		})
	}
}
