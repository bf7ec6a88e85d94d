package engine

import (
	"fmt"
	"runtime"

	"golang.org/x/arch/arm64/arm64asm"
	"golang.org/x/arch/x86/x86asm"

	"github.com/rcimg/rcimg/internal/asm"
	"github.com/rcimg/rcimg/internal/ir"
	"github.com/rcimg/rcimg/internal/native"
	"github.com/rcimg/rcimg/internal/value"
)

// Form is a stage of compilation.
type Form uint8

// The stages that can be listed.
const (
	ByteCode Form = iota
	IR            // optimised, as the back end gets it
	MachineCode
)

// Listing is a function at one stage.
type Listing struct {
	Engine Kind
	Bytes  int // of byte code or machine code
	Lines  []Line
}

// Line is one line of a listing, and the source that it came from, if any.
type Line struct {
	Pos  value.Pos
	Text string
}

// Disassemble lists a rebcode function, as a pixel function or an ordinary one, with its
// globals as they now are. Machine code depends on the types of the arguments, which are
// guessed for an ordinary function if args is nil.
func (e *Engine) Disassemble(f *value.Func, pixel bool, args []value.Value, form Form) (*Listing, error) {
	if form == ByteCode {
		p := asm.Of(f)
		listing := &Listing{Engine: Interp, Bytes: 4 * len(p.Words)}
		for pc, in := range p.All {
			listing.add(in.Site.Pos, "%5d  %s", 4*pc, p.Format(in, f.Params))
		}
		return listing, nil
	}
	if e.best < Scalar {
		return nil, value.Errorf(value.ScriptError, "no-engine", "the interpreter runs byte code only").
			Mend("list the byte code, or pick another engine if this processor has one")
	}
	t, request, err := e.sampleRequest(f, pixel, args)
	if err != nil {
		return nil, err
	}
	b, err := build(t, &request)
	if err != nil && t.kind > Scalar && e.options.Kind == Auto {
		t.kind, request.Span = Scalar, nil
		b, err = build(t, &request)
	}
	if err != nil {
		return nil, err
	}
	listing := &Listing{Engine: t.kind, Bytes: len(b.assembly.Bytes)}
	if form == IR {
		listing.addIR(b.Unit)
	} else {
		listing.addMachineCode(b.assembly)
	}
	return listing, nil
}

func (l *Listing) add(pos value.Pos, format string, args ...any) {
	l.Lines = append(l.Lines, Line{pos, fmt.Sprintf(format, args...)})
}

func (l *Listing) addIR(unit *ir.Unit) {
	for i, f := range unit.Funcs {
		if i > 0 {
			l.add(0, "function #%d", i)
		}
		for _, block := range f.Blocks {
			note := ""
			if block.Cold {
				note = " rare"
			} else if block.Loop != nil && block.Loop.Header == block {
				note = fmt.Sprintf(" loop, %d deep", block.Loop.Depth)
			}
			l.add(0, "b%d:%s", block.Index, note)
			for _, n := range append(block.Phis, block.Nodes...) {
				if !n.IsConst() { // shown where it is used
					l.add(n.Pos, "    %v", n)
				}
			}
		}
	}
}

// addMachineCode lists the functions, without the code that enters and leaves them.
func (l *Listing) addMachineCode(a *native.Assembly) {
	for i, mark := range a.Marks {
		end := a.Text
		if i+1 < len(a.Marks) {
			end = a.Marks[i+1].Offset
		}
		for at := mark.Offset; at < end; {
			text, size := decode(a.Bytes[at:end], at)
			l.add(mark.Pos, "%#6x  %s", at, text)
			at += size
		}
	}
}

// decode returns the instruction that code starts with, and its size.
func decode(code []byte, at int) (text string, size int) {
	if runtime.GOARCH == "arm64" {
		if in, err := arm64asm.Decode(code); err == nil {
			return arm64asm.GNUSyntax(in), 4
		}
		return fmt.Sprintf(".word %x", code[:4]), 4
	}
	if in, err := x86asm.Decode(code, 64); err == nil {
		// In vector instructions x86asm reads an address from RIP as absolute, which ours never are.
		for i, arg := range in.Args {
			if m, ok := arg.(x86asm.Mem); ok && m.Base == 0 && m.Index == 0 {
				m.Base = x86asm.RIP
				in.Args[i] = m
			}
		}
		return x86asm.IntelSyntax(in, uint64(at), nil), in.Len
	}
	return fmt.Sprintf(".byte %#x", code[0]), 1
}
