package engine

import (
	"github.com/rcimg/rcimg/internal/asm"
	"github.com/rcimg/rcimg/internal/value"
)

// Pure reports whether running f changes nothing but its own locals, so that
// goroutines may share it.
func Pure(f *value.Func) bool { return effectOf(f) == nil }

// purity looks for an effect in all the rebcode that a function may come to apply.
type purity struct {
	seen   map[*value.Func]bool
	queue  []*value.Func
	blocks map[*value.Values]bool
	// These two only matter together, wherever they are.
	getWord *asm.Site
	exposes bool
	// indirect is an apply of a local, which may hold any function within reach.
	indirect *asm.Site
	// neighbours is set if some function reads pixels by their place.
	neighbours bool
}

// effectOf returns the first instruction that keeps f in row order, or nil.
func effectOf(f *value.Func) *value.Fault { return new(purity).effectOf(f) }

func (p *purity) effectOf(f *value.Func) *value.Fault {
	p.seen, p.blocks = map[*value.Func]bool{}, map[*value.Values]bool{}
	p.add(f)
	for i := 0; i < len(p.queue); i++ {
		if fault := p.scan(asm.Of(p.queue[i])); fault != nil {
			return fault
		}
		if i == len(p.queue)-1 && p.indirect != nil && !p.addReachable() {
			return effect(p.indirect, "apply may call a function that is not rebcode", "apply rebcode functions by name")
		}
	}
	if p.getWord != nil && (p.exposes || p.indirect != nil) {
		return effect(p.getWord, "getw may reach a local or a function", "use the variable itself")
	}
	return nil
}

func effect(site *asm.Site, what, mend string) *value.Fault {
	return value.Errorf(value.ScriptError, "row-order", "%s", what).Mend("%s", mend).At(site.Pos)
}

func (p *purity) add(f *value.Func) {
	if !p.seen[f] {
		p.seen[f] = true
		p.queue = append(p.queue, f)
	}
}

func (p *purity) scan(program *asm.Program) *value.Fault {
	p.exposes = p.exposes || program.Exposes
	var site *asm.Site
	var fetched []asm.Instruction // the globals read for the current statement
	for _, in := range program.All {
		if in.Site != site {
			site, fetched = in.Site, fetched[:0]
		}
		switch name := site.Op.String(); in.Op {
		case asm.GetGlobal:
			fetched = append(fetched, in)
		case asm.SetGlobal:
			word := program.GlobalNames[in.Args[0]]
			return effect(site, name+" writes the global "+word, "add "+word+" to /local")
		case asm.Poke, asm.Pokez, asm.PokeXY, asm.Insert, asm.Change, asm.Remove, asm.Clear:
			return effect(site, name+" writes a series", "keep values in locals, or do this work in main")
		case asm.Print, asm.Probe, asm.Show:
			return effect(site, name+" prints", "remove it when you are done with it, or use rcimg trace")
		case asm.Do, asm.SetWord:
			return effect(site, name+" may change anything", "do this work once, in the kernel's body")
		case asm.PickXY, asm.Sample:
			p.neighbours = true
		case asm.GetWord:
			p.getWord = site
		case asm.Apply:
			if fault := p.apply(program, in, fetched); fault != nil {
				return fault
			}
		}
	}
	return nil
}

func (p *purity) apply(program *asm.Program, in asm.Instruction, fetched []asm.Instruction) *value.Fault {
	var fn *value.Value
	if in.Args[1].IsConstant() {
		fn = &program.Consts[in.Args[1].Index()]
	}
	for _, get := range fetched {
		if get.Args[0] == in.Args[1] {
			fn = program.Globals[get.Args[1]]
		}
	}
	switch {
	case fn == nil:
		p.indirect = in.Site
	case fn.Kind == value.Rebcode:
		p.add(fn.Func())
	case fn.Kind.IsFunction():
		return effect(in.Site, "apply calls "+in.Site.Written(in.Args[1]).Name+", which is not rebcode", "write it in rebcode, or make a table of its results")
	}
	return nil
}

// addReachable queues every function that those queued can get hold of, and
// reports whether all are rebcode.
func (p *purity) addReachable() bool {
	var lists [][]value.Value
	for _, f := range p.queue {
		lists = append(lists, asm.Of(f).Consts)
		for _, slot := range asm.Of(f).Globals {
			lists = append(lists, []value.Value{*slot})
		}
	}
	for ; len(lists) > 0; lists = lists[1:] {
		for _, v := range lists[0] {
			switch {
			case v.Kind == value.Rebcode:
				p.add(v.Func())
			case v.Kind.IsFunction():
				return false
			case v.Kind.IsBlock() && !p.blocks[v.Values()]:
				p.blocks[v.Values()] = true
				lists = append(lists, v.Values().Items)
			}
		}
	}
	return true
}
