package asm

import (
	"fmt"
	"strings"

	"github.com/rcimg/rcimg/internal/value"
)

// Format returns an instruction of the program as text. Registers go by the names of
// the function's words.
func (p *Program) Format(in Instruction, words []value.Param) string {
	var out strings.Builder
	out.WriteString(in.Op.String())
	for i, arg := range in.Args {
		out.WriteByte(' ')
		switch {
		case in.Role(i) == Number && in.Op >= Switch:
			fmt.Fprintf(&out, "table%d", arg)
		case in.Role(i) == Number:
			out.WriteString(p.GlobalNames[arg])
		case arg.IsConstant():
			out.WriteString(formatConstant(p.Consts[arg.Index()]))
		case arg.Index() < len(words):
			out.WriteString(words[arg.Index()].Name)
		default:
			fmt.Fprintf(&out, "%%%d", arg.Index()-len(words))
		}
	}
	if in.Op.Jumps() {
		fmt.Fprintf(&out, " @%d", 4*in.Target)
	}
	return out.String()
}

func formatConstant(v value.Value) string {
	switch {
	case v.Kind == value.Integer:
		return fmt.Sprint(v.Int())
	case v.Kind == value.Decimal:
		text := fmt.Sprint(v.Dec())
		if !strings.ContainsAny(text, ".eIN") {
			text += ".0"
		}
		return text
	case v.Kind.IsWord():
		return "'" + v.Word().Name
	}
	return "<" + v.Kind.String() + ">"
}

// Unused returns the /local words of a rebcode function that its code never mentions.
func Unused(f *value.Func) []value.Param {
	p := Of(f)
	used := map[value.Symbol]bool{}
	for _, site := range p.Sites {
		for _, operand := range site.Operands {
			used[value.Intern(operand.Name)] = true
		}
	}
	for word := range wordsIn(p.Consts) {
		used[word.Symbol] = true
	}
	var unused []value.Param
	for _, param := range f.Params[min(p.Public+1, len(f.Params)):] {
		if !used[value.Intern(param.Name)] {
			unused = append(unused, param)
		}
	}
	return unused
}
