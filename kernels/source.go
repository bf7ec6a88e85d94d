// Package kernels runs kernel files, as docs/kernels.md describes them, on images.
//
// A Source is a file whose header has been read. Compile runs its body with
// values for its parameters, and gives a Kernel to apply to any number of images.
// An error in a kernel is a *rebcode.Error, which has its place.
package kernels

import (
	"embed"
	"errors"
	"fmt"
	"io"
	"io/fs"
	"os"
	"path/filepath"
	"slices"
	"strings"

	"github.com/rcimg/rcimg/internal/host"
	"github.com/rcimg/rcimg/internal/syntax"
	"github.com/rcimg/rcimg/internal/value"
	"github.com/rcimg/rcimg/rebcode"
)

// Source is the text of a kernel. Any number of goroutines may use one.
type Source struct {
	Name                  string // the file's, without folder and extension
	Title, Group, Purpose string // from the header; each may be empty

	text   *syntax.Source
	header *header
	dir    string // where Needs are found; empty if nowhere
}

// Parse reads the header of a kernel. Errors will give file as its name. Such a
// kernel has no folder, so it cannot have Needs.
func Parse(file string, text []byte) (*Source, error) {
	if err := syntax.CheckSize(int64(len(text))); err != nil {
		return nil, placed(&syntax.Source{Name: file, Base: 1}, value.AsFault(err).At(1))
	}
	s := &Source{Name: strings.TrimSuffix(filepath.Base(file), filepath.Ext(file))}
	s.text, _ = new(syntax.Sources).Add(file, syntax.Decode(text))
	scanner := syntax.NewScanner(s.text, headerBudget())
	scanner.Construct = func(items []value.Value) (value.Value, error) {
		if len(items) == 1 && plain(items[0]).Kind == value.Logic {
			return plain(items[0]), nil
		}
		return value.NewNone(), nil // Compile reads the header again, with the host
	}
	block, err := scanner.Header()
	if err == nil {
		s.header, err = parseHeader(block, s.text.Base)
	} else if f := value.AsFault(err); f != nil && f.ID == "max-memory" {
		err = value.Errorf(value.LimitError, "source-size", "the header is too large: its values take over %d MiB", maxHeader>>20).
			Mend("move tables to the body")
	}
	if err != nil {
		return nil, placed(s.text, err)
	}
	s.Title, s.Group, s.Purpose = s.header.title, s.header.group, s.header.purpose
	return s, nil
}

// maxHeader bounds the bytes of a header's or a setting's values, which are read before
// there is a context or a limit. It holds some 50,000.
const maxHeader = 2 << 20

func headerBudget() *value.Budget { return value.NewBudget(value.Limits{Memory: maxHeader}) }

// placed explains a fault that arose before there was a runtime.
func placed(text *syntax.Source, err error) error {
	f := value.AsFault(err)
	if f == nil {
		return err
	}
	place := text.Place(max(f.Pos, text.Base))
	return &rebcode.Error{
		File: place.File, Line: place.Line, Column: place.Column, Source: place.Text,
		Kind: string(f.Category), ID: f.ID, Message: f.Message, Remedy: f.Remedy,
	}
}

// public gives a runtime's error the type that callers can name.
func public(err error) error {
	if e, ok := err.(*host.Error); ok {
		return (*rebcode.Error)(e)
	}
	return err
}

// ReadFile is Parse for a file, which may have Needs from its own folder.
func ReadFile(path string) (*Source, error) {
	text, err := readText(os.Open(path))
	if err != nil {
		return nil, fmt.Errorf("%s: %w", path, err)
	}
	s, err := Parse(path, text)
	if err != nil {
		return nil, err
	}
	s.dir, err = filepath.Abs(filepath.Dir(path))
	return s, err
}

// readText takes the results of opening a file, and reads no more of it than
// shows it to be too long. Its errors do not name the file.
func readText(f *os.File, err error) (text []byte, _ error) {
	if err == nil {
		defer f.Close()
		text, err = io.ReadAll(io.LimitReader(f, syntax.MaxSource+1))
	}
	if e, ok := errors.AsType[*fs.PathError](err); ok {
		err = e.Err
	}
	return text, err
}

//go:embed library/*.r
var library embed.FS

func libraryNames() (names []string) {
	entries, _ := library.ReadDir("library")
	for _, entry := range entries {
		names = append(names, strings.TrimSuffix(entry.Name(), ".r"))
	}
	slices.Sort(names)
	return names
}

// Lookup returns the library's kernel of that name.
func Lookup(name string) (*Source, error) {
	file := strings.ToLower(name) + ".r"
	text, err := library.ReadFile("library/" + file)
	if err == nil {
		return Parse(file, text)
	}
	advice := "'rcimg list' shows them all"
	if near := value.Nearest(name, slices.Values(libraryNames())); near != "" {
		advice = "did you mean " + near + "? " + advice
	}
	return nil, fmt.Errorf("the library has no kernel %q: %s", name, advice)
}

// Library returns the kernels that are built in, by name.
func Library() []*Source {
	var all []*Source
	for _, name := range libraryNames() {
		s, err := Lookup(name)
		if err != nil {
			panic(err)
		}
		all = append(all, s)
	}
	return all
}

// Text returns the source, as UTF-8 with line feeds.
func (s *Source) Text() string { return s.text.Text }

// Params returns the parameters, in the order of their declaration.
func (s *Source) Params() []Param {
	var params []Param
	for _, p := range s.header.params {
		params = append(params, p.describe())
	}
	return params
}

// Validate returns the error that Compile would for this Options.Set, without
// running anything.
func (s *Source) Validate(set map[string]string) error {
	_, err := s.header.values(set)
	return placed(s.text, err)
}
