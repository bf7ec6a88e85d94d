package main

import (
	"image/png"
	"os"
	"os/exec"
	"path/filepath"
	"regexp"
	"runtime"
	"strings"
	"testing"

	"github.com/disintegration/imaging"
)

// manual runs the examples of one page, in a folder of its own.
type manual struct {
	t    *testing.T
	text string
	path string // the value of PATH
}

func openManual(t *testing.T, name string) manual {
	if runtime.GOOS == "windows" {
		t.Skip("the examples are for a POSIX shell")
	}
	root, err := filepath.Abs("../..")
	must(t, err)
	text, err := os.ReadFile(filepath.Join(root, name))
	must(t, err)
	self, err := os.Executable()
	must(t, err)
	bin := t.TempDir()
	must(t, os.Symlink(self, filepath.Join(bin, "rcimg")))
	t.Chdir(t.TempDir())
	must(t, os.CopyFS("samples", os.DirFS(filepath.Join(root, "samples"))))
	return manual{t, strings.ReplaceAll(string(text), "go run ./cmd/rcimg ", "rcimg "), bin + string(os.PathListSeparator) + os.Getenv("PATH")}
}

func (m manual) command(script string) *exec.Cmd {
	cmd := exec.CommandContext(m.t.Context(), "bash", "-e", "-o", "pipefail", "-c", script)
	cmd.Env = append(os.Environ(), beCommand+"=1", "PATH="+m.path, "PARALLEL_HOME="+m.t.TempDir())
	return cmd
}

func (m manual) shell(script string) string {
	m.t.Helper()
	cmd := m.command(script)
	var stderr strings.Builder
	cmd.Stderr = &stderr
	stdout, err := cmd.Output()
	if err != nil || strings.Contains(stderr.String(), "row order") {
		m.t.Errorf("%s\n%v\n%s", script, err, &stderr)
	}
	return string(stdout)
}

// follow works through the page's code blocks. A kernel is saved under its File
// and tried; of a shell block, the commands that match runnable are run; and a
// text block is what the block before it printed.
func (m manual) follow(runnable func(command string) bool) {
	printed, ran := "", 0
	for _, block := range regexp.MustCompile("(?ms)^```(\\w*)\n(.*?)^```").FindAllStringSubmatch(m.text, -1) {
		switch language, code := block[1], block[2]; language {
		case "rebol":
			name := "kernel.r"
			if file := regexp.MustCompile(`File: %(\S+)`).FindStringSubmatch(code); file != nil {
				name = file[1]
			}
			if put(m.t, name, code); regexp.MustCompile(`(?m)^(pixel|main):`).MatchString(code) {
				m.shell("rcimg render " + name + " tried.png --size 9x9")
				ran++
			}
		case "sh", "bash", "":
			printed = ""
			for _, command := range regexp.MustCompile(`(?m)^(.*[\\|]\n)*.+`).FindAllString(code, -1) {
				if runnable(command) {
					printed += m.shell(command)
					ran++
				}
			}
		case "text":
			if printed != "" && printed != code {
				m.t.Errorf("the page shows\n%s\nbut the command prints\n%s", code, printed)
			}
		}
	}
	if ran == 0 {
		m.t.Error("the page has no examples")
	}
}

func TestTutorial(t *testing.T) {
	m := openManual(t, "docs/tutorial.md")
	m.follow(func(string) bool { return true })
}

// TestRecipes runs the tutorial's table, and holds it to ImageMagick if that is installed.
func TestRecipes(t *testing.T) {
	m := openManual(t, "docs/tutorial.md")
	recipes := regexp.MustCompile("(?m)^\\| ([A-Z].*?) \\| `([^`]+)` \\|.*\\| `([^`]+)` \\|$").FindAllStringSubmatch(m.text, -1)
	if len(recipes) < 10 {
		t.Fatalf("found %d recipes", len(recipes))
	}
	succeed(t, "render", "julia", "a.png", "--size", "48x32")
	succeed(t, "render", "plasma", "b.png", "--size", "48x32")
	mogrify, missing := exec.LookPath("mogrify") // other programs are called convert
	for _, recipe := range recipes[1:] {         // the first row is the heading
		name, fx, formula := recipe[1], recipe[2], recipe[3]
		t.Run(name, func(t *testing.T) {
			ours := succeed(t, "apply", "-e", formula, "a.png", "-", "--with", "b.png").stdout
			if missing != nil || strings.Contains(fx, "rand") {
				t.Skip("it runs; ImageMagick is absent, or has other random numbers")
			}
			if !strings.HasPrefix(fx, "-") {
				fx = "b.png -fx " + shellQuote(fx)
			}
			theirs := m.shell(shellQuote(filepath.Join(filepath.Dir(mogrify), "convert")) + " a.png " + fx + " -depth 8 rgba:-")
			picture, err := png.Decode(strings.NewReader(ours))
			must(t, err)
			for i, level := range imaging.Clone(picture).Pix {
				if i >= len(theirs) || max(level, theirs[i])-min(level, theirs[i]) > 1 {
					t.Fatalf("channel %d of pixel %d differs from ImageMagick's", i%4, i/4)
				}
			}
		})
	}
}

// TestParallelRecipe runs the manual's line on this machine alone: once with a bad file, then again.
func TestParallelRecipe(t *testing.T) {
	if version, _ := exec.Command("parallel", "--version").Output(); !strings.Contains(string(version), "GNU parallel") {
		t.Skip("GNU parallel is not installed")
	}
	m := openManual(t, "docs/command.md")
	line := regexp.MustCompile(`(?s)find photos.*?\{\}`).FindString(m.text)
	must(t, os.Mkdir("photos", 0o777))
	put(t, "hosts", ":\n")
	put(t, "photos/b.jpg", "not a picture")
	succeed(t, "render", "plasma", "photos/it's a.jpg", "--size", "8x8")
	wantText(t, m.shell(line+" || echo failed"), "failed")
	wantFiles(t, "out", "it's a.jpg")
	succeed(t, "render", "plasma", "photos/b.jpg", "--size", "8x8")
	m.shell(line)
	wantFiles(t, "out", "it's a.jpg", "b.jpg")
}

// TestManuals runs the commands that need only a photo, and that end soon.
func TestManuals(t *testing.T) {
	quick := regexp.MustCompile(`^rcimg (apply|render|list|show|new|check|trace|disasm|run|--version)\b`)
	for _, name := range []string{"README.md", "docs/command.md", "docs/formulas.md", "docs/kernels.md"} {
		t.Run(name, func(t *testing.T) {
			m := openManual(t, name)
			must(t, os.Mkdir("photos", 0o777))
			for _, photo := range []string{"photo.jpg", "photo.png", "photos/a.jpg"} {
				succeed(t, "render", "plasma", photo, "--size", "64x48")
			}
			m.follow(func(command string) bool { return quick.MatchString(command) })
		})
	}
}
