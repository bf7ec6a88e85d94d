package imageio_test

import (
	"bytes"
	"context"
	"encoding/binary"
	"errors"
	"hash/crc32"
	"image"
	"image/jpeg"
	"image/png"
	"io"
	"io/fs"
	"os"
	"path/filepath"
	"runtime"
	"slices"
	"strings"
	"testing"
	"testing/iotest"

	"github.com/rcimg/rcimg/imageio"
)

func testFile(name string) []byte { return must(os.ReadFile(filepath.Join("testdata", name))) }

// variants names the files of testdata that have a reference picture.
func variants() (names []string) {
	for _, path := range must(filepath.Glob("testdata/*.want.png")) {
		names = append(names, strings.TrimSuffix(filepath.Base(path), ".want.png"))
	}
	return names
}

func tryDecode(t testing.TB, data []byte, maxPixels int64) (*imageio.Picture, error) {
	return imageio.Decode(t.Context(), bytes.NewReader(data), imageio.DecodeOptions{MaxPixels: maxPixels})
}

func TestVariants(t *testing.T) {
	notes := map[string]string{
		"ycck.jpg": "CMYK", "cmyk.tif": "CMYK", "interlaced16.png": "16-bit", "planar16.tif": "16-bit",
		"pages.tif": "first of 2 pages", "frames.webp": "first of 2 frames", "frames.gif": "first of 2 frames",
	}
	if len(variants()) < len(notes) {
		t.Fatal("reference pictures are missing")
	}
	for _, name := range variants() {
		t.Run(name, func(t *testing.T) {
			p := decode(t, testFile(name))
			if want := must(imageio.FormatOf(name)); p.Format != want {
				t.Errorf("read as %s, want %s", p.Format, want)
			}
			tolerance := 1
			if p.Format == imageio.JPEG || p.Format == imageio.WebP || name == "jpeg.tif" {
				tolerance = 3
			}
			wantClose(t, p.Image, readPNG("testdata/"+name+".want.png"), tolerance)
			wantNote(t, p.Notes, notes[name])
		})
	}
}

// A file cut short anywhere is refused, unless the whole picture is still there.
func TestTruncated(t *testing.T) {
	files := map[string][]byte{}
	for _, name := range variants() {
		files[name] = testFile(name)
	}
	for _, f := range allFormats() {
		files["own "+string(f)] = encodeAs(t, scene(9, 7, true), f)
	}
	for name, data := range files {
		whole := decode(t, data)
		for n := len(data) - 1; n >= 0; n -= 1 + (len(data)-n)/50 {
			p, err := tryDecode(t, data[:n], 0)
			if err == nil && !bytes.Equal(p.Image.Pix, whole.Image.Pix) {
				t.Errorf("%s cut to %d of %d bytes is misread", name, n, len(data))
			} else if err != nil && n > 20 && !strings.Contains(err.Error(), "ends before the picture does") {
				t.Errorf("%s cut to %d of %d bytes: %v", name, n, len(data), err)
			}
		}
	}
}

func TestDamage(t *testing.T) {
	for _, f := range []imageio.Format{imageio.PNG, imageio.TIFF} {
		data := encodeAs(t, scene(60, 60, false), f)
		data[len(data)/2] ^= 0x10
		_, err := tryDecode(t, data, 0)
		wantError(t, err, "damaged "+strings.ToUpper(string(f)))
	}
	data := bytes.Replace(testFile("420-restarts.jpg"), []byte{0xff, 0xd0}, []byte{0xff, 0xd1}, 1)
	_, err := tryDecode(t, data, 0)
	wantError(t, err, "damaged JPEG")

	data = testFile("grey.jpg")
	wantNote(t, decode(t, slices.Insert(data, len(data)-2, 1, 2, 3, 4)).Notes, "may be damaged")
}

// Harmless faults, which other readers forgive, change nothing.
func TestUntidyFiles(t *testing.T) {
	var stock bytes.Buffer
	if err := jpeg.Encode(&stock, scene(40, 30, false), nil); err != nil {
		t.Fatal(err)
	}
	jpg, pic, gif := stock.Bytes(), testFile("palette.png"), encodeAs(t, scene(9, 7, false), imageio.GIF)
	tables, scan := bytes.Index(jpg, []byte{0xff, 0xc4}), bytes.Index(jpg, []byte{0xff, 0xda})
	for name, c := range map[string]struct{ clean, untidy []byte }{
		"JPEG without its end marker":  {jpg, jpg[:len(jpg)-2]},
		"JPEG with a video after it":   {jpg, slices.Concat(jpg, []byte("ftypmp42"), jpg)},
		"JPEG with stray bytes":        {jpg, slices.Concat(jpg[:scan], []byte{0, 7, 0xff, 0xff}, jpg[scan:])},
		"Motion JPEG, without tables":  {jpg, slices.Concat(jpg[:tables], jpg[scan:])},
		"PNG without its end chunk":    {pic, pic[:len(pic)-12]},
		"PNG with a bad text checksum": {pic, slices.Concat(pic[:33], []byte("\x00\x00\x00\x01tEXtx1234"), pic[33:])},
		"GIF with no canvas size":      {gif, slices.Concat(gif[:6], []byte{0, 0, 0, 0}, gif[10:])},
		"GIF without its trailer":      {gif, gif[:len(gif)-1]},
	} {
		t.Run(name, func(t *testing.T) { wantClose(t, decode(t, c.untidy).Image, decode(t, c.clean).Image, 0) })
	}
}

// Large files are decoded in bands, whose seams must not show.
func TestBands(t *testing.T) {
	src := scene(1100, 1050, false)
	grey := image.NewGray(src.Rect)
	for i := range grey.Pix {
		grey.Pix[i] = src.Pix[4*i]
	}
	var b bytes.Buffer
	if err := jpeg.Encode(&b, grey, nil); err != nil {
		t.Fatal(err)
	}
	wantClose(t, decode(t, b.Bytes()).Image, must(jpeg.Decode(&b)), 0)

	full := encodeAs(t, src, imageio.JPEG)
	wantClose(t, decode(t, full).Image, must(jpeg.Decode(bytes.NewReader(full))), 1)

	b.Reset()
	if err := (&png.Encoder{CompressionLevel: png.BestSpeed}).Encode(&b, src); err != nil {
		t.Fatal(err)
	}
	wantClose(t, decode(t, b.Bytes()).Image, src, 0)
}

func TestNetpbm(t *testing.T) {
	const pam = "P7\nWIDTH 1\nHEIGHT 1\n"
	for text, want := range map[string][]byte{
		"P1\n# bits\n2 1\n10":         {0, 0, 0, 255, 255, 255, 255, 255},
		"P4 1 2\n\x80\x7f":            {0, 0, 0, 255, 255, 255, 255, 255},
		"P2\r\n2 1\r\n15\r\n5 15\r\n": {85, 85, 85, 255, 255, 255, 255, 255},
		"P5 1 1 1000\n\x01\x90":       {102, 102, 102, 255},
		"\ufeffP3 1 1 255 1 2 3":      {1, 2, 3, 255},
		"\xff\xfeP\x002\x00 \x001\x00 \x001\x00 \x005\x00#\x00\n\x01\n\x001\x00": {51, 51, 51, 255},
		"\xfe\xff\x00P\x001\x00 \x001\x00 \x001\x00 \x001":                       {0, 0, 0, 255},
		"P3 1 1 255 1#one\n2\t3":                                                 {1, 2, 3, 255},
		"P6 1 1 255\n\n #":                                                       {'\n', ' ', '#', 255},
		"P6\r\n1 1\r\n255\r\n\x01\x02\x03":                                       {1, 2, 3, 255},

		pam + "DEPTH 2\nMAXVAL 255\nTUPLTYPE GRAYSCALE_ALPHA\nENDHDR\n\x07\x09": {7, 7, 7, 9},
		pam + "DEPTH 1\nMAXVAL 1\nTUPLTYPE BLACKANDWHITE\nENDHDR\n\x01":         {255, 255, 255, 255},
		pam + "DEPTH 4\nMAXVAL 255\nTUPLTYPE CMYK\nENDHDR\n\xff\x00\x00\x33":    {0, 204, 204, 255},
		pam + "DEPTH 4\nMAXVAL 255\nENDHDR\n\x01\x02\x03\x04":                   {1, 2, 3, 4},
	} {
		if got := decode(t, []byte(text)).Image.Pix; !bytes.Equal(got, want) {
			t.Errorf("%q gives %v, want %v", text, got, want)
		}
	}
}

func TestRefusals(t *testing.T) {
	for data, want := range map[string]string{
		"":                         "empty",
		"hello, world":             "not a picture",
		"\xff\xfeP\x006\x00\r\x00": "saved as text",
		"\x00\x00\x00\x18ftypheic\x00\x00\x00\x00":     "HEIC (HEIF) is not supported: convert it first, for example with `heif-convert",
		"\x00\x00\x00\x1cftypavif\x00\x00\x00\x00mif1": "AVIF is not supported",
		"\xff\x0a\xfa":                        "JPEG XL is not supported",
		"\x00\x00\x00\x0cJXL \r\n\x87\n":      "JPEG XL is not supported",
		"\ufeff<?xml version='1.0'?>\n<svg/>": "SVG is not supported",
		"%PDF-1.7\n":                          "PDF is not supported",
		"<!DOCTYPE html><svg/>":               "web page",
		"II*\x00\x10\x00\x00\x00CR\x02\x00":   "camera raw",
		"\x89PNG\n\x1a\n":                     "transfer as text",
		"P6 0 5 255\n":                        "size is given as 0x5",
		"P2 1 1 9 10":                         "above the header's greatest value",
		"P5 1 x":                              `"x" is not a number`,

		string(testFile("refused-arithmetic.jpg")): "arithmetic-coded JPEG is not supported",
		string(testFile("refused-lab.tif")):        "TIFF with Lab colour is not supported",
	} {
		_, err := tryDecode(t, []byte(data), 0)
		wantError(t, err, want)
	}
}

func TestPixelLimit(t *testing.T) {
	for _, f := range allFormats() {
		data := encodeAs(t, scene(20, 10, false), f)
		if _, err := tryDecode(t, data, 200); err != nil {
			t.Errorf("%s at the limit: %v", f, err)
		}
		_, err := tryDecode(t, data, 199)
		if wantError(t, err, "20x10", "199"); !errors.Is(err, imageio.ErrTooLarge) {
			t.Errorf("%s over the limit: %v is not ErrTooLarge", f, err)
		}
	}
	// The rest of a long file is not even read.
	long := io.MultiReader(strings.NewReader("P6 20000 20000 255\n"), bytes.NewReader(make([]byte, 1<<20)), iotest.ErrReader(errors.New("read too far")))
	_, err := imageio.Decode(t.Context(), long, imageio.DecodeOptions{})
	wantError(t, err, "20000x20000", "over the limit")
}

// A few bytes that claim a picture within the limit cost no memory.
func TestClaimsAreNotAllocated(t *testing.T) {
	const side = 10000
	tiny := scene(8, 8, false)
	pic, jpg, bmp := encodeAs(t, tiny, imageio.PNG), encodeAs(t, tiny, imageio.JPEG), encodeAs(t, tiny, imageio.BMP)
	binary.BigEndian.PutUint64(pic[16:], side<<32|side)
	binary.BigEndian.PutUint32(pic[29:], crc32.ChecksumIEEE(pic[12:29]))
	binary.BigEndian.PutUint32(jpg[bytes.Index(jpg, []byte{0xff, 0xc0})+5:], side<<16|side)
	binary.LittleEndian.PutUint64(bmp[18:], side<<32|side)
	for _, data := range [][]byte{pic, jpg, bmp, []byte("P6 10000 10000 255\nabc"), []byte("P3 10000 10000 255\n1 2 3")} {
		var before, after runtime.MemStats
		runtime.ReadMemStats(&before)
		_, err := tryDecode(t, data, 0)
		runtime.ReadMemStats(&after)
		wantError(t, err, "ends before the picture does")
		if n := after.TotalAlloc - before.TotalAlloc; n > 1<<20 {
			t.Errorf("%.4q allocated %d bytes", data, n)
		}
	}
}

func TestReadErrors(t *testing.T) {
	missing := filepath.Join(t.TempDir(), "missing.png")
	_, err := imageio.ReadFile(t.Context(), missing, imageio.DecodeOptions{})
	if !errors.Is(err, fs.ErrNotExist) || strings.Count(err.Error(), missing) != 1 {
		t.Errorf("a missing file gives %v", err)
	}
	ctx, cancel := context.WithCancel(t.Context())
	cancel()
	if _, err := imageio.ReadFile(ctx, "testdata/rgb.jpg", imageio.DecodeOptions{}); !errors.Is(err, context.Canceled) {
		t.Errorf("a cancelled read gives %v", err)
	}
}
