package syntax_test

import (
	"testing"

	"github.com/rcimg/rcimg/internal/mold"
	"github.com/rcimg/rcimg/internal/syntax"
	"github.com/rcimg/rcimg/internal/value"
)

// The literal forms are tested in the language, in ../host/testdata/language.

func TestDecode(t *testing.T) {
	for data, want := range map[string]string{
		"a\r\nb\rc\n":                      "a\nb\nc\n",
		"\xEF\xBB\xBF\xC3\xA9":             "é",
		"\xE9\x80":                         "é€",
		"\xFF\xFE\xE9\x00\x3D\xD8\x00\xDE": "é😀",
		"\xFE\xFF\x00\xE9\x00\x0D":         "é\n",
		"\xFF\xFE\x00\x00\xE9\x00\x00\x00": "é",
		"\x00\x00\xFE\xFF\x00\x01\xF6\x00": "😀",
	} {
		if got := syntax.Decode([]byte(data)); got != want {
			t.Errorf("%q gave %q, want %q", data, got, want)
		}
	}
}

func scan(source *syntax.Source) (value.Value, error) {
	s := syntax.NewScanner(source, value.NewBudget(value.Limits{}))
	if _, err := s.Header(); err != nil {
		return value.Value{}, err
	}
	return s.All()
}

func TestPlaces(t *testing.T) {
	var sources syntax.Sources
	sources.Add("first.r", "1 2")
	source, _ := sources.Add("second.r", "REBOL []\n\"é\" [a/b]")
	sources.Add("third.r", "3")
	block, err := scan(source)
	if err != nil {
		t.Fatal(err)
	}
	b := block.Item(1).Item(0).Item(1)
	if got, want := sources.Place(b.Pos), (syntax.Place{File: "second.r", Line: 2, Column: 8, Text: `"é" [a/b]`}); got != want {
		t.Errorf("got %v, want %v", got, want)
	}
	if again, added := sources.Add(source.Name, source.Text); added || again != source {
		t.Error("the same text was added twice")
	}
}

// FuzzLoad checks that an error has a place, and that what loads molds to text
// that loads as the same.
func FuzzLoad(f *testing.F) {
	for _, seed := range []string{
		"x\nREBOL [a: 1] b: [c (d/e/:f/(1)/2: 'g /h)] ; i", `"a^/^(41)" {b{c}} #"d" %e%20f %"g h" #i j@k l://m <n o="p">`,
		"1 -2.5e3 1'0 $1.5 USD$2 3x4 1.2.3 1:02:03.4 1-Jan-2000/1:00+2:00 1.#INF", "#{00} 2#{00000001} 64#{AA==} < <= // :/ \xFF\xFEa\x00",
	} {
		f.Add([]byte(seed))
	}
	f.Fuzz(func(t *testing.T, data []byte) {
		var sources syntax.Sources
		source, _ := sources.Add("fuzz.r", syntax.Decode(data))
		block, err := scan(source)
		if err != nil {
			if sources.Place(value.AsFault(err).Pos).Line == 0 {
				t.Fatalf("%v has no place", err)
			}
			return
		}
		budget := value.NewBudget(value.Limits{})
		text, err := mold.Mold(budget, block, mold.Options{All: true, Only: true})
		if err != nil {
			return // nested to the very limit
		}
		constructed := false
		s := syntax.NewScanner(&syntax.Source{Text: text}, budget)
		s.Construct = func([]value.Value) (value.Value, error) {
			constructed = true
			return value.Value{}, nil
		}
		if block, err = s.All(); err != nil {
			t.Fatalf("%q does not load: %v", text, err)
		}
		if again, _ := mold.Mold(budget, block, mold.Options{All: true, Only: true}); again != text && !constructed {
			t.Fatalf("%q loads as %q", text, again)
		}
	})
}
