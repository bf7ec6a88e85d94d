package host

import (
	"github.com/rcimg/rcimg/internal/compare"
	"github.com/rcimg/rcimg/internal/value"
)

// sorter orders the records of a copy of a series, which no comparator can change.
type sorter struct {
	r       *Runtime
	items   Value
	size    int
	fields  []int
	fn      Value
	whole   bool
	mode    compare.Mode
	reverse bool
	pos     value.Pos
}

func (r *Runtime) sort(a []Value) (Value, error) {
	series, n, err := span(a[0], a[7])
	if err != nil {
		return Value{}, err
	}
	s := sorter{r: r, size: 1, fields: []int{0}, whole: a[8].True(), mode: caseMode(a[1].True()), reverse: a[9].True(), pos: r.at}
	if a[2].True() {
		if s.size = int(a[3].Int()); s.size < 1 || n%s.size != 0 {
			return Value{}, outOfRange(a[3], "the record size must divide the length, %d", n)
		}
	}
	if err := s.orderBy(a[5]); err != nil {
		return Value{}, err
	}
	if s.items, err = r.budget.Copy(series, n); err != nil {
		return Value{}, err
	}
	order, err := s.mergeSort(n / s.size)
	if err == nil && series.Len() < n {
		err = scriptError("past-end", "the series shrank while it was sorted").Mend("do not change it in the comparator")
	}
	for i := 0; i < len(order) && err == nil; i++ {
		value.Move(series, series.Index()+i*s.size, s.items, int(order[i])*s.size, s.size)
		err = r.budget.Poll()
	}
	return a[0], err
}

func (s *sorter) orderBy(comparator Value) error {
	switch {
	case comparator.Kind.IsFunction():
		s.fn = comparator
	case comparator.Kind != value.None:
		s.fields, s.whole = nil, false
		for _, field := range itemsOrSelf(comparator) {
			if field.Kind != value.Integer || field.Int() < 1 || int(field.Int()) > s.size {
				return outOfRange(field, "a field is a number from 1 to the record size")
			}
			s.fields = append(s.fields, int(field.Int())-1)
		}
	}
	return nil
}

// mergeSort returns the records' numbers in order. Unlike the standard sorts, it
// can stop at an error.
func (s *sorter) mergeSort(n int) ([]int32, error) {
	if err := s.r.budget.Afford(8 * int64(n)); err != nil {
		return nil, err
	}
	both, err := value.Await(s.r.budget, 8*int64(n), func() [2][]int32 {
		order := make([]int32, n)
		for i := range order {
			order[i] = int32(i)
		}
		return [2][]int32{order, make([]int32, n)}
	})
	if err != nil {
		return nil, err
	}
	order, merged := both[0], both[1]
	for width := 1; width < n; width += min(width, n-width) {
		for k := 0; k < n; {
			i, middle := k, k+min(width, n-k)
			j, end := middle, middle+min(width, n-middle)
			for ; k < end; k++ {
				right, err := i == middle, s.r.budget.Poll()
				if i < middle && j < end && err == nil {
					right, err = s.after(int(order[i]), int(order[j]))
				}
				switch {
				case err != nil:
					return nil, err
				case right:
					merged[k], j = order[j], j+1
				default:
					merged[k], i = order[i], i+1
				}
			}
		}
		order, merged = merged, order
	}
	return order, nil
}

// after reports whether record i belongs after record j.
func (s *sorter) after(i, j int) (bool, error) {
	if s.reverse {
		i, j = j, i
	}
	if s.fn.Kind != value.Unset {
		return s.asks(i, j)
	}
	fields := len(s.fields)
	if s.whole {
		fields = s.size
	}
	for field := range fields {
		if !s.whole {
			field = s.fields[field]
		}
		order, err := compare.Order(s.r.budget, s.items.Item(i*s.size+field), s.items.Item(j*s.size+field), s.mode)
		if order != 0 || err != nil {
			return order > 0, err
		}
	}
	return false, nil
}

// asks calls the comparator. It answers whether its first argument comes first,
// or gives a number that is negative if so.
func (s *sorter) asks(i, j int) (bool, error) {
	ask := func(i, j int) (v Value, err error) {
		var args [2]Value
		for k, record := range []int{i, j} {
			if args[k] = s.items.Item(record * s.size); s.whole && err == nil {
				args[k], err = s.r.budget.Copy(s.items.At(record*s.size), s.size)
			}
		}
		if err != nil {
			return v, err
		}
		return s.r.apply(s.fn, args[:], s.pos)
	}
	answer, err := ask(j, i)
	if answer.Kind.IsNumber() || answer.Kind == value.Char {
		if answer.Kind == value.Char { // the difference of two characters wraps
			return int8(answer.Int()) < 0, err
		}
		return answer.Number() < 0, err
	}
	return answer.True(), err
}
