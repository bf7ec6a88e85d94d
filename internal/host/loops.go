package host

import (
	"cmp"

	"github.com/rcimg/rcimg/internal/calc"
	"github.com/rcimg/rcimg/internal/value"
)

func loopNatives() []builtin {
	return []builtin{
		{"loop", `"Evaluates a block a number of times." count [number!] block [block!]`, func(r *Runtime, a []Value) (Value, error) {
			l := r.loop(a[1])
			for n := a[0].Number(); n >= 1 && l.turn(); n-- {
			}
			return l.end()
		}},
		{"forever", `"Evaluates a block until it breaks." body [block!]`, func(r *Runtime, a []Value) (Value, error) {
			l := r.loop(a[0])
			for l.turn() {
			}
			return l.end()
		}},
		{"until", `"Evaluates a block until its result holds." block [block!]`, func(r *Runtime, a []Value) (Value, error) {
			l := r.loop(a[0])
			for l.turn() && (l.skipped || !l.holds(l.result)) && l.err == nil {
			}
			return l.end()
		}},
		{"while", `"Evaluates the body while the condition holds." cond-block [block!] body-block [block!]`, func(r *Runtime, a []Value) (Value, error) {
			l := r.loop(a[1])
			for {
				condition, err := r.do(a[0])
				if err != nil && !l.survives(err) || err == nil && !(l.holds(condition) && l.turn()) {
					return l.end()
				}
			}
		}},
		{"repeat", `"Evaluates a block for each of 1 to a count, or each item of a series." 'word [word!] value [number! series!] body [block!]`, (*Runtime).repeat},
		{"for", `"Evaluates a block over a range." 'word [word!] start [number! series! money! time! date! char!]
			end [number! series! money! time! date! char!] bump [number! money! time! char!] body [block!]`, (*Runtime).forRange},
		{"foreach", `"Evaluates a block for each item, or group of items, of a series." 'word [word! block!] data [series!] body [block!]`,
			func(r *Runtime, a []Value) (Value, error) { return r.each(a, nil) }},
		{"map-each", `"Returns the results of a block for each item of a series." 'word [word! block!] data [series!] body [block!]`, (*Runtime).mapEach},
		{"remove-each", `"Removes the items for which a block's result holds." 'word [word! block!] data [series!] body [block!]`, (*Runtime).removeEach},
		{"forall", `"Evaluates a block with a word at each position of its series." 'word [word!] body [block!]`,
			func(r *Runtime, a []Value) (Value, error) { return r.forSkip([]Value{a[0], integer(1), a[1]}) }},
		{"forskip", `"Evaluates a block with a word at evenly spaced positions of its series." 'word [word!] size [integer!] body [block!]`, (*Runtime).forSkip},
		{"break", `"Leaves a loop." /return value [any-type!]`, func(r *Runtime, a []Value) (Value, error) {
			if a[0].True() {
				return r.send(breaking, a[1], none)
			}
			return r.send(breaking, Value{}, none)
		}},
		{"continue", `"Goes on to a loop's next turn."`, func(r *Runtime, _ []Value) (Value, error) { return r.send(continuing, Value{}, none) }},
	}
}

// loop is the state that all loops share.
type loop struct {
	r       *Runtime
	body    Value
	result  Value
	err     error
	skipped bool // the last turn ended in continue
}

func (r *Runtime) loop(body Value) loop { return loop{r: r, body: body, result: none} }

// turn evaluates the body once, and reports whether the loop may go on.
func (l *loop) turn() bool {
	err := l.r.budget.Step()
	if err == nil {
		err = l.r.run(&l.body, &l.result)
	}
	l.skipped = err != nil
	return err == nil || l.survives(err)
}

func (l *loop) survives(err error) bool {
	switch {
	case l.r.caught(err, continuing):
		l.result = Value{}
		return true
	case l.r.caught(err, breaking):
		l.result = l.r.signal.value
	default:
		l.err = err
	}
	return false
}

// holds reports the truth of a loop's condition, which must be a value.
func (l *loop) holds(condition Value) bool {
	if condition.Kind == value.Unset {
		l.err = scriptError("no-return", "the loop's condition gives no value").Mend("end the block with a test")
	}
	return l.err == nil && condition.True()
}

func (l *loop) end() (Value, error) { return l.result, l.err }

func (r *Runtime) repeat(a []Value) (Value, error) {
	if a[1].Kind.IsSeries() {
		return r.each(a, nil)
	}
	words, body, err := r.scope(a[0], a[2])
	if err != nil {
		return Value{}, err
	}
	count, err := calc.Integer(max(a[1].Number(), 0))
	if err != nil {
		return Value{}, err
	}
	l := r.loop(body)
	for i := range count.Int() {
		if *words[0].Slot = value.NewInteger(i + 1); !l.turn() {
			break
		}
	}
	return l.end()
}

// forRange reads the variable back after each turn, so the body may move it.
func (r *Runtime) forRange(a []Value) (Value, error) {
	at, end, bump := a[1], a[2], a[3]
	words, body, err := r.scope(a[0], a[4])
	if err != nil {
		return Value{}, err
	}
	direction := cmp.Compare(bump.Number(), 0)
	if direction == 0 {
		direction, _ = r.side(end, at) // the loop reports any error
	}
	l := r.loop(body)
	for {
		side, err := r.side(at, end)
		if err != nil || side != 0 && side != -direction {
			return l.result, err
		}
		if *words[0].Slot = at; !l.turn() {
			return l.end()
		}
		at = *words[0].Slot
		if side, err = r.side(at, end); err != nil || side == 0 && bump.Number() != 0 {
			return l.result, err
		}
		next, inRange := advance(at, bump)
		if !inRange {
			return l.end()
		}
		at = next
	}
}

// side tells on which side of the end of a range at is.
func (r *Runtime) side(at, end Value) (int, error) {
	switch {
	case at.Kind == value.Integer && end.Kind == value.Integer:
		return cmp.Compare(at.Int(), end.Int()), nil
	case !at.Kind.IsSeries() && !end.Kind.IsSeries():
		return r.order(at, end)
	case !at.Kind.IsSeries() || !end.Kind.IsSeries() || at.Storage() != end.Storage():
		return 0, invalidArg(at, "start and end must be positions in one series")
	}
	return cmp.Compare(at.Index(), end.Index()), nil
}

// advance returns at + bump, unless that leaves the datatype's range.
func advance(at, bump Value) (Value, bool) {
	switch x := bump.Number(); {
	case at.Kind.IsSeries():
		x += float64(at.Index())
		if !(0 <= x && x <= float64(at.Storage().Len())) {
			return at, false
		}
		return at.At(int(x)), true
	case at.Kind == value.Char:
		next, err := toChar(at.Number() + x)
		return next, err == nil
	}
	next, err := calc.Add.Apply(at, bump)
	return next, err == nil
}

// each runs the loop of foreach. If after is not nil it gets each finished
// turn's position, number of items and result.
func (r *Runtime) each(a []Value, after func(at, n int, result Value) error) (Value, error) {
	data := a[1]
	words, body, err := r.scope(a[0], a[2])
	if err == nil && len(words) == 0 {
		err = invalidArg(a[0], "name at least one word")
	}
	if err != nil {
		return Value{}, err
	}
	l := r.loop(body)
	for at, storage := data.Index(), data.Storage(); at < storage.Len() && l.err == nil; at += len(words) {
		for i, w := range words {
			if *w.Slot = none; at+i < storage.Len() {
				*w.Slot = data.Item(at + i)
				w.Slot.NewLine = false
			}
		}
		if !l.turn() {
			break
		}
		if after != nil && !l.skipped {
			l.err = after(at, len(words), l.result)
		}
	}
	return l.end()
}

func (r *Runtime) mapEach(a []Value) (Value, error) {
	results, err := r.block()
	if err == nil {
		_, err = r.each(a, func(_, _ int, result Value) error {
			if result.Kind == value.Unset {
				return nil
			}
			return r.add(results, result)
		})
	}
	return results, err
}

// removeEach closes the gaps in one pass at the end, however the loop ends.
func (r *Runtime) removeEach(a []Value) (Value, error) {
	data := a[1]
	var gaps [][2]int
	_, err := r.each(a, func(at, n int, result Value) error {
		if result.True() {
			gaps = append(gaps, [2]int{at, at + n})
		}
		return r.budget.Afford(int64(len(gaps)) * 16)
	})
	if len(gaps) == 0 || value.AsFault(err) != nil && catchable(err) == nil {
		return data, err
	}
	size := data.Storage().Len()
	kept := min(gaps[0][0], size)
	for i, gap := range gaps {
		from, to := min(gap[1], size), size
		if i+1 < len(gaps) {
			to = min(gaps[i+1][0], size)
		}
		if err := r.budget.Move(data, kept, data, from, to-from); err != nil {
			return data, err
		}
		kept += to - from
	}
	return data, cmp.Or(r.budget.Splice(data, kept, size-kept, 0), err)
}

// forSkip puts the word back where it began, unless the loop is left early.
func (r *Runtime) forSkip(a []Value) (Value, error) {
	start, err := get(a[0], false)
	if err != nil {
		return Value{}, err
	}
	slot, step := a[0].Word().Slot, int64(a[1].Int())
	l := r.loop(a[2])
	for first := true; ; first = false {
		if !slot.Kind.IsSeries() {
			return Value{}, invalidArg(*slot, "%s must hold a series", a[0].Word().Name)
		}
		at := int64(slot.Index())
		if !first {
			at += step
		}
		if at < 0 || at >= int64(slot.Storage().Len()) {
			*slot = start
			return l.end()
		}
		if *slot = slot.At(int(at)); !l.turn() {
			return l.end()
		}
	}
}
