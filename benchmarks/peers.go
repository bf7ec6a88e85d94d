package main

import (
	"bytes"
	"context"
	"embed"
	"fmt"
	"image"
	"os"
	"os/exec"
	"runtime"
	"time"

	"github.com/rcimg/rcimg/imageio"
	"github.com/rcimg/rcimg/internal/bench"
)

//go:embed programs
var programs embed.FS

// unpack writes one of the programs to a file, and returns its path.
func (s *suite) unpack(name string) (string, error) {
	text, err := programs.ReadFile("programs/" + name)
	if err != nil {
		return "", err
	}
	return s.path(name), os.WriteFile(s.path(name), text, 0o600)
}

// output runs a command and returns what it prints.
func output(ctx context.Context, command ...string) (string, error) {
	var stderr bytes.Buffer
	cmd := exec.CommandContext(ctx, command[0], command[1:]...)
	cmd.Stderr = &stderr
	text, err := cmd.Output()
	if err != nil {
		return "", fmt.Errorf("%s: %w: %s", command[0], err, bytes.TrimSpace(stderr.Bytes()))
	}
	return string(text), nil
}

// find returns the first of the programs that succeeds with the given
// arguments. If none does, it says which Debian package to install, and returns "".
func (s *suite) find(ctx context.Context, debian string, candidates []string, args ...string) string {
	for _, program := range candidates {
		if _, err := output(ctx, append([]string{program}, args...)...); err == nil {
			return program
		}
	}
	fmt.Fprintf(s.out, "Skipping what needs %s, which is not installed.\n\n", debian)
	return ""
}

func (s *suite) findMagick(ctx context.Context) string {
	return s.find(ctx, "imagemagick", []string{"magick", "convert-im6", "convert"}, "-version")
}

// build compiles one of this module's commands.
func (s *suite) build(ctx context.Context, name, pkg string) (string, error) {
	if runtime.GOOS == "windows" {
		name += ".exe"
	}
	_, err := output(ctx, "go", "build", "-o", s.path(name), "github.com/rcimg/rcimg/"+pkg)
	return s.path(name), err
}

// timeCommand returns a whole process's best time. One that is slow runs only once.
func (s *suite) timeCommand(ctx context.Context, command []string) (time.Duration, error) {
	work := bench.Work{Run: func() error {
		_, err := output(ctx, command...)
		return err
	}}
	first, err := work.Once(ctx)
	if err != nil || first > 5*s.patience {
		return first, err
	}
	best, err := work.Best(ctx, s.patience)
	return min(first, best), err
}

// picture returns the photograph mirrored into tiles, which keeps its detail at any size.
func (s *suite) picture(ctx context.Context, size image.Point) (*image.NRGBA, error) {
	if s.photo == "" {
		return bench.Scene(size, 1), nil
	}
	photo, err := imageio.ReadFile(ctx, s.photo, imageio.DecodeOptions{})
	if err != nil {
		return nil, err
	}
	mirror := func(i, n int) int { return min(i%(2*n), 2*n-1-i%(2*n)) }
	tile, m := photo.Image.Rect.Size(), image.NewNRGBA(image.Rectangle{Max: size})
	for y := range size.Y {
		for x := range size.X {
			c := photo.Image.NRGBAAt(mirror(x, tile.X), mirror(y, tile.Y))
			c.A = 255
			m.SetNRGBA(x, y, c)
		}
	}
	return m, nil
}

func (s *suite) save(ctx context.Context, m *image.NRGBA, name string) (string, error) {
	_, err := imageio.WriteFile(ctx, s.path(name), &imageio.Picture{Image: m}, imageio.EncodeOptions{})
	return s.path(name), err
}

// agreement holds the first picture that it is shown, and compares the others with it.
type agreement struct {
	margin, tolerance int
	first             *image.NRGBA
}

func (a *agreement) check(ctx context.Context, who, path string) error {
	picture, err := imageio.ReadFile(ctx, path, imageio.DecodeOptions{})
	switch {
	case err != nil:
		return err
	case a.first == nil:
		a.first = picture.Image
	case a.first.Rect != picture.Image.Rect:
		return fmt.Errorf("%s's picture is %v, not %v", who, picture.Image.Rect.Size(), a.first.Rect.Size())
	}
	if d, at := bench.Distance(picture.Image, a.first, a.margin); d > a.tolerance {
		return fmt.Errorf("%s's picture is %d levels from rcimg's at %v", who, d, at)
	}
	return os.Remove(path)
}
