package pixels

import "github.com/rcimg/rcimg/imageio/internal/parallel"

// Plane is one channel of a picture, perhaps at a lower resolution.
type Plane struct {
	Pix           []byte
	Stride        int
	Width, Height int // in samples
	ScaleX        int // pixels across one sample
	ScaleY        int
	Repeat        bool // repeat samples even where they could be interpolated
}

func (p *Plane) row(y int) []byte {
	return p.Pix[max(0, min(y, p.Height-1))*p.Stride:][:p.Width]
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

// A Matrix turns Y'CbCr into RGB. Its factors are scaled by 2^16.
type Matrix struct{ black, y, crR, cbG, crG, cbB int32 }

// FullRange is BT.601 over 0 to 255, as JPEG uses it.
func FullRange() Matrix { return Matrix{0, 65536, 91881, -22554, -46802, 116130} }

// LimitedRange is BT.601 with luma from 16 to 235 and chroma from 16 to 240, as WebP uses it.
func LimitedRange() Matrix { return Matrix{16, 76309, 104597, -25675, -53279, 132201} }

// Convert fills dst with opaque pixels.
func (m Matrix) Convert(dst, ys, cbs, crs []byte) {
	ys = ys[:len(dst)/4]
	cbs, crs = cbs[:len(ys)], crs[:len(ys)]
	offset := 1<<15 - m.black*m.y
	for i, v := range ys {
		y, cb, cr := int32(v)*m.y+offset, int32(cbs[i])-128, int32(crs[i])-128
		r, g, b := (y+m.crR*cr)>>16, (y+m.cbG*cb+m.crG*cr)>>16, (y+m.cbB*cb)>>16
		if uint32(r|g|b) > 255 {
			r, g, b = min(255, max(0, r)), min(255, max(0, g)), min(255, max(0, b))
		}
		Put(dst[4*i:], uint8(r), uint8(g), uint8(b), 255)
	}
}
