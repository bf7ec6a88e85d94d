package kernels

import (
	"context"
	"errors"
	"io/fs"
	"os"
	"path/filepath"

	"github.com/rcimg/rcimg/internal/host"
	"github.com/rcimg/rcimg/internal/mold"
	"github.com/rcimg/rcimg/internal/value"
)

const maxNeeds = 256 // files, through all levels

// needs reads the files that a kernel needs, from nowhere but its folder.
type needs struct {
	source *Source
	seen   map[string]bool
}

func (s *Source) newNeeds() *needs {
	return &needs{s, map[string]bool{filepath.Base(s.text.Name): true}}
}

// next returns the path, within the kernel's folder, of a file that is named in
// dir. It is empty if the file has come up before.
func (n *needs) next(dir string, file value.Value) (string, error) {
	path := filepath.Join(dir, filepath.FromSlash(file.Text()))
	switch {
	case n.source.dir == "":
		return "", faultAt(file.Pos, "cannot read %s: this kernel has no folder", mold.Brief(file)).Mend("run it from a file, or copy what it needs into it")
	case filepath.IsAbs(file.Text()) || !filepath.IsLocal(path):
		return "", faultAt(file.Pos, "%s is outside the kernel's folder", mold.Brief(file)).Mend(needsPlace)
	case n.seen[path]:
		return "", nil
	case len(n.seen) > maxNeeds:
		return "", faultAt(file.Pos, "a kernel can need at most %d files", maxNeeds).Mend("join some of them")
	}
	n.seen[path] = true
	return path, nil
}

const needsPlace = "put the file beside the kernel, or in a folder below it"

func (n *needs) read(path string) ([]byte, error) {
	root, err := os.OpenRoot(n.source.dir)
	if err != nil {
		return readText(nil, err)
	}
	defer root.Close()
	// Opening a pipe would wait for ever.
	if info, err := root.Stat(path); err == nil && !info.Mode().IsRegular() {
		return nil, errors.New("not an ordinary file")
	}
	return readText(root.Open(path))
}

// run evaluates the files, each after those that it needs.
func (n *needs) run(ctx context.Context, rt *host.Runtime, dir string, files []value.Value) error {
	for _, file := range files {
		path, err := n.next(dir, file)
		if err != nil {
			return err
		} else if path == "" {
			continue
		}
		text, err := n.read(path)
		if err != nil {
			fault := faultAt(file.Pos, "cannot read %s: %v", mold.Brief(file), err).Mend(needsPlace)
			if fault.Category = value.AccessError; errors.Is(err, fs.ErrPermission) {
				fault.Mend("make the file readable")
			}
			return fault
		}
		script, err := rt.Load(ctx, filepath.Join(filepath.Dir(n.source.text.Name), path), text)
		if err == nil {
			err = n.run(ctx, rt, filepath.Dir(path), filesIn(script.Field("Needs")))
		}
		if err == nil {
			_, err = rt.Do(ctx, script.Body)
		}
		if err != nil {
			return err
		}
	}
	return nil
}

// Needs returns the paths of the files that Compile would run first, as far as
// they can be found out now. Some may not exist.
func (s *Source) Needs() []string { return s.newNeeds().list("", s.header.needs) }

func (n *needs) list(dir string, files []value.Value) (paths []string) {
	for _, file := range files {
		path, _ := n.next(dir, file)
		if path == "" {
			continue
		}
		text, _ := n.read(path)
		if needed, err := Parse(path, text); err == nil {
			paths = append(paths, n.list(filepath.Dir(path), needed.header.needs)...)
		}
		paths = append(paths, filepath.Join(n.source.dir, path))
	}
	return paths
}
