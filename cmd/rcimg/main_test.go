package main

import (
	"bytes"
	"image"
	"image/color"
	"image/draw"
	"image/png"
	"io"
	"os"
	"os/exec"
	"slices"
	"strings"
	"testing"
)

const beCommand = "RCIMG_TEST_BE_COMMAND"

// TestMain lets the test binary stand in for the command, where a test needs a process.
func TestMain(m *testing.M) {
	if os.Getenv(beCommand) != "" {
		main()
	}
	os.Exit(m.Run())
}

func rcimgProcess(t *testing.T, args ...string) *exec.Cmd {
	t.Helper()
	self, err := os.Executable()
	must(t, err)
	cmd := exec.CommandContext(t.Context(), self, args...)
	cmd.Env = append(os.Environ(), beCommand+"=1")
	return cmd
}

// outcome is what a command line did.
type outcome struct {
	status         int
	stdout, stderr string
}

func rcimgWith(t *testing.T, stdin io.Reader, args ...string) outcome {
	var stdout, stderr bytes.Buffer
	status := execute(t.Context(), args, stdin, &stdout, &stderr)
	return outcome{status, stdout.String(), stderr.String()}
}

func rcimg(t *testing.T, args ...string) outcome { return rcimgWith(t, strings.NewReader(""), args...) }

func succeed(t *testing.T, args ...string) outcome {
	t.Helper()
	o := rcimg(t, args...)
	if o.status != 0 {
		t.Fatalf("rcimg %q: status %d\n%s", args, o.status, o.stderr)
	}
	return o
}

func must(t *testing.T, err error) {
	t.Helper()
	if err != nil {
		t.Fatal(err)
	}
}

func wantText(t *testing.T, got string, parts ...string) {
	t.Helper()
	for _, part := range parts {
		if !strings.Contains(got, part) {
			t.Errorf("no %q in:\n%s", part, got)
		}
	}
}

const sampleWidth, sampleHeight = 37, 11

func sampleAt(x, y int) color.NRGBA {
	return color.NRGBA{uint8(6 * x), uint8(20 * y), uint8(x + y), 255}
}

// enterScratch moves into a new folder that holds in.png and the given files.
func enterScratch(t *testing.T, files map[string]string) {
	t.Helper()
	t.Chdir(t.TempDir())
	m := image.NewNRGBA(image.Rect(0, 0, sampleWidth, sampleHeight))
	for i := range sampleWidth * sampleHeight {
		m.SetNRGBA(i%sampleWidth, i/sampleWidth, sampleAt(i%sampleWidth, i/sampleWidth))
	}
	var file bytes.Buffer
	must(t, png.Encode(&file, m))
	put(t, "in.png", file.String())
	for name, text := range files {
		put(t, name, text)
	}
}

func put(t *testing.T, name, text string) {
	t.Helper()
	must(t, os.WriteFile(name, []byte(text), 0o666))
}

func contents(t *testing.T, name string) string {
	t.Helper()
	data, err := os.ReadFile(name)
	must(t, err)
	return string(data)
}

func wantFiles(t *testing.T, dir string, want ...string) {
	t.Helper()
	entries, err := os.ReadDir(dir)
	must(t, err)
	var names []string
	for _, entry := range entries {
		names = append(names, entry.Name())
	}
	if slices.Sort(want); !slices.Equal(names, want) {
		t.Errorf("%s holds %q, want %q", dir, names, want)
	}
}

// wantPixels decodes a PNG with the standard library and checks all of it.
func wantPixels(t *testing.T, file string, width, height int, want func(x, y int) color.NRGBA) {
	t.Helper()
	decoded, err := png.Decode(strings.NewReader(file))
	must(t, err)
	m := image.NewNRGBA(image.Rect(0, 0, width, height))
	if decoded.Bounds() != m.Rect {
		t.Fatalf("the picture is %v, want %v", decoded.Bounds(), m.Rect)
	}
	draw.Draw(m, m.Rect, decoded, image.Point{}, draw.Src)
	for i := range width * height {
		if x, y := i%width, i/width; m.NRGBAAt(x, y) != want(x, y) {
			t.Fatalf("pixel %d,%d is %v, want %v", x, y, m.NRGBAAt(x, y), want(x, y))
		}
	}
}

// wantSample checks that a file is in.png with each pixel changed in the given way.
func wantSample(t *testing.T, file string, change func(c *color.NRGBA)) {
	t.Helper()
	wantPixels(t, file, sampleWidth, sampleHeight, func(x, y int) color.NRGBA {
		c := sampleAt(x, y)
		change(&c)
		return c
	})
}

func inverted(c *color.NRGBA) { c.R, c.G, c.B = ^c.R, ^c.G, ^c.B }

func bluer(n uint8) func(*color.NRGBA) { return func(c *color.NRGBA) { c.B += n } }

const blueKernel = `REBOL [Params: [amount: 20 [-255 255] "Added to blue"]]
pixel: rebcode [b] [add.i b amount]
`
