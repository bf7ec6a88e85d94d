package imageio_test

import (
	"bytes"
	"encoding/binary"
	"hash/crc32"
	"path/filepath"
	"strings"
	"testing"

	"github.com/rcimg/rcimg/imageio"
)

// checkDecode wants an error that is no recovered panic, or a picture that survives being written.
func checkDecode(t *testing.T, data []byte) {
	const limit = 1 << 14
	p, err := tryDecode(t, data, limit)
	if err != nil {
		if text := err.Error(); strings.Contains(text, "runtime error") || strings.Contains(text, "\n") {
			t.Fatal(err)
		}
		return
	}
	m := p.Image
	if n := m.Rect.Dx() * m.Rect.Dy(); n < 1 || n > limit || len(m.Pix) != 4*n || m.Stride != 4*m.Rect.Dx() {
		t.Fatalf("bad picture: %v, stride %d, %d bytes", m.Rect, m.Stride, len(m.Pix))
	}
	f := imageio.WebP
	if max(m.Rect.Dx(), m.Rect.Dy()) == limit {
		f = imageio.PAM
	}
	if again, _ := encode(t, p, imageio.EncodeOptions{Format: f}); !bytes.Equal(decode(t, again).Image.Pix, m.Pix) {
		t.Fatal("the picture changed on being written")
	}
}

func addFiles(f *testing.F, pattern string) {
	for _, path := range must(filepath.Glob("testdata/" + pattern)) {
		if !strings.HasSuffix(path, ".want.png") {
			f.Add(testFile(filepath.Base(path)))
		}
	}
}

func FuzzDecode(f *testing.F) {
	addFiles(f, "*.*")
	for _, format := range allFormats() {
		f.Add(encodeAs(f, scene(5, 3, true), format))
	}
	f.Fuzz(checkDecode)
}

func FuzzJPEG(f *testing.F) {
	addFiles(f, "*.jpg")
	f.Fuzz(checkDecode)
}

func FuzzTIFF(f *testing.F) {
	addFiles(f, "*.tif")
	f.Fuzz(checkDecode)
}

// FuzzPNG mends the chunks' checksums, which would otherwise stop nearly every input.
func FuzzPNG(f *testing.F) {
	addFiles(f, "*.png")
	f.Fuzz(func(t *testing.T, data []byte) {
		data = bytes.Clone(data)
		for rest := data[min(8, len(data)):]; len(rest) >= 12 && int64(binary.BigEndian.Uint32(rest)) <= int64(len(rest)-12); {
			end := 8 + binary.BigEndian.Uint32(rest)
			binary.BigEndian.PutUint32(rest[end:], crc32.ChecksumIEEE(rest[4:end]))
			rest = rest[end+4:]
		}
		checkDecode(t, data)
	})
}

// FuzzMetadata sends whatever EXIF, profile and resolution it reads through every format that holds them.
func FuzzMetadata(f *testing.F) {
	camera, plain := testFile("camera.png"), encodeAs(f, scene(3, 2, false), imageio.PNG)
	f.Add(chunkOf(camera, "eXIf"), profileOf(camera), chunkOf(camera, "pHYs"))
	f.Add([]byte("II*\x00\x08\x00\x00\x00\x01\x00\x12\x01\x03\x00\x01\x00\x00\x00\x06\x00\x00\x00"), []byte{}, []byte("\x00\x00\x00\x01\x00\x00\x00\x02\x00"))
	f.Fuzz(func(t *testing.T, exif, profile, resolution []byte) {
		p := decode(t, withChunk(withChunk(withProfile(plain, profile), "eXIf", string(exif)), "pHYs", string(resolution)))
		for _, format := range []imageio.Format{imageio.PNG, imageio.JPEG, imageio.TIFF, imageio.WebP} {
			file, _ := encode(t, p, imageio.EncodeOptions{Format: format, Quality: 100})
			again := decode(t, file)
			wantClose(t, again.Image, p.Image, 6)
			wantNote(t, again.Notes, "")
		}
	})
}

func FuzzPNM(f *testing.F) {
	for _, text := range []string{
		"\xfe\xff\x00P\x001\x00 \x001\x00 \x001\x00 \x001", "P1 2 1 10", "P2 1 1 #c\n999 5", "P3 1 1 9 1 2 3", "P4 9 1\nab", "P5 1 1 300\nab", "P6\r\n1 1\r\n255\r\nabc",
		"P7\nWIDTH 1\nHEIGHT 1\nDEPTH 5\nMAXVAL 255\nTUPLTYPE CMYK_ALPHA\nENDHDR\nabcde",
	} {
		f.Add([]byte(text))
	}
	f.Fuzz(checkDecode)
}
