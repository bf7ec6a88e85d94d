package engine

import (
	"slices"

	"github.com/rcimg/rcimg/internal/asm"
	"github.com/rcimg/rcimg/internal/lift"
	"github.com/rcimg/rcimg/internal/value"
)

// maxRounds bounds the compiling that failures does.
const maxRounds = 20

// failures returns the errors of the instructions of a span that fail whenever they are
// reached. One hides those after it, so it is taken out and the search made again.
func failures(r lift.Request) (all []*value.Fault) {
	spoilt := map[value.Symbol]bool{} // variables whose errors would only follow from another
	for range maxRounds {
		old, progress := r.Program, false
		code := &asm.Code{
			Words: slices.Clone(old.Words), Sites: old.Sites, Lists: old.Lists, Tables: old.Tables,
			Registers: old.Registers, Public: old.Public, GlobalNames: old.GlobalNames, Exposes: old.Exposes,
		}
		for _, fault := range lift.Failures(&r) {
			variable, results, removed := removeInstruction(code, fault.Pos)
			if !spoilt[variable] && !slices.ContainsFunc(all, func(f *value.Fault) bool { return f.Pos == fault.Pos }) {
				all = append(all, fault)
			}
			if progress = progress || removed; removed {
				for _, name := range append(results, variable) {
					spoilt[name] = true
				}
			}
		}
		if !progress {
			break
		}
		r.Program = &asm.Program{Code: code, Consts: old.Consts, Globals: old.Globals}
	}
	return all
}

// removeInstruction blanks the source instruction that has a variable at pos, and returns
// that variable and those whose type it would set. Branches and loops stay, as does
// another function's code.
func removeInstruction(code *asm.Code, pos value.Pos) (variable value.Symbol, results []value.Symbol, removed bool) {
	for pc, in := range code.All {
		at := slices.IndexFunc(in.Site.Operands, func(o asm.SiteOperand) bool { return o.Pos == pos })
		if at < 0 || in.Op == asm.Turn || in.Op.Jumps() || asm.Braw <= in.Site.Op && in.Site.Op < asm.Wide {
			continue
		}
		variable, removed = value.Intern(in.Site.Operands[at].Name), true
		for i, arg := range in.Args {
			if in.Role(i) == asm.Result || in.Op == asm.ToInt || in.Op == asm.ToDec || in.Op == asm.Sign {
				results = append(results, value.Intern(in.Site.Written(arg).Name))
			}
		}
		for ; pc < in.Next; pc++ {
			code.Words[pc] = uint32(asm.Turn) // which only counts a step
		}
	}
	return variable, results, removed
}
