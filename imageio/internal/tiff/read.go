package tiff

import (
	"bytes"
	"errors"
	"image"
	"io"

	"github.com/klauspost/compress/zlib"
	"github.com/rcimg/rcimg/imageio/internal/codec"
	"github.com/rcimg/rcimg/imageio/internal/ifd"
	"github.com/rcimg/rcimg/imageio/internal/parallel"
	"github.com/rcimg/rcimg/imageio/internal/pixels"
)

// Read decodes the first page of a TIFF or BigTIFF file.
func Read(r *codec.Reading) (*image.NRGBA, error) {
	f, err := ifd.Open(r.Data)
	if err != nil {
		return nil, err
	}
	dir, pages, err := firstPage(f)
	if err != nil {
		return nil, err
	}
	p, err := newPage(r, f, dir)
	if err != nil {
		return nil, err
	}
	r.NoteFirstOf(pages, "pages")
	r.Meta.ReadDir(f, dir)
	r.Meta.Profile = bytes.Clone(dir.Entries[tagProfile].Data)
	r.Meta.XMP, r.Meta.IPTC = len(dir.Entries[tagXMP].Data) > 0, len(dir.Entries[tagIPTC].Data) > 0
	r.Meta.SeePhotoshop(dir.Entries[tagPhotoshop].Data)
	m := pixels.New(p.width, p.height)
	return m, r.Pool.Each(p.across*p.down, func() func(int) error {
		t := tileReader{page: p, pool: r.Pool, dst: m, unpack: p.layout.Unpacker(), row: make([]byte, p.planeRowBytes())}
		if p.planes > 1 {
			t.joined = make([]byte, p.planes*len(t.row))
		}
		return t.read
	})
}

// A tileReader decodes a row at a time, so that even a single strip needs no buffer of its size.
type tileReader struct {
	*page
	pool   parallel.Pool
	dst    *image.NRGBA
	unpack func(dst, src []byte)
	row    []byte // of one plane
	joined []byte // the planes' rows interleaved, if there are several
}

func (t *tileReader) read(tile int) error {
	left, top := tile%t.across*t.tileWidth, tile/t.across*t.tileHeight
	width, height := min(t.tileWidth, t.width-left), min(t.tileHeight, t.height-top)
	planes := make([]io.Reader, t.planes)
	for i := range planes {
		var err error
		if planes[i], err = t.open(t.pool.AtMost(1), t.tile(i*t.across*t.down+tile), height); err != nil {
			return err
		}
	}
	for y := top; y < top+height; y++ {
		row, err := t.nextRow(planes)
		if err != nil {
			return err
		}
		t.unpack(pixels.Row(t.dst, y)[4*left:][:4*width], row)
	}
	// Only Deflate has a checksum, which is met by reading on.
	for _, r := range planes {
		if t.compression == deflate || t.compression == oldDeflate {
			if _, err := r.Read(t.row); errors.Is(err, zlib.ErrChecksum) {
				return err
			}
		}
	}
	return nil
}

func (t *tileReader) nextRow(planes []io.Reader) ([]byte, error) {
	size := t.layout.Depth / 8
	for plane, r := range planes {
		if _, err := io.ReadFull(r, t.row); err != nil {
			return nil, err
		}
		if t.differenced {
			accumulate(t.row, size, size*t.layout.Channels/t.planes, t.Order)
		}
		if t.planes == 1 {
			return t.row, t.pool.Err()
		}
		for b := range size {
			for from, to := b, plane*size+b; from < len(t.row); from, to = from+size, to+size*t.planes {
				t.joined[to] = t.row[from]
			}
		}
	}
	return t.joined, t.pool.Err()
}

// accumulate adds to each sample of the given size the one step bytes before it.
func accumulate(row []byte, size, step int, order ifd.Order) {
	switch size {
	case 1:
		for i := step; i < len(row); i++ {
			row[i] += row[i-step]
		}
	case 2:
		for i := step; i < len(row); i += 2 {
			order.PutUint16(row[i:], order.Uint16(row[i:])+order.Uint16(row[i-step:]))
		}
	case 4:
		for i := step; i < len(row); i += 4 {
			order.PutUint32(row[i:], order.Uint32(row[i:])+order.Uint32(row[i-step:]))
		}
	}
}
