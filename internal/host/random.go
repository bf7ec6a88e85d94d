package host

import (
	"hash/fnv"
	"math/bits"
	"time"

	"github.com/rcimg/rcimg/internal/mold"
	"github.com/rcimg/rcimg/internal/value"
)

// draw returns a number from 0 to n-1, or 0 if n is.
func (r *Runtime) draw(n int64) int64 {
	high, _ := bits.Mul64(r.random.Uint64(), uint64(n))
	return int64(high)
}

// drawUpTo returns a number from 1 to n, or from n to -1.
func (r *Runtime) drawUpTo(n int64) int64 {
	if n < 0 {
		return -r.drawUpTo(-n)
	}
	return min(n, 1) + r.draw(n)
}

func (r *Runtime) randomNative(a []Value) (Value, error) {
	v, seed, only := a[0], a[1].True(), a[3].True()
	switch {
	case seed:
		text, err := mold.Mold(r.budget, v, mold.Options{All: true})
		hash := fnv.New64a()
		hash.Write([]byte(text))
		r.random.Seed(hash.Sum64(), 1)
		return Value{}, err
	case v.Kind.IsSeries() && only:
		return r.pick([]Value{v, integer(int(r.drawUpTo(int64(v.Len()))))})
	case v.Kind.IsSeries():
		return r.shuffled(v)
	}
	switch v.Kind {
	case value.Logic:
		return value.NewLogic(r.draw(2) == 1), nil
	case value.Integer, value.Char:
		return integer(int(r.drawUpTo(int64(v.Int())))).As(v.Kind), nil
	case value.Decimal, value.Money:
		v.Bits = value.NewDecimal(v.Dec() * (float64(r.draw(1<<53)) / (1 << 53))).Bits
		return v, nil
	case value.Pair:
		x, y := v.XY()
		return value.NewPair(int32(r.drawUpTo(int64(x))), int32(r.drawUpTo(int64(y)))), nil
	case value.Tuple:
		parts := []byte(v.Parts())
		for i, part := range parts {
			parts[i] = byte(r.draw(int64(part) + 1))
		}
		return value.NewTuple(parts...), nil
	case value.Time:
		return value.NewTime(time.Duration(r.drawUpTo(int64(v.Duration()/time.Second))) * time.Second), nil
	case value.Date:
		m, _ := value.MomentOf(int(r.drawUpTo(int64(v.Moment().Wall.Year()))), int(r.drawUpTo(12)), int(r.drawUpTo(28)))
		return value.NewDate(m), nil
	}
	return Value{}, cannotUse("random", v)
}

// shuffled returns a copy of a series in random order.
func (r *Runtime) shuffled(series Value) (Value, error) {
	twin, err := r.budget.Copy(series, series.Len())
	for i := series.Len() - 1; i > 0 && err == nil; i-- {
		swap(twin, i, int(r.draw(int64(i)+1)))
		err = r.budget.Poll()
	}
	return twin, err
}
