package host

import (
	_ "embed"
	"maps"
	"slices"
	"strings"
	"sync"

	"github.com/rcimg/rcimg/internal/asm"
	"github.com/rcimg/rcimg/internal/prelude"
	"github.com/rcimg/rcimg/internal/syntax"
	"github.com/rcimg/rcimg/internal/value"
)

type nativeFunc = func(r *Runtime, args []Value) (Value, error)

// builtin is a row of a table of natives: the name, other names after spaces,
// then the interface and the code.
type builtin struct {
	name string
	spec string
	run  nativeFunc
}

// definition makes the value of one library word. Each runs only for the
// runtimes whose scripts mention that word, which keeps New quick.
type definition func(r *Runtime) (Value, error)

//go:embed mezzanine.r
var mezzanine string

var allDefinitions = sync.OnceValue(func() map[string]definition {
	all := map[string]definition{}
	for kind, table := range map[value.Kind][]builtin{
		value.Native: slices.Concat(controlNatives(), loopNatives(), functionNatives(), wordNatives(), realNatives(),
			textNatives(), codecNatives(), setNatives(), parseNatives(), fileNatives(), helpNatives(), systemNatives()),
		value.Action: slices.Concat(numberActions(), comparisonActions(), seriesActions(), editActions(), searchActions(), typeActions()),
	} {
		for _, b := range table {
			made := sync.OnceValues(func() (Value, error) { return b.make(kind) })
			for name := range strings.FieldsSeq(b.name) {
				all[name] = func(*Runtime) (Value, error) { return made() }
			}
		}
	}
	for _, op := range operators() {
		prefix := all[op.prefix]
		all[op.name] = func(r *Runtime) (Value, error) { return op.make(prefix(r)) }
	}
	for name, v := range constants() {
		all[name] = func(*Runtime) (Value, error) { return v, nil }
	}
	// Definitions in mezzanine.r are paragraphs.
	for text := range strings.SplitSeq(syntax.Decode([]byte(mezzanine)), "\n\n") {
		if name, _, _ := strings.Cut(text, ": "); !strings.HasPrefix(name, ";") {
			all[name] = func(r *Runtime) (Value, error) { return r.runLibrary(&syntax.Source{Text: text}, name) }
		}
	}
	all["system"] = (*Runtime).system
	return all
})

// make returns the function, which holds no state and so serves every runtime.
func (b builtin) make(kind value.Kind) (Value, error) {
	r := &Runtime{budget: value.NewBudget(value.Limits{})}
	spec, err := syntax.NewScanner(&syntax.Source{Text: b.spec}, r.budget).All()
	if err != nil {
		return Value{}, err
	}
	name, _, _ := strings.Cut(b.name, " ")
	f := &value.Func{Name: name, Spec: spec, Code: &native{
		run: b.run, variadic: name == "do" || name == "make", optional: name == "help" || name == "return", quotes: name == "quote",
	}}
	_, _, err = r.readSpec(f, spec)
	return value.NewFunction(kind, f), err
}

func (r *Runtime) builtinNames() []string { return slices.Sorted(maps.Keys(r.definitions)) }

func (r *Runtime) inLibrary(name string) bool {
	if r.definitions[name] != nil {
		return true
	}
	_, _, ok := prelude.Source(name)
	return ok
}

// define adds a word to the library, with its value if it has one. The variable
// exists first, so that definitions may mention each other.
func (r *Runtime) define(word *value.Binding) (variable *value.Binding, err error) {
	name := word.Symbol.Value()
	variable = r.library.AddSymbol(name, word.Symbol)
	var v Value
	if define := r.definitions[name]; define != nil {
		v, err = define(r)
	} else if file, text, ok := prelude.Source(name); ok {
		source, _ := r.sources.Add(file, syntax.Decode([]byte(text)))
		v, err = r.runLibrary(source, name)
	}
	*variable.Slot = v
	return variable, err
}

// runLibrary runs a source that sets the named library word. Other words that it
// sets are its own. It sees nothing of the script, and costs it no steps.
func (r *Runtime) runLibrary(source *syntax.Source, name string) (Value, error) {
	steps, rules := r.budget.Steps, r.rules
	defer func() { r.budget.Steps, r.rules = steps, rules }()
	r.budget.Steps, r.rules = 1<<62, asm.Rules{}

	script, err := r.scan(source)
	if err != nil {
		return Value{}, err
	}
	private, err := r.newContext(slices.DeleteFunc(setWords(script.Body), func(w Value) bool { return w.Word().Symbol.Value() == name })...)
	for _, c := range []*value.Context{r.library, private} {
		if err == nil {
			err = r.bind(script.Body, c)
		}
	}
	if err == nil {
		_, err = r.do(script.Body)
	}
	return *r.library.Add(name).Slot, err
}

func setWords(block Value) (words []Value) {
	for _, item := range block.Items() {
		if item.Kind == value.SetWord {
			words = append(words, item)
		}
	}
	return words
}
