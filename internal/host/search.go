package host

import (
	"github.com/rcimg/rcimg/internal/compare"
	"github.com/rcimg/rcimg/internal/mold"
	"github.com/rcimg/rcimg/internal/value"
)

func searchActions() []builtin {
	const options = ` value [any-type!] /part "Up to a length or position" range [number! series!] /only "A block as one value"
		/case "Letter case counts" /any "* and ? are wildcards" /with "Other wildcards" wild [string!] /skip "In records of a size" size [integer!]`
	return []builtin{
		{"find", `"Returns a series where a value is, or none." series [series! bitset!]` + options + `
			/match "Only at the position, and return the end" /tail "Return the end" /last "From the tail" /reverse "Backwards from the position"`, (*Runtime).find},
		{"select", `"Returns the item after a value, or none." series [series!]` + options, (*Runtime).selectNative},
		{"sort", `"Sorts a series, keeping equal items in order." series [series!] /case "Letter case counts" /skip "In records of a size" size [integer!]
			/compare "By a field, fields or a function" comparator [integer! block! any-function!] /part "Up to a length or position" length [number! series!]
			/all "By whole records" /reverse "Greatest first"`, (*Runtime).sort},
	}
}

// search is a look through a series, whose indexes count from its head.
type search struct {
	series, target Value
	only, cased    bool
	wild           []rune // the wildcards for any run and any one character, or nil
	step           int    // negative to go backwards
	from, to       int    // a match starts at or after from, and ends by to
	once           bool   // try only the first place
}

// newSearch reads the arguments that find and select share.
func (r *Runtime) newSearch(a []Value) (s search, err error) {
	series, n, err := span(a[0], a[3])
	s = search{series: series, target: a[1], only: a[4].True(), cased: a[5].True(), step: 1, from: series.Index(), to: series.Index() + n}
	if a[9].True() {
		if s.step = int(a[10].Int()); s.step < 1 {
			return s, outOfRange(a[10], "a record has at least one item")
		}
	}
	if a[6].True() || a[7].True() {
		s.wild = []rune("*?")
		if a[7].True() {
			copy(s.wild, a[8].Chars())
		}
	}
	if err == nil {
		s.target, err = r.pattern(series, s.target)
	}
	return s, err
}

// pattern returns a value in the form that matchAt needs for a series.
func (r *Runtime) pattern(series, v Value) (Value, error) {
	switch {
	case series.Kind == value.Image && v.Kind == value.Tuple && len(v.Parts()) == 3:
		return value.NewTuple(append([]byte(v.Parts()), 0xFF)...), nil
	case !series.Kind.IsText() && series.Kind != value.Binary:
		return v, nil
	case v.Kind == value.Integer && series.Kind == value.Binary:
		return v.As(value.Char), nil
	case v.Kind == value.Char || v.Kind == value.Bitset || v.Kind == value.Binary || v.Kind.IsText() && v.Kind != value.Tag:
		return v, nil
	}
	return r.text(mold.Form(r.budget, v))
}

// seek returns the start and end of the first match from at on, or -1 twice.
func (r *Runtime) seek(s *search, at int) (start, end int, err error) {
	for i := int64(at); int64(s.from) <= i && i < int64(s.to); i += int64(s.step) {
		if end, err = r.matchAt(s, int(i)); end >= 0 || err != nil {
			return int(i), end, err
		}
		if s.once {
			break
		}
	}
	return -1, -1, nil
}

// matchAt returns the end of a match that starts at an index, or -1.
func (r *Runtime) matchAt(s *search, at int) (end int, err error) {
	series, target := s.series, s.target
	textual := series.Kind.IsText() || series.Kind == value.Binary
	found, n := true, 1
	switch {
	case textual && s.wild != nil && target.Kind.IsSeries():
		return r.matchWild(s, at)
	case textual && target.Kind.IsSeries():
		n = target.Len()
		found = n <= s.to-at
		for i := 0; i < n && found && err == nil; i++ {
			found, err = s.sameUnit(at+i, unitAt(target, target.Index()+i)), r.budget.Poll()
		}
	case !textual && target.Kind.IsBlock() && !s.only && (target.Kind == value.Block || !target.Kind.IsPath()):
		n = target.Len()
		found = 0 < n && n <= s.to-at
		for i := 0; i < n && found && err == nil; i++ {
			found, err = r.sameItem(s, at+i, target.Items()[i])
		}
	case at >= s.to:
		found = false
	case textual && target.Kind == value.Bitset:
		found = target.Contains(unitAt(series, at))
	case textual:
		found = s.sameUnit(at, target.Int())
	case target.Kind == value.Datatype && !s.only && target.Types().Has(series.Item(at).Kind):
	default:
		found, err = r.sameItem(s, at, target)
	}
	if err == nil {
		err = r.budget.Poll()
	}
	if !found || err != nil {
		return -1, err
	}
	return at + n, nil
}

func (s *search) sameUnit(at int, unit int32) bool {
	have := unitAt(s.series, at)
	return have == unit || !s.cased && s.series.Kind != value.Binary && compare.Fold(have) == compare.Fold(unit)
}

// sameItem lets a plain word find any form of it, and a set-word only a set-word.
func (r *Runtime) sameItem(s *search, at int, v Value) (bool, error) {
	item := s.series.Item(at)
	if v.Kind.IsWord() && item.Kind != v.Kind && (v.Kind != value.Word || item.Kind == value.Refinement) {
		return false, nil
	}
	if err := r.budget.Poll(); err != nil {
		return false, err
	}
	return compare.Equal(r.budget, item, v, caseMode(s.cased))
}

func caseMode(cased bool) compare.Mode {
	if cased {
		return compare.Cased
	}
	return compare.Folded
}

// matchWild gives each star as little as it can, except a last one, which takes the rest.
func (r *Runtime) matchWild(s *search, at int) (int, error) {
	star, resume := -1, 0
	for i, n := 0, s.target.Len(); i < n; {
		switch unit := unitAt(s.target, s.target.Index()+i); {
		case unit == s.wild[0] && i == n-1:
			return s.to, nil
		case unit == s.wild[0]:
			i++
			star, resume = i, at
		case at < s.to && (unit == s.wild[1] || s.sameUnit(at, unit)):
			i, at = i+1, at+1
		case star < 0 || resume >= s.to:
			return -1, r.budget.Poll()
		default:
			resume++
			i, at = star, resume
		}
		if err := r.budget.Poll(); err != nil {
			return -1, err
		}
	}
	return at, nil
}

func (r *Runtime) find(a []Value) (Value, error) {
	if a[0].Kind == value.Bitset {
		return r.findBits(a[0], a[1])
	}
	s, err := r.newSearch(a)
	if err != nil {
		return Value{}, err
	}
	match, tail, last, reverse := a[11].True(), a[12].True(), a[13].True(), a[14].True()
	at := s.from
	switch s.once = match; {
	case reverse:
		at, s.from, s.step = clamped(a[0]).Index()-s.step, 0, -s.step
	case last:
		at, s.step = s.from+(s.to-s.from-1)/s.step*s.step, -s.step
	}
	start, end, err := r.seek(&s, at)
	switch {
	case end < 0:
		return none, err
	case match || tail:
		return s.series.At(end), nil
	}
	return s.series.At(start), nil
}

// selectNative with /skip returns the rest of the record as a block, as Rebol 2 does.
func (r *Runtime) selectNative(a []Value) (Value, error) {
	s, err := r.newSearch(a)
	if err != nil {
		return Value{}, err
	}
	_, end, err := r.seek(&s, s.from)
	switch {
	case end < 0 || end >= s.to:
		return none, err
	case s.step > 1:
		return r.budget.Copy(s.series.At(end), s.step-1)
	}
	return r.pick([]Value{s.series.At(end), integer(1)})
}
