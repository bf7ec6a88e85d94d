package host

import (
	"math"
	"runtime"
	"slices"
	"time"

	"github.com/rcimg/rcimg/internal/asm"
	"github.com/rcimg/rcimg/internal/value"
)

func systemNatives() []builtin {
	return []builtin{
		{"type?", `"Returns a value's datatype." value [any-type!] /word "As a word"`, func(r *Runtime, a []Value) (Value, error) {
			if a[1].True() {
				return r.globalWord(value.Word, a[0].Kind.String())
			}
			return value.NewDatatype(a[0].Kind), nil
		}},
		{"map-pixels", `"Runs a function written like pixel over an image, and returns a new image." fn [rebcode!] image [image!]
			/size "Of another size" pair [pair!]`, (*Runtime).mapPixels},
		{"now", `"Returns the local date and time." /year /month /day /time /zone /date /weekday /yearday
			/precise "With fractions of a second" /utc "In universal time"`, now},
		{"wait", `"Pauses for a time." seconds [number! time!]`, func(r *Runtime, a []Value) (Value, error) {
			timer := time.NewTimer(time.Duration(count(value.NewDecimal(a[0].Number()*1000))) * time.Millisecond)
			defer timer.Stop()
			select {
			case <-timer.C:
				return none, nil
			case <-r.budget.Context().Done():
				return none, r.budget.Cancelled()
			}
		}},
	}
}

func now(_ *Runtime, a []Value) (Value, error) {
	t := time.Now()
	if !a[8].True() {
		t = t.Truncate(time.Second)
	}
	if a[9].True() {
		t = t.UTC()
	}
	_, offset := t.Zone()
	zone := time.Duration(offset) * time.Second
	m := value.Moment{Wall: t.UTC().Add(zone), Zone: zone, HasTime: true}
	if i := slices.IndexFunc(a[:8], Value.True); i >= 0 {
		return datePart(m, []string{"year", "month", "day", "time", "zone", "date", "weekday", "yearday"}[i]), nil
	}
	return value.NewDate(m), nil
}

func constants() map[string]Value {
	no := value.NewLogic(false)
	all := map[string]Value{
		"none": none, "true": truth, "on": truth, "yes": truth, "false": no, "off": no, "no": no,
		"pi": value.NewDecimal(math.Pi), "zero": integer(0),
	}
	for name, c := range map[string]rune{
		"newline": '\n', "lf": '\n', "cr": '\r', "tab": '\t', "space": ' ', "sp": ' ', "null": 0, "escape": 0x1B,
		"backspace": '\b', "bs": '\b', "newpage": '\f', "slash": '/', "backslash": '\\',
	} {
		all[name] = value.NewChar(c)
	}
	for name, c := range map[string][3]byte{
		"black": {}, "white": {255, 255, 255}, "gray": {128, 128, 128}, "red": {255, 0, 0}, "green": {0, 255, 0}, "blue": {0, 0, 255},
		"cyan": {0, 255, 255}, "magenta": {255, 0, 255}, "yellow": {255, 255, 0}, "silver": {192, 192, 192},
		"navy": {0, 0, 128}, "leaf": {0, 128, 0}, "forest": {0, 48, 0}, "olive": {128, 128, 0}, "teal": {0, 128, 128},
		"maroon": {128, 0, 0}, "purple": {128, 0, 128}, "orange": {255, 150, 10},
	} {
		all[name] = value.NewTuple(c[:]...)
	}
	for _, datatype := range value.Datatypes() {
		all[datatype.TypeName()] = datatype
	}
	return all
}

// system makes the system object. Its version is that of the Rebol it follows,
// then Rebol's numbers for the platform.
func (r *Runtime) system() (_ Value, err error) {
	record := func(fields ...field) (v Value) {
		if err == nil {
			v, err = r.record(fields...)
		}
		return v
	}
	args, header := none, none
	if len(r.options.Args) > 0 {
		args = value.NewBlock()
		for _, arg := range r.options.Args {
			args.Values().Items = append(args.Values().Items, value.NewString(arg))
		}
	}
	if r.header.Kind == value.Block {
		header, err = r.headerObject(r.header)
	}
	platform := map[string]byte{"darwin": 2, "windows": 3, "linux": 4}[runtime.GOOS]
	system := record(
		field{"version", value.NewTuple(2, 7, 8, platform, 0)},
		field{"product", value.NewWord(value.Word, "rcimg")},
		field{"options", record(field{"args", args}, field{"binary-base", integer(16)})},
		field{"script", record(field{"header", header}, field{"args", args})},
		field{"internal", record(field{"rebcodes", value.NewString(asm.Listing())})},
		field{"words", value.NewObject(r.globals)},
	)
	return system, err
}
