package asm

import (
	"slices"
	"sync"

	"github.com/rcimg/rcimg/internal/value"
)

// Program is an assembled function: shared byte code, and the values and
// variables of one copy of the script.
type Program struct {
	*Code
	Consts  []value.Value
	Globals []*value.Value // every variable that is not the function's own
}

// Of returns the program of a rebcode function.
func Of(f *value.Func) *Program { return f.Code.(*Program) }

// Clone implements value.Code.
func (p *Program) Clone(c *value.Cloner) value.Code {
	twin := &Program{p.Code, slices.Clone(p.Consts), slices.Clone(p.Globals)}
	for i, v := range p.Consts {
		twin.Consts[i] = c.Value(v)
	}
	for i, slot := range p.Globals {
		twin.Globals[i] = c.Slot(slot)
	}
	return twin
}

// Code is byte code. It never changes once assembled.
//
// An instruction is four bytes: the opcode, then three operands. Wide prefixes
// add high bytes to the operands, a jump is followed by its target, and
// operands past three live in Lists.
type Code struct {
	Words       []uint32
	Sites       []*Site // for each word; prefixes and targets share their instruction's
	Lists       [][]Operand
	Tables      []Table
	Registers   int // the function's words, in order, then temporaries
	Public      int // how many of the function's words come before /local
	GlobalNames []string
	// Exposes is set if the code holds words that are bound to its own locals,
	// through which other code may reach them.
	Exposes bool
	// Sealed is set if the code runs no other code and reaches no variable but its own.
	Sealed bool
	// Shadowed are the labels that an earlier one of the same name hides.
	Shadowed []value.Value

	// Cache belongs to the engines, which keep what they derive from the code here.
	Cache sync.Map
}

// Operand is a register or a constant, or a plain index where the role is Number.
type Operand uint32

// Register returns the operand for register i.
func Register(i int) Operand { return Operand(i << 1) }

// Constant returns the operand for Consts[i].
func Constant(i int) Operand { return Operand(i<<1 | 1) }

// IsConstant reports whether the operand indexes Consts.
func (o Operand) IsConstant() bool { return o&1 != 0 }

// Index returns the number of the register or constant.
func (o Operand) Index() int { return int(o >> 1) }

// Table holds the targets of a computed branch.
type Table struct {
	// Targets is indexed by the operand of a Switch. For Offset and Lookup it has
	// an item for each value of the block, -1 unless that starts an instruction.
	Targets []int32
	Origin  int                  // the item of Targets that offset 0 stands for
	Labels  map[value.Symbol]int // items of Targets, for tables of words
}

// Site is the source of an instruction.
type Site struct {
	Op       Op
	Pos      value.Pos
	Operands []SiteOperand

	from  *expansion // the innermost rule that wrote it, or nil
	label string     // the last one before it
}

// expansion is one use of a rule.
type expansion struct {
	value.Call
	outer *expansion
}

// Explain tells a fault that arose at or under pc which uses of rules wrote the
// instruction. If it is the instruction's own and a template was copied to make
// that, it also says which copy.
func (c *Code) Explain(f *value.Fault, pc int, own bool) {
	site := c.Sites[pc]
	if own && site.label != "" && f.Remedy != "" &&
		(site.Pos == 0 || slices.ContainsFunc(c.Sites, func(s *Site) bool { return s.Pos == site.Pos && s.label != site.label })) {
		f.Remedy += "; this copy of the code follows label " + site.label
	}
	for e := site.from; e != nil; e = e.outer {
		f.Through(e.Name, e.Pos)
	}
}

// SiteOperand ties an operand to the word that was written for it.
type SiteOperand struct {
	Operand Operand
	Name    string
	Pos     value.Pos
}

// Written returns what the source has for an operand; a literal has no name.
func (s *Site) Written(o Operand) SiteOperand {
	for _, w := range s.Operands {
		if w.Operand == o {
			return w
		}
	}
	return SiteOperand{Operand: o, Pos: s.Pos}
}

// Instruction is one decoded instruction.
type Instruction struct {
	Op     Op
	Args   []Operand // in the order of the opcode's roles; an apply's arguments follow its function
	Target int
	Site   *Site
	Next   int // where the following instruction starts
}

// Role returns the role of Args[i].
func (in *Instruction) Role(i int) Role {
	if in.Op == Apply && i >= 2 {
		return AnyValue
	}
	return in.Op.Info().Roles[i]
}

// arity returns the number of operands that op has in byte code, or -1 if they
// live in Lists.
func (op Op) arity() int {
	n := len(op.Info().Roles)
	switch {
	case Bra <= op && op <= Braf:
		return 0
	case n > 3 || op == Apply:
		return -1
	}
	return n
}

// Decode returns the instruction that starts at pc.
func (c *Code) Decode(pc int) Instruction { return c.DecodeInto(pc, new([3]Operand)) }

// DecodeInto is Decode with the operands in the caller's memory.
func (c *Code) DecodeInto(pc int, args *[3]Operand) Instruction {
	in := Instruction{Op: Wide, Site: c.Sites[pc]}
	var first, second, third Operand
	for in.Op == Wide {
		word := Operand(c.Words[pc])
		pc++
		in.Op = Op(word)
		first, second, third = first<<8|word>>8&0xFF, second<<8|word>>16&0xFF, third<<8|word>>24
	}
	if n := in.Op.arity(); n < 0 {
		in.Args = c.Lists[first]
	} else {
		args[0], args[1], args[2] = first, second, third
		in.Args = args[:n]
	}
	if in.Op.Jumps() {
		in.Target = int(c.Words[pc])
		pc++
	}
	in.Next = pc
	return in
}

// ListAt returns the operands of an instruction that keeps them in Lists, and
// where the next one starts. It is quicker than Decode.
func (c *Code) ListAt(pc int) (args []Operand, next int) {
	for list := uint32(0); ; pc++ {
		word := c.Words[pc]
		if list = list<<8 | word>>8&0xFF; Op(word) != Wide {
			return c.Lists[list], pc + 1
		}
	}
}

// All yields each instruction with the place where it starts.
func (c *Code) All(yield func(pc int, in Instruction) bool) {
	for pc := 0; pc < len(c.Words); {
		in := c.Decode(pc)
		if !yield(pc, in) {
			return
		}
		pc = in.Next
	}
}

// emit appends an instruction. A jump's target is set by land.
func (c *Code) emit(site *Site, op Op, args ...Operand) {
	if op.arity() < 0 {
		c.Lists = append(c.Lists, slices.Clone(args))
		args = []Operand{Operand(len(c.Lists) - 1)}
	}
	var widest Operand
	for _, arg := range args {
		widest |= arg
	}
	for shift := 24; shift >= 0; shift -= 8 {
		word := uint32(op)
		if shift > 0 {
			if widest>>shift == 0 {
				continue
			}
			word = uint32(Wide)
		}
		for i, arg := range args {
			word |= uint32(arg>>shift&0xFF) << (8 + 8*i)
		}
		c.Words = append(c.Words, word)
	}
	if op.Jumps() {
		c.Words = append(c.Words, 0)
	}
	for len(c.Sites) < len(c.Words) {
		c.Sites = append(c.Sites, site)
	}
}

// jump appends a jump and returns where its target goes.
func (c *Code) jump(site *Site, op Op, args ...Operand) int {
	c.emit(site, op, args...)
	return len(c.Words) - 1
}

// land points jumps at the next instruction to be emitted.
func (c *Code) land(jumps ...int) {
	for _, at := range jumps {
		c.Words[at] = uint32(len(c.Words))
	}
}

// jumpTo appends a jump to a known place.
func (c *Code) jumpTo(target int, site *Site, op Op, args ...Operand) {
	at := c.jump(site, op, args...)
	c.Words[at] = uint32(target)
}
