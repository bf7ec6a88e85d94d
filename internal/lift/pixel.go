package lift

import (
	"github.com/rcimg/rcimg/internal/arith"
	"github.com/rcimg/rcimg/internal/asm"
	"github.com/rcimg/rcimg/internal/ir"
	"github.com/rcimg/rcimg/internal/value"
)

// sized returns the source whose cells hold the size of the image v. Images of one
// size share them, and with them their bounds checks and row offsets.
func (l *lifter) sized(v *val) *source {
	s, now := l.storage(v)
	if s.sizedAs == absent && s.size == absent && s.width == absent && s.height == absent {
		for i, other := range l.plan.sources[:v.shapes[0]-firstSource] {
			if other.kind == value.Image && other.sizedAs == absent && sameSize(now, l.found[i].value) {
				s.sizedAs = i
				break
			}
		}
	}
	if s.sizedAs != absent {
		return l.plan.sources[s.sizedAs]
	}
	return s
}

func (l *lifter) widthOf(v *val) *ir.Node {
	s := l.sized(v)
	if s.extent != someRows {
		return l.bounded(&s.width, 0, 1<<31-1)
	}
	return l.bounded(&s.width, 1, value.MaxLength)
}

func (l *lifter) heightOf(v *val) *ir.Node {
	s := l.sized(v)
	if s.extent != someRows {
		return l.Int(0)
	}
	return l.bounded(&s.height, 1, value.MaxLength)
}

func (c *call) pixel() {
	bits := func(i int) *ir.Node { return c.arg(i).bits }
	switch c.at.Op {
	case asm.Unpack:
		pixel := bits(4)
		for i, place := range [...]int{2, 1, 0, 3} {
			if c.Opaque && !c.liveAfter.has(c.at.Args[i].Index()) {
				c.setInt(i, c.Int(0)) // an alpha that nothing reads need not be full
			} else {
				c.setInt(i, c.Byte(pixel, place))
			}
		}
	case asm.Pack:
		c.setInt(0, c.pack(bits(1), bits(2), bits(3), bits(4)))
	case asm.PickXY:
		c.setInt(0, c.pixelAt(c.arg(1), bits(2), bits(3)))
	case asm.PokeXY:
		c.pokeXY(c.arg(0), bits(1), bits(2), bits(3))
	case asm.Sample:
		c.sample(c.arg(1), c.arg(2).real, c.arg(3).real)
	case asm.WidthOf:
		c.setInt(0, c.widthOf(c.arg(1)))
	case asm.HeightOf:
		c.setInt(0, c.heightOf(c.arg(1)))
	case asm.BeginPixel:
		if !c.refillSteps() {
			return
		}
		if c.setFlag(c.Bool(false)); c.graph.mayDraw {
			c.setCounter(random, c.mix(c.Add(c.mix(c.Add(bits(0), bits(2))), c.Mul(bits(1), c.Int(arith.ColumnStep)))))
		}
	case asm.ToPixel:
		if kind := c.kind(c.arg(1)); kind == value.Logic || kind == value.Char {
			c.leave()
		} else if n := c.integerOf(c.arg(1)); n != nil {
			c.setInt(0, n)
		}
	case asm.ToChannel:
		if x := c.arg(1).real; x != nil {
			c.setInt(0, c.TruncByte(c.AddDec(c.MulDec(x, c.Dec(255)), c.Dec(0.5))))
		} else {
			c.setInt(0, bits(1))
		}
	case asm.Output:
		if c.lanes() {
			c.Append(ir.Put, ir.Void, resultCell, c.Permute(bits(3), ir.SwapRedBlue))
		} else {
			c.storePixel(c.arg(0), bits(1), bits(2), bits(3))
		}
	}
}

// unpack returns r, g, b and a.
func (c *call) unpack(pixel *ir.Node) [4]*ir.Node {
	return [4]*ir.Node{c.Byte(pixel, 2), c.Byte(pixel, 1), c.Byte(pixel, 0), c.Byte(pixel, 3)}
}

// pack goes by way of the order in memory, since most pixels are packed to be stored.
func (c *call) pack(r, g, b, a *ir.Node) *ir.Node {
	if n := c.translate([4]*ir.Node{r, g, b, a}); n != nil {
		return c.Permute(n, ir.SwapRedBlue)
	}
	return c.Permute(c.Pack(r, g, b, a), ir.SwapRedBlue)
}

func (c *call) storePixel(image *val, x, y, pixel *ir.Node) {
	index := c.Add(c.Mul(y, c.widthOf(image)), x)
	c.Append(ir.Store, ir.Void, 4, c.baseOf(image), index, c.Permute(pixel, ir.SwapRedBlue))
}

func (c *call) pokeXY(image *val, x, y, pixel *ir.Node) {
	if c.lanes() {
		c.refuse("poke.xy writes a series", "return the pixel, or do this in main")
	}
	var paths []state
	for _, inside := range [...]*ir.Node{c.Below(y, c.heightOf(image)), c.Below(x, c.widthOf(image))} {
		in, out := c.fork(inside)
		if out.vars != nil {
			paths = append(paths, out)
		}
		if in.vars == nil {
			break
		}
		c.resume(in)
	}
	if c.vars != nil {
		c.storePixel(image, x, y, pixel)
		paths = append(paths, c.suspend())
	}
	c.rejoin(paths)
}

// rejoin joins the paths into which an instruction has split.
func (c *call) rejoin(paths []state) {
	live := newSet(c.extra(extras))
	if live.addAll(c.liveAfter); c.lanes() {
		live.add(c.extra(steps))
		live.add(c.extra(random))
	}
	c.join(paths, live)
}

// pixelAt is Edge.At.
func (c *call) pixelAt(image *val, x, y *ir.Node) *ir.Node {
	if s, _ := c.storage(image); s.extent != someRows {
		return c.Int(0)
	}
	rule, zero := c.request.Edge, c.Int(0)
	base, width, height := c.baseOf(image), c.widthOf(image), c.heightOf(image)
	row := c.Mul(c.edgeIndex(rule, y, height), width)
	index := c.Add(row, c.edgeIndex(rule, x, width))
	var pixel *ir.Node
	if c.lanes() {
		pixel = c.Make(ir.Read, ir.Int, false, 0, base, index)
	} else {
		pixel = c.Append(ir.Load, ir.Int, 4, base, index)
	}
	if rule == arith.Transparent {
		pixel = c.Select(c.Below(x, width), pixel, zero)
	}
	if c.lanes() {
		pixel = c.window(ir.InRow, base, row, x, width, pixel)
	}
	if rule == arith.Transparent {
		pixel = c.Select(c.Below(y, height), pixel, zero)
		return c.Make(ir.Shuffle, ir.Int, false, int64(ir.SwapRedBlue), pixel) // kept whole, for unpack to see through
	}
	return c.Permute(pixel, ir.SwapRedBlue)
}

// edgeIndex returns the place from 0 to size-1 that stands for i.
func (c *call) edgeIndex(rule arith.Edge, i, size *ir.Node) *ir.Node {
	if c.Below(i, size).Is(1) {
		return i
	}
	last := c.Sub(size, c.Int(1))
	if rule == arith.Wrap || rule == arith.Mirror {
		// In decimals, where twice the size cannot overflow and lanes can divide.
		at, period := c.ToDec(i), c.ToDec(size)
		if rule == arith.Mirror {
			period = c.AddDec(period, period)
		}
		at = c.SubDec(at, c.MulDec(c.Floor(c.Quo(at, period)), period))
		if rule == arith.Mirror {
			at = c.MinDec(at, c.SubDec(c.SubDec(period, c.Dec(1)), at))
		}
		i = c.Make(ir.Trunc, ir.Int, false, 0, at)
	}
	return c.Min(c.Max(i, c.Int(0)), last)
}

// sample sets the instruction's result as Edge.Sample does, operation for operation.
func (c *call) sample(image *val, x, y *ir.Node) {
	var corner [2]*ir.Node
	var weights [2][2]*ir.Node
	for axis, at := range [...]*ir.Node{x, y} {
		at = c.ClampDec(at, -arith.SampleReach, arith.SampleReach)
		whole := c.Floor(at)
		part := c.SubDec(at, whole)
		if !part.IsConst() {
			part.Range = ir.Range{Hi: 1}
		}
		corner[axis], weights[axis] = c.ToInt(whole), [2]*ir.Node{c.SubDec(c.Dec(1), part), part}
	}
	touches := c.Bool(true)
	if c.request.Edge == arith.Transparent {
		for axis, size := range [...]*ir.Node{c.widthOf(image), c.heightOf(image)} {
			touches = c.Both(touches, c.Le(corner[axis], c.Sub(size, c.Int(1))))
			touches = c.Both(touches, c.Le(c.Int(-1), corner[axis]))
		}
	}
	in, out := c.fork(touches)
	var paths []state
	if in.vars != nil {
		c.resume(in)
		c.setInt(0, c.mix4(image, corner, weights))
		paths = append(paths, c.suspend())
	}
	c.onPath(out, func() {
		c.setInt(0, c.Int(0))
		paths = append(paths, c.suspend())
	})
	c.rejoin(paths)
}

// mix4 mixes the square of pixels at a corner.
func (c *call) mix4(image *val, corner [2]*ir.Node, weights [2][2]*ir.Node) *ir.Node {
	var sums [4]*ir.Node
	for i := range int32(4) {
		channels := c.unpack(c.pixelAt(image, c.Add(corner[0], c.Int(i&1)), c.Add(corner[1], c.Int(i>>1))))
		weight := c.MulDec(c.MulDec(weights[0][i&1], weights[1][i>>1]), c.ToDec(channels[3]))
		for j, channel := range channels {
			term := weight
			if j < 3 {
				term = c.MulDec(weight, c.ToDec(channel))
			}
			if i > 0 {
				term = c.AddDec(sums[j], term)
			}
			sums[j] = term
		}
	}
	scale := c.Quo(c.Dec(1), c.MaxDec(sums[3], c.Dec(arith.SampleFloor)))
	// A weighted mean of channels is a channel, so the conversions need no clamps.
	round := func(x *ir.Node) *ir.Node { return c.Make(ir.Trunc, ir.Int, false, 0, c.AddDec(x, c.Dec(0.5))) }
	return c.pack(round(c.MulDec(sums[0], scale)), round(c.MulDec(sums[1], scale)), round(c.MulDec(sums[2], scale)), round(sums[3]))
}
