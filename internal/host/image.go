package host

import (
	"math"

	"github.com/rcimg/rcimg/internal/value"
	"github.com/rcimg/rcimg/series"
)

func (r *Runtime) newImage(size Value) (Value, error) {
	width, height := size.XY()
	return r.budget.NewImage(int(width), int(height))
}

// toImage takes a size, an image, or [size colours alpha], where the colours are
// a tuple or a binary, and the alpha an integer or a binary.
func (r *Runtime) toImage(spec Value) (Value, error) {
	if spec.Kind == value.Image {
		return r.budget.Copy(spec, spec.Len())
	}
	items := itemsOrSelf(spec)
	if len(items) == 0 || len(items) > 3 || items[0].Kind != value.Pair {
		return Value{}, invalidArg(spec, "give a size such as 640x480, or [640x480 255.0.0]; reduce a block that holds words")
	}
	image, err := r.newImage(items[0])
	for i := 1; i < len(items) && err == nil; i++ {
		err = r.fill(image, i == 2, items[i])
	}
	return image, err
}

// channels returns where the alpha or the colours lie among a pixel's four bytes.
func channels(alpha bool) (first, n int) {
	if alpha {
		return 3, 1
	}
	return 0, 3
}

// fill sets the colours or the alpha of an image from its position on, from a
// binary or to one value.
func (r *Runtime) fill(image Value, alpha bool, with Value) error {
	first, n := channels(alpha)
	var data []byte
	stride := 0
	switch _, isColour := with.Pixel(); {
	case with.Kind == value.Binary:
		data, stride = with.Octets(), n
	case isColour && !alpha:
		data = []byte(with.Parts())
		n = len(data)
	case with.Kind == value.Integer && alpha && 0 <= with.Int() && with.Int() <= 0xFF:
		data = []byte{byte(with.Int())}
	default:
		return invalidArg(with, "give colours as a tuple or binary, and alpha as a binary or an integer from 0 to 255")
	}
	pix := image.Image().Bytes()[4*clamped(image).Index():]
	for ; len(pix) > 0 && len(data) >= n; pix, data = pix[4:], data[stride:] {
		copy(pix[first:], data[:n])
		if err := r.budget.Poll(); err != nil {
			return err
		}
	}
	return nil
}

func (r *Runtime) imagePart(image, key Value) (Value, error) {
	width, height := image.Size()
	name := partName(key)
	if name == "size" {
		return value.NewPair(int32(width), int32(height)), nil
	}
	if name != "rgb" && name != "alpha" {
		return Value{}, badPath(image, key).Mend("an image has size, rgb and alpha")
	}
	first, n := channels(name == "alpha")
	result := value.NewBinary(nil)
	err := r.budget.Splice(result, 0, 0, n*image.Len())
	pix := image.Image().Bytes()[4*clamped(image).Index():]
	for data := result.Octets(); len(data) > 0 && err == nil; pix, data = pix[4:], data[n:] {
		copy(data[:n], pix[first:])
		err = r.budget.Poll()
	}
	return result, err
}

func (r *Runtime) setImagePart(image, key, with Value) error {
	name := partName(key)
	if name != "rgb" && name != "alpha" {
		return badPath(image, key).Mend("only an image's rgb and alpha can be set; make a new image for another size")
	}
	return r.fill(image, name == "alpha", with)
}

// copyRectangle copies up to size pixels across and down from an image's position.
func (r *Runtime) copyRectangle(image, size Value) (Value, error) {
	m, at := image.Image(), clamped(image).Index()
	x, y := at%max(m.Width(), 1), at/max(m.Width(), 1)
	across, down := size.XY()
	width, height := max(min(int(across), m.Width()-x), 0), max(min(int(down), m.Height()-y), 0)
	twin, err := r.budget.NewImage(width, height)
	for row := 0; row < height && err == nil; row++ {
		value.Move(twin, row*width, image, at+row*m.Width(), width)
		err = r.budget.Poll()
	}
	return twin, err
}

// changeRectangle draws an image, or a colour repeated over size, at an image's
// position. What falls outside is dropped.
func (r *Runtime) changeRectangle(image, with, size Value) (_ Value, err error) {
	if with.Kind != value.Image {
		across, down := size.XY()
		width, height := image.At(0).Size()
		fill := with
		if with, err = r.budget.NewImage(min(max(int(across), 0), width), min(max(int(down), 0), height)); err == nil {
			err = r.fill(with, false, fill)
		}
	} else if with.Storage() == image.Storage() {
		with, err = r.budget.Copy(with, with.Len())
	}
	if err != nil {
		return Value{}, err
	}
	m, at := image.Image(), clamped(image).Index()
	across, down := with.Size()
	width := min(across, m.Width()-at%max(m.Width(), 1))
	for row := 0; row < down && at < m.Len() && err == nil; row, at = row+1, at+m.Width() {
		value.Move(image, at, with, with.Index()+row*across, min(width, m.Len()-at))
		err = r.budget.Poll()
	}
	return skipped(image, int64(width)), err
}

// toVector takes a length, a vector, or [unsigned type bits length items], of
// which only the type and bits are needed.
func (r *Runtime) toVector(spec Value) (Value, error) {
	if spec.Kind == value.Vector {
		return r.budget.Copy(spec, spec.Len())
	}
	element, rest, ok := vectorType(itemsOrSelf(spec))
	size, data := int64(1), value.NewBlock()
	for _, item := range rest {
		if item.Kind == value.Word || item.Kind == value.GetWord {
			item, _ = get(item, true)
		}
		switch {
		case item.Kind.IsNumber() && item.Number() >= 0:
			size = count(item)
		case item.Kind == value.Block || item.Kind == value.Binary || item.Kind == value.Vector:
			if data = item; len(rest) == 1 {
				size = 0
			}
		default:
			ok = false
		}
	}
	if !ok || len(rest) > 2 {
		return Value{}, invalidArg(spec, "give [decimal! 64 100] or [integer! 32 [1 2 3]]; integers have 8, 16 or 32 bits, and decimals 32 or 64")
	}
	size = max(size, int64(data.Len()))
	if err := r.budget.Afford(size * value.NewVector(element, 0).ItemSize()); err != nil {
		return Value{}, err
	}
	if size > min(value.MaxLength, math.MaxInt/8) {
		return Value{}, outOfRange(spec, "use a smaller length")
	}
	vector, err := value.Await(r.budget, 4*size, func() Value { return value.NewVector(element, int(size)) })
	if err == nil {
		err = r.budget.Adopt(vector)
	}
	for i := 0; i < data.Len() && err == nil; i++ {
		if err = setNumber(vector, i, data.Item(data.Index()+i)); err == nil {
			err = r.budget.Poll()
		}
	}
	return vector, err
}

func vectorType(spec []Value) (element series.Element, rest []Value, ok bool) {
	if len(spec) == 1 && spec[0].Kind.IsNumber() {
		return series.Int32, spec, true
	}
	type form struct {
		unsigned bool
		kind     value.Kind
		bits     int32
	}
	unsigned := len(spec) > 0 && spec[0].Is("unsigned")
	if unsigned {
		spec = spec[1:]
	}
	if len(spec) < 2 || spec[1].Kind != value.Integer {
		return 0, nil, false
	}
	datatype, isType := asDatatype(spec[0])
	element, ok = map[form]series.Element{
		{false, value.Integer, 32}: series.Int32, {false, value.Integer, 16}: series.Int16, {false, value.Integer, 8}: series.Int8,
		{true, value.Integer, 16}: series.Uint16, {true, value.Integer, 8}: series.Uint8,
		{false, value.Decimal, 64}: series.Float64, {false, value.Decimal, 32}: series.Float32,
	}[form{unsigned, kindFor(datatype), spec[1].Int()}]
	return element, spec[2:], ok && isType
}

func (r *Runtime) mapPixels(a []Value) (Value, error) {
	f, src, pos := a[0].Func(), a[1].Image(), r.at
	width, height := int32(src.Width()), int32(src.Height())
	if a[2].True() {
		width, height = a[3].XY()
	}
	dst, err := r.Engine().NewImage(int(width), int(height))
	if err != nil {
		return Value{}, err
	}
	err = r.Engine().MapPixels(f, dst.Image(), src)
	if fault, ok := err.(*value.Fault); ok {
		fault.Through(f.Name, pos)
	}
	return dst, err
}
