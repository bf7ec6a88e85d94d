// Package native turns IR into machine code through a back end, maps it and runs it.
package native

import (
	"github.com/rcimg/rcimg/internal/ir"
	"github.com/rcimg/rcimg/internal/regalloc"
)

// The context is the one block of memory that Go and machine code share. These are
// offsets in it, in bytes. It is aligned for any vector.
const (
	ExitAt     = 0  // why the code left: an exit's ID, or Paused
	ResumeAt   = 8  // the address at which to go on
	FuelAt     = 16 // signed; the code pauses when it falls below zero
	FrameAt    = 24 // the frame of the function that is running, unless that is the first
	LimitAt    = 32 // HasRoom holds while the frame is below this address
	GeneralAt  = 64 // register i is saved 8i bytes on
	MaskAt     = GeneralAt + 32*8
	FloatingAt = MaskAt + 8*8 // register i is saved 64i bytes on
	CellsAt    = FloatingAt + 32*64
)

// Paused is the exit of code that has only run out of fuel.
const Paused = -1

// Label is a place in the code, numbered from 0 in the order they are made.
type Label int

// Backend selects and encodes one processor's instructions. All else is done before
// it: every value has its Loc, and tests are fused. It may keep any registers that it
// does not list for itself, and use them freely within one call of a method.
//
// The code is entered at its first byte with the context's address in the register
// that enter uses. It loads the fuel, the frame and all listed registers from the
// context and jumps to ResumeAt. Leave does the reverse. The machine's own stack
// pointer, frame pointer and rounding mode stay as they were.
type Backend interface {
	// Start emits the entry code, and returns the registers to give out. The frame
	// register may be among them unless the unit has calls.
	Start(calls bool) *regalloc.Machine
	// StartFunc begins a function at a label that is already bound. The first
	// function's frame lies rootFrame bytes into the context. For the others rootFrame
	// is 0: the frame register points to theirs, and the return address must be put
	// in its regalloc.ReturnSlot.
	StartFunc(rootFrame int)

	NewLabel() Label
	Bind(Label)
	Offset(Label) int
	// Size returns the number of bytes so far.
	Size() int
	// AlignLoop pads the code for the head of an inner loop.
	AlignLoop()

	// Compute emits any node from Add to Get, or a Store or Put. The result's
	// location may be that of any operand.
	Compute(n *ir.Node)
	// Move copies a value of n's type. From a Literal, it is n itself.
	Move(n *ir.Node, to, from ir.Loc)
	// Spare returns a register for a value like n that Move does not disturb.
	Spare(n *ir.Node) ir.Loc

	Jump(Label)
	// JumpIf jumps if the fused test of n, without regard to Negated, comes out as given.
	JumpIf(n *ir.Node, outcome bool, to Label)
	JumpTable(index *ir.Node, targets []Label)
	// Spend subtracts from the fuel, and jumps if that leaves less than none.
	Spend(fuel int, empty Label)
	// Call advances the frame register by frameSize, calls, and takes it back. It
	// binds back at the return address.
	Call(function Label, frameSize int, back Label)
	Return()
	// Leave returns to Go with an exit's ID.
	Leave(exit int)
	// Pause returns to Go with Paused, and resume as the place to go on.
	Pause(resume Label)

	// Finish returns the code, with its constants after Size bytes.
	Finish() ([]byte, error)
}
