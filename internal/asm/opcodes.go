// Package asm turns the body of a rebcode function into byte code.
package asm

import "strings"

// Op is an opcode, of the source or of the byte code.
type Op uint8

// Opcodes that are the same in the source and the byte code.
const (
	Set Op = iota
	SetI
	SetD
	ToInt
	ToDec
	GetWord
	SetWord
	TypeOf
	HasValue

	AddI
	SubI
	MulI
	DivI
	RemI
	MinI
	MaxI
	NegI
	AbsI
	Sign
	Randz

	And
	Or
	Xor
	Not
	Compl
	Lsl
	Lsr
	Asr
	Rotl
	Rotr
	Bswap
	Ext8
	Ext16

	AddD
	SubD
	MulD
	DivD
	MinD
	MaxD
	NegD
	AbsD
	Floor
	Sqrt
	Exp
	LogE
	Log10
	Sin
	Cos
	Tan
	Asin
	Acos
	Atan
	Atan2
	Pow

	EqI
	NeqI
	LtI
	LteqI
	GtI
	GteqI
	GltI
	GlteI
	EqD
	NeqD
	LtD
	LteqD
	GtD
	GteqD
	GltD
	GlteD
	SetT
	GetT

	Next
	Back
	Skip
	Head
	Tail
	IsHead
	IsTail
	IsPast
	IndexOf
	LengthOf
	Pick
	Pickz
	Poke
	Pokez
	Copy
	Insert
	Change
	Remove
	Clear

	Unpack
	Pack
	PickXY
	PokeXY
	Sample
	WidthOf
	HeightOf

	Apply
	Do
	Return
	Exit
	Print
	Probe
	Show
	Escape

	Bra
	Brat
	Braf

	// Opcodes of the source only.
	Braw
	Brab
	Label
	Ift
	Iff
	Either
	While
	Until
	Loop
	Repeat
	Repeatz
	Break
	Breakt
	Breakf
	Comment

	// Opcodes of the byte code only.
	Wide
	GetGlobal
	PeekGlobal
	SetGlobal
	Count
	Each
	Item
	Again
	Turn
	Switch
	Offset
	Lookup
	BeginPixel
	ToPixel
	ToChannel
	Output
	NextPixel

	numOps
)

// Role says what an opcode does with an operand.
type Role byte

// The roles, as the table writes them.
const (
	Result   Role = '>' // a variable that is set
	Updated  Role = '~' // a variable that is read, then set
	AnyValue Role = '=' // a variable or any literal
	Integer  Role = '#' // a variable or an integer literal
	Decimal  Role = '.' // a variable or a number
	Series   Role = '$' // a variable or a literal series
	Variable Role = '?' // a variable, which may have no value
	Block    Role = '[' // a block of rebcode
	Data     Role = '(' // a block that is not rebcode
	Place    Role = '@' // a label, an offset or a table of them
	Number   Role = '%' // in byte code: an index, not a value
)

// Opcode describes one opcode.
type Opcode struct {
	Name    string
	Aliases []string
	Names   []string // of the operands
	Roles   []Role
	Help    string
}

// Info returns the description of op.
func (op Op) Info() *Opcode { return &opcodes[op] }

func (op Op) String() string { return op.Info().Name }

// Jumps reports whether an instruction of the byte code has a Target.
func (op Op) Jumps() bool {
	return Bra <= op && op <= Braf || op == Count || op == Each || op == Again || op == NextPixel
}

// Form returns the opcode with its operands, as in "add.i v n".
func (o *Opcode) Form() string {
	form := o.Name
	for i, name := range o.Names {
		if o.Roles[i] == Block || o.Roles[i] == Data {
			name = "[" + name + "]"
		}
		form += " " + name
	}
	return form
}

// Source returns the opcodes that a program may use.
func Source() []Op {
	ops := make([]Op, Wide)
	for i := range ops {
		ops[i] = Op(i)
	}
	return ops
}

var opcodes = func() (all [numOps]Opcode) {
	for op, row := range table {
		fields := strings.Fields(row.form)
		o := Opcode{Name: fields[0], Aliases: strings.Fields(row.aliases), Names: fields[1:], Help: row.help}
		for i, operand := range o.Names {
			o.Roles, o.Names[i] = append(o.Roles, Role(operand[0])), operand[1:]
		}
		all[op] = o
	}
	return all
}()

// opcodeNamed holds every spelling of the source's opcodes.
var opcodeNamed = func() map[string]Op {
	named := map[string]Op{}
	for _, op := range Source() {
		for _, name := range append([]string{op.String()}, op.Info().Aliases...) {
			named[name] = op
		}
	}
	return named
}()
