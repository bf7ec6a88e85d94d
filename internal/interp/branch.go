package interp

import (
	"github.com/rcimg/rcimg/internal/asm"
	"github.com/rcimg/rcimg/internal/value"
)

// branch runs an instruction that may jump. Every jump backward is a step, as is
// entering a counted loop, but moving to the next pixel is not.
func (s *step) branch() (pause, error) {
	target, err := s.target()
	if err != nil {
		return proceed, err
	}
	op, back := s.in.Op, target < s.in.Next
	switch {
	case op == asm.NextPixel:
		err = s.Budget.Poll()
	case back || (op == asm.Count || op == asm.Each) && turns(s.args[1]) > 0:
		err = s.Budget.Step()
	}
	if err != nil {
		return proceed, err
	}
	if s.f.PC = target; back {
		return offer, nil
	}
	return proceed, nil
}

// turns returns how many turns a loop over limit has. A series may change meanwhile.
func turns(limit *value.Value) int32 {
	if limit.Kind.IsSeries() {
		return int32(max(size(limit)-int(integer(limit)), 0))
	}
	return integer(limit)
}

// target returns where execution goes next.
func (s *step) target() (int, error) {
	v, x := s.args[0], s.args[1]
	taken := true
	switch s.in.Op {
	case asm.Brat:
		taken = s.f.T
	case asm.Braf:
		taken = !s.f.T
	case asm.Count, asm.Each:
		switch n := s.args[2]; {
		case n.Kind.IsSeries():
			*x = *n
		case n.Kind.IntegerLike():
			setInt(x, n.Int())
		default:
			return 0, s.mismatch(2, "an integer or a series")
		}
		setInt(v, 0)
		taken = turns(x) <= 0
	case asm.Again, asm.NextPixel:
		setInt(v, v.Int()+1)
		taken = v.Int() < turns(x)
	case asm.Switch, asm.Offset, asm.Lookup:
		return s.computed(&s.f.Program.Tables[s.in.Args[1]], int64(v.Int()))
	}
	if taken {
		return s.in.Target, nil
	}
	return s.in.Next, nil
}

func (s *step) computed(t *asm.Table, n int64) (int, error) {
	if s.in.Op == asm.Switch {
		if uint64(n) < uint64(len(t.Targets)) {
			return int(t.Targets[n]), nil
		}
		return s.in.Next, nil
	}
	if s.in.Op == asm.Lookup {
		offsets := *s.args[2]
		if !offsets.Kind.IsSeries() {
			return 0, s.mismatch(2, "a label or a table of offsets")
		}
		if uint64(n) >= uint64(offsets.Len()) {
			return s.in.Next, nil
		}
		var ok bool
		if n, ok = offsetIn(t, Item(offsets, offsets.Index()+int(n))); !ok {
			return 0, value.Errorf(value.ScriptError, "bad-branch", "the table %s holds something that is no offset or label of this block", s.name(2)).
				Mend("fill it with integers or the names of labels")
		}
	}
	if i := int64(t.Origin) + n; uint64(i) < uint64(len(t.Targets)) && t.Targets[i] >= 0 {
		return int(t.Targets[i]), nil
	}
	return 0, asm.BadOffset(n)
}

func offsetIn(t *asm.Table, item value.Value) (int64, bool) {
	if item.Kind.IsWord() {
		place, ok := t.Labels[item.Word().Symbol]
		return int64(place - t.Origin), ok
	}
	return int64(item.Int()), item.Kind == value.Integer
}
