package bench

import (
	"image"
	"image/color"

	"github.com/disintegration/imaging"
	"github.com/rcimg/rcimg/internal/baseline"
)

type (
	job     = baseline.Job
	picture = *image.NRGBA
)

// Rivals are other ways to make the picture of a library kernel.
type Rivals struct {
	Set map[string]string // parameters that differ from the kernel's defaults
	Go  func(*baseline.Job)
	// Imaging is nil where package imaging lacks the operation. It allocates its
	// result, and has a rule of its own for the Margin pixels next to an edge.
	Imaging func(src, with *image.NRGBA) *image.NRGBA
	Margin  int
	// Tolerance is the largest Distance that differences of rounding explain.
	Tolerance int
}

// RivalsOf returns the rivals of the named library kernel.
func RivalsOf(kernel string) (Rivals, bool) {
	for _, group := range []map[string]Rivals{colourRivals(), neighbourhoodRivals(), geometryRivals(), otherRivals()} {
		if r, ok := group[kernel]; ok {
			return r, true
		}
	}
	return Rivals{}, false
}

func colourRivals() map[string]Rivals {
	return map[string]Rivals{
		"invert":    {Go: (*job).Invert, Imaging: func(m, _ picture) picture { return imaging.Invert(m) }},
		"grayscale": {Go: (*job).Grayscale, Imaging: func(m, _ picture) picture { return imaging.Grayscale(m) }, Tolerance: 1},
		"sepia":     {Go: (*job).Sepia, Tolerance: 1},
		"threshold": {Go: func(j *job) { j.Threshold(128) }},
		"brightness": {Go: func(j *job) { j.Brightness(30) },
			Imaging: func(m, _ picture) picture { return imaging.AdjustBrightness(m, 30/2.55) }},
		"contrast": {Go: func(j *job) { j.Contrast(1.4) }, Tolerance: 1,
			Imaging: func(m, _ picture) picture { return imaging.AdjustContrast(m, 100-100/1.4) }},
		"gamma": {Go: func(j *job) { j.Gamma(1.6) },
			Imaging: func(m, _ picture) picture { return imaging.AdjustGamma(m, 1.6) }},
		"saturation":  {Go: func(j *job) { j.Saturation(1.6) }, Tolerance: 1},
		"hue":         {Go: func(j *job) { j.Hue(60) }, Tolerance: 1},
		"levels":      {Go: func(j *job) { j.Levels(32, 224, 0, 255) }, Tolerance: 1},
		"posterize":   {Go: func(j *job) { j.Posterize(4) }},
		"rgba-to-int": {Set: map[string]string{"order": "bgra"}, Go: func(j *job) { j.Repack("bgra") }},
	}
}

func neighbourhoodRivals() map[string]Rivals {
	return map[string]Rivals{
		"blur": {Go: func(j *job) { j.Blur(3) }, Tolerance: 2, Margin: 9,
			Imaging: func(m, _ picture) picture { return imaging.Blur(m, 3) }},
		"box-blur": {Go: func(j *job) { j.BoxBlur(3) }, Tolerance: 2},
		"sharpen": {Go: func(j *job) { j.Sharpen(1) }, Imaging: func(m, _ picture) picture {
			return imaging.Convolve3x3(m, [9]float64{0, -1, 0, -1, 5, -1, 0, -1, 0}, nil)
		}},
		"unsharp": {Go: func(j *job) { j.Unsharp(1.5, 1, 0) }, Tolerance: 2, Margin: 5,
			Imaging: func(m, _ picture) picture { return imaging.Sharpen(m, 1.5) }},
		"sobel":  {Go: func(j *job) { j.Sobel(1) }, Tolerance: 1},
		"emboss": {Go: func(j *job) { j.Emboss(2) }},
		"convolve": {Go: func(j *job) { j.Convolve([]int{-2, -1, 0, -1, 1, 1, 0, 1, 2}, 1, 0) }, Tolerance: 1,
			Imaging: func(m, _ picture) picture {
				return imaging.Convolve3x3(m, [9]float64{-2, -1, 0, -1, 1, 1, 0, 1, 2}, nil)
			}},
		"median":    {Go: func(j *job) { j.Median(1) }},
		"dilate":    {Go: func(j *job) { j.Dilate(2) }, Tolerance: 1},
		"erode":     {Go: func(j *job) { j.Erode(2) }, Tolerance: 1},
		"bilateral": {Go: func(j *job) { j.Bilateral(1.5, 25) }, Tolerance: 2},
	}
}

func geometryRivals() map[string]Rivals {
	return map[string]Rivals{
		"resize": {Go: (*job).Resize, Tolerance: 2, Imaging: func(m, _ picture) picture {
			return imaging.Resize(m, (m.Rect.Dx()+1)/2, (m.Rect.Dy()+1)/2, imaging.Lanczos)
		}},
		// imaging sizes the canvas in another way, so the two are not compared here.
		"rotate": {Set: map[string]string{"angle": "30"}, Go: func(j *job) { j.Rotate(30) }, Tolerance: 2},
		"flip":   {Go: (*job).Flip, Imaging: func(m, _ picture) picture { return imaging.FlipH(m) }},
		"crop": {Go: (*job).Crop, Imaging: func(m, _ picture) picture {
			size := m.Rect.Size()
			square := image.Pt(1, 1).Mul(min(size.X, size.Y))
			return imaging.Crop(m, image.Rectangle{Max: square}.Add(size.Sub(square).Div(2)))
		}},
		"swirl":    {Go: func(j *job) { j.Swirl(180, 1) }, Tolerance: 2},
		"pixelate": {Go: func(j *job) { j.Pixelate(12) }, Tolerance: 2},
		"vignette": {Go: func(j *job) { j.Vignette(0.8) }, Tolerance: 1},
	}
}

func otherRivals() map[string]Rivals {
	return map[string]Rivals{
		"equalize": {Go: (*job).Equalize},
		"dither":   {Go: func(j *job) { j.Dither(2) }},
		"life":     {Go: func(j *job) { j.Life(8, 128) }},
		"blend": {Go: func(j *job) { j.Blend(0.5) }, Tolerance: 2,
			Imaging: func(m, with picture) picture { return imaging.Overlay(m, with, image.Point{}, 0.5) }},
		"difference":   {Go: func(j *job) { j.Difference(1) }},
		"mandelbrot":   {Go: func(j *job) { j.Mandelbrot(baseline.View{X: -0.65, Zoom: 1.2}, 256) }, Tolerance: 1},
		"julia":        {Go: func(j *job) { j.Julia(baseline.View{Zoom: 1.3}, -0.8, 0.156, 400) }, Tolerance: 1},
		"burning-ship": {Go: func(j *job) { j.BurningShip(baseline.View{X: -1.757, Y: -0.035, Zoom: 28}, 128) }, Tolerance: 1},
		"newton":       {Go: func(j *job) { j.Newton(baseline.View{Zoom: 1}, 40) }, Tolerance: 1},
		"plasma":       {Go: func(j *job) { j.Plasma(1, 0) }, Tolerance: 1},
		"noise":        {Go: func(j *job) { j.Noise(96, 5, 0) }, Tolerance: 1},
		"raymarch":     {Go: func(j *job) { j.Raymarch(1, 80) }, Tolerance: 1},
	}
}

// Distance returns the largest difference between two pictures of one size, in
// levels, and a pixel that has it. Colour counts as much as its alpha. The
// margin pixels next to each edge are left out.
func Distance(a, b *image.NRGBA, margin int) (worst int, where image.Point) {
	inside := a.Rect.Inset(margin)
	for y := inside.Min.Y; y < inside.Max.Y; y++ {
		for x := inside.Min.X; x < inside.Max.X; x++ {
			if p, q := a.NRGBAAt(x, y), b.NRGBAAt(x, y); p != q {
				if d := pixelDistance(p, q); d > worst {
					worst, where = d, image.Pt(x, y)
				}
			}
		}
	}
	return worst, where
}

func pixelDistance(p, q color.NRGBA) int {
	apart := func(u, v uint8) int {
		d := int(u)*int(p.A) - int(v)*int(q.A)
		return (max(d, -d) + 127) / 255
	}
	return max(apart(p.R, q.R), apart(p.G, q.G), apart(p.B, q.B), apart(255, 255))
}
