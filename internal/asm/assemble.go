package asm

import (
	"iter"
	"slices"
	"strings"

	"github.com/rcimg/rcimg/internal/value"
)

// Assemble gives f its Code, and replaces its Body by one with rules expanded and
// labels as offsets, which assembles to the same code. The Body must be bound to
// f.Context, which has one variable for each of f.Params.
func Assemble(f *value.Func, rules *Rules, budget *value.Budget) error {
	p := parser{rules: rules, locals: f.Context, budget: budget}
	body, err := p.block(f.Body, 0)
	if err != nil {
		return err
	}
	g := generator{
		Program: &Program{Code: &Code{Shadowed: p.shadowed, Public: public(f)}},
		locals:  f.Context,
		budget:  budget,
		numbers: map[number]int{},
		globals: map[*value.Value]int{},
	}
	g.Registers, g.free = len(f.Params), len(f.Params)
	g.block(body, nil)
	g.emit(&Site{Op: Exit, Pos: f.Body.Pos}, Exit)
	if g.err != nil {
		return g.err
	}
	for word := range wordsIn(g.Consts) {
		g.Exposes = g.Exposes || word.Context == f.Context
	}
	g.Sealed = len(g.Globals) == 0 && !slices.ContainsFunc(g.Sites, func(s *Site) bool {
		return s.Op == Apply || s.Op == Do || s.Op == GetWord || s.Op == SetWord || Print <= s.Op && s.Op <= Show
	})
	shown, err := value.Await(budget, int64(p.values)*bytesPerValue, body.assembled)
	if err == nil {
		f.Code, f.Body = g.Program, shown
	}
	return err
}

func public(f *value.Func) int {
	for i, p := range f.Params {
		if p.Kind == value.Refinement && strings.EqualFold(p.Name, "local") {
			return i
		}
	}
	return len(f.Params)
}

// wordsIn yields the words among values, at any depth.
func wordsIn(values []value.Value) iter.Seq[*value.Binding] {
	return func(yield func(*value.Binding) bool) {
		seen := map[*value.Values]bool{}
		for lists := [][]value.Value{values}; len(lists) > 0; lists = lists[1:] {
			for _, v := range lists[0] {
				if v.Kind.IsWord() && !yield(v.Word()) {
					return
				}
				if v.Kind.IsBlock() && !seen[v.Values()] {
					seen[v.Values()] = true
					lists = append(lists, v.Values().Items)
				}
			}
		}
	}
}
