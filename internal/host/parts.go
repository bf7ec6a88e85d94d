package host

import (
	"strings"
	"time"

	"github.com/rcimg/rcimg/internal/calc"
	"github.com/rcimg/rcimg/internal/value"
)

func integer(n int) Value { return value.NewInteger(int32(n)) }

var (
	none  = value.NewNone()
	truth = value.NewLogic(true)
)

// parts returns the names of the parts of a value that is no series, in the
// order that pick counts them.
func parts(k value.Kind) []string {
	switch k {
	case value.Pair:
		return []string{"x", "y"}
	case value.Time:
		return []string{"hour", "minute", "second"}
	case value.Date:
		return []string{"year", "month", "day", "time", "zone"}
	case value.Money:
		return []string{"currency", "amount"}
	}
	return nil
}

// part returns a part of a value by name or position. A position that it lacks gives none.
func (r *Runtime) part(v, key Value) (Value, error) {
	name := partName(key, parts(v.Kind)...)
	var found Value
	switch v.Kind {
	case value.Pair:
		x, y := v.XY()
		found = choose(name, "x", value.NewInteger(x), choose(name, "y", value.NewInteger(y), found))
	case value.Tuple:
		if key.Kind == value.Integer && 1 <= key.Int() && int(key.Int()) <= len(v.Parts()) {
			found = integer(int(v.Parts()[key.Int()-1]))
		}
	case value.Money:
		found = choose(name, "currency", value.NewString(v.Currency()), choose(name, "amount", value.NewDecimal(v.Dec()), found))
	case value.Time:
		found = timePart(v.Duration(), name)
	case value.Date:
		found = datePart(v.Moment(), name)
	case value.Email:
		if user, host, _ := strings.Cut(v.Text(), "@"); name == "user" || name == "host" {
			return r.adopt(choose(name, "user", value.NewString(user), value.NewString(host)))
		}
	case value.Image:
		return r.imagePart(v, key)
	}
	switch {
	case found.Kind != value.Unset:
		return found, nil
	case key.Kind == value.Integer && isImmediate(v):
		return none, nil
	}
	return Value{}, badPath(v, key)
}

func choose(name, wanted string, v, otherwise Value) Value {
	if name == wanted {
		return v
	}
	return otherwise
}

func timePart(d time.Duration, name string) Value {
	switch {
	case name == "hour":
		return integer(int(d / time.Hour))
	case name == "minute":
		return integer(int(d / time.Minute % 60))
	case name == "second":
		return value.NewDecimal(float64(d%time.Minute) / 1e9)
	}
	return Value{}
}

func datePart(m value.Moment, name string) Value {
	switch name {
	case "year":
		return integer(m.Wall.Year())
	case "month":
		return integer(int(m.Wall.Month()))
	case "day":
		return integer(m.Wall.Day())
	case "weekday":
		return integer(int(m.Wall.Weekday()+6)%7 + 1)
	case "yearday", "julian":
		return integer(m.Wall.YearDay())
	case "date":
		return value.NewDate(m.Day())
	case "zone":
		return value.NewTime(m.Zone)
	case "utc":
		return value.NewDate(value.Moment{Wall: m.UTC(), HasTime: m.HasTime})
	case "time":
		if !m.HasTime {
			return none
		}
		return value.NewTime(m.Clock())
	}
	return timePart(m.Clock(), name)
}

// setPart returns v with one part changed.
func (r *Runtime) setPart(v, key, part Value) (Value, error) {
	if v.Kind == value.Image {
		return v, r.setImagePart(v, key, part)
	}
	old, err := r.part(v, key)
	name := partName(key, parts(v.Kind)...)
	switch {
	case err != nil:
		return v, err
	case v.Kind == value.Date && (name == "time" || name == "zone"):
		return setClock(v.Moment(), name, part)
	case !old.Kind.IsNumber() || v.Kind == value.Money:
		return v, outOfRange(key, "%s has no such part to set", v.Kind.Phrase())
	case !part.Kind.IsNumber():
		return v, invalidArg(part, "give a number")
	}
	whole, err := calc.Integer(part.Number())
	n := whole.Int()
	switch {
	case err != nil:
		return v, err
	case v.Kind == value.Pair:
		x, y := v.XY()
		return choose(name, "x", value.NewPair(n, y), value.NewPair(x, n)), nil
	case v.Kind == value.Tuple:
		bytes := []byte(v.Parts())
		bytes[key.Int()-1] = byte(min(max(n, 0), 255))
		return value.NewTuple(bytes...), nil
	}
	// The rest move the value by the difference, so that 13 months carry into the year.
	change := part.Number() - old.Number()
	if unit, ok := map[string]float64{"hour": 3600, "minute": 60, "second": 1}[name]; ok {
		span, err := calc.Seconds(change * unit)
		if err != nil {
			return v, err
		}
		return calc.Add.Apply(v, span)
	}
	m, steps := v.Moment(), int(min(max(change, -1e7), 1e7))
	switch name {
	case "year":
		m.Wall = m.Wall.AddDate(steps, 0, 0)
	case "month":
		m.Wall = m.Wall.AddDate(0, steps, 0)
	default:
		m.Wall = m.Wall.AddDate(0, 0, steps)
	}
	return calc.Date(m)
}

func setClock(m value.Moment, name string, part Value) (Value, error) {
	switch {
	case part.Kind == value.None:
		m = m.Day()
	case part.Kind != value.Time:
		return Value{}, invalidArg(part, "give a time such as 10:30")
	case name == "zone":
		m.Zone, m.HasTime = part.Duration().Truncate(time.Minute), true
	default:
		m.Wall, m.HasTime = m.Day().Wall.Add(part.Duration()), true
	}
	return calc.Date(m)
}
