package host

import (
	"slices"

	"github.com/rcimg/rcimg/internal/value"
)

// MaxDepth is the most calls, natives and parens that may be under way at once.
// It keeps Go's stack under its limit on 32-bit processors too.
const MaxDepth = 50_000

// cursor is a place in a block that is being evaluated. The block may change
// under it, so every step checks the length afresh.
type cursor struct {
	block *value.Values
	at    int
}

func cursorAt(block Value) cursor { return cursor{block.Values(), block.Index()} }

func (c *cursor) done() bool { return c.at >= len(c.block.Items) }

// passed reports whether the cursor has crossed one of the places, far apart, at
// which a long block without calls must poll.
func (c *cursor) passed(start int) bool { return c.at^start >= 1024 }

// descend counts levels of nesting, which the caller gives back to r.depth.
func (r *Runtime) descend(levels int) error {
	r.depth += levels
	if r.depth > r.roomFor {
		return r.growStack(levels)
	}
	return nil
}

func (r *Runtime) growStack(levels int) error {
	const levelSize, stride = 2 << 10, 100
	var err error
	if r.depth > MaxDepth {
		err = value.Errorf(value.InternalError, "stack-overflow", "calls are nested more than %d deep", MaxDepth).
			Mend("check that the recursion ends, or use a loop")
	} else if err = r.budget.Afford(int64(r.depth)*levelSize + int64(cap(r.stack))*valueSize); err == nil {
		r.roomFor = min(r.depth+stride, MaxDepth)
		return nil
	}
	r.depth -= levels
	return err
}

const valueSize = 32

// do evaluates a block and returns its last value.
func (r *Runtime) do(block Value) (v Value, err error) {
	err = r.run(&block, &v)
	return v, err
}

// run is do. The evaluator's inner functions leave their result in *v, since
// handing a Value back through each of them takes as long as all the rest.
func (r *Runtime) run(block, v *Value) error {
	c := cursor{block.Values(), block.Index()}
	*v = Value{}
	for !c.done() {
		start := c.at
		if err := r.expression(&c, v); err != nil || v.Kind == value.Error && v.Bits == armed {
			return failure(*v, err, c, start)
		}
		if c.passed(start) && r.budget.Stopped() {
			return r.budget.Poll()
		}
	}
	return nil
}

// failure returns the error of the expression that began at start, noting that
// expression in it.
func failure(v Value, err error, c cursor, start int) error {
	const longest = 8
	items := c.block.Items[min(start, len(c.block.Items)):min(c.at, start+longest, len(c.block.Items))]
	if err == nil {
		err = raise(v)
	}
	if f, ok := err.(*value.Fault); ok && len(items) > 0 {
		if f.At(items[0].Pos); f.Near == nil {
			f.Near = slices.Clone(items)
		}
	}
	return err
}

// next returns the value of the next expression.
func (r *Runtime) next(c *cursor) (v Value, err error) {
	if err = r.budget.Poll(); err == nil {
		err = r.expression(c, &v)
	}
	return v, err
}

// expression evaluates a term, then operators from left to right.
func (r *Runtime) expression(c *cursor, v *Value) error {
	var right Value // inside the loop it would escape to the heap
	err := r.term(c, v)
	for err == nil && !c.done() {
		item := &c.block.Items[c.at]
		if item.Kind != value.Word {
			break
		}
		slot := item.Word().Slot
		if slot == nil || slot.Kind != value.Op {
			break
		}
		op, pos := slot.Func(), item.Pos
		if c.passed(c.at+2) && r.budget.Stopped() {
			return r.budget.Poll()
		}
		if c.at++; c.done() {
			return missingOperand(op, pos, "after")
		}
		if err = r.term(c, &right); err == nil && !op.Code.(*native).shortcut.apply(v, &right) {
			*v, err = r.operate(op, *v, right, pos)
		}
	}
	return err
}

func missingOperand(op *value.Func, pos value.Pos, side string) error {
	return scriptError("no-op-arg", "%s needs a value %s it", op.Name, side).At(pos).Mend("put the operator between two values")
}

func (r *Runtime) operate(op *value.Func, left, right Value, pos value.Pos) (Value, error) {
	base := len(r.stack)
	r.stack = append(r.stack, left, right)
	defer r.pop(base)
	for i, operand := range r.stack[base:] {
		if p := &op.Params[i]; !p.Accepts(operand.Kind) {
			return Value{}, wrongArg(op, p, operand).At(pos)
		}
	}
	v, err := op.Code.(*native).run(r, r.stack[base:])
	return v, placed(err, pos)
}

// pop drops the stack above base, so that it keeps no series alive.
func (r *Runtime) pop(base int) {
	for i := base; i < len(r.stack); i++ {
		r.stack[i] = Value{}
	}
	r.stack = r.stack[:base]
}

// term evaluates one value, with the arguments that it takes. The cursor must
// not be at the end.
func (r *Runtime) term(c *cursor, v *Value) (err error) {
	item := &c.block.Items[c.at]
	c.at++
	switch item.Kind {
	case value.Word, value.GetWord:
		slot := item.Word().Slot
		switch {
		case slot == nil || slot.Kind == value.Unset:
			return noValue(*item)
		case slot.Kind < value.Error || slot.Kind == value.Block || slot.Kind >= value.Hash || item.Kind == value.GetWord:
			*v = *slot
		case slot.Kind.IsFunction():
			return r.call(slot.Kind, slot.Func(), c, nil, item.Pos, v)
		default:
			*v = activated(*slot)
		}
	case value.SetWord, value.SetPath:
		return r.assign(c, v)
	case value.Paren:
		if err := r.enter(); err != nil {
			return placed(err, item.Pos)
		}
		err = r.run(item, v)
		r.depth--
	case value.Path:
		*v, err = r.path(*item, c)
	case value.Native, value.Action, value.Op, value.Function, value.Rebcode:
		return r.call(item.Kind, item.Func(), c, nil, item.Pos, v)
	case value.LitWord, value.LitPath:
		*v = activated(*item)
		v.NewLine = false
	default:
		if *v = *item; item.NewLine {
			v.NewLine = false
		}
	}
	return err
}

// activated returns what a word gives when it holds v, which is no function.
func activated(v Value) Value {
	switch v.Kind {
	case value.LitWord:
		v.Kind = value.Word
	case value.LitPath:
		v.Kind = value.Path
	case value.Error:
		v.Bits = armed
	}
	return v
}

func (r *Runtime) paren(paren Value) (Value, error) {
	return r.next(&cursor{block: &value.Values{Items: []Value{paren}}})
}

// enter counts a step and one level of nesting.
func (r *Runtime) enter() error {
	if err := r.budget.Step(); err != nil {
		return err
	}
	return r.descend(1)
}

// assign gives the set-word or set-path before the cursor the value of the next expression.
func (r *Runtime) assign(c *cursor, v *Value) error {
	target := c.block.Items[c.at-1]
	if c.done() {
		return needValue(target)
	}
	if err := r.descend(1); err != nil {
		return err
	}
	err := r.expression(c, v)
	r.depth--
	switch {
	case err != nil:
		return err
	case v.Kind == value.Unset:
		return needValue(target)
	case target.Kind == value.SetPath:
		return placed(r.setPath(target, *v), target.Pos)
	case target.Word().Slot == nil:
		return noValue(target)
	case v.Kind.IsFunction():
		store(target.Word(), *v)
	default:
		*target.Word().Slot = *v
	}
	return nil
}

// store sets a variable. A function is known by the first word that it is set to.
func store(word *value.Binding, v Value) {
	if v.Kind.IsFunction() && v.Func().Name == "" {
		v.Func().Name = word.Name
	}
	*word.Slot = v
}

// reduce returns a block of the values of each expression.
func (r *Runtime) reduce(block Value) (Value, error) {
	results, err := r.block()
	for c := cursorAt(block); err == nil && !c.done(); {
		var v Value
		if v, err = r.next(&c); err == nil {
			err = r.add(results, v)
		}
	}
	return results, err
}

// block returns a new block!, counted against the budget.
func (r *Runtime) block(items ...Value) (Value, error) { return r.adopt(value.NewBlock(items...)) }

// text returns a new string!, counted against the budget. It passes on an error,
// so that it can take the results of a function that makes text.
func (r *Runtime) text(s string, err error) (Value, error) {
	if err == nil {
		err = r.budget.Afford(4 * int64(len(s)))
	}
	if err != nil {
		return Value{}, err
	}
	v, err := value.Await(r.budget, 4*int64(len(s)), func() Value { return value.NewString(s) })
	if err != nil {
		return Value{}, err
	}
	return r.adopt(v)
}

func (r *Runtime) adopt(series Value) (Value, error) { return series, r.budget.Adopt(series) }

// add puts one more item at the tail of a block, and polls.
func (r *Runtime) add(block, item Value) error {
	if err := r.budget.Grow(block, 1); err != nil {
		return err
	}
	list := block.Values()
	list.Items = append(list.Items, item)
	return r.budget.Poll()
}
