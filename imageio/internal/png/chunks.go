// Package png reads and writes PNG files, compressing on several cores.
package png

import (
	"bytes"
	"encoding/binary"
	"encoding/hex"
	"errors"
	"fmt"
	"hash/crc32"
	"io"
	"strings"

	"github.com/klauspost/compress/zlib"
	"github.com/rcimg/rcimg/imageio/internal/codec"
	"github.com/rcimg/rcimg/imageio/internal/meta"
	"github.com/rcimg/rcimg/imageio/internal/pixels"
)

// Signature begins every PNG file.
const Signature = "\x89PNG\r\n\x1a\n"

const metresPerInch = 0.0254

// A file is what the chunks say about the pixels.
type file struct {
	width, height int
	interlaced    bool
	layout        pixels.Layout
	palette       []byte
	transparency  []byte
	data          [][]byte
	// Only the first of each compressed chunk is inflated.
	sawProfile, sawRawEXIF bool
}

func parse(r *codec.Reading) (*file, error) {
	f := new(file)
	for rest := r.Data[len(Signature):]; ; {
		if len(rest) < 12 || uint64(binary.BigEndian.Uint32(rest)) > uint64(len(rest)-12) {
			// The pixels, if they are all there, have a checksum of their own.
			if len(f.data) > 0 {
				return f, nil
			}
			return nil, io.ErrUnexpectedEOF
		}
		end := 8 + int(binary.BigEndian.Uint32(rest))
		whole, name, body := rest[:end+4], string(rest[4:8]), rest[8:end]
		sound := crc32.ChecksumIEEE(rest[4:end]) == binary.BigEndian.Uint32(rest[end:])
		rest = rest[end+4:]
		critical := name[0]&0x20 == 0
		switch {
		case name == "CgBI":
			return nil, codec.Unsupported{Variant: "Apple's CgBI variant of PNG", Command: "pngcrush -revert-iphone-optimizations IN OUT.png"}
		case name == "IEND":
			return f, nil
		case !sound && (critical || name == "tRNS"):
			return nil, fmt.Errorf("wrong checksum in chunk %q", name)
		case (name == "IHDR") != (f.width == 0):
			return nil, errors.New("the header is missing or repeated")
		case name == "IHDR":
			if err := f.readHeader(r, body); err != nil {
				return nil, err
			}
		case name == "PLTE":
			f.palette = body
		case name == "tRNS":
			f.transparency = body
		case name == "IDAT":
			f.data = append(f.data, body)
		case critical:
			return nil, codec.Unsupported{Variant: fmt.Sprintf("PNG with the chunk %q", name)}
		case !sound:
			r.Notes.Add("damaged metadata dropped")
		default:
			f.readMetadata(r, name, body, whole)
		}
	}
}

func (f *file) readHeader(r *codec.Reading, b []byte) error {
	if len(b) != 13 || b[10] != 0 || b[11] != 0 || b[12] > 1 {
		return errors.New("bad header")
	}
	w, h := binary.BigEndian.Uint32(b), binary.BigEndian.Uint32(b[4:])
	if err := r.Admit(int64(w), int64(h)); err != nil {
		return err
	}
	f.width, f.height, f.interlaced = int(w), int(h), b[12] == 1
	depth, kind := int(b[8]), b[9]
	whole, part := depth == 8 || depth == 16, depth == 1 || depth == 2 || depth == 4
	switch {
	case kind == 0 && (whole || part):
		f.layout = pixels.Layout{Model: pixels.Grey, Channels: 1}
	case kind == 2 && whole:
		f.layout = pixels.Layout{Model: pixels.RGB, Channels: 3}
	case kind == 3 && (depth == 8 || part):
		f.layout = pixels.Layout{Model: pixels.Indexed, Channels: 1}
	case kind == 4 && whole:
		f.layout = pixels.Layout{Model: pixels.Grey, Channels: 2, Alpha: 1}
	case kind == 6 && whole:
		f.layout = pixels.Layout{Model: pixels.RGB, Channels: 4, Alpha: 3}
	default:
		return fmt.Errorf("there is no colour type %d with %d bits", kind, depth)
	}
	f.layout.Depth = depth
	return nil
}

// applyPalette completes the layout from the PLTE and tRNS chunks.
func (f *file) applyPalette() error {
	l := &f.layout
	switch {
	case l.Model == pixels.Indexed:
		if len(f.palette) == 0 || len(f.palette)%3 != 0 || len(f.palette) > 3*256 {
			return errors.New("bad or missing palette")
		}
		l.Palette = pixels.PaletteTable(nil)
		for i := range len(f.palette) / 3 {
			copy(l.Palette[i][:3], f.palette[3*i:])
			if i < len(f.transparency) {
				l.Palette[i][3] = f.transparency[i]
			}
		}
	case l.Alpha == 0 && len(f.transparency) == 2*l.Channels:
		for i := range l.Channels {
			l.Key = append(l.Key, binary.BigEndian.Uint16(f.transparency[2*i:])&(1<<l.Depth-1))
		}
	}
	return nil
}

func (f *file) readMetadata(r *codec.Reading, name string, body, whole []byte) {
	keyword, text, _ := bytes.Cut(body, []byte{0})
	switch name {
	case "acTL":
		if len(body) == 8 {
			r.NoteFirstOf(int(binary.BigEndian.Uint32(body)&(1<<31-1)), "frames")
		}
	case "pHYs":
		if len(body) == 9 {
			x, y := binary.BigEndian.Uint32(body), binary.BigEndian.Uint32(body[4:])
			r.Meta.SetResolution(float64(x), float64(y), float64(body[8]&1)*metresPerInch)
		}
	case "gAMA", "cHRM", "sRGB", "cICP":
		if len(body) <= 32 && !bytes.Contains(r.Meta.PNGColour, []byte(name)) {
			r.Meta.PNGColour = append(r.Meta.PNGColour, whole...)
		}
	case "iCCP":
		if !f.sawProfile {
			f.sawProfile, r.Meta.Profile = true, inflateChunk(r, text)
		}
	case "eXIf":
		r.Meta.ReadEXIF(body)
	case "tEXt", "zTXt", "iTXt":
		k := string(keyword)
		r.Meta.XMP = r.Meta.XMP || k == "XML:com.adobe.xmp" || k == "Raw profile type xmp"
		r.Meta.IPTC = r.Meta.IPTC || k == "Raw profile type iptc"
		if name != "iTXt" && !f.sawRawEXIF && (k == "Raw profile type exif" || k == "Raw profile type APP1") {
			if f.sawRawEXIF = true; name == "zTXt" {
				text = inflateChunk(r, text)
			}
			r.Meta.ReadEXIF(rawProfile(string(text)))
		}
	}
}

// inflateChunk expands a method byte and a zlib stream, or returns nil.
func inflateChunk(r *codec.Reading, b []byte) []byte {
	if z, err := zlib.NewReader(bytes.NewReader(b[min(1, len(b)):])); err == nil {
		if out, err := io.ReadAll(io.LimitReader(z, meta.MaxProfile+1)); err == nil {
			return out
		}
	}
	r.Notes.Add("damaged metadata dropped")
	return nil
}

// rawProfile decodes the text in which ImageMagick and GIMP kept EXIF before
// there was a chunk for it: an empty line, a name, a length, then lines of hex.
func rawProfile(text string) []byte {
	parts := strings.SplitN(text, "\n", 4)
	if len(parts) < 4 {
		return nil
	}
	b, _ := hex.DecodeString(strings.ReplaceAll(parts[3], "\n", ""))
	return b
}

// appendChunk appends a chunk whose body is the parts.
func appendChunk(dst []byte, name string, parts ...[]byte) []byte {
	start := len(dst)
	dst = append(append(dst, 0, 0, 0, 0), name...)
	for _, p := range parts {
		dst = append(dst, p...)
	}
	binary.BigEndian.PutUint32(dst[start:], uint32(len(dst)-start-8))
	return binary.BigEndian.AppendUint32(dst, crc32.ChecksumIEEE(dst[start+4:]))
}
