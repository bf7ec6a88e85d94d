// Package tiff reads and writes TIFF files. It lays out strips, tiles and
// planes itself, and leaves their compression to libraries.
package tiff

import (
	"errors"
	"fmt"
	"io"
	"math"

	"github.com/rcimg/rcimg/imageio/internal/codec"
	"github.com/rcimg/rcimg/imageio/internal/ifd"
	"github.com/rcimg/rcimg/imageio/internal/pixels"
)

const (
	tagSubfileType  = 254
	tagWidth        = 256
	tagHeight       = 257
	tagDepth        = 258
	tagCompression  = 259
	tagPhotometric  = 262
	tagFillOrder    = 266
	tagStripOffsets = 273
	tagChannels     = 277
	tagRowsPerStrip = 278
	tagStripSizes   = 279
	tagPlanar       = 284
	tagGroup3       = 292
	tagPredictor    = 317
	tagPalette      = 320
	tagTileWidth    = 322
	tagTileHeight   = 323
	tagTileOffsets  = 324
	tagTileSizes    = 325
	tagSubDirs      = 330
	tagInkSet       = 332
	tagExtraSamples = 338
	tagSampleFormat = 339
	tagJPEGTables   = 347
	tagXMP          = 700
	tagIPTC         = 33723
	tagPhotoshop    = 34377
	tagProfile      = 34675
	tagDNGVersion   = 50706

	// Photometric interpretations.
	whiteIsZero = 0
	blackIsZero = 1
	rgb         = 2
	paletted    = 3
	separated   = 5
	yCbCr       = 6

	// Kinds of extra sample.
	premultipliedAlpha = 1
	straightAlpha      = 2

	differenced = 2 // the predictor that subtracts the pixel to the left
)

func unsupported(format string, args ...any) error {
	return codec.Unsupported{Variant: "TIFF with " + fmt.Sprintf(format, args...)}
}

// A page is a picture's directory, checked. Strips are taken for tiles as wide as the picture.
type page struct {
	file *ifd.File
	*ifd.Dir
	width, height         int
	layout                pixels.Layout
	compression           int
	differenced           bool
	planes                int // 1 unless each channel has tiles of its own
	tileWidth, tileHeight int
	across, down          int
	offsets, sizes        uint16 // the tags that list the tiles
}

// firstPage returns the first directory that is not a preview or a mask, and counts such directories.
func firstPage(f *ifd.File) (first *ifd.Dir, pages int, err error) {
	const previewOrMask, maxDirs = 1 | 4, 10000
	var preview *ifd.Dir
	seen := map[uint64]bool{}
	for at := f.First; at != 0 && !seen[at] && len(seen) < maxDirs; {
		seen[at] = true
		d, err := f.Dir(at)
		if err != nil && first == nil {
			return nil, 0, err
		} else if err != nil {
			return first, pages + 1, nil
		}
		isPage := d.Int(tagSubfileType, 0)&previewOrMask == 0
		switch {
		case first == nil && (d.Has(tagDNGVersion) || !isPage && d.Has(tagSubDirs)):
			return nil, 0, codec.CameraRaw()
		case isPage:
			if pages++; first == nil {
				first = d
			}
		case preview == nil:
			preview = d
		}
		at = d.Next
	}
	if first == nil && preview == nil {
		return nil, 0, errors.New("it holds no picture")
	} else if first == nil {
		first = preview
	}
	return first, pages, nil
}

func newPage(r *codec.Reading, f *ifd.File, d *ifd.Dir) (*page, error) {
	p := &page{file: f, Dir: d, width: d.Int(tagWidth, 0), height: d.Int(tagHeight, 0), compression: d.Int(tagCompression, uncompressed)}
	if err := r.Admit(int64(p.width), int64(p.height)); err != nil {
		return nil, err
	}
	// A default in place of a value that was cut off would misread the picture.
	for _, tag := range []uint16{tagDepth, tagPalette, tagExtraSamples, tagSampleFormat, tagJPEGTables} {
		if d.Has(tag) && d.Entries[tag].Data == nil {
			return nil, io.ErrUnexpectedEOF
		}
	}
	for _, step := range []func() error{p.checkCompression, p.readSamples, p.readModel, p.readTiling} {
		if err := step(); err != nil {
			return nil, err
		}
	}
	p.readAlpha(r)
	r.NoteLayout(p.layout)
	return p, nil
}

func (p *page) readSamples() error {
	const maxChannels = 64
	l := &p.layout
	l.Channels, l.Depth, l.LittleEndian = p.Int(tagChannels, 1), p.Int(tagDepth, 1), p.Order.Uint16([]byte{1, 0}) == 1
	if l.Channels < 1 || l.Channels > maxChannels {
		return unsupported("%d channels", l.Channels)
	}
	for i := range l.Channels {
		switch format := p.At(tagSampleFormat, i); {
		case format == 3:
			return unsupported("floating-point samples")
		case format != 0 && format != 1 && format != 4:
			return unsupported("signed or complex samples")
		case i < p.Count(tagDepth) && p.At(tagDepth, i) != uint64(l.Depth):
			return unsupported("channels of different depths")
		}
	}
	if p.planes = 1; p.Int(tagPlanar, 1) == 2 {
		p.planes = l.Channels
	}
	predictor := 1
	if usesPredictor(p.compression) {
		predictor = p.Int(tagPredictor, 1)
	}
	p.differenced = predictor == differenced
	switch {
	case l.Depth < 1 || l.Depth > 16 && l.Depth != 32:
		return unsupported("%d-bit samples", l.Depth)
	case predictor > differenced || p.differenced && l.Depth%8 != 0:
		return unsupported("predictor %d on %d-bit samples", predictor, l.Depth)
	case p.planes > 1 && l.Depth%8 != 0:
		return unsupported("separate planes of %d-bit samples", l.Depth)
	case p.compression == jpegBlocks && l.Depth != 8:
		return unsupported("%d-bit JPEG compression", l.Depth)
	case isFax(p.compression) && l.Depth*l.Channels != 1:
		return errors.New("fax compression of more than one bit a pixel")
	}
	return nil
}

func (p *page) readModel() error {
	l := &p.layout
	photometric := blackIsZero
	if l.Channels >= 3 {
		photometric = rgb
	} else if isFax(p.compression) {
		photometric = whiteIsZero
	}
	switch photometric = p.Int(tagPhotometric, photometric); photometric {
	case whiteIsZero, blackIsZero:
		l.Model, l.Inverted = pixels.Grey, photometric == whiteIsZero
	case rgb:
		l.Model = pixels.RGB
	case yCbCr:
		if l.Model = pixels.RGB; p.compression != jpegBlocks || p.planes > 1 {
			return unsupported("YCbCr samples outside interleaved JPEG")
		}
	case separated:
		if l.Model = pixels.CMYK; p.Int(tagInkSet, 1) != 1 || l.Channels < 4 {
			return unsupported("inks other than CMYK")
		}
	case paletted:
		l.Model = pixels.Indexed
		return p.readPalette()
	case 8, 9, 10:
		return unsupported("Lab colour")
	case 32803, 34892:
		return codec.CameraRaw()
	default:
		return unsupported("photometric interpretation %d", photometric)
	}
	if l.Channels < l.Model.Colours() {
		return errors.New("too few channels for RGB")
	}
	return nil
}

func (p *page) readPalette() error {
	if p.layout.Depth > 8 {
		return unsupported("a %d-bit palette", p.layout.Depth)
	}
	n := 1 << p.layout.Depth
	if p.Count(tagPalette) != 3*n {
		return errors.New("bad or missing palette")
	}
	// Some programs store 8-bit values where 16 belong; libtiff tells them in the same way.
	scale := uint32(257)
	for i := range 3 * n {
		if p.At(tagPalette, i) > 255 {
			scale = 1
		}
	}
	p.layout.Palette = pixels.PaletteTable(nil)
	for i := range 3 * n {
		p.layout.Palette[i%n][i/n] = pixels.Narrow(uint32(p.At(tagPalette, i)) * scale)
	}
	return nil
}

// readAlpha takes the first extra channel that is declared as alpha, or a lone undeclared one.
func (p *page) readAlpha(r *codec.Reading) {
	l := &p.layout
	colours := l.Model.Colours()
	for i := range l.Channels - colours {
		kind := p.At(tagExtraSamples, i)
		if l.Alpha == 0 && (kind == premultipliedAlpha || kind == straightAlpha || l.Channels == colours+1 && !p.Has(tagExtraSamples)) {
			l.Alpha, l.Premultiplied = colours+i, kind == premultipliedAlpha
		} else {
			r.Notes.Add("extra channels dropped")
		}
	}
}

func (p *page) readTiling() error {
	p.tileWidth, p.tileHeight = p.width, min(p.height, p.Int(tagRowsPerStrip, p.height))
	if p.tileHeight == 0 {
		p.tileHeight = p.height
	}
	if p.Has(tagTileWidth) {
		p.tileWidth, p.tileHeight = p.Int(tagTileWidth, 0), p.Int(tagTileHeight, 0)
	}
	// Tiles may overhang the picture, but must not be a way round the pixel limit.
	const overhang = 4096
	if min(p.tileWidth, p.tileHeight) < 1 || p.tileWidth-overhang > p.width || p.tileHeight-overhang > p.height ||
		int64(p.tileWidth)*int64(p.tileHeight) > overhang*overhang+4*int64(p.width)*int64(p.height) ||
		p.layout.RowBytes(p.tileWidth) > math.MaxInt32/2 {
		return fmt.Errorf("tiles of %dx%d do not suit the picture", p.tileWidth, p.tileHeight)
	}
	p.across, p.down = (p.width-1)/p.tileWidth+1, (p.height-1)/p.tileHeight+1
	p.offsets, p.sizes = tagStripOffsets, tagStripSizes
	if p.Has(tagTileOffsets) {
		p.offsets, p.sizes = tagTileOffsets, tagTileSizes
	}
	tiles := int64(p.across) * int64(p.down) * int64(p.planes)
	if int64(p.Count(p.offsets)) < tiles {
		return io.ErrUnexpectedEOF
	}
	for i := range int(tiles) {
		if len(p.tile(i)) == 0 {
			return io.ErrUnexpectedEOF
		}
	}
	return nil
}

// tile returns the stored bytes of a tile, or nil if they are not all in the file.
func (p *page) tile(i int) []byte {
	size := p.At(p.sizes, i)
	if p.compression == uncompressed { // its size is known, and old writers leave it out or get it wrong
		rows := min(p.tileHeight, p.height-i/p.across%p.down*p.tileHeight)
		size = uint64(rows) * uint64(p.planeRowBytes())
	}
	return p.file.Slice(p.At(p.offsets, i), size, 1)
}

func (p *page) planeRowBytes() int { return int(p.layout.RowBytes(p.tileWidth)) / p.planes }
