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
	planes := make([]pixels.Plane, len(f.components))
	for i, c := range f.components {
		p := &planes[i]
		p.Width, p.Height = f.planeSize(i)
		p.ScaleX, p.ScaleY = f.maxH/c.h, f.maxV/c.v
		p.Repeat = p.ScaleX == 2 && p.Width <= 2 // as libjpeg has it
	}
	if f.isPlain() {
		return planes, f.decodeWhole(pool, planes)
	}
	return planes, f.decodeApart(pool, planes)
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

// isPlain reports whether image/jpeg can return all three planes at once.
func (f *file) isPlain() bool {
	c := f.components
	return !f.progressive && len(c) == 3 && len(f.scans) == 1 && len(f.scans[0].parts) == 3 &&
		c[0].h != 3 && c[0].v <= 2 && c[1].h*c[1].v == 1 && c[2].h*c[2].v == 1
}

func (f *file) decodeWhole(pool parallel.Pool, planes []pixels.Plane) error {
	m, err := f.decode(pool, f.width, f.height, f.components, f.scans)
	if err != nil {
		return err
	}
	ycc := m.(*image.YCbCr)
	planes[0].Pix, planes[0].Stride = ycc.Y, ycc.YStride
	planes[1].Pix, planes[1].Stride = ycc.Cb, ycc.CStride
	planes[2].Pix, planes[2].Stride = ycc.Cr, ycc.CStride
	return nil
}

func (f *file) decodeApart(pool parallel.Pool, planes []pixels.Plane) error {
	scans := make([][]scan, len(planes))
	for _, s := range f.scans {
		single, err := f.split(pool, s)
		if err != nil {
			return err
		}
		for _, s := range single {
			p := s.parts[0]
			s.parts = []scanPart{{0, p.dc, p.ac}}
			scans[p.component] = append(scans[p.component], s)
		}
	}
	// A progressive plane takes five bytes a sample while it is decoded; two at once keep memory in bounds.
	return pool.AtMost(2).Each(len(planes), func() func(int) error {
		return func(i int) error {
			p := &planes[i]
			m, err := f.decode(pool, p.Width, p.Height, []component{{h: 1, v: 1, quant: f.components[i].quant}}, scans[i])
			if err != nil {
				return err
			}
			grey := m.(*image.Gray)
			p.Pix, p.Stride = grey.Pix, grey.Stride
			codec.Reclaim(p.Width, p.Height)
			return nil
		}
	})
}

// decode gives image/jpeg a stream of nothing but the given frame and scans.
func (f *file) decode(pool parallel.Pool, width, height int, components []component, scans []scan) (image.Image, error) {
	marker := byte(markerExtended)
	if f.progressive {
		marker = markerProgressive
	}
	stream := [][]byte{appendFrame([]byte{0xff, markerStart}, marker, width, height, components)}
	for _, s := range scans {
		stream = append(stream, appendScanHeader(nil, s), s.data)
	}
	m, err := jpeg.Decode(codec.Stream(pool, append(stream, []byte{0xff, markerEnd})...))
	if bad, ok := errors.AsType[jpeg.FormatError](err); ok {
		// Data that runs out meets the end marker added above.
		if !f.ended || strings.Contains(string(bad), "0xff00") || strings.Contains(string(bad), "short") {
			return nil, io.ErrUnexpectedEOF
		}
		return nil, errors.New(string(bad))
	}
	return m, err
}
