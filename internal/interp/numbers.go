package interp

import (
	"math"
	"math/bits"

	"github.com/rcimg/rcimg/internal/arith"
	"github.com/rcimg/rcimg/internal/asm"
	"github.com/rcimg/rcimg/internal/fmath"
	"github.com/rcimg/rcimg/internal/value"
)

// toInt does what to-int does.
func toInt(v *value.Value) (int32, bool) {
	if v.Kind == value.Decimal {
		return arith.ToInt(v.Dec()), true
	}
	return asm.IntegerLiteral(*v)
}

func (s *step) integer() error {
	op, v := s.in.Op, s.args[0]
	if op == asm.Sign && v.Kind == value.Decimal {
		setInt(v, arith.Sign(v.Dec()))
		return nil
	}
	if !v.Kind.IntegerLike() {
		return s.mismatch(0, "an integer")
	}
	n, k, logic := v.Int(), int32(0), v.Kind == value.Logic
	if x := s.args[1]; x != nil {
		k, logic = x.Int(), logic && x.Kind == value.Logic
	}
	switch {
	case (op == asm.DivI || op == asm.RemI) && k == 0:
		return s.zeroDivide()
	case op == asm.Randz && n < 1:
		return value.Errorf(value.ScriptError, "out-of-range", "randz needs a number of 1 or more, but %s is %d", s.name(0), n).
			Mend("set it to the number of choices first")
	case op == asm.Randz:
		s.Random, n = arith.Random(s.Random, n)
	default:
		n = integerResult(op, n, k)
	}
	setInt(v, n)
	if logic && asm.And <= op && op <= asm.Not {
		v.Kind = value.Logic
		if op != asm.Not {
			s.f.T = n != 0
		}
	}
	return nil
}

func integerResult(op asm.Op, n, k int32) int32 {
	switch op {
	case asm.AddI:
		return n + k
	case asm.SubI:
		return n - k
	case asm.MulI:
		return n * k
	case asm.DivI:
		return n / k
	case asm.RemI:
		return n % k
	case asm.MinI:
		return min(n, k)
	case asm.MaxI:
		return max(n, k)
	case asm.NegI:
		return -n
	case asm.AbsI:
		return max(n, -n)
	case asm.Sign:
		return min(max(n, -1), 1)
	case asm.And:
		return n & k
	case asm.Or:
		return n | k
	case asm.Xor:
		return n ^ k
	case asm.Not:
		return value.NewLogic(n == 0).Int()
	case asm.Compl:
		return ^n
	case asm.Lsl:
		return n << (k & 31)
	case asm.Lsr:
		return int32(uint32(n) >> (k & 31))
	case asm.Asr:
		return n >> (k & 31)
	case asm.Rotl:
		return int32(bits.RotateLeft32(uint32(n), int(k&31)))
	case asm.Rotr:
		return int32(bits.RotateLeft32(uint32(n), -int(k&31)))
	case asm.Bswap:
		return int32(bits.ReverseBytes32(uint32(n)))
	case asm.Ext8:
		return int32(int8(n))
	}
	return int32(int16(n))
}

var functions = [...]fmath.Func{
	fmath.Exp, fmath.Log, fmath.Log10, fmath.Sin, fmath.Cos, fmath.Tan,
	fmath.Asin, fmath.Acos, fmath.Atan, fmath.Atan2, fmath.Pow,
}

// Function returns the algorithm of an opcode from exp to pow.
func Function(op asm.Op) fmath.Func { return functions[op-asm.Exp] }

func (s *step) decimal() error {
	v := s.args[0]
	if v.Kind != value.Decimal {
		return s.mismatch(0, "a decimal")
	}
	d, x := v.Dec(), 0.0
	if s.args[1] != nil {
		x = s.args[1].Dec()
	}
	setDec(v, decimalResult(s.in.Op, d, x))
	return nil
}

func decimalResult(op asm.Op, d, x float64) float64 {
	switch op {
	case asm.AddD:
		return d + x
	case asm.SubD:
		return d - x
	case asm.MulD:
		return d * x
	case asm.DivD:
		return d / x
	case asm.MinD:
		return arith.Min(d, x)
	case asm.MaxD:
		return arith.Max(d, x)
	case asm.NegD:
		return -d
	case asm.AbsD:
		return math.Abs(d)
	case asm.Floor:
		return math.Floor(d)
	case asm.Sqrt:
		return math.Sqrt(d)
	}
	return Function(op).Eval(d, x)
}

func (s *step) compare() bool {
	op := s.in.Op
	var n [3]float64 // every integer! is exact as a decimal
	for i := range s.in.Args {
		if n[i] = float64(s.args[i].Int()); op >= asm.EqD {
			n[i] = s.args[i].Dec()
		}
	}
	if op >= asm.EqD {
		op -= asm.EqD - asm.EqI
	}
	switch a, b := n[0], n[1]; op {
	case asm.EqI:
		return a == b
	case asm.NeqI:
		return a != b
	case asm.LtI:
		return a < b
	case asm.LteqI:
		return a <= b
	case asm.GtI:
		return a > b
	case asm.GteqI:
		return a >= b
	case asm.GltI:
		return b < a && a < n[2]
	default:
		return b <= a && a <= n[2]
	}
}
