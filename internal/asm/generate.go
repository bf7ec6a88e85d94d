package asm

import (
	"cmp"

	"github.com/rcimg/rcimg/internal/value"
)

// generator writes the byte code for parsed statements.
type generator struct {
	*Program
	locals  *value.Context
	budget  *value.Budget
	numbers map[number]int
	globals map[*value.Value]int
	free    int // the first register not in use
	site    *Site
	label   string
	stores  [][2]Operand // globals to set after the current instruction, and from where
	err     error
}

type number struct {
	kind value.Kind
	bits uint64
}

// block emits b. breaks collects the jumps out of the innermost loop, and is nil
// outside any.
func (g *generator) block(b *block, breaks *[]int) {
	var ownBreaks []int
	var fixes []func()
	starts := make([]int32, len(b.statements)+1)
	var byValue []int32 // shared by the block's computed branches
	var labels map[value.Symbol]int
	for i, s := range b.statements {
		if g.err = cmp.Or(g.err, g.budget.Poll()); g.err != nil {
			return
		}
		starts[i] = int32(len(g.Words))
		free := g.free
		g.site = &Site{Op: s.op, Pos: s.word.Pos, from: s.from, label: g.label}
		switch {
		case s.op == Label && s.operands[0].Bits == 0: // not a rule's own
			g.label = s.operands[0].Word().Name
		case s.op == Label || s.op == Comment:
		case Bra <= s.op && s.op <= Braf:
			at := g.jump(g.site, s.op)
			fixes = append(fixes, func() { g.Words[at] = uint32(starts[*s.targets[0]]) })
		case Break <= s.op && s.op <= Breakf:
			out := breaks
			if out == nil {
				out = &ownBreaks
			}
			*out = append(*out, g.jump(g.site, Bra+s.op-Break))
		case s.op == Brab && s.operands[0].Kind == value.Block:
			targets := make([]int32, len(s.targets))
			g.emit(g.site, Switch, g.operand(s, 1), g.table(Table{Targets: targets}))
			fixes = append(fixes, func() {
				for j, target := range s.targets {
					targets[j] = starts[*target]
				}
			})
		case s.op == Brab || s.op == Braw:
			if byValue == nil {
				byValue, labels = b.computedTargets()
				fixes = append(fixes, func() {
					for j, start := range b.starts {
						byValue[start] = starts[j]
					}
				})
			}
			g.computedBranch(b, s, Table{byValue, b.starts[i+1], labels})
		case len(s.blocks) > 0:
			g.control(s, breaks)
		default:
			g.plain(s)
		}
		g.free = free
	}
	starts[len(b.statements)] = int32(len(g.Words))
	g.land(ownBreaks...)
	for _, fix := range fixes {
		fix()
	}
}

// computedTargets returns a table of targets still to be filled in, and the labels.
func (b *block) computedTargets() ([]int32, map[value.Symbol]int) {
	targets := make([]int32, b.starts[len(b.statements)]+1)
	for i := range targets {
		targets[i] = -1
	}
	labels := map[value.Symbol]int{}
	for name, i := range b.labels {
		if name.use == 0 {
			labels[name.symbol] = b.starts[i]
		}
	}
	return targets, labels
}

func (g *generator) computedBranch(b *block, s *statement, t Table) {
	first := s.operands[0]
	if s.op == Braw {
		g.emit(g.site, Offset, g.operand(s, 0), g.table(t))
		return
	}
	if first.Kind == value.Integer {
		t.Origin += int(max(min(first.Int(), 1<<30), -1<<30))
	} else if i, ok := b.find(first); ok {
		t.Origin = b.starts[i]
	} else {
		g.emit(g.site, Lookup, g.operand(s, 1), g.table(t), g.value(first, AnyValue, s.op))
		return
	}
	g.emit(g.site, Offset, g.operand(s, 1), g.table(t))
}

func (g *generator) table(t Table) Operand {
	g.Tables = append(g.Tables, t)
	return Operand(len(g.Tables) - 1)
}

// control emits an opcode that takes blocks.
func (g *generator) control(s *statement, breaks *[]int) {
	site, body := g.site, s.blocks[len(s.blocks)-1]
	var out []int
	switch s.op {
	case Ift:
		out = append(out, g.jump(site, Braf))
		g.block(body, breaks)
	case Iff:
		out = append(out, g.jump(site, Brat))
		g.block(body, breaks)
	case Either:
		otherwise := g.jump(site, Braf)
		g.block(s.blocks[0], breaks)
		out = append(out, g.jump(site, Bra))
		g.land(otherwise)
		g.block(body, breaks)
	case While:
		top := len(g.Words)
		g.block(s.blocks[0], &out)
		out = append(out, g.jump(site, Braf))
		g.block(body, &out)
		g.jumpTo(top, site, Bra)
	case Until:
		g.emit(site, Turn)
		top := len(g.Words)
		g.block(body, &out)
		g.jumpTo(top, site, Braf)
	default:
		g.counted(s, &out)
	}
	g.land(out...)
}

// counted emits loop, repeat or repeatz. The turn has a register of its own, so
// the body cannot change the next one.
func (g *generator) counted(s *statement, out *[]int) {
	site, turn, limit := g.site, g.temporary(), g.temporary()
	start := Count
	if s.op == Repeat {
		start = Each
	}
	*out = append(*out, g.jump(site, start, turn, limit, g.operand(s, len(s.operands)-2)))
	top := len(g.Words)
	switch s.op {
	case Repeat:
		g.emit(site, Item, g.operand(s, 0), turn, limit)
	case Repeatz:
		g.emit(site, SetI, g.operand(s, 0), turn)
	}
	g.store()
	g.block(s.blocks[0], out)
	g.jumpTo(top, site, Again, turn, limit)
}

func (g *generator) plain(s *statement) {
	var args []Operand
	for i, operand := range s.operands {
		if s.op == Apply && i == 2 {
			for _, arg := range operand.Items() {
				args = append(args, g.value(arg, AnyValue, s.op))
			}
		} else {
			args = append(args, g.operand(s, i))
		}
	}
	g.emit(g.site, s.op, args...)
	g.store()
}

func (g *generator) store() {
	for _, s := range g.stores {
		g.emit(g.site, SetGlobal, s[0], s[1])
	}
	g.stores = g.stores[:0]
}

func (g *generator) temporary() Operand {
	g.free++
	g.Registers = max(g.Registers, g.free)
	return Register(g.free - 1)
}

func (g *generator) operand(s *statement, i int) Operand {
	return g.value(s.operands[i], s.op.Info().Roles[i], s.op)
}

// value returns the operand for a variable or literal. A variable of another
// context passes through a temporary, so only three opcodes know of those.
func (g *generator) value(v value.Value, role Role, op Op) Operand {
	if !isVariable(v) {
		return g.constant(literal(v, role, op))
	}
	w := v.Word()
	var o Operand
	switch w.Context {
	case g.locals:
		o = Register(g.locals.Find(w.Symbol))
	case nil:
		if g.err == nil {
			g.err = fault(v, "the word %s has no context", w.Name).At(g.site.Pos).Mend("add it to /local, or bind the block")
		}
	default:
		o = g.temporary()
		if role == Variable {
			g.emit(g.site, PeekGlobal, o, g.global(w))
		} else if role != Result {
			g.emit(g.site, GetGlobal, o, g.global(w))
		}
		if role == Result || role == Updated {
			g.stores = append(g.stores, [2]Operand{g.global(w), o})
		}
	}
	g.site.Operands = append(g.site.Operands, SiteOperand{o, w.Name, v.Pos})
	return o
}

func (g *generator) global(w *value.Binding) Operand {
	i, ok := g.globals[w.Slot]
	if !ok {
		i = len(g.Globals)
		g.globals[w.Slot] = i
		g.Globals, g.GlobalNames = append(g.Globals, w.Slot), append(g.GlobalNames, w.Name)
	}
	return Operand(i)
}

func (g *generator) constant(v value.Value) Operand {
	if v.Kind <= value.Decimal {
		key := number{v.Kind, v.Bits}
		if i, ok := g.numbers[key]; ok {
			return Constant(i)
		}
		g.numbers[key] = len(g.Consts)
	}
	v.NewLine = false
	g.Consts = append(g.Consts, v)
	return Constant(len(g.Consts) - 1)
}
