package pixels

import "github.com/rcimg/rcimg/imageio/internal/parallel"

// Plane is one channel of a picture, perhaps at a lower resolution.
type Plane struct {
	Bands         [][]byte // of BandRows rows each
	BandRows      int
	Stride        int
	Width, Height int // in samples
	ScaleX        int // pixels across one sample
	ScaleY        int
	Repeat        bool // repeat samples even where they could be interpolated
}

func (p *Plane) row(y int) []byte {
	y = max(0, min(y, p.Height-1))
	return p.Bands[y/p.BandRows][y%p.BandRows*p.Stride:][:p.Width]
}

// EachRow calls do, in parallel, with each row of the planes at full resolution.
func EachRow(pool parallel.Pool, width, height int, planes []Plane, do func(y int, rows [][]byte)) error {
	return pool.Rows(width, height, func(top, bottom int) {
		rows, scratch := make([][]byte, len(planes)), make([][]byte, len(planes))
		for i, p := range planes {
			scratch[i] = make([]byte, p.Width*p.ScaleX)
		}
		for y := top; y < bottom; y++ {
			for i := range planes {
				rows[i] = planes[i].fullRow(y, scratch[i])
			}
			do(y, rows)
		}
	})
}

// fullRow returns row y at full resolution, in the plane itself or in scratch,
// which must hold Width*ScaleX bytes. As in libjpeg and libwebp, a scale of 2
// is interpolated with weights 3 and 1, and other scales repeat.
func (p *Plane) fullRow(y int, scratch []byte) []byte {
	near := p.row(y / p.ScaleY)
	if p.ScaleX == 1 && p.ScaleY == 1 {
		return near
	}
	dst := scratch[:p.Width*p.ScaleX]
	if p.Repeat || p.ScaleX > 2 || p.ScaleY > 2 {
		for i, v := range near {
			for j := range p.ScaleX {
				dst[i*p.ScaleX+j] = v
			}
		}
		return dst
	}
	far := near
	if p.ScaleY == 2 {
		far = p.row(y/2 - 1 + y%2*2)
	}
	if p.ScaleX == 1 {
		for i, v := range near {
			dst[i] = uint8((3*uint32(v) + uint32(far[i]) + 1 + uint32(y&1)) >> 2)
		}
		return dst
	}
	double(dst, near, far)
	return dst
}

// double weighs four samples 9:3:3:1. Halves round up and down by turns, so there is no drift.
func double(dst, near, far []byte) {
	far = far[:len(near)]
	left := 3*uint32(near[0]) + uint32(far[0])
	dst[0] = uint8((4*left + 8) >> 4)
	for i := 1; i < len(near); i++ {
		right := 3*uint32(near[i]) + uint32(far[i])
		dst[2*i-1], dst[2*i] = uint8((3*left+right+7)>>4), uint8((left+3*right+8)>>4)
		left = right
	}
	dst[len(dst)-1] = uint8((4*left + 7) >> 4)
}

// A Matrix turns Y'CbCr into RGB. Each table holds what a sample adds to red,
// green and blue, in three fields of one word, so that a pixel takes two additions.
type Matrix struct{ y, cb, cr [256]uint64 }

// A field has a channel's value plus bias above its fraction, which keeps it positive.
const (
	fieldBits    = 21
	fractionBits = 10
	bias         = 1024
	eachField    = 1 | 1<<fieldBits | 1<<(2*fieldBits)
)

// FullRange is BT.601 over 0 to 255, as JPEG uses it.
func FullRange() *Matrix { return newMatrix(0, 65536, 91881, -22554, -46802, 116130) }

// LimitedRange is BT.601 with luma from 16 to 235 and chroma from 16 to 240, as WebP uses it.
func LimitedRange() *Matrix { return newMatrix(16, 76309, 104597, -25675, -53279, 132201) }

// newMatrix takes factors scaled by 2^16.
func newMatrix(black, y, crRed, cbGreen, crGreen, cbBlue int64) *Matrix {
	field := func(channel int, v int64) uint64 { return uint64(v >> (16 - fractionBits) << (channel * fieldBits)) }
	m := new(Matrix)
	for v := range int64(256) {
		m.y[v] = field(0, (v-black)*y+bias<<16+1<<15) * eachField
		m.cb[v] = field(1, (v-128)*cbGreen) + field(2, (v-128)*cbBlue)
		m.cr[v] = field(0, (v-128)*crRed) + field(1, (v-128)*crGreen)
	}
	return m
}

// Convert fills dst with opaque pixels.
func (m *Matrix) Convert(dst, ys, cbs, crs []byte) {
	const highBits, inRange = 0x700 * eachField, bias * eachField
	ys = ys[:len(dst)/4]
	cbs, crs = cbs[:len(ys)], crs[:len(ys)]
	for i, y := range ys {
		sum := (m.y[y] + m.cb[cbs[i]] + m.cr[crs[i]]) >> fractionBits
		r, g, b := uint8(sum), uint8(sum>>fieldBits), uint8(sum>>(2*fieldBits))
		if sum&highBits != inRange {
			r, g, b = clampField(sum), clampField(sum>>fieldBits), clampField(sum>>(2*fieldBits))
		}
		Put(dst[4*i:4*i+4:4*i+4], r, g, b, 255)
	}
}

func clampField(v uint64) uint8 { return uint8(min(bias+255, max(bias, v&0x7ff))) }
