package native

import (
	"fmt"
	"runtime"
	"unsafe"

	"github.com/rcimg/rcimg/internal/ir"
	"github.com/rcimg/rcimg/internal/regalloc"
)

// Code is a unit in executable memory, which it gives back when it is collected.
// It never changes, so any number of goroutines may run it.
type Code struct {
	memory       []byte
	start        int // of the first function
	exits        []exit
	calls        map[int]int // for each return address, as an offset, the ID of its exit
	cells        int
	rootFrame    int // where the first function's frame lies in the context
	contextSize  int
	largestFrame int
}

type exit struct {
	values    []saved
	root      bool // it is in the first function
	frameSize int  // of its function, unless that is the first
}

type saved struct {
	loc  ir.Loc
	bits uint64 // of a constant
}

// Assembly is machine code that is not mapped yet.
type Assembly struct {
	Bytes []byte
	Text  int // how many of them are instructions, or tables of jumps
	Marks []Mark
	code  *Code
}

// Assemble runs the rest of the pipeline on a unit. An error is a fault of the compiler.
func Assemble(unit *ir.Unit, backend Backend) (*Assembly, error) {
	code := &Code{exits: make([]exit, len(unit.Exits)), calls: map[int]int{}, cells: unit.Cells}
	code.rootFrame = (CellsAt + 8*unit.Cells + 63) &^ 63
	e := emitter{Backend: backend, code: code, returns: map[Label]int{}}
	machine := e.Start(len(unit.Funcs) > 1)
	for range unit.Funcs {
		e.functions = append(e.functions, e.NewLabel())
	}
	for i, f := range unit.Funcs {
		for _, pass := range ir.Finish() {
			pass.Run(f)
		}
		if machine.Combines {
			ir.FuseLoads(f)
		}
		if err := ir.Verify(f); err != nil {
			return nil, fmt.Errorf("function %d: %w", i, err)
		}
		regalloc.Allocate(f, machine)
		code.largestFrame = max(code.largestFrame, f.FrameSize)
		e.function(i, f)
	}
	code.contextSize = code.rootFrame + unit.Funcs[0].FrameSize + 8 // a scalar may be read as sixteen bytes
	text := e.Size()
	bytes, err := e.Finish()
	if err != nil {
		return nil, err
	}
	code.start = e.Offset(e.functions[0])
	for back, id := range e.returns {
		code.calls[e.Offset(back)] = id
	}
	return &Assembly{bytes, text, e.marks, code}, nil
}

// Map makes the code runnable. The memory is never writable and executable at once.
func (a *Assembly) Map() (*Code, error) {
	memory, err := mapCode(a.Bytes)
	if err != nil {
		return nil, fmt.Errorf("the system gives no executable memory: %w", err)
	}
	a.code.memory = memory
	runtime.AddCleanup(a.code, unmapCode, memory)
	return a.code, nil
}

func (c *Code) address() uintptr { return uintptr(unsafe.Pointer(unsafe.SliceData(c.memory))) }
