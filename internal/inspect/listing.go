package inspect

import (
	"cmp"
	"context"
	"errors"
	"fmt"
	"io"
	"path/filepath"
	"strings"

	"github.com/rcimg/rcimg/internal/engine"
	"github.com/rcimg/rcimg/internal/syntax"
	"github.com/rcimg/rcimg/internal/value"
)

// Disassemble lists the kernel's rebcode functions, or only the one named, under the
// source lines that they came from.
func Disassemble(ctx context.Context, w io.Writer, subject Subject, form engine.Form, only string) error {
	type result struct {
		listing *engine.Listing
		err     error
	}
	results := map[*function]result{}
	s := survey{probe: probe{Subject: subject}}
	s.examine = func(f *function, e *engine.Engine, args []value.Value) {
		if only == "" && (f.ran || !f.builtIn) || only != "" && strings.EqualFold(only, f.Name) {
			listing, err := e.Disassemble(f.Func, f.isPixel, args, form)
			results[f] = result{listing, err}
		}
	}
	s.take(ctx)
	switch {
	case len(s.mistakes) > 0:
		return s.explain(s.mistakes[0])
	case ctx.Err() != nil:
		return cmp.Or(s.bodyErr, ctx.Err())
	case len(results) == 0:
		return cmp.Or(s.bodyErr, s.noFunction(only))
	}
	out, hosts, gap := printer{w: w}, s.hosts(), ""
	failure := s.bodyErr // the functions before it are still worth listing
	for _, f := range s.functions {
		switch r, ok := results[f]; {
		case !ok:
			continue
		case form != engine.ByteCode && only == "" && len(hosts[f]) > 0:
			out.printf("%s%s: compiled as part of %s\n", gap, nameOf(f.Func), nameOf(hosts[f][0].Func))
		case r.err != nil:
			failure = cmp.Or(failure, s.explain(r.err))
			continue
		default:
			out.printf("%s%s: %s\n", gap, nameOf(f.Func), heading(r.listing, form))
			s.writeListing(&out, r.listing)
		}
		gap = "\n"
	}
	return cmp.Or(out.err, failure)
}

func (s *survey) noFunction(name string) error {
	var names []string
	for _, f := range s.functions {
		names = append(names, nameOf(f.Func))
	}
	if name == "" || len(names) == 0 {
		return errors.New("the kernel has no rebcode function of its own")
	}
	return fmt.Errorf("the kernel has no rebcode function %s: it has %s", name, strings.Join(names, ", "))
}

func heading(l *engine.Listing, form engine.Form) string {
	switch form {
	case engine.ByteCode:
		return fmt.Sprintf("%d bytes of byte code", l.Bytes)
	case engine.IR:
		return fmt.Sprintf("IR for %v", l.Engine)
	}
	return fmt.Sprintf("%d bytes of %v code and constants", l.Bytes, l.Engine)
}

func (s *survey) writeListing(out *printer, l *engine.Listing) {
	var at value.Pos
	var shown syntax.Place
	for _, line := range l.Lines {
		if line.Pos != 0 && line.Pos != at {
			at = line.Pos
			if place := s.place(at); place.File != "" && (place.File != shown.File || place.Line != shown.Line) {
				shown = place
				out.printf("; %s:%d: %.200s\n", filepath.Base(place.File), place.Line, strings.TrimSpace(place.Text))
			}
		}
		out.printf("  %s\n", line.Text)
	}
}
