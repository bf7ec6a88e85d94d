package main

import (
	"bufio"
	"fmt"
	"io"
	"os"
	"os/exec"
	"runtime"
	"strings"
	"testing"
)

func TestBatch(t *testing.T) {
	// If a picture saw another's count, it would be bluer.
	enterScratch(t, map[string]string{"bad.png": "not a picture", "k.r": `
		print "body"
		counts: [0]
		add-count: rebcode [b /local n] [pickz n counts 0  add.i b n]
		main: func [src] [
			poke counts 1 counts/1 + 5
			print src/size
			map-pixels :add-count src
		]`})
	args, outputs, printed := []string{"apply", "k.r", "--out-dir", "new/out", "bad.png"}, []string{}, "body\n"
	for i := range 12 {
		name := fmt.Sprintf("it's %d.png", i)
		if put(t, name, contents(t, "in.png")); i%2 == 1 {
			succeed(t, "render", "plasma", name, "--size", fmt.Sprintf("%dx1", i))
			printed += fmt.Sprintf("%dx1\n", i)
		} else {
			printed += "37x11\n"
		}
		args, outputs = append(args, name), append(outputs, name)
	}
	o := rcimg(t, append(args, "missing.png", "--threads", "4")...)
	if o.status != 1 || o.stdout != printed || strings.Count(o.stderr, "\n") != 3 {
		t.Errorf("%+v", o)
	}
	wantText(t, o.stderr, "rcimg: bad.png: ", "rcimg: missing.png: ", "2 of 14 files failed")
	for i := 0; i < 12; i += 2 {
		wantSample(t, contents(t, "new/out/"+outputs[i]), bluer(5))
	}
	wantFiles(t, "new/out", outputs...)
}

func TestBatchNames(t *testing.T) {
	enterScratch(t, map[string]string{"grey.pgm": "P2 1 1 255 7\n"})
	succeed(t, "apply", "invert", "in.png", "a.JPEG")
	wantText(t, succeed(t, "apply", "invert", "in.png", "a.JPEG", "grey.pgm", "--out-dir", "same", "--stats").stderr, "files    3")
	wantFiles(t, "same", "in.png", "a.JPEG", "grey.png")
	succeed(t, "apply", "invert", "in.png", "a.JPEG", "--out-dir", "jpeg", "--format", "jpg")
	wantFiles(t, "jpeg", "in.jpg", "a.JPEG")
}

func TestBatchRefusesSharedOutputs(t *testing.T) {
	enterScratch(t, nil)
	must(t, os.Mkdir("sub", 0o777))
	for _, line := range []string{"in.png sub/in.png", "in.png in.jpg --format png"} {
		o := rcimg(t, strings.Fields("apply invert --out-dir out "+line)...)
		if o.status != 2 {
			t.Errorf("%+v", o)
		}
		wantText(t, o.stderr, "would both be written")
		wantFiles(t, ".", "in.png", "sub")
	}
}

func TestBatchTimesEachFile(t *testing.T) {
	enterScratch(t, map[string]string{"k.r": "main: func [width] [if width = 1 [forever []]]"})
	succeed(t, "render", "plasma", "slow.png", "--size", "1x1")
	o := rcimg(t, "apply", "k.r", "slow.png", "in.png", "--out-dir", "out", "--timeout", "500ms", "--threads", "1")
	wantText(t, o.stderr, "--timeout", "slow.png", "1 of 2")
	wantFiles(t, "out", "in.png")
}

// TestProgressBar has util-linux's script stand in for a terminal.
func TestProgressBar(t *testing.T) {
	if _, err := exec.LookPath("script"); err != nil || runtime.GOOS != "linux" {
		t.Skip("script is not installed")
	}
	m := openManual(t, "docs/command.md")
	put(t, "k.r", "pixel: rebcode [y] [until [lt.i y 60]]")
	succeed(t, "render", "plasma", "a.png", "--size", "1x1")
	succeed(t, "render", "plasma", "b.png", "--size", "1x64")
	for line, bar := range map[string]string{"apply k.r a.png b.png --out-dir out": "(1/2)", "render k.r out.png --size 1x64": "/64)"} {
		terminal := m.command("exec script -qc 'exec rcimg " + line + " --timeout 1m' /dev/null")
		keys, err := terminal.StdinPipe()
		must(t, err)
		screen, err := terminal.StdoutPipe()
		must(t, err)
		must(t, terminal.Start())
		shown := ""
		for lines := bufio.NewReader(screen); err == nil && !strings.Contains(shown, bar); {
			shown, err = lines.ReadString('\r')
		}
		wantText(t, shown, bar)
		io.WriteString(keys, "\x03")
		io.Copy(io.Discard, screen)
		terminal.Wait()
		if piped := m.shell("rcimg " + line + " --timeout 600ms 2>&1 || true"); strings.Contains(piped, "%") {
			t.Errorf("a pipe got %q", piped)
		}
	}
}
