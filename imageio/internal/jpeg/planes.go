package jpeg

import (
	"errors"
	"image"
	"image/jpeg"
	"io"
	"strings"

	"github.com/rcimg/rcimg/imageio/internal/codec"
	"github.com/rcimg/rcimg/imageio/internal/parallel"
	"github.com/rcimg/rcimg/imageio/internal/pixels"
)

// planes decodes every component.
func (f *file) planes(pool parallel.Pool) ([]pixels.Plane, error) {
	if err := f.check(); err != nil {
		return nil, err
	}
	if err := f.supplyTables(); err != nil {
		return nil, err
	}
	codec.Prepare(f.width, f.height)
	planes := make([]pixels.Plane, len(f.components))
	for i, c := range f.components {
		p := &planes[i]
		p.Width, p.Height = f.planeSize(i)
		p.ScaleX, p.ScaleY = f.maxH/c.h, f.maxV/c.v
		p.Repeat = p.ScaleX == 2 && p.Width <= 2 // as libjpeg has it
	}
	if f.progressive {
		return planes, f.decodeProgressive(pool, planes)
	}
	for _, s := range f.scans {
		if err := f.decodeSequential(pool, s, planes); err != nil {
			return nil, err
		}
	}
	return planes, nil
}

// supplyTables gives the standard Huffman tables to scans that have none, as frames of Motion JPEG expect.
func (f *file) supplyTables() error {
	parts := f.scans[0].parts
	if f.progressive || parts[0].dc != nil || parts[0].ac != nil {
		return nil
	}
	std, err := standardTables(50)
	if err != nil {
		return err
	}
	for i := range parts {
		id := min(1, parts[i].component)
		parts[i].dc, parts[i].ac = std.huffman[0][id], std.huffman[1][id]
	}
	return nil
}

// decodeSequential cuts a scan into bands, and decodes them in parallel.
func (f *file) decodeSequential(pool parallel.Pool, s scan, planes []pixels.Plane) error {
	const bandSamples = 1 << 19
	sp := f.newSplitter(s)
	rows := max(1, bandSamples/(64*sp.across*sp.blocksInUnit()))
	bands := ceilDiv(sp.down, rows)
	for _, l := range sp.lanes {
		p := &planes[l.part.component]
		p.Bands, p.BandRows, p.Stride = make([][]byte, bands), 8*l.v*rows, 8*l.across
	}
	err := pool.Stages(bands, func() parallel.Steps {
		var b band
		var out bitWriter
		return parallel.Steps{
			Before: func(int) error { return sp.read(&b, rows) },
			Work: func(i int) error {
				for j, l := range sp.lanes {
					p := &planes[l.part.component]
					out = bitWriter{out: out.out[:0]}
					sp.write(&out, &b, j, 0)
					height := min(p.BandRows, p.Height-i*p.BandRows)
					var err error
					if p.Bands[i], err = f.decodeGrey(pool, l.part.component, height, []scan{sp.scanOf(j, &out)}); err != nil {
						return err
					}
				}
				return nil
			},
		}
	})
	f.suspect = f.suspect || sp.surplus
	return err
}

// decodeProgressive sorts the scans by component, and decodes the components in parallel.
func (f *file) decodeProgressive(pool parallel.Pool, planes []pixels.Plane) error {
	scans := make([][]scan, len(planes))
	for _, s := range f.scans {
		single, err := f.split(pool, s)
		if err != nil {
			return err
		}
		for i, p := range s.parts {
			scans[p.component] = append(scans[p.component], single[i])
		}
	}
	// A plane takes five bytes a sample while it is decoded; two at once keep memory in bounds.
	return pool.AtMost(2).Each(len(planes), func() func(int) error {
		return func(i int) error {
			p := &planes[i]
			pix, err := f.decodeGrey(pool, i, p.Height, scans[i])
			p.Bands, p.BandRows, p.Stride = [][]byte{pix}, p.Height, 8*ceilDiv(p.Width, 8)
			codec.Reclaim(p.Width, p.Height)
			return err
		}
	})
}

// decodeGrey has image/jpeg decode scans of component i as a grey picture. Its rows are whole blocks long.
func (f *file) decodeGrey(pool parallel.Pool, i, height int, scans []scan) ([]byte, error) {
	marker := byte(markerExtended)
	if f.progressive {
		marker = markerProgressive
	}
	width, _ := f.planeSize(i)
	grey := []component{{h: 1, v: 1, quant: f.components[i].quant}}
	stream := [][]byte{appendFrame([]byte{0xff, markerStart}, marker, width, height, grey)}
	for _, s := range scans {
		s.parts = []scanPart{{0, s.parts[0].dc, s.parts[0].ac}}
		stream = append(stream, appendScanHeader(nil, s), s.data)
	}
	m, err := jpeg.Decode(codec.Stream(pool, append(stream, []byte{0xff, markerEnd})...))
	if bad, ok := errors.AsType[jpeg.FormatError](err); ok {
		// Data that runs out meets the end marker added above.
		if !f.ended || strings.Contains(string(bad), "0xff00") || strings.Contains(string(bad), "short") {
			return nil, io.ErrUnexpectedEOF
		}
		return nil, errors.New(string(bad))
	} else if err != nil {
		return nil, err
	}
	return m.(*image.Gray).Pix, nil
}
