package imageio_test

import (
	"bytes"
	"image"
	"image/color"
	"image/png"
	"math/rand/v2"
	"os"
	"path/filepath"
	"strings"
	"testing"

	"github.com/rcimg/rcimg/imageio"
)

func allFormats() []imageio.Format {
	return []imageio.Format{imageio.PNG, imageio.JPEG, imageio.GIF, imageio.BMP, imageio.TIFF, imageio.WebP, imageio.PPM, imageio.PAM}
}

// sharedImages returns the folder of public test images.
func sharedImages(t testing.TB) string {
	t.Helper()
	dir := os.Getenv("RCIMG_TEST_DATA")
	if dir == "" {
		t.Skip("RCIMG_TEST_DATA does not name the folder of public test files")
	}
	return filepath.Join(dir, "images")
}

// must returns v; a failure here is a fault in the test's own set-up.
func must[T any](v T, err error) T {
	if err != nil {
		panic(err)
	}
	return v
}

// scene returns gradients with a flat patch and a little noise.
func scene(width, height int, alpha bool) *image.NRGBA {
	rng := rand.New(rand.NewPCG(uint64(width), uint64(height)))
	m := image.NewNRGBA(image.Rect(0, 0, width, height))
	for y := range height {
		for x := range width {
			c := color.NRGBA{uint8(20 + 200*x/width + rng.IntN(4)), uint8(20 + 200*y/height + rng.IntN(4)), uint8(230 - 100*(x+y)/(width+height)), 255}
			if x > width/2 && y > height/2 {
				c = color.NRGBA{170, 170, 150, 255}
			}
			if alpha {
				c.A = uint8(x*7 + y*3)
			}
			m.SetNRGBA(x, y, c)
		}
	}
	return m
}

func decode(t testing.TB, data []byte) *imageio.Picture {
	t.Helper()
	p, err := imageio.Decode(t.Context(), bytes.NewReader(data), imageio.DecodeOptions{})
	if err != nil {
		t.Fatal(err)
	}
	return p
}

func encode(t testing.TB, p *imageio.Picture, opts imageio.EncodeOptions) ([]byte, []string) {
	t.Helper()
	var b bytes.Buffer
	notes, err := imageio.Encode(t.Context(), &b, p, opts)
	if err != nil {
		t.Fatal(err)
	}
	return b.Bytes(), notes
}

func encodeAs(t testing.TB, m *image.NRGBA, f imageio.Format) []byte {
	t.Helper()
	data, _ := encode(t, &imageio.Picture{Image: m}, imageio.EncodeOptions{Format: f})
	return data
}

func readPNG(path string) image.Image {
	return must(png.Decode(bytes.NewReader(must(os.ReadFile(path)))))
}

// difference returns the greatest and the mean difference in any channel,
// ignoring the colour of pixels that want has as transparent.
func difference(t testing.TB, got, want image.Image) (most int, mean float64) {
	t.Helper()
	size := want.Bounds().Size()
	if got.Bounds().Size() != size {
		t.Fatalf("size %v, want %v", got.Bounds().Size(), size)
	}
	at := func(m image.Image, x, y int) [4]int {
		c := color.NRGBAModel.Convert(m.At(m.Bounds().Min.X+x, m.Bounds().Min.Y+y)).(color.NRGBA)
		return [4]int{int(c.A), int(c.R), int(c.G), int(c.B)}
	}
	for y := range size.Y {
		for x := range size.X {
			g, w := at(got, x, y), at(want, x, y)
			for i := 0; i < 4 && (i == 0 || w[0] != 0); i++ {
				d := max(g[i]-w[i], w[i]-g[i])
				most, mean = max(most, d), mean+float64(d)
			}
		}
	}
	return most, mean / float64(3*size.X*size.Y)
}

func wantClose(t testing.TB, got, want image.Image, tolerance int) {
	t.Helper()
	if most, _ := difference(t, got, want); most > tolerance {
		t.Errorf("pixels differ by up to %d, want at most %d", most, tolerance)
	}
}

func wantError(t testing.TB, err error, parts ...string) {
	t.Helper()
	for _, part := range parts {
		if err == nil || !strings.Contains(err.Error(), part) {
			t.Errorf("error %v, want one with %q", err, part)
		}
	}
}

// wantNote checks for a single note with the text, or for none if the text is empty.
func wantNote(t testing.TB, notes []string, text string) {
	t.Helper()
	if len(notes) != min(1, len(text)) || !strings.Contains(strings.Join(notes, ""), text) {
		t.Errorf("notes %q, want %q", notes, text)
	}
}
