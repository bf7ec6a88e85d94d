package interp

import (
	"math"

	"github.com/rcimg/rcimg/internal/asm"
	"github.com/rcimg/rcimg/internal/value"
)

// edit runs the instructions that make, lengthen or shorten a series.
func (s *step) edit() error {
	v, count := *s.args[0], -1
	if last := len(s.in.Args) - 1; s.in.Op != asm.Clear {
		if count = int(s.args[last].Int()); count < -1 {
			return value.Errorf(value.ScriptError, "out-of-range", "%s cannot take a count of %d", s.in.Op, count).
				Mend("give a count of 0 or more, or -1 for all")
		}
	}
	upTo := count
	if count < 0 {
		upTo = math.MaxInt32
	}
	switch s.in.Op {
	case asm.Copy:
		twin, err := s.Budget.Copy(*s.args[1], upTo)
		if err == nil {
			*s.args[0] = twin
		}
		return err
	case asm.Remove, asm.Clear:
		return s.Budget.Splice(v, min(v.Index(), v.Storage().Len()), min(upTo, v.Len()), 0)
	}
	x := *s.args[1]
	if family(x.Kind) == family(v.Kind) {
		return s.putSeries(v, x, min(upTo, x.Len()))
	}
	item, wanted := fit(v, x)
	if wanted != "" {
		return s.mismatch(1, wanted+" or a like series")
	}
	return s.put(v, max(count, -count), func(int) value.Value { return item })
}

// family returns one kind for all the series that can take each other's items.
func family(k value.Kind) value.Kind {
	switch {
	case k.IsBlock():
		return value.Block
	case k.IsText():
		return value.Binary
	}
	return k
}

func (s *step) putSeries(v, x value.Value, n int) error {
	if v.Kind == value.Vector && x.Vector().Element().Decimal() && !v.Vector().Element().Decimal() {
		return s.mismatch(1, "a vector of integers")
	}
	if x.Storage() == v.Storage() {
		var err error
		if x, err = s.Budget.Copy(x, n); err != nil {
			return err
		}
	}
	return s.put(v, n, func(i int) value.Value {
		item, _ := fit(v, Item(x, x.Index()+i))
		return item
	})
}

// put inserts n items at the position of v, or changes n there.
func (s *step) put(v value.Value, n int, item func(i int) value.Value) error {
	at, drop := min(v.Index(), v.Storage().Len()), 0
	if s.in.Op == asm.Change {
		if drop = min(n, v.Len()); v.Kind == value.Image {
			n = drop
		}
	}
	if n > drop {
		if err := s.Budget.Splice(v, at+drop, 0, n-drop); err != nil {
			return err
		}
	}
	for i := range n {
		if err := s.Budget.Poll(); err != nil {
			return err
		}
		setItem(v, at+i, item(i))
	}
	return nil
}
