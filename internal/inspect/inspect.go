// Package inspect explains a kernel to its author: its mistakes, its engines, its code
// at each stage, and the path of one pixel. It watches ordinary runs of package kernels.
package inspect

import (
	"context"
	"fmt"
	"image"
	"io"

	"github.com/rcimg/rcimg/internal/engine"
	"github.com/rcimg/rcimg/internal/host"
	"github.com/rcimg/rcimg/internal/syntax"
	"github.com/rcimg/rcimg/internal/value"
	"github.com/rcimg/rcimg/kernels"
	"github.com/rcimg/rcimg/rebcode"
	"github.com/rcimg/rcimg/series"
)

// Subject is a kernel and what it runs on.
type Subject struct {
	Source  *kernels.Source
	Options kernels.Options // Out and Notice are not used
	Input   image.Image     // nil renders
	Size    image.Point     // of the output; zero is the input's
	With    []image.Image
}

// pass is a pixel function that is about to fill dst.
type pass struct {
	engine   *engine.Engine
	fn       *value.Func
	dst, src *series.Image
}

// probe compiles and runs a subject, and is told what happens. Only a run needs beforePass; the other hooks may be nil.
type probe struct {
	Subject
	assembled  func(fn value.Value, mistakes []*value.Fault) value.Value
	beforePass func(pass) error // for the passes of a run, not those of the body
	beforeCall func(e *engine.Engine, fn *value.Func, args []value.Value)

	kernel     *kernels.Kernel
	body, last *host.Runtime
}

func (p *probe) compile(ctx context.Context) (err error) {
	o := p.Options
	o.Out, o.Notice = nil, nil
	p.kernel, err = p.Source.Compile(host.WithInspector(ctx, func(r *host.Runtime) {
		if p.body, p.last = r, r; p.assembled != nil {
			r.OnAssembly(p.assembled)
		}
	}), o)
	return err
}

func (p *probe) run(ctx context.Context, prints io.Writer) (*image.NRGBA, error) {
	ctx = host.WithInspector(ctx, func(r *host.Runtime) {
		p.last = r
		r.Observe(func(f *value.Func, dst, src *series.Image) error {
			return p.beforePass(pass{r.Engine(), f, dst, src})
		}, func(f *value.Func, args []value.Value) {
			if p.beforeCall != nil {
				p.beforeCall(r.Engine(), f, args)
			}
		})
	})
	o := kernels.RunOptions{With: p.With, Size: p.Size, Out: prints}
	if p.Input == nil {
		return p.kernel.Render(ctx, p.Size.X, p.Size.Y, o)
	}
	return p.kernel.Apply(ctx, p.Input, o)
}

// knowing returns the runtime that has the source of pos. A run may load more text than
// the body did, and that of a pure kernel has none.
func (p *probe) knowing(pos value.Pos) *host.Runtime {
	if p.last != p.body && p.last.Place(pos).File != "" {
		return p.last
	}
	return p.body
}

func (p *probe) place(pos value.Pos) syntax.Place { return p.knowing(pos).Place(pos) }

// explain turns a fault into an error such as package kernels gives.
func (p *probe) explain(err error) error {
	fault := value.AsFault(err)
	if fault == nil {
		return err
	}
	return (*rebcode.Error)(p.knowing(fault.Pos).Explain(fault).(*host.Error))
}

func nameOf(f *value.Func) string {
	if f.Name == "" {
		return "(unnamed)"
	}
	return f.Name
}

// printer writes lines that hold a script's text, and keeps the first error.
type printer struct {
	w   io.Writer
	err error
}

func (p *printer) printf(format string, args ...any) {
	if p.err == nil {
		_, p.err = io.WriteString(p.w, host.Printable(fmt.Sprintf(format, args...)))
	}
}
