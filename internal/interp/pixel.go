package interp

import (
	"github.com/rcimg/rcimg/internal/arith"
	"github.com/rcimg/rcimg/internal/asm"
	"github.com/rcimg/rcimg/internal/value"
	"github.com/rcimg/rcimg/series"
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
		pokeXY(v.Image(), args[1].Int(), args[2].Int(), args[3].Int())
	case asm.Sample:
		setInt(v, s.Edge.Sample(args[1].Image(), args[2].Dec(), args[3].Dec()))
	case asm.WidthOf:
		setInt(v, int32(args[1].Image().Width()))
	case asm.HeightOf:
		setInt(v, int32(args[1].Image().Height()))
	case asm.BeginPixel:
		s.beginPixel(s.f, v, args[1], args[2])
	case asm.ToPixel:
		pixel, ok := returnedPixel(*args[1])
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

// returnedPixel returns the pixel that a pixel function means by its result.
func returnedPixel(v value.Value) (int32, bool) {
	n, ok := asm.IntegerLiteral(v)
	return n, ok && v.Kind != value.Logic && v.Kind != value.Char
}

func pokeXY(m *series.Image, x, y, pixel int32) {
	if width := int64(m.Width()); x >= 0 && y >= 0 && int64(x) < width && (int64(y)+1)*width <= int64(m.Len()) {
		m.Set(int(y)*m.Width()+int(x), uint32(pixel))
	}
}

func (m *Machine) beginPixel(f *Frame, seed, x, y *value.Value) {
	m.Random, f.T = arith.PixelState(integer(seed), integer(x), integer(y)), false
	m.Budget.RefillSteps()
}

// The rest are quick's pixel instructions. Each reports whether its operands had their usual types.

func (o *operands) unpack(args []asm.Operand) bool {
	pixel := o.at(args[4])
	if pixel.Kind != value.Integer {
		return false
	}
	r, g, b, a := arith.Unpack(integer(pixel))
	setInt(o.variable(args[0]), r)
	setInt(o.variable(args[1]), g)
	setInt(o.variable(args[2]), b)
	setInt(o.variable(args[3]), a)
	return true
}

func (o *operands) pack(args []asm.Operand) bool {
	a, b, g, r := o.at(args[4]), o.at(args[3]), o.at(args[2]), o.at(args[1])
	if !integers(r, g) || !integers(b, a) {
		return false
	}
	setInt(o.variable(args[0]), arith.Pack(integer(r), integer(g), integer(b), integer(a)))
	return true
}

func (o *operands) pickXY(args []asm.Operand, edge arith.Edge) bool {
	y, x, image := o.at(args[3]), o.at(args[2]), o.at(args[1])
	if image.Kind != value.Image || !integers(x, y) {
		return false
	}
	setInt(o.variable(args[0]), edge.At(image.Image(), integer(x), integer(y)))
	return true
}

func (o *operands) sample(args []asm.Operand, edge arith.Edge) bool {
	y, x, image := o.at(args[3]), o.at(args[2]), o.at(args[1])
	if image.Kind != value.Image || !decimals(x, y) {
		return false
	}
	setInt(o.variable(args[0]), edge.Sample(image.Image(), decimal(x), decimal(y)))
	return true
}

func (o *operands) pokeXY(args []asm.Operand) bool {
	pixel, y, x, image := o.at(args[3]), o.at(args[2]), o.at(args[1]), o.at(args[0])
	if image.Kind != value.Image || !integers(x, y) || pixel.Kind != value.Integer {
		return false
	}
	pokeXY(image.Image(), integer(x), integer(y), integer(pixel))
	return true
}
