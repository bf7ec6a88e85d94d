package host

import (
	"slices"

	"github.com/rcimg/rcimg/internal/syntax"
	"github.com/rcimg/rcimg/internal/value"
)

// What the budget counts for a variable, and for a function or context itself.
const (
	variableSize = 160
	contextSize  = 128
)

// variable returns the variable for a word in a context, or nil. The globals and
// the library have every word: one that is new starts with the library's value.
func (r *Runtime) variable(c *value.Context, word *value.Binding) (*value.Binding, error) {
	if i := c.Find(word.Symbol); i >= 0 {
		return c.Words[i], nil
	}
	if c != r.globals && c != r.library {
		return nil, nil
	}
	if err := value.Reserve(r.budget, c, variableSize+2*int64(len(word.Name))); err != nil {
		return nil, err
	}
	if c == r.library {
		return r.define(word)
	}
	var initial Value
	if r.inLibrary(word.Symbol.Value()) {
		known, err := r.variable(r.library, word)
		if err != nil {
			return nil, err
		}
		initial = *known.Slot
	}
	global := c.AddSymbol(word.Name, word.Symbol)
	*global.Slot = initial
	return global, nil
}

// globalWord returns a word that is bound to the globals.
func (r *Runtime) globalWord(k value.Kind, name string) (Value, error) {
	word, err := r.budget.NewWord(k, name)
	if err != nil {
		return Value{}, err
	}
	global, err := r.variable(r.globals, word.Word())
	if err != nil {
		return Value{}, err
	}
	return word.BoundTo(global), nil
}

// newContext returns a context whose variables, named by words, are unset.
func (r *Runtime) newContext(words ...Value) (*value.Context, error) {
	c := new(value.Context)
	err := value.Reserve(r.budget, c, contextSize+int64(len(words))*variableSize)
	for i := 0; i < len(words) && err == nil; i++ {
		if !words[i].Kind.IsWord() {
			return nil, invalidArg(words[i], "name each variable by a word")
		}
		c.AddSymbol(words[i].Word().Name, words[i].Word().Symbol)
		err = r.budget.Poll()
	}
	return c, err
}

// bind binds the words of a block, and of the blocks in it, that a context has.
func (r *Runtime) bind(block Value, c *value.Context) error {
	seen := map[*value.Values]bool{}
	for pending := [][]Value{block.Items()}; len(pending) > 0; {
		items := pending[len(pending)-1]
		pending = pending[:len(pending)-1]
		for i, item := range items {
			if err := r.budget.Poll(); err != nil {
				return err
			}
			if item.Kind.IsBlock() && !seen[item.Values()] {
				seen[item.Values()] = true
				pending = append(pending, item.Values().Items)
			} else if isBindable(item) {
				variable, err := r.variable(c, item.Word())
				if err != nil {
					return placed(err, item.Pos)
				}
				if variable != nil {
					items[i] = item.BoundTo(variable)
				}
			}
		}
	}
	return nil
}

func isBindable(v Value) bool { return v.Kind.IsWord() && v.Kind != value.Refinement }

// copier makes deep copies. A block that contains itself gives a copy that does.
type copier struct {
	r       *Runtime
	allKind bool                                     // copy strings and other series too, not only blocks
	rebind  func(word *value.Binding) *value.Binding // gives a word's new variable, or nil; may be nil
	open    [][2]*value.Values                       // the blocks being copied, and their copies
}

// boundCopy returns a copy of a block and the blocks in it, bound to a context.
func (r *Runtime) boundCopy(block Value, c *value.Context) (Value, error) {
	return (&copier{r: r, rebind: within(c)}).series(block, block.Len())
}

func within(c *value.Context) func(*value.Binding) *value.Binding {
	return func(word *value.Binding) *value.Binding {
		if i := c.Find(word.Symbol); i >= 0 {
			return c.Words[i]
		}
		return nil
	}
}

// series returns a deep copy of n items from the position of v.
func (c *copier) series(v Value, n int) (Value, error) {
	twin, err := c.r.budget.Copy(v, n)
	twin.Pos, twin.NewLine = v.Pos, v.NewLine
	if err != nil || !v.Kind.IsBlock() {
		return twin, err
	}
	if len(c.open) > syntax.MaxNesting {
		return twin, value.TooDeep(syntax.MaxNesting)
	}
	pair := [2]*value.Values{}
	if n == v.Values().Len() {
		pair = [2]*value.Values{v.Values(), twin.Values()}
	}
	c.open = append(c.open, pair)
	items := twin.Values().Items
	for i := 0; i < len(items) && err == nil; i++ {
		items[i], err = c.value(items[i])
	}
	c.open = c.open[:len(c.open)-1]
	return twin, err
}

func (c *copier) value(v Value) (Value, error) {
	switch {
	case c.rebind != nil && isBindable(v):
		if variable := c.rebind(v.Word()); variable != nil {
			v = v.BoundTo(variable)
		}
	case v.Kind.IsBlock() || c.allKind && v.Kind.IsSeries():
		if i := slices.IndexFunc(c.open, func(pair [2]*value.Values) bool { return v.Storage() == pair[0] }); i >= 0 {
			return value.NewSeries(v.Kind, c.open[i][1]).At(v.Index()), nil
		}
		twin, err := c.series(v.At(0), v.Storage().Len())
		return twin.At(v.Index()), err
	}
	return v, c.r.budget.Poll()
}
