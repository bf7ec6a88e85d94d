package host

import "github.com/rcimg/rcimg/internal/value"

func isBlank(c rune) bool { return c == ' ' || '\t' <= c && c <= '\r' }

// trimmer shortens a string in place, one run of white space at a time.
type trimmer struct {
	r    *Runtime
	text Value
	kept int // the index after what stays so far
	err  error
}

func (r *Runtime) trim(a []Value) (Value, error) {
	head, tail, auto, lines, all := a[1].True(), a[2].True(), a[3].True(), a[4].True(), a[5].True()
	if a[0].Kind == value.Block {
		return r.dropNone(clamped(a[0]))
	}
	t := trimmer{r: r, text: clamped(a[0]), kept: clamped(a[0]).Index()}
	unwanted := isBlank
	if a[6].True() {
		set, err := r.toBitset(a[7])
		if unwanted, all = set.Contains, true; err != nil {
			return Value{}, err
		}
	}
	size, indent := t.text.Storage().Len(), 0
	for at := t.kept; at < size && t.err == nil; {
		end, breaks, lastLine := at, 0, at
		for ; end < size && unwanted(unitAt(t.text, end)) && t.going(); end++ {
			if unitAt(t.text, end) == '\n' {
				breaks, lastLine = breaks+1, end+1
			}
		}
		first, last := at == t.text.Index(), end == size
		switch {
		case end == at:
			t.put(unitAt(t.text, at), 1)
			end++
		case all, first && (head || !tail), last && (tail || lines):
			if first {
				indent = end - lastLine
			}
		case lines:
			t.put(' ', 1)
		case auto && breaks > 0:
			t.put('\n', breaks)
			t.keep(min(lastLine+indent, end), end)
		case head || tail || auto || breaks == 0 && !last:
			t.keep(at, end)
		case last:
			t.put('\n', min(breaks, 1))
		default:
			t.put('\n', breaks)
		}
		at = end
	}
	if t.err == nil {
		t.err = r.budget.Splice(t.text, t.kept, size-t.kept, 0)
	}
	return t.text, t.err
}

func (t *trimmer) going() bool {
	t.err = t.r.budget.Poll()
	return t.err == nil
}

func (t *trimmer) put(c rune, times int) {
	for ; times > 0 && t.going(); times-- {
		setUnit(t.text, t.kept, c)
		t.kept++
	}
}

func (t *trimmer) keep(from, to int) {
	value.Move(t.text, t.kept, t.text, from, to-from)
	t.kept += to - from
}

func (r *Runtime) dropNone(block Value) (Value, error) {
	list, kept := block.Values(), block.Index()
	for _, item := range block.Items() {
		if err := r.budget.Poll(); err != nil {
			return Value{}, err
		}
		if item.Kind != value.None {
			list.Items[kept] = item
			kept++
		}
	}
	return block, r.budget.Splice(block, kept, list.Len()-kept, 0)
}
