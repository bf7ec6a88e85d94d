package rebcode

import (
	"image"
	"image/color"
	"reflect"
	"slices"

	"github.com/rcimg/rcimg/imageio"
	"github.com/rcimg/rcimg/internal/host"
	"github.com/rcimg/rcimg/internal/mold"
	"github.com/rcimg/rcimg/internal/syntax"
	"github.com/rcimg/rcimg/internal/value"
	"github.com/rcimg/rcimg/series"
)

// converter carries values between Go and one script. What it makes for Go counts
// against the memory limit, since a small block can hold one series many times.
type converter struct {
	budget *value.Budget
	made   int64
}

func newConverter(rt *host.Runtime) *converter { return &converter{budget: rt.Budget()} }

func (c *converter) fromGo(x any, depth int) (value.Value, error) {
	if v := reflect.ValueOf(x); v.Kind() == reflect.Pointer && v.IsNil() {
		return value.Value{}, misuse("a script cannot take a nil %T: pass a plain nil for none", x)
	}
	switch x := x.(type) {
	case nil:
		return value.NewNone(), nil
	case bool:
		return value.NewLogic(x), nil
	case int:
		return integer(int64(x))
	case int32:
		return value.NewInteger(x), nil
	case int64:
		return integer(x)
	case float32:
		return value.NewDecimal(float64(x)), nil
	case float64:
		return value.NewDecimal(x), nil
	case string:
		return value.NewString(x), nil
	case image.Point:
		if x.X != int(int32(x.X)) || x.Y != int(int32(x.Y)) {
			return value.Value{}, misuse("%v does not fit the 32 bits of a pair!", x)
		}
		return value.NewPair(int32(x.X), int32(x.Y)), nil
	case color.NRGBA:
		return value.NewTuple(x.R, x.G, x.B, x.A), nil
	case []any:
		return c.block(x, depth)
	case []byte:
		return shared(value.NewBinary(slices.Clip(x)))
	case []int32:
		return shared(value.NewSeries(value.Vector, series.VectorOfIntegers(x)))
	case []float64:
		return shared(value.NewSeries(value.Vector, series.VectorOfDecimals(x)))
	case *series.Vector:
		return shared(value.NewSeries(value.Vector, x))
	case *series.Image:
		return shared(value.NewSeries(value.Image, x))
	case image.Image:
		if err := c.budget.AffordImage(x.Bounds().Dx(), x.Bounds().Dy()); err != nil {
			return value.Value{}, err
		}
		pixels, err := imageio.ToNRGBA(c.budget.Context(), x, 0)
		if err != nil {
			return value.Value{}, err
		}
		return shared(value.NewSeries(value.Image, series.ImageOf(pixels)))
	case Func:
		return x.native()
	}
	return value.Value{}, misuse("a script cannot take a %T: see the package's table of values", x)
}

func integer(n int64) (value.Value, error) {
	if n != int64(int32(n)) {
		return value.Value{}, misuse("%d does not fit the 32 bits of an integer!: pass a float64", n)
	}
	return value.NewInteger(int32(n)), nil
}

func shared(v value.Value) (value.Value, error) {
	if v.Len() > value.MaxLength {
		return v, misuse("a series holds at most %d items", value.MaxLength)
	}
	return v, nil
}

func (c *converter) block(items []any, depth int) (_ value.Value, err error) {
	if depth > syntax.MaxNesting {
		return value.Value{}, value.TooDeep(syntax.MaxNesting)
	}
	values := make([]value.Value, len(items))
	for i := 0; i < len(items) && err == nil; i++ {
		values[i], err = c.fromGo(items[i], depth+1)
	}
	return value.NewBlock(values...), err
}

func (f Func) native() (value.Value, error) {
	const maxArity = 255
	if f.Call == nil || f.Arity < 0 || f.Arity > maxArity {
		return value.Value{}, misuse("a Func needs a Call, and an Arity from 0 to %d", maxArity)
	}
	return host.NewNative("native", f.Arity, func(rt *host.Runtime, args []value.Value) (value.Value, error) {
		c := newConverter(rt)
		converted, err := c.toGo(value.NewBlock(args...), 0)
		if err != nil {
			return value.Value{}, err
		}
		result, err := f.Call(c.budget.Context(), converted.([]any))
		if stop := c.budget.Poll(); stop != nil {
			return value.Value{}, stop
		} else if err != nil {
			fault := value.Errorf(value.UserError, "message", "%v", err)
			fault.Args, fault.Cause = []value.Value{value.NewString(fault.Message)}, err
			return value.Value{}, fault
		}
		v, err := c.fromGo(result, 0)
		if err == nil && v.Kind.IsSeries() {
			err = c.budget.Adopt(v)
		}
		return v, err
	}), nil
}

func (c *converter) spend(size int64) error {
	c.made += size
	if err := c.budget.Poll(); err != nil {
		return err
	}
	return c.budget.Afford(c.made)
}

func (c *converter) toGo(v value.Value, depth int) (any, error) {
	const itemSize = 32
	if err := c.spend(itemSize); err != nil {
		return nil, err
	}
	switch pixel, isColour := v.Pixel(); {
	case depth > syntax.MaxNesting:
		return nil, value.TooDeep(syntax.MaxNesting)
	case v.Kind <= value.None:
		return nil, nil
	case v.Kind == value.Logic:
		return v.True(), nil
	case v.Kind.IntegerLike():
		return int(v.Int()), nil
	case v.Kind == value.Decimal:
		return v.Dec(), nil
	case v.Kind == value.Pair:
		x, y := v.XY()
		return image.Pt(int(x), int(y)), nil
	case isColour:
		return color.NRGBA{byte(pixel >> 16), byte(pixel >> 8), byte(pixel), byte(pixel >> 24)}, nil
	case v.Kind.IsWord():
		return v.Word().Name, nil
	case v.Kind.IsText():
		if err := c.spend(int64(v.Len())); err != nil {
			return nil, err
		}
		return v.Text(), nil
	case v.Kind == value.Binary:
		return v.Octets(), nil
	case v.Kind == value.Image:
		return v.Image().NRGBA(), nil
	case v.Kind == value.Vector && v.Vector().Element().Decimal():
		return v.Vector().Decimals()[v.Vector().Len()-v.Len():], nil
	case v.Kind == value.Vector:
		return v.Vector().Integers()[v.Vector().Len()-v.Len():], nil
	case v.Kind == value.Object:
		return c.fields(v.Context(), depth)
	case v.Kind.IsBlock() && !v.Kind.IsPath():
		return c.items(v.Items(), depth)
	}
	text, err := mold.Mold(c.budget, v, mold.Options{})
	c.made += int64(len(text))
	return text, err
}

func (c *converter) items(values []value.Value, depth int) (_ any, err error) {
	items := make([]any, len(values))
	for i, v := range values {
		if items[i], err = c.toGo(v, depth+1); err != nil {
			return nil, err
		}
	}
	return items, nil
}

func (c *converter) fields(object *value.Context, depth int) (_ any, err error) {
	fields := map[string]any{}
	for _, field := range object.Fields() {
		if fields[field.Name], err = c.toGo(*field.Slot, depth+1); err != nil {
			return nil, err
		}
	}
	return fields, nil
}
