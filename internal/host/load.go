package host

import (
	"context"
	"strings"
	"unicode/utf8"

	"github.com/rcimg/rcimg/internal/mold"
	"github.com/rcimg/rcimg/internal/syntax"
	"github.com/rcimg/rcimg/internal/value"
)

// Script is a source, loaded but not evaluated.
type Script struct {
	Header Value // the block after REBOL, unbound; unset if there is none
	Body   Value // a block, bound to the globals
}

// Field returns the value that follows a set-word in the header, as it is
// written, or unset.
func (s Script) Field(name string) Value {
	if s.Header.Kind == value.Unset {
		return Value{}
	}
	items := s.Header.Items()
	for i := 1; i < len(items); i++ {
		if key := items[i-1]; key.Kind == value.SetWord && strings.EqualFold(key.Word().Name, name) {
			return items[i]
		}
	}
	return Value{}
}

// Load reads a script in any encoding that syntax.Decode knows. Errors in it
// will give name as their file.
func (r *Runtime) Load(ctx context.Context, name string, data []byte) (script Script, err error) {
	err = r.Run(ctx, func() (err error) {
		if script, err = r.scanFile(name, data); err != nil {
			return err
		}
		if r.header.Kind == value.Unset {
			r.header = script.Header
		}
		return r.bind(script.Body, r.globals)
	})
	return script, err
}

func (r *Runtime) scanFile(name string, data []byte) (Script, error) {
	if err := syntax.CheckSize(int64(len(data))); err != nil {
		return Script{}, err
	}
	text, err := r.convertText(string(data), decode)
	if err != nil {
		return Script{}, err
	}
	source, added := r.sources.Add(name, text)
	if added {
		if err := value.Reserve(r.budget, source, int64(len(source.Text))); err != nil {
			return Script{}, err
		}
	}
	return r.scan(source)
}

func (r *Runtime) scanner(source *syntax.Source) *syntax.Scanner {
	s := syntax.NewScanner(source, r.budget)
	s.Construct = r.construct
	return s
}

// scan reads a source, and leaves its words unbound.
func (r *Runtime) scan(source *syntax.Source) (script Script, err error) {
	s := r.scanner(source)
	if script.Header, err = s.Header(); err == nil {
		script.Body, err = s.All()
	}
	return script, err
}

// sourceOf returns a string or binary that a script made as a source. It has no
// positions, so an error in its code points at what evaluated it.
func (r *Runtime) sourceOf(v Value) (*syntax.Source, error) {
	if err := syntax.CheckSize(int64(v.Len())); err != nil {
		return nil, err
	}
	if err := r.budget.Afford(4 * int64(v.Len())); err != nil {
		return nil, err
	}
	var text string
	var err error
	if v.Kind == value.Binary {
		text, err = r.convertText(string(v.Octets()), decode)
	} else {
		text, err = mold.Form(r.budget, v.As(value.String))
	}
	return &syntax.Source{Text: text}, err
}

// convertText applies a conversion that cannot poll.
func (r *Runtime) convertText(text string, convert func(string) string) (string, error) {
	return value.Await(r.budget, 4*int64(len(text)), func() string { return convert(text) })
}

func decode(data string) string { return syntax.Decode([]byte(data)) }

// scanAny reads a file, string or binary.
func (r *Runtime) scanAny(v Value) (Script, error) {
	if v.Kind == value.File || v.Kind == value.URL {
		data, err := r.readFile(v, syntax.CheckSize)
		if err != nil {
			return Script{}, err
		}
		return r.scanFile(v.Text(), data)
	}
	source, err := r.sourceOf(v)
	if err != nil {
		return Script{}, err
	}
	return r.scan(source)
}

// loadAny is scanAny with the body bound to the globals.
func (r *Runtime) loadAny(v Value) (Script, error) {
	script, err := r.scanAny(v)
	if err == nil {
		err = r.bind(script.Body, r.globals)
	}
	return script, err
}

func (r *Runtime) load(a []Value) (Value, error) {
	source, header, next, all := a[0], a[1].True(), a[2].True(), a[3].True()
	switch {
	case source.Kind.IsBlock():
		return source, nil
	case source.Kind == value.File && isImageFile(source):
		return r.loadImage(source)
	case next:
		return r.loadNext(source)
	}
	script, err := r.loadAny(source)
	var front []Value
	switch {
	case err != nil:
		return Value{}, err
	case header && script.Header.Kind == value.Unset:
		return Value{}, value.Errorf(value.SyntaxError, "header", "the script has no header").Mend("begin it with REBOL [], or load it without /header")
	case header:
		front = make([]Value, 1)
		front[0], err = r.headerObject(script.Header)
	case all && script.Header.Kind != value.Unset:
		front = []Value{value.NewWord(value.Word, "REBOL"), script.Header}
	case !all && script.Body.Len() == 1 && script.Header.Kind == value.Unset:
		v := script.Body.Item(0)
		v.NewLine = false
		return v, nil
	}
	if err != nil || front == nil {
		return script.Body, err
	}
	return r.block(append(front, script.Body.Items()...)...)
}

// loadNext returns the first value of a string and the rest of it.
func (r *Runtime) loadNext(text Value) (Value, error) {
	if text.Kind != value.String {
		return Value{}, invalidArg(text, "load/next takes a string")
	}
	source, err := r.sourceOf(text)
	if err != nil {
		return Value{}, err
	}
	s := r.scanner(source)
	v, err := s.Next()
	if err != nil {
		return Value{}, err
	}
	result := value.NewBlock(v)
	if v.Kind == value.Unset {
		result = value.NewBlock(value.NewBlock())
	}
	if err = r.bind(result, r.globals); err == nil {
		err = r.add(result, text.At(text.Index()+utf8.RuneCountInString(source.Text[:s.Offset()])))
	}
	return result, err
}

// headerObject returns the fields of a header, with none for the usual ones that it lacks.
func (r *Runtime) headerObject(header Value) (Value, error) {
	var fields []Value
	for name := range strings.FieldsSeq("Title Date Name Version File Home Author Owner Rights Needs Purpose History") {
		fields = append(fields, value.NewWord(value.SetWord, name), none)
	}
	return r.constructObject(value.NewBlock(append(fields, header.Items()...)...), nil)
}

// construct makes the value of a #[...] form. It evaluates nothing.
func (r *Runtime) construct(items []Value) (Value, error) {
	bad := func() (Value, error) {
		return Value{}, value.Errorf(value.SyntaxError, "malconstruct", "#%s is not a value", mold.Brief(value.NewBlock(items...))).
			Mend("write it as mold/all does, such as #[none] or #[block! [1 2] 2]")
	}
	if len(items) == 0 || items[0].Kind != value.Word {
		return bad()
	}
	name, args := items[0].Word().Symbol.Value(), items[1:]
	if v, ok := map[string]Value{"none": none, "none!": none, "true": truth, "false": value.NewLogic(false), "unset": {}, "unset!": {}}[name]; ok && len(args) == 0 {
		return v, nil
	}
	datatype, ok := value.DatatypeNamed(name)
	k := value.Kind(datatype.Bits)
	switch {
	case ok && len(args) == 0:
		return datatype, nil
	case !ok || k >= value.Kinds:
		return bad()
	case k == value.Function || k == value.Rebcode:
		if len(args) == 1 && args[0].Kind == value.Block {
			args = args[0].Items()
		}
		if len(args) != 2 || args[0].Kind != value.Block || args[1].Kind != value.Block {
			return bad()
		}
		if err := r.bind(args[1], r.globals); err != nil {
			return Value{}, err
		}
		return r.makeFunction(k, args[0], args[1], nil)
	case k.IsFunction() && args[0].Kind == value.Word:
		known, err := r.variable(r.library, args[0].Word())
		if err != nil || known.Slot.Kind != k {
			return bad()
		}
		return *known.Slot, nil
	case k == value.Object && args[0].Kind == value.Block:
		return r.loadedObject(args[0])
	}
	index := 0
	if last := args[len(args)-1]; k.IsSeries() && len(args) > 1 && last.Kind == value.Integer {
		index, args = max(int(last.Int()), 1)-1, args[:len(args)-1]
	}
	if k == value.Image {
		args = []Value{value.NewBlock(args...)}
	}
	if len(args) != 1 {
		return bad()
	}
	v, err := r.convert(k, args[0], true)
	if err == nil && k.IsSeries() {
		v = v.At(min(index, v.Len()))
	} else if k == value.Error {
		v.Bits = 0
	}
	return v, err
}

// loadedObject makes the object that mold/all wrote, binding its functions and
// blocks to it.
func (r *Runtime) loadedObject(spec Value) (Value, error) {
	c, err := r.objectContext(spec, nil)
	if err == nil {
		err = r.bind(spec, r.globals)
	}
	items := spec.Items()
	for i := 0; i+1 < len(items) && err == nil; i += 2 {
		if items[i].Kind != value.SetWord {
			return Value{}, invalidArg(items[i], "give a set-word before each value")
		}
		var v Value
		v, err = r.inherited(items[i+1], within(c))
		store(within(c)(items[i].Word()), v)
	}
	return value.NewObject(c), err
}
