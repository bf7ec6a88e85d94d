package main

import (
	"bufio"
	"fmt"
	"io"
	"os"
	"runtime"
	"strings"
	"testing"

	"github.com/rcimg/rcimg/internal/engine"
)

// wantFailure runs a command line twice: it must make no out.png, and spare an old one.
func wantFailure(t *testing.T, kernel, line string, status int, start string, parts ...string) {
	t.Helper()
	enterScratch(t, map[string]string{"k.r": kernel, "text.png": "not a picture"})
	put(t, "cut.png", contents(t, "in.png")[:60])
	files := []string{"in.png", "k.r", "text.png", "cut.png"}
	o := rcimg(t, strings.Fields(line)...)
	if o.status != status || o.stdout != "" || !strings.HasPrefix(o.stderr, start) {
		t.Errorf("status %d, stdout %q; want status %d and stderr to start %q:\n%s", o.status, o.stdout, status, start, o.stderr)
	}
	wantText(t, o.stderr, parts...)
	wantFiles(t, ".", files...)

	put(t, "out.png", "old")
	if rcimg(t, strings.Fields(line)...); contents(t, "out.png") != "old" {
		t.Error("the old output changed")
	}
	wantFiles(t, ".", append(files, "out.png")...)
}

func TestKernelErrors(t *testing.T) {
	for name, c := range map[string]struct {
		second string // the kernel's second line
		parts  []string
	}{
		"unknown opcode":   {"pixel: rebcode [r] [‸ad.i r 1]", []string{"ad.i", "add.i"}},
		"missing label":    {"pixel: rebcode [r] [bra ‸nowhere]", []string{"nowhere", "label"}},
		"unset local":      {"pixel: rebcode [r /local t] [add.i r ‸t]", []string{"set it first", "pixel 0,0"}},
		"wrong type":       {"pixel: rebcode [r] [add.d ‸r 0.5]", []string{"to-dec", "pixel 0,0"}},
		"division by zero": {"pixel: rebcode [r x] [sub.i x 30  ‸div.i r x]", []string{"zero", "pixel 30,0"}},
		"index outside":    {"pixel: rebcode [r y] [‸pickz r table y]", []string{"pixel 0,3"}},
		"unclosed block":   {"pixel: rebcode [r] ‸[add.i r 1", []string{"never closed"}},
		"in the body":      {"n: ‸tabel", []string{"tabel", "table"}},
		"pixel's argument": {"pixel: rebcode [‸red] []", []string{"red"}},
		"main's argument":  {"main: func [‸image] []", []string{"main cannot take image"}},
		"no second image":  {"main: func [src ‸src2] []", []string{"--with"}},
		"pixel as func":    {"pixel: func ‸[r] []", []string{"rebcode"}},
		"a file":           {"‸read %in.png", nil},
	} {
		t.Run(name, func(t *testing.T) {
			source := strings.Replace(c.second, "‸", "", 1)
			column := strings.Index(c.second, "‸")
			shown := "\n    " + source + "\n    " + strings.Repeat(" ", column) + "^\n  mend: "
			wantFailure(t, "table: [1 2 3]\n"+source, "apply k.r in.png out.png", 1, fmt.Sprintf("k.r:2:%d: ", column+1), append(c.parts, shown)...)
		})
	}
}

func TestFailures(t *testing.T) {
	for _, c := range []struct {
		line        string
		status      int
		start, part string
	}{
		{"apply k.r in.png out.png --set amont=1", 2, "k.r:1:8: ", "did you mean amount?"},
		{"apply k.r in.png out.png --set amount=256", 2, "k.r:1:17: ", "from -255 to 255"},
		{"apply k.r in.png out.png --set amount=0.5", 2, "k.r:1:17: ", "whole number"},
		{"apply k.r in.png out.png --set amount", 2, "rcimg: ", "name=value"},
		{"apply k.r in.png out.png --then blur --set radius=1", 2, "rcimg: ", "k.amount, blur.sigma"},
		{"apply k.r in.png out.png --then blur --set k.sigma=1", 2, "k.r:1:8: ", "no parameter sigma"},
		{"apply -e r=1 in.png out.png --set k=1", 2, "rcimg: ", "no constant k"},
		{"apply -e r=1+ in.png out.png", 1, "formula:1:5: ", "    r=1+\n        ^\n"},
		{"apply --rpn dup in.png out.png", 1, "formula:1:1: ", "needs 1 value"},
		{"apply -e r=r2 in.png out.png", 1, "formula:1:3: ", "--with"},
		{"apply -e r --rpn r in.png out.png", 2, "rcimg: ", "not both"},
		{"apply k.r --emit", 2, "rcimg: ", "needs a formula"},
		{"apply k.r missing.png out.png", 1, "rcimg: missing.png: ", "file"},
		{"apply k.r text.png out.png", 1, "rcimg: text.png: ", ""},
		{"apply k.r cut.png out.png", 1, "rcimg: cut.png: ", ""},
		{"apply k.r - out.png", 1, "rcimg: stdin: ", ""},
		{"apply k.r in.png out.png --with missing.png", 1, "rcimg: missing.png: ", "file"},
		{"apply k.r in.png nowhere/out.png", 1, "rcimg: nowhere/out.png: ", "create"},
		{"apply blurr in.png out.png", 1, "rcimg: ", "did you mean blur?"},
		{"apply blur.r in.png out.png", 1, "rcimg: blur.r: ", "write blur"},
		{"apply k.r in.png out.png --then missing.r", 1, "rcimg: missing.r: ", "file"},
		{"apply in.png k.r out.png", 2, "rcimg: ", "KERNEL comes first"},
		{"apply resize in.png out.png --size 5x5", 1, "resize.r:", "--set width=5"},
		{"apply k.r in.png out.xyz", 2, "rcimg: out.xyz: ", "png"},
		{"apply k.r in.png .", 2, "rcimg: ", "--out-dir"},
		{"apply k.r in.png in.png out.png", 2, "rcimg: ", "--out-dir"},
		{"apply k.r - out.png --with -", 2, "rcimg: ", "only once"},
		{"apply k.r in.png", 2, "rcimg: ", "rcimg apply --help"},
		{"apply", 2, "rcimg: ", "KERNEL is missing"},
		{"blur in.png out.png", 2, "rcimg: ", "rcimg apply blur IN OUT"},
		{"k.r in.png out.png --set amount=1", 2, "rcimg: ", "rcimg apply k.r IN OUT"},
		{"version", 2, "rcimg: ", "rcimg --version"},
		{"apply k in.png out.png", 1, "rcimg: ", "write k.r"},
		{"apply r=1-r in.png out.png", 2, "rcimg: ", "put -e before"},
		{"apply r*0.5 in.png out.png", 2, "rcimg: ", "put -e before"},
		{"apply k.r in.png out.png --amount 3", 2, "rcimg: ", "--set amount=VALUE"},
		{"apply k.r in.png out.png --qualty 3", 2, "rcimg: ", "did you mean --quality?"},
		{"apply k.r in.png out.png amount=3", 2, "rcimg: ", "--set amount=3"},
		{"render k.r out.png amount=0.5", 2, "rcimg: ", "--set amount=0.5"},
		{"apply k.r in.png -o out.png", 2, "rcimg: ", "OUT needs no flag"},
		{"apply k.r . out.png", 1, "rcimg: . is a folder", "*.jpg"},
		{"aply", 2, "rcimg: ", "apply"},
		{"show", 2, "rcimg: ", "NAME"},
		{"render k.r in.png out.png", 2, "rcimg: ", "rcimg apply"},
		{"render k.r out.png --size 0x5", 2, "rcimg: ", "640x480"},
		{"render k.r out.png --quality 0", 2, "rcimg: ", "1 to 100"},
		{"render k.r out.png --threads -1", 2, "rcimg: ", "--threads"},
		{"render k.r out.png --edge soft", 2, "rcimg: ", "mirror"},
		{"render k.r out.png --engine gpu", 2, "rcimg: ", "interp"},
		{"render k.r out.png --max-memory lots", 2, "rcimg: ", "64MiB"},
		{"render k.r out.png --timeout soon", 2, "rcimg: ", "10s"},
		{"render k.r out.png --colour", 2, "rcimg: ", "--colour"},
	} {
		t.Run(c.line, func(t *testing.T) { wantFailure(t, blueKernel, c.line, c.status, c.start, c.part) })
	}
}

func TestEngineIsADemand(t *testing.T) {
	absent := "neon"
	if runtime.GOARCH == "arm64" {
		absent = "avx2"
	}
	wantFailure(t, blueKernel, "render k.r out.png --engine "+absent, 1, "rcimg: ", absent)
}

func TestLimits(t *testing.T) {
	const (
		endlessPixel = "pixel: rebcode [r] [until [add.i r 0  eq.i r -1]]"
		endlessMain  = "main: func [src] [forever []]"
	)
	for _, c := range []struct{ kernel, line, flag string }{
		{endlessPixel, "apply k.r in.png out.png --timeout 30ms", "--timeout"},
		{endlessMain, "apply k.r in.png out.png --timeout 0.03", "--timeout"},
		{"forever []", "apply k.r in.png out.png --timeout 30ms", "--timeout"},
		{blueKernel, "apply k.r in.png out.png --timeout 1ns", "--timeout"},
		{endlessPixel, "apply k.r in.png out.png --max-steps 1e4", "--max-steps"},
		{endlessMain, "apply k.r in.png out.png --max-steps 10,000", "--max-steps"},
		{"main: does [make image! 9000x9000]", "render k.r out.png --size 1x1 --max-memory 64MiB", "--max-memory"},
		{blueKernel, "render k.r out.png --size 9000x9000 --max-memory 64MiB", "--max-memory"},
		{blueKernel, "render k.r out.png --size 99999x99999", "--max-pixels"},
		{blueKernel, "apply k.r in.png out.png --max-pixels 400", "--max-pixels"},
	} {
		t.Run(c.line, func(t *testing.T) { wantFailure(t, c.kernel, c.line, 1, "", c.flag) })
	}
}

func TestLimitsStopEveryEngine(t *testing.T) {
	for _, kind := range engine.Available() {
		for flag, limit := range map[string]string{"--timeout": "30ms", "--max-steps": "1000"} {
			t.Run(kind.String()+flag, func(t *testing.T) {
				wantFailure(t, "pixel: rebcode [r] [until [eq.i r -1]]", fmt.Sprintf("apply k.r in.png out.png --engine %v %s %s", kind, flag, limit), 1, "", flag)
			})
		}
	}
}

func TestTimeoutEndsAWaitForStdin(t *testing.T) {
	silent, writer := io.Pipe()
	defer writer.Close()
	o := rcimgWith(t, silent, "apply", "invert", "-", "-", "--timeout", "30ms")
	if o.status != 1 {
		t.Errorf("%+v", o)
	}
	wantText(t, o.stderr, "--timeout")
}

func TestInterrupt(t *testing.T) {
	if runtime.GOOS == "windows" {
		t.Skip("a process cannot be sent Ctrl-C")
	}
	enterScratch(t, map[string]string{"k.r": `main: does [print "running" forever []]`, "out.png": "old"})
	process := rcimgProcess(t, "apply", "k.r", "in.png", "out.png")
	stdout, err := process.StdoutPipe()
	must(t, err)
	must(t, process.Start())
	_, err = bufio.NewReader(stdout).ReadString('\n')
	must(t, err)
	must(t, process.Process.Signal(os.Interrupt))
	if process.Wait(); process.ProcessState.ExitCode() != 130 || contents(t, "out.png") != "old" {
		t.Errorf("%v, and out.png is %.10q", process.ProcessState, contents(t, "out.png"))
	}
	wantFiles(t, ".", "in.png", "k.r", "out.png")
}

func TestFullDisk(t *testing.T) {
	if runtime.GOOS != "linux" {
		t.Skip("there is no /dev/full")
	}
	o := rcimg(t, "render", "plasma", "/dev/full", "--format", "png", "--size", "64x64")
	if o.status != 1 {
		t.Errorf("%+v", o)
	}
	wantText(t, o.stderr, "/dev/full", "no space")

	// A limit on a file's size makes a write fail half way, as a full disk does.
	m := openManual(t, "docs/command.md")
	put(t, "out.png", "old")
	wantText(t, m.shell("ulimit -f 1; rcimg render plasma out.png --size 64x64 2>&1 || echo status $?"), "out.png: file too large", "status 1")
	if wantFiles(t, ".", "out.png", "samples"); contents(t, "out.png") != "old" {
		t.Error("the old output changed")
	}
}
