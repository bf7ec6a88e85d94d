package engine

import (
	"fmt"
	"os"
	"runtime"
	"slices"
	"sync"
	"sync/atomic"
	"time"

	"github.com/rcimg/rcimg/internal/arith"
	"github.com/rcimg/rcimg/internal/asm"
	"github.com/rcimg/rcimg/internal/ir"
	"github.com/rcimg/rcimg/internal/lanes"
	"github.com/rcimg/rcimg/internal/lift"
	"github.com/rcimg/rcimg/internal/native"
	"github.com/rcimg/rcimg/internal/value"
)

// target is everything that machine code depends on, apart from the script's values.
type target struct {
	kind   Kind
	pc     int
	narrow bool // rows are shorter than a vector
	opaque bool // the code may give up at a pixel that is not
	edge   arith.Edge
	steps  int64
}

// unit is machine code, and what it assumes.
type unit struct {
	plan *lift.Plan
	code *native.Code
	rows lanes.Rows
}

// maxVariants is how many units are kept for one target, each for other values.
const maxVariants = 8

// maxMapped is the most units that one engine keeps alive. Each may be a mapping of its
// own, and Go dies if the process passes the system's limit on those, 65,530 on Linux.
const maxMapped = 4096

// variants are the units of one target of some byte code, newest first.
type variants struct {
	compiling sync.Mutex // so that goroutines that want the same unit wait for one
	units     atomic.Pointer[[]*unit]
	loose     map[lift.Variable]bool
}

func variantsOf(code *asm.Code, t target) *variants {
	v, ok := code.Cache.Load(t)
	if !ok {
		v, _ = code.Cache.LoadOrStore(t, &variants{loose: map[lift.Variable]bool{}})
	}
	return v.(*variants)
}

func (v *variants) all() []*unit {
	if units := v.units.Load(); units != nil {
		return *units
	}
	return nil
}

// seat is where one goroutine runs machine code.
type seat struct {
	runner  native.Runner
	binding lift.Binding
	cells   []uint64
	stats   Stats
	mapped  *atomic.Int32 // how many of its engine's units are alive
}

// sit makes a unit ready to run, if its assumptions hold for a request.
func (s *seat) sit(u *unit, r *lift.Request) bool {
	s.cells = s.runner.Load(u.code)
	return s.binding.Bind(u.plan, r.Func, r.Program, r.Registers, s.cells)
}

// find returns a unit that is ready to run, or nil.
func (s *seat) find(v *variants, r *lift.Request) *unit {
	for _, u := range v.all() {
		if s.sit(u, r) {
			return u
		}
	}
	return nil
}

// compile returns a unit that is ready to run, making one if need be.
func (s *seat) compile(v *variants, t target, r lift.Request) (*unit, error) {
	v.compiling.Lock()
	defer v.compiling.Unlock()
	for _, u := range v.all() {
		if s.sit(u, &r) {
			return u, nil
		}
		if changed := s.binding.Changed; changed != nil && t.kind == Scalar {
			v.loose[*changed] = true
		}
	}
	if s.mapped.Load() >= maxMapped {
		return nil, value.Errorf(value.AccessError, "no-engine", "%d functions are in machine code already", maxMapped).Mend("keep fewer rebcode functions")
	}
	defer func(start time.Time) { s.stats.Compile += time.Since(start) }(time.Now())
	r.Loose = v.loose
	built, err := build(t, &r)
	if err != nil {
		return nil, err
	}
	u := &unit{plan: built.Plan, rows: built.rows}
	if u.code, err = built.assembly.Map(); err != nil {
		return nil, value.Errorf(value.AccessError, "no-engine", "%v", err)
	}
	s.mapped.Add(1)
	runtime.AddCleanup(u.code, func(mapped *atomic.Int32) { mapped.Add(-1) }, s.mapped)
	page := os.Getpagesize()
	if err := value.Reserve(r.Budget, u.code, int64((len(built.assembly.Bytes)+page-1)/page*page)); err != nil {
		return nil, err
	}
	if !s.sit(u, &r) {
		return nil, compilerFault("the code does not fit the values it was made for")
	}
	units := slices.Insert(slices.Clone(v.all()), 0, u)
	units = units[:min(len(units), maxVariants)]
	v.units.Store(&units)
	s.stats.Compiled++
	return u, nil
}

// built is a unit before it is mapped.
type built struct {
	*lift.Result
	rows     lanes.Rows
	assembly *native.Assembly
}

// build is the compiler's pipeline.
func build(t target, r *lift.Request) (b built, err error) {
	defer func() {
		switch p := recover().(type) {
		case nil:
		case ir.Stop:
			err = r.Explain(p)
		default: // the interpreter can still give the right answer
			err = compilerFault(p)
		}
	}()
	r.PC, r.Edge, r.Steps = t.pc, t.edge, t.steps
	vectors := t.kind.vectors()
	r.Opaque, r.ByteTables = t.opaque, vectors.Shuffles
	if b.Result, err = lift.Lift(r); err != nil {
		return b, err
	}
	if t.kind != Scalar {
		b.rows = lanes.Lower(b.Result, lanes.Options{Vectors: vectors, Narrow: t.narrow})
	}
	if b.assembly, err = native.Assemble(b.Unit, t.kind.backend()); err != nil {
		return b, compilerFault(err)
	}
	return b, nil
}

const compilerFaultID = "compiler-fault"

func compilerFault(cause any) error {
	return value.Errorf(value.ScriptError, compilerFaultID, "the compiler failed: %s", fmt.Sprint(cause)).
		Mend("please report it, with the kernel")
}
