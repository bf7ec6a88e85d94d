package imageio_test

import (
	"bytes"
	"compress/zlib"
	"encoding/binary"
	"fmt"
	"hash/crc32"
	"image"
	"io"
	"math"
	"slices"
	"testing"

	"github.com/disintegration/imaging"
	"github.com/rcimg/rcimg/imageio"
)

// withChunk adds a chunk after a PNG file's header.
func withChunk(file []byte, name, body string) []byte {
	const afterHeader = 33
	chunk := append(binary.BigEndian.AppendUint32(nil, uint32(len(body))), name+body...)
	return slices.Concat(file[:afterHeader], binary.BigEndian.AppendUint32(chunk, crc32.ChecksumIEEE(chunk[4:])), file[afterHeader:])
}

// chunkOf returns the body of a PNG file's chunk, or nil.
func chunkOf(file []byte, name string) []byte {
	for rest := file[8:]; len(rest) > 0; {
		end := 8 + binary.BigEndian.Uint32(rest)
		if string(rest[4:8]) == name {
			return rest[8:end]
		}
		rest = rest[end+4:]
	}
	return nil
}

func profileOf(file []byte) []byte {
	_, packed, _ := bytes.Cut(chunkOf(file, "iCCP"), []byte{0, 0})
	return must(io.ReadAll(must(zlib.NewReader(bytes.NewReader(packed)))))
}

func withProfile(file, profile []byte) []byte {
	var b bytes.Buffer
	z := zlib.NewWriter(&b)
	z.Write(profile)
	z.Close()
	return withChunk(file, "iCCP", "name\x00\x00"+b.String())
}

func convert(t *testing.T, data []byte, f imageio.Format) []byte {
	t.Helper()
	data, _ = encode(t, decode(t, data), imageio.EncodeOptions{Format: f, Quality: 100})
	return data
}

func TestOrientations(t *testing.T) {
	m := scene(45, 70, true)
	file := encodeAs(t, m, imageio.PNG)
	for i, turn := range []func(image.Image) *image.NRGBA{
		imaging.Clone, imaging.Clone, imaging.FlipH, imaging.Rotate180, imaging.FlipV,
		imaging.Transpose, imaging.Rotate270, imaging.Transverse, imaging.Rotate90, imaging.Clone,
	} {
		exif := fmt.Sprintf("MM\x00*\x00\x00\x00\x08\x00\x01\x01\x12\x00\x03\x00\x00\x00\x01\x00%c\x00\x00\x00\x00\x00\x00", i)
		wantClose(t, decode(t, withChunk(file, "eXIf", exif)).Image, turn(m), 0)
		asText := fmt.Sprintf("Raw profile type exif\x00\nexif\n      32\n%x\n%x\n", "Exif\x00\x00", exif)
		wantClose(t, decode(t, withChunk(file, "tEXt", asText)).Image, turn(m), 0)
	}
}

// A camera's file goes through each format that holds metadata, and is then inspected as PNG.
func TestMetadataIsCarried(t *testing.T) {
	for _, name := range []string{"camera.jpg", "camera.png", "camera.tif", "camera.webp"} {
		for _, f := range []imageio.Format{imageio.PNG, imageio.JPEG, imageio.TIFF, imageio.WebP} {
			t.Run(name+" as "+string(f), func(t *testing.T) {
				file := convert(t, convert(t, testFile(name), f), imageio.PNG)
				wantClose(t, decode(t, file).Image, readPNG("testdata/upright.png"), 6)
				if !bytes.Equal(profileOf(file), testFile("p3.icc")) {
					t.Error("the profile changed")
				}
				phys := chunkOf(file, "pHYs")
				perInch := func(b []byte) float64 { return math.Round(float64(binary.BigEndian.Uint32(b)) * 0.0254) }
				if x, y := perInch(phys), perInch(phys[4:]); x != 150 || y != 300 || phys[8] != 1 {
					t.Errorf("resolution %v by %v in unit %d, want 150 by 300 once upright", x, y, phys[8])
				}
				checkEXIF(t, chunkOf(file, "eXIf"))
			})
		}
	}
}

func checkEXIF(t *testing.T, exif []byte) {
	var order binary.ByteOrder = binary.BigEndian
	if bytes.HasPrefix(exif, []byte("II")) {
		order = binary.LittleEndian
	}
	type entry struct {
		Tag, Type uint16
		Count     uint32
	}
	for name, fields := range map[string][]any{
		"orientation 1": {entry{274, 3, 1}, uint16(1)},
		"ISO 640":       {entry{34855, 3, 1}, uint16(640)},
		"width 37":      {entry{40962, 4, 1}, uint32(37)},
		"height 27":     {entry{40963, 4, 1}, uint32(27)},
		"latitude":      {entry{2, 5, 3}},
		"make":          {[]byte("Acme")},
	} {
		var want []byte
		for _, field := range fields {
			want = must(binary.Append(want, order, field))
		}
		if !bytes.Contains(exif, want) {
			t.Errorf("EXIF lacks %s", name)
		}
	}
	if bytes.Contains(exif, []byte("\xff\xd8\xff")) {
		t.Error("EXIF still has its thumbnail")
	}
}

func TestStrip(t *testing.T) {
	p := decode(t, testFile("camera.jpg"))
	for _, f := range allFormats() {
		if got, _ := encode(t, p, imageio.EncodeOptions{Format: f, Strip: true}); !bytes.Equal(got, encodeAs(t, p.Image, f)) {
			t.Errorf("%s keeps some metadata", f)
		}
	}
}

func TestDroppedMetadataGetsANote(t *testing.T) {
	for name, want := range map[string]string{
		"captioned.jpg": "XMP and IPTC metadata", "captioned.png": "XMP and IPTC metadata",
		"captioned.tif": "XMP and IPTC metadata", "captioned.webp": "XMP metadata", "camera.jpg": "",
	} {
		t.Run(name, func(t *testing.T) {
			p := decode(t, testFile(name))
			_, notes := encode(t, p, imageio.EncodeOptions{Format: imageio.PNG})
			wantNote(t, notes, want)
			_, notes = encode(t, p, imageio.EncodeOptions{Format: imageio.PNG, Strip: true})
			wantNote(t, notes, "")
		})
	}
}

func TestProfiles(t *testing.T) {
	file := encodeAs(t, scene(4, 4, false), imageio.PNG)
	large := append(testFile("p3.icc"), scene(250, 200, true).Pix...)
	if !bytes.Equal(profileOf(convert(t, convert(t, withProfile(file, large), imageio.JPEG), imageio.PNG)), large) {
		t.Error("a profile of several JPEG segments changed")
	}

	_, notes := encode(t, decode(t, withProfile(file, testFile("p3.icc"))), imageio.EncodeOptions{Format: imageio.BMP})
	wantNote(t, notes, "colour profile dropped")

	grey := withProfile(file, bytes.Replace(testFile("p3.icc"), []byte("RGB "), []byte("GRAY"), 1))
	wantNote(t, decode(t, grey).Notes, "colour profile dropped")
	if chunkOf(convert(t, grey, imageio.PNG), "iCCP") != nil {
		t.Error("a grey profile was put on RGB pixels")
	}

	const gamma = "\x00\x01\x86\xa0"
	if got := chunkOf(convert(t, withChunk(file, "gAMA", gamma), imageio.PNG), "gAMA"); string(got) != gamma {
		t.Errorf("gamma % x", got)
	}
}
