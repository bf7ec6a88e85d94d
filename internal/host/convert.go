package host

import (
	"encoding/binary"
	"fmt"
	"math"
	"strings"
	"unicode/utf8"

	"github.com/rcimg/rcimg/internal/calc"
	"github.com/rcimg/rcimg/internal/mold"
	"github.com/rcimg/rcimg/internal/syntax"
	"github.com/rcimg/rcimg/internal/value"
)

func typeActions() []builtin {
	actions := []builtin{
		{"make", `"Makes a value of a datatype, or like another. A function takes its body as a third argument." type [any-type!] spec [any-type!]`, (*Runtime).makeNative},
		{"to", `"Converts a value to a datatype, or to that of another." type [any-type!] spec [any-type!]`, func(r *Runtime, a []Value) (Value, error) {
			return r.convert(kindFor(a[0]), a[1], false)
		}},
	}
	for _, datatype := range value.Datatypes() {
		name, types := strings.TrimSuffix(datatype.TypeName(), "!"), datatype.Types()
		actions = append(actions, builtin{name + "?", `"Tells whether a value is of datatype ` + name + `!." value [any-type!]`,
			func(_ *Runtime, a []Value) (Value, error) { return value.NewLogic(types.Has(a[0].Kind)), nil }})
		if k := kindFor(datatype); k < value.Kinds && !k.IsFunction() {
			actions = append(actions, builtin{"to-" + name, `"Converts a value to datatype ` + name + `!." value`,
				func(r *Runtime, a []Value) (Value, error) { return r.convert(k, a[0], false) }})
		}
	}
	return actions
}

// kindFor returns the kind that a datatype! names, or that of any other value.
func kindFor(v Value) value.Kind {
	if v.Kind == value.Datatype {
		return value.Kind(v.Bits)
	}
	return v.Kind
}

func hasBody(k value.Kind) bool { return k == value.Function || k == value.Rebcode }

// makeNative finds a function's body in a[2], where call puts it.
func (r *Runtime) makeNative(a []Value) (Value, error) {
	k, spec := kindFor(a[0]), a[1]
	switch {
	case a[0].Kind == value.Object:
		return r.makeObject(spec, a[0].Context())
	case !hasBody(k):
		return r.convert(k, spec, true)
	case len(a) < 3 || spec.Kind != value.Block || a[2].Kind != value.Block:
		return Value{}, invalidArg(spec, "give two blocks, as in make %s [arguments] [body]", k)
	}
	return r.makeFunction(k, spec, a[2], nil)
}

// convert returns v as a new value of kind k. When making, a number is the room
// for a series rather than its content.
func (r *Runtime) convert(k value.Kind, v Value, making bool) (result Value, err error) {
	switch {
	case k >= value.Kinds:
		return Value{}, invalidArg(value.NewDatatype(k), "name one datatype, such as integer! or block!")
	case k == value.Unset:
		return Value{}, nil
	case k == value.None:
		return none, nil
	case k == value.Image:
		result, err = r.toImage(v)
	case k == value.Vector:
		result, err = r.toVector(v)
	case k.IsSeries() && making && (v.Kind.IsNumber() || v.Kind == value.None):
		return r.emptySeries(k, v)
	case k.IsBlock():
		result, err = r.toBlock(v, k)
	case k.IsSeries():
		result, err = r.toText(k, v)
	case k.IsWord():
		result, err = r.toWord(k, v)
	case k == value.Object && v.Kind == value.Error:
		return r.disarm([]Value{v})
	case k == value.Object:
		return r.makeObject(v)
	case k == v.Kind && k != value.Bitset:
		return v, nil
	case k == value.Error:
		return r.makeError(v)
	case k == value.Bitset && v.Kind == k:
		return r.toBitset(v.As(value.Binary))
	case k == value.Bitset:
		return r.toBitset(v)
	case k.IsNumber() && v.Kind == value.None:
		return toScalar(k, integer(0))
	case k == value.Logic:
		return value.NewLogic(v.True() && !(v.Kind.IsNumber() && v.Number() == 0)), nil
	case k == value.Datatype:
		if datatype, ok := asDatatype(v); ok {
			result = datatype
		}
	default:
		result, err = toScalar(k, v)
	}
	if err == nil && result.Kind != k {
		err = about(scriptError("invalid-arg", "cannot make %s from %s", k.Phrase(), mold.Brief(v)), v).Mend("give a value that has the form of %s", k.Phrase())
	}
	return result, err
}

// The conversions below return unset for a value that they do not take.

func (r *Runtime) emptySeries(k value.Kind, room Value) (Value, error) {
	if room.Kind != value.None && room.Number() < 0 {
		return Value{}, outOfRange(room, "the room for a series is not negative")
	}
	switch {
	case k.IsBlock():
		return r.adopt(value.NewBlock().As(k))
	case k.IsText():
		return r.adopt(value.NewText(k, nil))
	}
	return r.adopt(value.NewBinary(nil))
}

func (r *Runtime) toBlock(v Value, k value.Kind) (block Value, err error) {
	switch {
	case v.Kind.IsBlock():
		block, err = r.budget.Copy(v, v.Len())
	case v.Kind == value.String || v.Kind == value.Binary:
		var source *syntax.Source
		if source, err = r.sourceOf(v); err == nil {
			block, err = r.scanner(source).All()
		}
	case v.Kind == value.Object:
		block, err = r.objectPart(v.Context(), 3)
	case v.Kind == value.Vector || v.Kind == value.Image:
		block, err = r.block()
		for i := 0; i < v.Len() && err == nil; i++ {
			err = r.add(block, v.Item(v.Index()+i))
		}
	default:
		block, err = r.block(v)
	}
	return block.As(k), err
}

// toText makes any kind of string, or a binary.
func (r *Runtime) toText(k value.Kind, v Value) (Value, error) {
	switch {
	case v.Kind == value.Tag:
		v.Kind = value.String
	case v.Kind == value.Block && separators[k] != nil:
		return r.toAddress(k, v)
	case k != value.Binary:
	case v.Kind == value.Integer:
		v = value.NewBinary(binary.BigEndian.AppendUint32(nil, uint32(v.Int())))
	case v.Kind == value.Decimal:
		v = value.NewBinary(binary.BigEndian.AppendUint64(nil, value.DecimalBits(v.Dec())))
	case v.Kind == value.Bitset:
		v.Kind = value.Binary
	case v.Kind == value.Image:
		v = value.NewBinary(v.Image().Bytes()[4*clamped(v).Index():])
	}
	text, err := r.emptySeries(k, none)
	if err == nil {
		err = r.appendAs(text, v)
	}
	return text, err
}

// separators holds what follows the first part of an address, and the others.
var separators = map[value.Kind]*[2]string{value.File: {"/", "/"}, value.URL: {"://", "/"}, value.Email: {"@", "."}}

// toAddress makes a file!, url! or email! from a block of its parts.
func (r *Runtime) toAddress(k value.Kind, parts Value) (Value, error) {
	text, err := r.emptySeries(k, none)
	for i, part := range parts.Items() {
		if chars := text.Chars(); err == nil && i > 0 && (len(chars) == 0 || chars[len(chars)-1] != '/') {
			err = r.appendAs(text, value.NewString(separators[k][min(i-1, 1)]))
		}
		if err == nil {
			err = r.appendAs(text, part)
		}
		if err != nil {
			break
		}
	}
	return text, err
}

func (r *Runtime) toWord(k value.Kind, v Value) (Value, error) {
	const longest = 1 << 10
	var name string
	switch {
	case v.Kind.IsWord() && v.Kind != value.Refinement:
		return v.As(k), nil
	case v.Kind == value.Refinement:
		name = v.Word().Name
	case v.Kind.IsText() && v.Len() <= longest:
		name = strings.TrimSpace(v.Text())
	case v.Kind == value.Char:
		name = string(v.Int())
	case v.Kind == value.Datatype || v.Kind == value.Logic || v.Kind == value.None:
		name = mold.Brief(v)
	}
	if name == "" {
		return Value{}, nil
	}
	return r.globalWord(k, name)
}

func toChar(code float64) (Value, error) {
	if !(0 <= code && code <= utf8.MaxRune) || !utf8.ValidRune(rune(code)) {
		return Value{}, outOfRange(value.NewDecimal(code), "a character's code is from 0 to %d", utf8.MaxRune)
	}
	return value.NewChar(rune(code)), nil
}

func toScalar(k value.Kind, v Value) (Value, error) {
	const longest = 1 << 10
	switch {
	case v.Kind.IsSeries() && v.Len() > longest:
		return Value{}, nil
	case k == value.Char && (v.Kind.IsText() || v.Kind == value.Binary) && v.Len() > 0:
		return value.NewChar(unitAt(v, v.Index())), nil
	case v.Kind == value.Issue:
		return fromHex(k, v.Text())
	case v.Kind.IsText():
		text := strings.TrimSpace(v.Text())
		if k == value.Tuple && strings.Count(text, ".") < 2 {
			text += strings.Repeat(".0", 2-strings.Count(text, "."))
		}
		scanned, ok := syntax.Scalar(text)
		if !ok {
			return Value{}, nil
		}
		if v = scanned; v.Kind == k {
			return v, nil
		}
	case v.Kind == value.Binary:
		return fromBytes(k, v.Octets()), nil
	case v.Kind.IsBlock():
		return fromParts(k, v.Items())
	}
	if !(v.Kind.IntegerLike() || v.Kind == value.Decimal || v.Kind == value.Money || v.Kind == value.Time) {
		return Value{}, nil
	}
	switch x := v.Number(); k {
	case value.Char:
		return toChar(x)
	case value.Integer:
		return calc.Integer(x)
	case value.Decimal:
		return value.NewDecimal(x), nil
	case value.Money:
		return calc.Money("", x)
	case value.Time:
		return calc.Seconds(x)
	case value.Pair:
		return toPair([]Value{v, v})
	}
	return Value{}, nil
}

func fromHex(k value.Kind, digits string) (Value, error) {
	if data, ok := syntax.Debase(fmt.Sprintf("%0*s", len(digits)+len(digits)%2, digits), 16); ok && len(data) > 0 && k != value.Decimal {
		return fromBytes(k, data), nil
	}
	return Value{}, nil
}

func fromBytes(k value.Kind, data []byte) Value {
	switch {
	case k == value.Integer && len(data) <= 4:
		return value.NewInteger(int32(binary.BigEndian.Uint32(append(make([]byte, 4-len(data)), data...))))
	case k == value.Decimal && len(data) == 8:
		if x := math.Float64frombits(binary.BigEndian.Uint64(data)); !math.IsNaN(x - x) {
			return value.NewDecimal(x)
		}
	case k == value.Tuple && len(data) <= syntax.MaxTuple:
		parts := make([]byte, max(len(data), 3))
		copy(parts, data)
		return value.NewTuple(parts...)
	}
	return Value{}
}

func toPair(parts []Value) (Value, error) {
	x, err := calc.Integer(parts[0].Number())
	if err != nil {
		return Value{}, err
	}
	y, err := calc.Integer(parts[1].Number())
	return value.NewPair(x.Int(), y.Int()), err
}

// fromParts makes a scalar from a block of its parts.
func fromParts(k value.Kind, parts []Value) (Value, error) {
	numbers := 0
	for numbers < len(parts) && (parts[numbers].Kind.IsNumber() || parts[numbers].Kind == value.Char) {
		numbers++
	}
	switch {
	case k == value.Date && numbers == 3 && len(parts) <= 5:
		return toDate(parts)
	case numbers < len(parts):
	case k == value.Pair && numbers == 2:
		return toPair(parts)
	case k == value.Decimal && numbers == 2:
		scale, err := calc.Power(10, parts[1].Number())
		if parts[0].Number() == 0 {
			return value.NewDecimal(0), nil
		} else if err != nil {
			return Value{}, err
		}
		return calc.Multiply.Apply(parts[0], scale)
	case k == value.Time && 1 <= numbers && numbers <= 3:
		seconds := 0.0
		for i, part := range parts {
			seconds += float64(math.Abs(part.Number()) * []float64{3600, 60, 1}[i])
		}
		return calc.Seconds(math.Copysign(seconds, parts[0].Number()))
	case k == value.Tuple:
		var data []byte
		for _, part := range parts {
			if n := count(part); n < 0 || n > 0xFF {
				return Value{}, outOfRange(part, "the parts of a tuple are from 0 to 255")
			}
			data = append(data, byte(count(part)))
		}
		return fromBytes(k, data), nil
	}
	return Value{}, nil
}

// toDate takes [day month year] or [year month day], then perhaps a time and a zone.
func toDate(parts []Value) (Value, error) {
	day, year := count(parts[0]), count(parts[2])
	if day > 99 {
		day, year = year, day
	}
	m, ok := value.MomentOf(int(year), int(count(parts[1])), int(day))
	if !ok {
		return Value{}, nil
	}
	date, err := calc.Date(m)
	for i := 3; i < len(parts) && err == nil; i++ {
		date, err = setClock(date.Moment(), []string{"time", "zone"}[i-3], parts[i])
	}
	return date, err
}
