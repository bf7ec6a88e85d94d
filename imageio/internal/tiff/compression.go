package tiff

import (
	"bytes"
	"compress/lzw"
	"io"
	"math/bits"

	"github.com/klauspost/compress/zlib"
	"github.com/klauspost/compress/zstd"
	"github.com/rcimg/rcimg/imageio/internal/codec"
	"github.com/rcimg/rcimg/imageio/internal/jpeg"
	"github.com/rcimg/rcimg/imageio/internal/parallel"
	"golang.org/x/image/ccitt"
	tifflzw "golang.org/x/image/tiff/lzw"
)

const (
	uncompressed = 1
	group3       = 3
	group4       = 4
	lzwCodes     = 5
	jpegBlocks   = 7
	deflate      = 8
	packBits     = 32773
	oldDeflate   = 32946
	zstandard    = 50000

	// Options of Group 3.
	twoDimensional = 1
	padded         = 4
)

func isFax(compression int) bool { return compression == group3 || compression == group4 }

func usesPredictor(compression int) bool {
	return compression == lzwCodes || compression == deflate || compression == oldDeflate || compression == zstandard
}

func (p *page) checkCompression() error {
	name := ""
	switch p.compression {
	case uncompressed, group4, lzwCodes, jpegBlocks, deflate, packBits, oldDeflate, zstandard:
		return nil
	case group3:
		if p.Int(tagGroup3, 0)&twoDimensional == 0 {
			return nil
		}
		name = "two-dimensional Group 3"
	case 2:
		name = "CCITT run-length"
	case 6:
		name = "old-style JPEG"
	case 33003, 33005, 34712:
		name = "JPEG 2000"
	case 34925:
		name = "LZMA"
	case 50001:
		name = "WebP"
	default:
		return unsupported("compression %d", p.compression)
	}
	return codec.Unsupported{Variant: "TIFF with " + name + " compression", Command: "vips copy IN OUT.png"}
}

// open returns the decompressed rows of a tile, of which the caller wants the given number.
func (p *page) open(pool parallel.Pool, data []byte, rows int) (io.Reader, error) {
	if p.Int(tagFillOrder, 1) == 2 && p.compression != jpegBlocks {
		data = bytes.Clone(data)
		for i, b := range data {
			data[i] = bits.Reverse8(b)
		}
	}
	r := bytes.NewReader(data)
	switch p.compression {
	case group3, group4:
		kind := ccitt.Group4
		if p.compression == group3 {
			if kind = ccitt.Group3; p.Int(tagGroup3, 0)&padded != 0 {
				return &paddedFax{data: data, width: p.tileWidth}, nil
			}
		}
		if p.Has(tagTileWidth) {
			rows = p.tileHeight
		}
		return ccitt.NewReader(r, ccitt.MSB, kind, p.tileWidth, rows, &ccitt.Options{Invert: true}), nil
	case lzwCodes:
		// Before TIFF 5 the codes were as in GIF, which shows in the clear code that comes first.
		if len(data) >= 2 && data[0] == 0 && data[1]&1 == 1 {
			return lzw.NewReader(r, lzw.LSB, 8), nil
		}
		return tifflzw.NewReader(r, tifflzw.MSB, 8), nil
	case deflate, oldDeflate:
		return zlib.NewReader(r)
	case zstandard: // with a concurrency of 1 it starts no goroutine, and needs no Close
		return zstd.NewReader(r, zstd.WithDecoderConcurrency(1), zstd.WithDecoderLowmem(true), zstd.WithDecoderMaxWindow(128<<20))
	case packBits:
		return &runReader{data: data}, nil
	case jpegBlocks:
		samples, err := jpeg.Block{
			Tables: p.Entries[tagJPEGTables].Data, Data: data, Width: p.tileWidth, Height: p.tileHeight,
			Channels: p.layout.Channels / p.planes, YCbCr: p.Int(tagPhotometric, rgb) == yCbCr,
		}.Samples(pool)
		return bytes.NewReader(samples), err
	}
	return r, nil
}

// A paddedFax reads Group 3 rows that start on byte boundaries, a whole row
// for each Read. Package ccitt takes no padding before an end-of-line code, so
// it gets each row as a picture of its own.
type paddedFax struct {
	data  []byte
	width int
}

func (f *paddedFax) Read(row []byte) (int, error) {
	// Eleven zeros and a one occur nowhere but at the end of a line.
	for len(f.data) >= 2 && (f.data[0]&0x0f != 0 || f.data[1] != 1) {
		f.data = f.data[1:]
	}
	if len(f.data) < 2 {
		return 0, io.EOF
	}
	f.data = f.data[2:]
	src := io.MultiReader(bytes.NewReader([]byte{0x00, 0x10}), bytes.NewReader(f.data))
	return io.ReadFull(ccitt.NewReader(src, ccitt.MSB, ccitt.Group3, f.width, 1, &ccitt.Options{Align: true, Invert: true}), row)
}

// A runReader expands PackBits.
type runReader struct {
	data, pending []byte
	run           [128]byte
}

func (r *runReader) Read(dst []byte) (int, error) {
	for len(r.pending) == 0 {
		if len(r.data) < 2 {
			return 0, io.EOF
		}
		switch n, rest := int(int8(r.data[0])), r.data[1:]; {
		case n >= 0:
			n = min(n+1, len(rest))
			r.pending, r.data = rest[:n], rest[n:]
		case n == -128:
			r.data = rest
		default:
			r.pending, r.data = r.run[:1-n], rest[1:]
			for i := range r.pending {
				r.pending[i] = rest[0]
			}
		}
	}
	n := copy(dst, r.pending)
	r.pending = r.pending[n:]
	return n, nil
}
