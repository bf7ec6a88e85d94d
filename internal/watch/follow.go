package watch

import (
	"context"
	"io/fs"
	"os"
	"sync"
	"time"
)

// pollInterval is how often the files are looked at. Unlike change events,
// looking works through renames, links, containers and network mounts.
const pollInterval = 15 * time.Millisecond

// follow renders now and after each change, cancelling the render before.
func (s *session) follow(ctx context.Context) {
	s.files.watch(s.Path)
	for ctx.Err() == nil {
		current, cancel := context.WithCancel(ctx)
		finished := make(chan struct{})
		go func() {
			defer close(finished)
			s.render(current)
		}()
		if bySlider := s.awaitChange(ctx); bySlider {
			// A drag sends a stream of changes; some renders must finish.
			select {
			case <-finished:
			case <-time.After(100 * time.Millisecond):
			}
		}
		cancel()
		<-finished
	}
}

// awaitChange returns when a parameter or a file changes, and says whether it
// was a parameter. A file must hold still for one look, since saves take steps.
func (s *session) awaitChange(ctx context.Context) bool {
	ticker := time.NewTicker(pollInterval)
	defer ticker.Stop()
	for saving := false; ; {
		select {
		case <-ctx.Done():
			return false
		case <-s.edited:
			return true
		case <-ticker.C:
			changed := s.files.changed()
			if saving && !changed {
				return false
			}
			saving = changed
		}
	}
}

// files holds what each watched file last looked like; nil if it was missing.
type files struct {
	mu     sync.Mutex
	stamps map[string]fs.FileInfo
}

// watch adds files. Call it before reading them, so that no change is missed.
func (f *files) watch(paths ...string) {
	f.mu.Lock()
	defer f.mu.Unlock()
	if f.stamps == nil {
		f.stamps = map[string]fs.FileInfo{}
	}
	for _, path := range paths {
		if _, known := f.stamps[path]; !known {
			f.stamps[path], _ = os.Stat(path)
		}
	}
}

// changed reports whether any file has changed since the last look.
func (f *files) changed() (changed bool) {
	f.mu.Lock()
	defer f.mu.Unlock()
	for path, old := range f.stamps {
		now, _ := os.Stat(path)
		f.stamps[path], changed = now, changed || !sameStamp(old, now)
	}
	return changed
}

func sameStamp(a, b fs.FileInfo) bool {
	if a == nil || b == nil {
		return a == b
	}
	return os.SameFile(a, b) && a.Size() == b.Size() && a.ModTime().Equal(b.ModTime())
}
