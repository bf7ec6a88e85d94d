package kernels_test

import (
	"fmt"
	"image"
	"image/color"
	"math"
	"slices"
	"testing"

	"github.com/disintegration/imaging"
	"github.com/rcimg/rcimg/internal/baseline"
	"github.com/rcimg/rcimg/internal/bench"
	"github.com/rcimg/rcimg/kernels"
	"golang.org/x/image/draw"
	"golang.org/x/image/math/f64"
)

func TestLibrarySettingsAgainstGo(t *testing.T) {
	type job = baseline.Job
	view := baseline.View{X: -0.4, Y: 0.6, Zoom: 5}
	const viewSet = "centre-x=-0.4;centre-y=0.6;zoom=5;turns=30"
	src, with := speckled(image.Pt(41, 30), 4, false), speckled(image.Pt(41, 30), 5, false)
	for _, c := range []struct {
		kernel, set string
		tolerance   int
		draw        func(*job)
	}{
		{"threshold", "level=40", 0, func(j *job) { j.Threshold(40) }},
		{"brightness", "amount=-70", 0, func(j *job) { j.Brightness(-70) }},
		{"contrast", "amount=100", 1, func(j *job) { j.Contrast(100) }},
		{"gamma", "gamma=0.01", 0, func(j *job) { j.Gamma(0.01) }},
		{"saturation", "amount=100", 1, func(j *job) { j.Saturation(100) }},
		{"hue", "angle=-200", 1, func(j *job) { j.Hue(-200) }},
		{"levels", "black=10;white=90;low=250;high=20", 1, func(j *job) { j.Levels(10, 90, 250, 20) }},
		{"posterize", "levels=7", 0, func(j *job) { j.Posterize(7) }},
		{"rgba-to-int", "order=AGGR", 0, func(j *job) { j.Repack("aggr") }},
		{"blur", "sigma=0.6", 2, func(j *job) { j.Blur(0.6) }},
		{"box-blur", "radius=40", 2, func(j *job) { j.BoxBlur(40) }},
		{"sharpen", "amount=20", 1, func(j *job) { j.Sharpen(20) }},
		{"unsharp", "sigma=3;amount=0.5", 1, func(j *job) { j.Unsharp(3, 0.5, 0) }},
		{"sobel", "amount=0.25", 1, func(j *job) { j.Sobel(0.25) }},
		{"emboss", "depth=-1", 0, func(j *job) { j.Emboss(-1) }},
		{"convolve", "matrix=0 1 0 1 -4 1 0 1 0;bias=128", 1, func(j *job) { j.Convolve([]int{0, 1, 0, 1, -4, 1, 0, 1, 0}, 1, 128) }},
		{"convolve", "matrix=0.5 0 0 0 0 0 0 0 1;divisor=2", 1, func(j *job) { j.Convolve([]int{1, 0, 0, 0, 0, 0, 0, 0, 2}, 4, 0) }},
		{"median", "radius=3", 0, func(j *job) { j.Median(3) }},
		{"dilate", "radius=1", 1, func(j *job) { j.Dilate(1) }},
		{"erode", "radius=1", 1, func(j *job) { j.Erode(1) }},
		{"bilateral", "sigma=1;tolerance=200", 2, func(j *job) { j.Bilateral(1, 200) }},
		{"rotate", "angle=-100;expand=false", 2, func(j *job) { j.Rotate(-100) }},
		{"swirl", "angle=-400;radius=2", 2, func(j *job) { j.Swirl(-400, 2) }},
		{"pixelate", "size=100", 2, func(j *job) { j.Pixelate(100) }},
		{"vignette", "amount=1", 1, func(j *job) { j.Vignette(1) }},
		{"dither", "levels=5", 0, func(j *job) { j.Dither(5) }},
		{"life", "generations=3;level=60", 0, func(j *job) { j.Life(3, 60) }},
		{"blend", "amount=1", 1, func(j *job) { j.Blend(1) }},
		{"difference", "gain=3", 0, func(j *job) { j.Difference(3) }},
		{"mandelbrot", viewSet, 1, func(j *job) { j.Mandelbrot(view, 30) }},
		{"julia", viewSet + ";c-x=0.3;c-y=0.5", 1, func(j *job) { j.Julia(view, 0.3, 0.5, 30) }},
		{"burning-ship", viewSet, 1, func(j *job) { j.BurningShip(view, 30) }},
		{"newton", viewSet, 1, func(j *job) { j.Newton(view, 30) }},
		{"plasma", "zoom=2;time=1.5", 1, func(j *job) { j.Plasma(2, 1.5) }},
		{"noise", "size=10;octaves=3;pattern=7", 1, func(j *job) { j.Noise(10, 3, 7) }},
		{"raymarch", "zoom=2;steps=30", 1, func(j *job) { j.Raymarch(2, 30) }},
	} {
		t.Run(c.kernel+" "+c.set, func(t *testing.T) {
			got := applyLibrary(t, c.kernel, settings(c.set), src, with)
			wantNear(t, got, plainGo(c.draw, got, src, with), 0, c.tolerance)
		})
	}
}

func TestLibrarySettingsAgainstImaging(t *testing.T) {
	src, opaque := speckled(image.Pt(40, 27), 6, false), speckled(image.Pt(40, 27), 7, true)
	logo := speckled(image.Pt(9, 12), 8, false)
	var ramp [25]float64
	for i := range ramp {
		ramp[i] = float64(i)
	}
	for _, c := range []struct {
		kernel, set string
		tolerance   int
		src, want   *image.NRGBA
	}{
		{"resize", "width=13", 2, opaque, imaging.Resize(opaque, 13, 0, imaging.Lanczos)},
		{"resize", "height=70", 2, opaque, imaging.Resize(opaque, 0, 70, imaging.Lanczos)},
		{"resize", "width=1;height=1", 2, opaque, imaging.Resize(opaque, 1, 1, imaging.Lanczos)},
		{"resize", "width=40;height=9", 1, src, imaging.Resize(src, 40, 9, imaging.Lanczos)},
		{"resize", "scale=1", 0, src, src},
		{"rotate", "", 0, src, imaging.Rotate270(src)},
		{"rotate", "angle=180;expand=false", 0, src, imaging.Rotate180(src)},
		{"rotate", "angle=-90", 0, src, imaging.Rotate90(src)},
		{"rotate", "angle=360", 0, src, src},
		{"flip", "direction=vertical", 0, src, imaging.FlipV(src)},
		{"flip", "direction=both", 0, src, imaging.Rotate180(src)},
		{"crop", "left=3;top=5;width=10;height=99", 0, src, imaging.Crop(src, image.Rect(3, 5, 13, 104))},
		{"crop", "top=26", 0, src, imaging.Crop(src, image.Rect(0, 26, 40, 27))},
		{"convolve", "matrix=" + fmt.Sprint(ramp), 1, opaque, imaging.Convolve5x5(opaque, ramp, &imaging.ConvolveOptions{Normalize: true})},
		{"blend", "amount=0.75", 2, opaque, imaging.Overlay(opaque, logo, image.Point{}, 0.75)},
		{"rgba-to-int", "", 0, src, src},
		{"blur", "sigma=0", 0, src, src},
		{"median", "radius=0", 0, src, src},
		{"unsharp", "threshold=255", 0, opaque, opaque},
		{"hue", "angle=120", 0, src, imaging.AdjustFunc(src, func(c color.NRGBA) color.NRGBA { return color.NRGBA{c.B, c.R, c.G, c.A} })},
	} {
		t.Run(c.kernel+" "+c.set, func(t *testing.T) {
			wantNear(t, applyLibrary(t, c.kernel, settings(c.set), c.src, logo), c.want, 0, c.tolerance)
		})
	}
}

// A wide blur skips pixels, and must still be the blur of the picture extended by its edge.
func TestLibraryWideBlur(t *testing.T) {
	src := bench.Scene(image.Pt(90, 61), 1)
	draw.Draw(src, image.Rect(0, 0, 1, 61), image.White, image.Point{}, draw.Src)
	draw.Draw(src, image.Rect(40, 20, 70, 61), image.Black, image.Point{}, draw.Src)
	for _, sigma := range []int{10, 11, 16, 45} {
		margin := 3 * sigma
		extended := image.NewNRGBA(src.Rect.Inset(-margin))
		for y := -margin; y < 61+margin; y++ {
			for x := -margin; x < 90+margin; x++ {
				extended.SetNRGBA(x, y, src.NRGBAAt(min(max(x, 0), 89), min(max(y, 0), 60)))
			}
		}
		want := imaging.Crop(imaging.Blur(extended, float64(sigma)), src.Rect.Add(image.Pt(margin, margin)))
		wantNear(t, applyLibrary(t, "blur", settings(fmt.Sprint("sigma=", sigma)), src), want, 0, 2)
	}
}

func TestLibraryRotateAgainstDraw(t *testing.T) {
	src := speckled(image.Pt(40, 30), 1, true)
	got := applyLibrary(t, "rotate", settings("angle=30"), src)
	// 40 cos 30 + 30 sin 30 is 49.6, and 30 cos 30 + 40 sin 30 is 45.98.
	want := image.NewNRGBA(image.Rect(0, 0, 50, 46))
	sin, cos := math.Sincos(math.Pi / 6)
	draw.BiLinear.Transform(want, f64.Aff3{cos, -sin, 25 - 20*cos + 15*sin, sin, cos, 23 - 20*sin - 15*cos}, src, src.Rect, draw.Src, nil)
	wantNear(t, got, want, 13, 1) // draw leaves the outline hard
	if corner := got.NRGBAAt(0, 0); corner.A != 0 {
		t.Errorf("the corner is %v, want it transparent", corner)
	}
}

func TestLibraryMedianAgainstSorting(t *testing.T) {
	src := speckled(image.Pt(20, 15), 1, true)
	got := applyLibrary(t, "median", settings("radius=2"), src)
	for i := range src.Pix {
		var square []uint8
		for k := range 25 {
			square = append(square, src.Pix[src.PixOffset(min(max(i/4%20+k%5-2, 0), 19), min(max(i/80+k/5-2, 0), 14))+i%4])
		}
		if slices.Sort(square); got.Pix[i] != square[12] {
			t.Fatalf("byte %d is %d, want %d", i, got.Pix[i], square[12])
		}
	}
}

// Error diffusion is chaotic, so two versions agree only once they are blurred.
func TestLibraryDitherAgainstDraw(t *testing.T) {
	src := imaging.Grayscale(bench.Scene(image.Pt(96, 64), 1))
	want := image.NewPaletted(src.Rect, color.Palette{color.Black, color.White})
	draw.FloydSteinberg.Draw(want, src.Rect, src, image.Point{})
	got := applyLibrary(t, "dither", nil, src)
	wantNear(t, imaging.Blur(got, 4), imaging.Blur(want, 4), 4, 4)
	if slices.ContainsFunc(got.Pix, func(v uint8) bool { return v != 0 && v != 255 }) {
		t.Error("the picture has greys")
	}
}

func TestLibraryLifeMovesAGlider(t *testing.T) {
	glider := func(shift int) *image.NRGBA {
		m := imaging.New(8, 8, color.Black)
		for _, p := range []image.Point{{1, 0}, {2, 1}, {0, 2}, {1, 2}, {2, 2}} {
			m.Set((p.X+shift)%8, (p.Y+shift)%8, color.White)
		}
		return m
	}
	wantNear(t, applyLibrary(t, "life", settings("generations=12"), glider(4)), glider(7), 0, 0)
}

// What show prints must need nothing from the library's folder.
func TestLibrarySourcesStandAlone(t *testing.T) {
	src := bench.Scene(image.Pt(7, 5), 1)
	eachLibraryKernel(t, func(t *testing.T, source *kernels.Source, _ bench.Rivals) {
		saved, err := kernels.Parse("saved.r", []byte(source.Text()))
		if err != nil {
			t.Fatal(err)
		}
		k, err := saved.Compile(t.Context(), kernels.Options{})
		if err != nil {
			t.Fatal(err)
		}
		got, err := k.Apply(t.Context(), src, kernels.RunOptions{With: []image.Image{src}})
		if err != nil {
			t.Fatal(err)
		}
		wantNear(t, got, applyLibrary(t, source.Name, nil, src, src), 0, 0)
	})
}
