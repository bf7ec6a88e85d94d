package arm64

import "github.com/rcimg/rcimg/internal/ir"

// extreme emits Min or Max of Decs, scalars or vectors.
func (b *backend) extreme(n *ir.Node, r reg) {
	first, second := b.register(n.Args[0], vspare2), b.register(n.Args[1], vspare3)
	lesser, greater := second, first // if the second is to be taken
	if n.Op == ir.Max {
		lesser, greater = first, second
	}
	switch f, ok := extremeForm(n); {
	case ok:
		b.emit(f, r, first, second)
	case !n.Vector:
		b.emit(fcmp, lesser, greater)
		b.emit(fcsel, r, second, first, negative.is(true))
	default:
		mask := r
		if r == first || r == second {
			mask = vspare
		}
		b.emit(fcmgt2d, mask, greater, lesser)
		b.blend(r, mask, second, first)
	}
}

// extremeForm returns one instruction for n, if its operands allow it, as those of a
// clamp do. Min and Max keep their first operand in any doubt. The instructions put -0
// below +0, and given a quiet NaN return it (FMIN) or the other operand (FMINNM).
func extremeForm(n *ir.Node) (f form, ok bool) {
	first, second := n.Args[0], n.Args[1]
	forms, harmlessZero := [...]form{fmin, fminnm, fmin2d, fminnm2d}, second
	if n.Op == ir.Max {
		forms, harmlessZero = [...]form{fmax, fmaxnm, fmax2d, fmaxnm2d}, first
	}
	keepsNaN, dropsNaN := forms[0], forms[1]
	if n.Vector {
		keepsNaN, dropsNaN = forms[2], forms[3]
	}
	switch {
	case mayBeZero(first) && mayBeZero(second) && !(harmlessZero.IsConst() && harmlessZero.Imm == 0):
		return form{}, false
	case !second.Range.NaN:
		return keepsNaN, neverSignals(first)
	}
	return dropsNaN, !first.Range.NaN && neverSignals(second)
}

func mayBeZero(n *ir.Node) bool { return n.Range.Lo <= 0 && 0 <= n.Range.Hi }

// neverSignals reports whether any NaN in n is quiet, as all are that arithmetic gives.
func neverSignals(n *ir.Node) bool {
	if n.Op == ir.Min || n.Op == ir.Max { // the other end of a clamp
		n = n.Args[0]
	}
	switch n.Op {
	case ir.Add, ir.Sub, ir.Mul, ir.Quo, ir.FMA, ir.Sqrt, ir.Floor:
		return true
	}
	return !n.Range.NaN
}
