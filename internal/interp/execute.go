package interp

import (
	"github.com/rcimg/rcimg/internal/asm"
	"github.com/rcimg/rcimg/internal/value"
)

// step is one instruction being executed, with its operands found.
type step struct {
	*Machine
	f    *Frame
	in   *asm.Instruction
	args [5]*value.Value // nil where the role is Number
}

// execute runs any instruction but a call or return. On an error PC stays at it.
func (m *Machine) execute(f *Frame, in *asm.Instruction) (pause, error) {
	s := step{Machine: m, f: f, in: in}
	for i, role := range in.Op.Info().Roles[:len(in.Args)] {
		if role == asm.Number {
			continue
		}
		arg := m.operand(f, in.Args[i])
		s.args[i] = arg
		switch {
		case role == asm.Integer && !arg.Kind.IntegerLike():
			return proceed, s.mismatch(i, "an integer")
		case role == asm.Decimal && arg.Kind != value.Decimal:
			return proceed, s.mismatch(i, "a decimal")
		case role == asm.Series && !arg.Kind.IsSeries():
			return proceed, s.mismatch(i, "a series")
		}
	}
	var err error
	switch op := in.Op; {
	case op.Jumps() || asm.Switch <= op && op <= asm.Lookup:
		return s.branch()
	case asm.AddI <= op && op <= asm.Ext16:
		err = s.integer()
	case asm.AddD <= op && op <= asm.Pow:
		err = s.decimal()
	case asm.EqI <= op && op <= asm.GlteD:
		f.T = s.compare()
	case asm.Next <= op && op <= asm.Clear || op == asm.Item:
		err = s.series()
	case asm.Unpack <= op && op <= asm.HeightOf || op >= asm.BeginPixel:
		err = s.pixel()
	case asm.Do <= op && op <= asm.Show || op == asm.GetWord || op == asm.SetWord:
		err = s.host()
	default:
		err = s.variable()
	}
	if err == nil {
		m.Top().PC = in.Next // the host may have moved the frames
	}
	return proceed, err
}

// isTrue reports whether sett sets T for v.
func isTrue(v *value.Value) bool {
	return v.Kind != value.None && (v.Kind != value.Logic && v.Kind != value.Integer || integer(v) != 0)
}

// variable runs the instructions that move and convert values.
func (s *step) variable() error {
	v, x := s.args[0], s.args[1]
	switch s.in.Op {
	case asm.Set, asm.SetD:
		*v = *x
	case asm.SetI:
		setInt(v, x.Int())
	case asm.ToInt:
		n, ok := toInt(v)
		if !ok {
			return s.mismatch(0, "a number or a colour")
		}
		setInt(v, n)
	case asm.ToDec:
		if v.Kind.IntegerLike() {
			setDec(v, float64(v.Int()))
		} else if v.Kind != value.Decimal {
			return s.mismatch(0, "a number")
		}
	case asm.TypeOf:
		*v = value.NewDatatype(x.Kind)
	case asm.HasValue:
		s.f.T = v.Kind != value.Unset
	case asm.SetT:
		s.f.T = isTrue(v)
	case asm.GetT:
		*v = value.NewLogic(s.f.T)
	case asm.GetGlobal, asm.PeekGlobal:
		slot := s.f.Program.Globals[s.in.Args[1]]
		if slot.Kind == value.Unset && s.in.Op == asm.GetGlobal {
			return NoValue(s.f.Func, s.in)
		}
		*v = *slot
	case asm.SetGlobal:
		*s.f.Program.Globals[s.in.Args[0]] = *x
	case asm.Turn:
		return s.Budget.Step()
	case asm.Escape:
		return s.Budget.Poll()
	}
	return nil
}

// host runs the instructions through which ordinary Rebol may see the locals.
func (s *step) host() error {
	var args [2]value.Value
	for i := range s.in.Args {
		args[i] = *s.args[i]
	}
	switch op := s.in.Op; {
	case op == asm.Do && !args[1].Kind.IsBlock():
		return s.mismatch(1, "a block")
	case op == asm.GetWord && !isBound(args[1]):
		return s.mismatch(1, "a bound word")
	case op == asm.SetWord && !isBound(args[0]):
		return s.mismatch(0, "a bound word")
	}
	first := s.in.Args[0]
	s.lend(s.f)
	var result value.Value
	var err error
	switch s.in.Op {
	case asm.Do:
		result, err = s.Host.Do(args[1])
	case asm.GetWord:
		result = *args[1].Word().Slot
	case asm.SetWord:
		*args[0].Word().Slot = args[1]
	case asm.Print:
		err = s.Host.Print(args[0])
	default:
		err = s.show(args[0])
	}
	f := s.Top()
	s.reclaim(f)
	if err == nil && s.in.Role(0) == asm.Result {
		*s.operand(f, first) = result
	}
	return err
}

func isBound(v value.Value) bool { return v.Kind.IsWord() && v.Word().Slot != nil }

func (s *step) show(v value.Value) error {
	text, err := s.Host.Mold(v)
	if err != nil {
		return err
	}
	if name := s.in.Site.Written(s.in.Args[0]).Name; s.in.Op == asm.Show && name != "" {
		if v.Kind == value.Unset {
			text = "unset"
		}
		text = name + ": " + text
	}
	return s.Host.Write(text + "\n")
}
