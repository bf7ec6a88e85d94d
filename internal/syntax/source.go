package syntax

import (
	"math"
	"slices"
	"sort"
	"strings"
	"unicode/utf8"

	"github.com/rcimg/rcimg/internal/value"
)

// Source is a named text. Its first byte is at Base, and the next at Base+1.
type Source struct {
	Name string
	Text string
	Base value.Pos // zero for a text whose values get no place
}

// Sources gives each of a runtime's texts a range of positions.
type Sources struct {
	all []*Source
}

// Add returns a source for the text. One that was added before is reused, and
// once positions run out a source gets none.
func (s *Sources) Add(name, text string) (source *Source, added bool) {
	base := uint64(1)
	if n := len(s.all); n > 0 {
		base = uint64(s.all[n-1].Base) + uint64(len(s.all[n-1].Text)) + 1
	}
	const recent = 64
	for _, old := range s.all[max(len(s.all)-recent, 0):] {
		if old.Name == name && old.Text == text {
			return old, false
		}
	}
	source = &Source{Name: name, Text: text}
	if base+uint64(len(text)) < math.MaxUint32 {
		source.Base = value.Pos(base)
		s.all = append(s.all, source)
	}
	return source, true
}

// Clone returns a set that starts with the same sources.
func (s *Sources) Clone() Sources { return Sources{slices.Clip(s.all)} }

// Place is a position as people give it. Lines and columns count from 1, and a
// column counts characters.
type Place struct {
	File         string
	Line, Column int
	Text         string // the whole line
}

// Place returns where pos is, or the zero Place.
func (s *Sources) Place(pos value.Pos) Place {
	i := sort.Search(len(s.all), func(i int) bool { return s.all[i].Base > pos }) - 1
	if i < 0 {
		return Place{}
	}
	return s.all[i].Place(pos)
}

// Place returns where pos is in the source.
func (s *Source) Place(pos value.Pos) Place {
	offset := int(min(int64(pos-s.Base), int64(len(s.Text))))
	start := strings.LastIndexByte(s.Text[:offset], '\n') + 1
	line, _, _ := strings.Cut(s.Text[start:], "\n")
	return Place{s.Name, 1 + strings.Count(s.Text[:start], "\n"), 1 + utf8.RuneCountInString(s.Text[start:offset]), line}
}
