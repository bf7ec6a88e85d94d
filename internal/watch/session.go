package watch

import (
	"cmp"
	"context"
	"errors"
	"fmt"
	"image"
	"io"
	"maps"
	"slices"
	"strconv"
	"strings"
	"sync"
	"time"

	"github.com/rcimg/rcimg/imageio"
	"github.com/rcimg/rcimg/internal/inspect"
	"github.com/rcimg/rcimg/kernels"
)

// Config says what to show.
type Config struct {
	Load    func() (*kernels.Source, error) // called after each change
	Path    string                          // the file to watch, if there is one
	Options kernels.Options                 // Set holds the first values, by lower-case name
	Timeout time.Duration                   // for each run; 0 is none

	Input         *imageio.Picture // nil renders a picture of Size
	Size          image.Point
	With          []image.Image
	PreviewPixels int64 // larger pictures are scaled down to this; 0 is no limit

	Download string                         // the name of the downloaded file
	Command  func(settings []string) string // the command line for some NAME=VALUE settings
}

// state is what the page shows.
type state struct {
	Title    string  `json:"title"`
	Params   []param `json:"params"`
	Resets   int     `json:"resets"` // grows when the controls must take their values again
	Running  bool    `json:"running"`
	Summary  string  `json:"summary"`
	Notices  string  `json:"notices"`
	Error    string  `json:"error"`
	Picture  string  `json:"picture"` // differs for each good picture
	HasInput bool    `json:"hasInput"`
	Command  string  `json:"command"`
	Download string  `json:"download"`
}

type param struct {
	Name    string   `json:"name"`
	Type    string   `json:"type"`
	Default string   `json:"default"`
	Value   string   `json:"value"`
	Range   []string `json:"range"`
	Help    string   `json:"help"`
}

// outcome is a good picture and the kernel that made it.
type outcome struct {
	source  *kernels.Source
	options kernels.Options
	kernel  *kernels.Kernel
	picture *image.NRGBA
}

type session struct {
	Config
	full, preview inputs
	files         files
	edited        chan struct{} // holds a token once the values have changed

	mu      sync.Mutex
	values  map[string]string
	good    outcome
	state   state
	changed chan struct{} // closed, and replaced, when state changes
}

func newSession(c Config) *session {
	s := &session{Config: c, edited: make(chan struct{}, 1), changed: make(chan struct{}), values: map[string]string{}}
	maps.Copy(s.values, c.Options.Set)
	s.full = inputs{size: c.Size, with: c.With}
	if c.Input != nil {
		s.full.src, s.full.size = c.Input.Image, c.Input.Image.Rect.Size()
	}
	s.preview = s.full.shrink(c.PreviewPixels)
	s.state = state{Title: c.Path, Params: []param{}, HasInput: c.Input != nil, Download: c.Download, Running: true}
	return s
}

// update makes a change under the lock and tells the pages.
func (s *session) update(change func()) {
	s.mu.Lock()
	defer s.mu.Unlock()
	change()
	close(s.changed)
	s.changed = make(chan struct{})
}

func (s *session) snapshot() (state, <-chan struct{}) {
	s.mu.Lock()
	defer s.mu.Unlock()
	return s.state, s.changed
}

func (s *session) lastGood() outcome {
	s.mu.Lock()
	defer s.mu.Unlock()
	return s.good
}

// set takes values for declared parameters. One that does not suit its
// parameter is kept, so that the page shows why until it is mended.
func (s *session) set(values map[string]string) error {
	s.mu.Lock()
	defer s.mu.Unlock()
	for name, text := range values {
		i := slices.IndexFunc(s.state.Params, func(p param) bool { return p.Name == name })
		if i < 0 {
			return fmt.Errorf("the kernel has no parameter %q", name)
		}
		// A kernel could run a block.
		if s.state.Params[i].Type == "block!" && !onlyNumbers(text) {
			return fmt.Errorf("the page can put only numbers into %s: edit the file, or use --set", name)
		}
	}
	for name, text := range values {
		s.values[strings.ToLower(name)] = text
	}
	s.wake()
	return nil
}

func onlyNumbers(text string) bool {
	items := strings.FieldsFunc(text, func(c rune) bool { return strings.ContainsRune("[], \t", c) })
	return !slices.ContainsFunc(items, func(item string) bool {
		item = strings.TrimLeft(item, "+-.")
		return item == "" || item[0] < '0' || item[0] > '9' || strings.Trim(item, "0123456789+-.eEx") != ""
	})
}

func (s *session) reset() {
	s.mu.Lock()
	defer s.mu.Unlock()
	clear(s.values)
	s.state.Params = slices.Clone(s.state.Params) // pages may be reading the old list
	for i, p := range s.state.Params {
		s.state.Params[i].Value = p.Default
	}
	s.state.Resets++
	s.wake()
}

func (s *session) wake() {
	select {
	case s.edited <- struct{}{}:
	default:
	}
}

// adopt shows the parameters of a source, and returns the values for them.
func (s *session) adopt(source *kernels.Source) (set map[string]string) {
	set = map[string]string{}
	s.update(func() {
		params, settings := []param{}, []string{}
		for _, p := range source.Params() {
			text, changed := s.values[strings.ToLower(p.Name)]
			if changed {
				set[p.Name], settings = text, append(settings, p.Name+"="+text)
			} else {
				text = p.Default
			}
			params = append(params, param{p.Name, p.Type, p.Default, text, p.Range, p.Help})
		}
		s.state.Params, s.state.Command = params, s.Command(settings)
		s.state.Title, s.state.Running = cmp.Or(source.Title, source.Name), true
	})
	return set
}

func (s *session) timed(ctx context.Context) (context.Context, context.CancelFunc) {
	if s.Timeout == 0 {
		return context.WithCancel(ctx)
	}
	return context.WithTimeout(ctx, s.Timeout)
}

// render makes the preview and publishes it, or the error, unless ctx ends first.
func (s *session) render(ctx context.Context) {
	var (
		notices []string
		stats   kernels.Stats
	)
	start := time.Now()
	result, err := s.run(ctx, &stats, func(text string) { s.update(func() { notices = append(notices, text) }) })
	if err != nil && ctx.Err() != nil {
		return
	}
	s.update(func() {
		s.state.Running, s.state.Notices, s.state.Error = false, strings.Join(notices, "\n"), ""
		if err != nil {
			s.state.Error = err.Error()
			return
		}
		size := result.picture.Rect.Size()
		s.good, s.state.Picture = result, strconv.FormatInt(start.UnixNano(), 36)
		s.state.Summary = fmt.Sprintf("%d×%d in %.1f ms on %s", size.X, size.Y, stats.Run.Seconds()*1000, cmp.Or(strings.Join(stats.Engines, ", "), "the host"))
		if s.preview.size != s.full.size {
			s.state.Summary += fmt.Sprintf(" · a preview at %.0f%% of %d×%d",
				100*float64(s.preview.size.X)/float64(s.full.size.X), s.full.size.X, s.full.size.Y)
		}
	})
}

func (s *session) run(ctx context.Context, stats *kernels.Stats, notice func(string)) (result outcome, err error) {
	ctx, cancel := s.timed(ctx)
	defer cancel()
	source, err := s.Load()
	if err != nil {
		return result, err
	}
	s.files.watch(source.Needs()...)
	o := s.Options
	o.Set, o.Notice = s.adopt(source), notice
	result.source, result.options = source, o
	if result.kernel, err = source.Compile(ctx, o); err != nil {
		return result, err
	}
	result.picture, err = s.preview.run(ctx, result.kernel, stats)
	return result, err
}

var errNoPicture = errors.New("there is no picture yet")

// trace follows one pixel of the preview that is on show.
func (s *session) trace(ctx context.Context, w io.Writer, at image.Point) error {
	good := s.lastGood()
	if good.kernel == nil {
		return errNoPicture
	}
	ctx, cancel := s.timed(ctx)
	defer cancel()
	subject := inspect.Subject{Source: good.source, Options: good.options, Input: s.preview.image(), With: s.preview.with}
	if subject.Input == nil {
		subject.Size = s.preview.size
	}
	return inspect.Trace(ctx, w, subject, at, inspect.DefaultLines)
}

// download writes the picture that is on show at full size.
func (s *session) download(ctx context.Context, w io.Writer) (err error) {
	good := s.lastGood()
	if good.kernel == nil {
		return errNoPicture
	}
	ctx, cancel := s.timed(ctx)
	defer cancel()
	picture := imageio.Picture{Image: good.picture}
	if s.Input != nil {
		picture.Metadata = s.Input.Metadata
	}
	if s.preview.size != s.full.size {
		if picture.Image, err = s.full.run(ctx, good.kernel, nil); err != nil {
			return err
		}
	}
	_, err = imageio.Encode(ctx, w, &picture, imageio.EncodeOptions{Format: imageio.PNG, Threads: s.Options.Threads})
	return err
}
