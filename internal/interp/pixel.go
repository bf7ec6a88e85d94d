package interp

import (
	"github.com/rcimg/rcimg/internal/arith"
	"github.com/rcimg/rcimg/internal/asm"
	"github.com/rcimg/rcimg/internal/value"
)

func (s *step) pixel() error {
	args := &s.args
	for i, role := range s.in.Op.Info().Roles {
		if role == asm.Series && args[i].Kind != value.Image {
			return s.mismatch(i, "an image")
		}
	}
	switch v := args[0]; s.in.Op {
	case asm.Unpack:
		r, g, b, a := arith.Unpack(args[4].Int())
		for i, channel := range [...]int32{r, g, b, a} {
			setInt(args[i], channel)
		}
	case asm.Pack:
		setInt(v, arith.Pack(args[1].Int(), args[2].Int(), args[3].Int(), args[4].Int()))
	case asm.PickXY:
		setInt(v, s.Edge.At(args[1].Image(), args[2].Int(), args[3].Int()))
	case asm.PokeXY, asm.Output:
		m, x, y := v.Image(), int64(args[1].Int()), int64(args[2].Int())
		if width := int64(m.Width()); x >= 0 && y >= 0 && x < width && (y+1)*width <= int64(m.Len()) {
			m.Set(int(y*width+x), uint32(args[3].Bits))
		}
	case asm.Sample:
		setInt(v, s.Edge.Sample(args[1].Image(), args[2].Dec(), args[3].Dec()))
	case asm.WidthOf:
		setInt(v, int32(args[1].Image().Width()))
	case asm.HeightOf:
		setInt(v, int32(args[1].Image().Height()))
	case asm.BeginPixel:
		s.Random, s.f.T = arith.PixelState(v.Int(), args[1].Int(), args[2].Int()), false
		s.Budget.RefillSteps()
	case asm.ToPixel:
		pixel, ok := ReturnedPixel(*args[1])
		if !ok {
			return s.badResult("a pixel function returns an integer or a colour", "make a pixel with pack, or set r g b a and use exit")
		}
		setInt(v, pixel)
	case asm.ToChannel:
		switch x := args[1]; {
		case x.Kind == value.Decimal:
			setInt(v, arith.Channel(x.Dec()))
		case x.Kind.IntegerLike():
			setInt(v, x.Int())
		default:
			return s.badResult("a channel must end as a number", "keep other values in a /local word")
		}
	}
	return nil
}

// ReturnedPixel returns the pixel that a pixel function means by its result.
func ReturnedPixel(v value.Value) (int32, bool) {
	n, ok := asm.IntegerLiteral(v)
	return n, ok && v.Kind != value.Logic && v.Kind != value.Char
}
