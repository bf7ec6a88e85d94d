package imageio_test

import (
	"bytes"
	"context"
	"errors"
	"fmt"
	"image"
	"image/color"
	"image/draw"
	"image/gif"
	"image/jpeg"
	"image/png"
	"io"
	"math/rand/v2"
	"path/filepath"
	"testing"

	"github.com/rcimg/rcimg/imageio"
	"golang.org/x/image/bmp"
	"golang.org/x/image/tiff"
	"golang.org/x/image/webp"
)

// skewed has differences between neighbours so unevenly spread that a plain Huffman code would pass 15 bits.
func skewed() *image.NRGBA {
	rng, m := rand.New(rand.NewPCG(1, 2)), scene(700, 500, false)
	for i := 4; i < len(m.Pix); i += 4 {
		m.Pix[i], m.Pix[i+1], m.Pix[i+2] = m.Pix[i-4]+uint8(rng.ExpFloat64()*1.5), 0, uint8(rng.Uint32())
	}
	return m
}

// tiled repeats a small picture, so that compressors find distant matches.
func tiled(width, height int) *image.NRGBA {
	tile, m := scene(23, 11, true), image.NewNRGBA(image.Rect(0, 0, width, height))
	for i := range width * height {
		m.SetNRGBA(i%width, i/width, tile.NRGBAAt(i%width%23, i/width%11))
	}
	return m
}

func TestLosslessFormatsInOtherReaders(t *testing.T) {
	pictures := []*image.NRGBA{skewed(), tiled(600, 500), scene(1, 1, false), scene(1, 70, true), scene(70, 1, true), image.NewNRGBA(image.Rect(0, 0, 90, 90))}
	for width := 2; width < 36; width += 3 {
		pictures = append(pictures, scene(width, 35, width%2 == 0))
	}
	for f, read := range map[imageio.Format]func(io.Reader) (image.Image, error){
		imageio.PNG: png.Decode, imageio.TIFF: tiff.Decode, imageio.WebP: webp.Decode, imageio.BMP: bmp.Decode,
	} {
		for _, m := range pictures {
			t.Run(fmt.Sprint(f, m.Rect.Max), func(t *testing.T) {
				data := encodeAs(t, m, f)
				other, err := read(bytes.NewReader(data))
				if err != nil {
					t.Fatal(err)
				}
				wantClose(t, other, m, 0)
				if !bytes.Equal(decode(t, data).Image.Pix, m.Pix) {
					t.Error("it does not read back the same")
				}
			})
		}
	}
}

func TestNetpbmOutput(t *testing.T) {
	m := &image.NRGBA{Pix: []byte{1, 2, 3, 255, 0, 100, 255, 51}, Stride: 8, Rect: image.Rect(0, 0, 2, 1)}
	for _, c := range []struct {
		image  image.Image
		format imageio.Format
		want   string
	}{
		{m, imageio.PPM, "P6\n2 1\n255\n\x01\x02\x03\xcc\xe0\xff"},
		{m, imageio.PAM, "P7\nWIDTH 2\nHEIGHT 1\nDEPTH 4\nMAXVAL 255\nTUPLTYPE RGB_ALPHA\nENDHDR\n" + string(m.Pix)},
		{m.SubImage(image.Rect(0, 0, 1, 1)), imageio.PAM, "P7\nWIDTH 1\nHEIGHT 1\nDEPTH 3\nMAXVAL 255\nTUPLTYPE RGB\nENDHDR\n\x01\x02\x03"},
	} {
		if got := encodeAs(t, c.image.(*image.NRGBA), c.format); string(got) != c.want {
			t.Errorf("wrote %q, want %q", got, c.want)
		}
	}
}

func TestOpaquePicturesHaveNoAlpha(t *testing.T) {
	const pngColourType, bmpDepth = 25, 28
	m := scene(33, 9, false)
	if kind, depth := encodeAs(t, m, imageio.PNG)[pngColourType], encodeAs(t, m, imageio.BMP)[bmpDepth]; kind != 2 || depth != 24 {
		t.Errorf("PNG colour type %d and BMP depth %d, want 2 and 24", kind, depth)
	}
	if c := must(tiff.DecodeConfig(bytes.NewReader(encodeAs(t, m, imageio.TIFF)))); c.ColorModel == color.NRGBAModel {
		t.Error("the TIFF has alpha")
	}
	for i := 3; i < len(m.Pix); i += 4 {
		m.Pix[i] = 254
		if encodeAs(t, m, imageio.PNG)[pngColourType] != 6 {
			t.Fatalf("the alpha of pixel %d was missed", i/4)
		}
		m.Pix[i] = 255
	}
}

// At any quality a JPEG is at least about as faithful as image/jpeg's.
func TestJPEGQuality(t *testing.T) {
	checks := image.NewNRGBA(image.Rect(0, 0, 32, 32)) // the largest coefficients there can be
	for i := range 32 * 32 {
		v := uint8(-((i/32/4 + i%32/8) % 2))
		checks.SetNRGBA(i%32, i/32, color.NRGBA{v, v, v ^ uint8(-(i / 512)), 255})
	}
	for _, m := range []*image.NRGBA{scene(1, 1, false), scene(17, 33, false), scene(150, 170, false), checks} {
		for _, quality := range []int{1, 50, 89, 90, 100} {
			var stock bytes.Buffer
			if err := jpeg.Encode(&stock, m, &jpeg.Options{Quality: quality}); err != nil {
				t.Fatal(err)
			}
			data, _ := encode(t, &imageio.Picture{Image: m}, imageio.EncodeOptions{Format: imageio.JPEG, Quality: quality})
			most, got := difference(t, must(jpeg.Decode(bytes.NewReader(data))), m)
			_, want := difference(t, must(jpeg.Decode(&stock)), m)
			if got > 1.05*want+0.4 || quality == 100 && most > 3 {
				t.Errorf("%v at quality %d: mean error %.2f against %.2f, at most %d", m.Rect.Max, quality, got, want, most)
			}
		}
	}
}

func TestFlattening(t *testing.T) {
	m := scene(40, 30, true)
	want := image.NewRGBA(m.Rect)
	draw.Draw(want, m.Rect, image.White, image.Point{}, draw.Src)
	draw.Draw(want, m.Rect, m, image.Point{}, draw.Over)
	for _, f := range []imageio.Format{imageio.JPEG, imageio.PPM} {
		data, notes := encode(t, &imageio.Picture{Image: m}, imageio.EncodeOptions{Format: f, Quality: 100})
		wantNote(t, notes, "onto white")
		wantClose(t, decode(t, data).Image, want, 4)
	}
	if !bytes.Equal(m.Pix, scene(40, 30, true).Pix) {
		t.Error("encoding changed the picture")
	}
}

func TestGIFPalette(t *testing.T) {
	write := func(m *image.NRGBA) (image.Image, []string) {
		data, notes := encode(t, &imageio.Picture{Image: m}, imageio.EncodeOptions{Format: imageio.GIF})
		return must(gif.Decode(bytes.NewReader(data))), notes
	}
	few := scene(16, 16, false)
	few.Pix[3] = 0
	got, notes := write(few)
	wantClose(t, got, few, 0)
	wantNote(t, notes, "")

	many := scene(200, 150, false)
	many.Pix[3] = 0
	got, notes = write(many)
	if most, mean := difference(t, got, many); most > 30 || mean > 3 {
		t.Errorf("dithered colours are off by up to %d, and %.1f on average", most, mean)
	}
	wantNote(t, notes, "palette of 256")

	_, notes = write(scene(9, 9, true))
	wantNote(t, notes, "partly transparent")
}

func TestBytesDoNotDependOnThreads(t *testing.T) {
	m := scene(900, 1500, false)
	copy(m.Pix[len(m.Pix)/2:], tiled(900, 400).Pix)
	for _, f := range allFormats() {
		var first []byte
		for _, threads := range []int{1, 2, 7} {
			data, _ := encode(t, &imageio.Picture{Image: m}, imageio.EncodeOptions{Format: f, Threads: threads})
			if first == nil {
				first = data
			} else if !bytes.Equal(data, first) {
				t.Errorf("%s differs with %d threads", f, threads)
			}
		}
	}
}

func TestPNGSize(t *testing.T) {
	photo := must(imageio.ReadFile(t.Context(), filepath.Join(sharedImages(t), "photos/parrots.png"), imageio.DecodeOptions{})).Image
	var stock bytes.Buffer
	if err := png.Encode(&stock, photo); err != nil {
		t.Fatal(err)
	}
	if n := len(encodeAs(t, photo, imageio.PNG)); n > stock.Len()*115/100 {
		t.Errorf("a photograph takes %d bytes, and %d with image/png", n, stock.Len())
	}
}

type writerFunc func([]byte) (int, error)

func (f writerFunc) Write(p []byte) (int, error) { return f(p) }

func TestEncodeStops(t *testing.T) {
	p, full := &imageio.Picture{Image: scene(700, 800, false)}, errors.New("disk full")
	for _, f := range allFormats() {
		room := 2000
		_, err := imageio.Encode(t.Context(), writerFunc(func(b []byte) (int, error) {
			if room -= len(b); room < 0 {
				return 0, full
			}
			return len(b), nil
		}), p, imageio.EncodeOptions{Format: f, Threads: 3})
		if !errors.Is(err, full) {
			t.Errorf("%s on a full disk: %v", f, err)
		}
		ctx, cancel := context.WithCancel(t.Context())
		_, err = imageio.Encode(ctx, writerFunc(func(b []byte) (int, error) {
			cancel()
			return len(b), nil
		}), p, imageio.EncodeOptions{Format: f, Threads: 3})
		if cancel(); !errors.Is(err, context.Canceled) {
			t.Errorf("%s when cancelled: %v", f, err)
		}
	}
}

func TestEncodeRefusals(t *testing.T) {
	small, wide := scene(2, 2, false), scene(16384, 1, false)
	for _, c := range []struct {
		image *image.NRGBA
		opts  imageio.EncodeOptions
		want  string
	}{
		{small, imageio.EncodeOptions{}, "no format"},
		{small, imageio.EncodeOptions{Format: "heic"}, `"heic": choose png`},
		{small, imageio.EncodeOptions{Format: imageio.JPEG, Quality: 101}, "1 to 100"},
		{nil, imageio.EncodeOptions{Format: imageio.PNG}, "empty"},
		{&image.NRGBA{Stride: 8, Rect: small.Rect}, imageio.EncodeOptions{Format: imageio.PNG}, "too small"},
		{wide, imageio.EncodeOptions{Format: imageio.WebP}, "16383 pixels a side"},
	} {
		_, err := imageio.Encode(t.Context(), io.Discard, &imageio.Picture{Image: c.image}, c.opts)
		wantError(t, err, c.want)
	}
}

func TestFormatOf(t *testing.T) {
	for path, want := range map[string]imageio.Format{"a.PNG": imageio.PNG, "a.b/c.JpEg": imageio.JPEG, "a.tif": imageio.TIFF, "a.png/b": "", "a.": "", "a.txt": ""} {
		if got, err := imageio.FormatOf(path); got != want || (err == nil) != (want != "") {
			t.Errorf("FormatOf(%q) = %q, %v; want %q", path, got, err, want)
		}
	}
	for _, f := range allFormats() {
		if got, _ := imageio.FormatOf("a" + f.Extension()); got != f {
			t.Errorf("%s has the extension of %q", f, got)
		}
	}
}
