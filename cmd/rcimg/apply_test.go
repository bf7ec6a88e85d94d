package main

import (
	"image/color"
	"image/jpeg"
	"os"
	"os/exec"
	"path/filepath"
	"regexp"
	"runtime"
	"strings"
	"testing"
)

func TestApply(t *testing.T) {
	enterScratch(t, map[string]string{"blue.r": blueKernel, "more.r": blueKernel})
	for line, change := range map[string]func(*color.NRGBA){
		"invert":                               inverted,
		"blue.r":                               bluer(20),
		"blue.r --set AMOUNT=1 --set amount=7": bluer(7),
		"blue.r --engine interp --threads 1":   bluer(20),
		"blue.r --then more.r --set amount=3":  bluer(6),
		"blue.r --then more.r --set more.amount=1 --set amount=3": bluer(4),
		"invert --then invert --then blue.r":                      bluer(20),
		"-e b+=k/255 --set k=9":                                   bluer(9),
		"-e b+=k/255 --set k=9 --then blue.r --set amount=1":      bluer(10),
		"-e r=b2 --with in.png":                                   func(c *color.NRGBA) { c.R = c.B },
		"-e r=r(99,0) --edge transparent":                         func(c *color.NRGBA) { c.R = 0 },
		"--rpn g":                                                 func(c *color.NRGBA) { c.R, c.B = c.G, c.G },
	} {
		t.Run(line, func(t *testing.T) {
			if o := succeed(t, strings.Fields("apply "+line+" in.png out.png")...); o.stdout+o.stderr != "" {
				t.Errorf("printed %+v", o)
			}
			wantSample(t, contents(t, "out.png"), change)
		})
	}
}

func TestSize(t *testing.T) {
	enterScratch(t, map[string]string{"k.r": "pixel: rebcode [r g x height] [add.i r x  add.i g height]"})
	succeed(t, "render", "k.r", "out.png", "--size", "9x4")
	wantPixels(t, contents(t, "out.png"), 9, 4, func(x, _ int) color.NRGBA { return color.NRGBA{uint8(x), 4, 0, 255} })
	succeed(t, "apply", "-e", "r=r", "in.png", "out.png", "--size", "40x3")
	wantPixels(t, contents(t, "out.png"), 40, 3, func(x, y int) color.NRGBA { return sampleAt(min(x, sampleWidth-1), y) })
}

func TestSeed(t *testing.T) {
	picture := func(flags ...string) string {
		return succeed(t, append([]string{"render", "-e", "random()", "-", "--size", "50x50"}, flags...)...).stdout
	}
	if first := picture(); first != picture("--seed", "0", "--threads", "1", "--engine", "interp") || first == picture("--seed", "1") {
		t.Error("the picture must follow the seed, and nothing else")
	}
}

func TestPipes(t *testing.T) {
	enterScratch(t, map[string]string{"loud.r": blueKernel + `print "hello"`})
	pam := succeed(t, "apply", "invert", "in.png", "-", "--format", "pam").stdout
	if !strings.HasPrefix(pam, "P7\n") {
		t.Fatalf("not a PAM file: %.20q", pam)
	}
	wantSample(t, rcimgWith(t, strings.NewReader(pam), "apply", "invert", "-", "-").stdout, func(*color.NRGBA) {})
	wantSample(t, rcimgWith(t, strings.NewReader(blueKernel), "apply", "-", "in.png", "-").stdout, bluer(20))

	o := succeed(t, "apply", "loud.r", "in.png", "-")
	wantSample(t, o.stdout, bluer(20))
	if toFile := succeed(t, "apply", "loud.r", "in.png", "out.png"); o.stderr != "hello\n" || toFile.stdout != "hello\n" {
		t.Errorf("print gave %q beside a picture, and %+v otherwise", o.stderr, toFile)
	}
}

func TestInPlaceKeepsPermissions(t *testing.T) {
	enterScratch(t, nil)
	must(t, os.Chmod("in.png", 0o640))
	succeed(t, "apply", "invert", "in.png", "in.png")
	wantSample(t, contents(t, "in.png"), inverted)
	wantFiles(t, ".", "in.png")
	if info, _ := os.Stat("in.png"); runtime.GOOS != "windows" && info.Mode().Perm() != 0o640 {
		t.Errorf("mode %v", info.Mode())
	}
}

func TestFormatAndQuality(t *testing.T) {
	enterScratch(t, nil)
	succeed(t, "apply", "invert", "in.png", "good.JPG")
	succeed(t, "apply", "invert", "in.png", "poor.dat", "--format", "jpeg", "--quality", "5")
	good, poor := contents(t, "good.JPG"), contents(t, "poor.dat")
	for _, file := range []string{good, poor} {
		_, err := jpeg.Decode(strings.NewReader(file))
		must(t, err)
	}
	if len(poor) >= len(good) {
		t.Errorf("quality 5 took %d bytes, and 90 took %d", len(poor), len(good))
	}
}

func TestNoticesAndStats(t *testing.T) {
	enterScratch(t, map[string]string{"k.r": "n: 0\npixel: rebcode [a] [add.i n 1  set a 100]"})
	o := succeed(t, "apply", "k.r", "in.png", "out.jpg")
	if !regexp.MustCompile(`^k.r:2:21: .*row order.*add n to /local.*\nrcimg: out.jpg: .*\n$`).MatchString(o.stderr) {
		t.Errorf("want a line on row order and one on alpha:\n%s", o.stderr)
	}
	o = succeed(t, "apply", "k.r", "in.png", "out.jpg", "--quiet", "--stats", "--engine", "interp")
	if !regexp.MustCompile(`^decode .* ms\ncompile .* ms\nrun .*\nencode .* ms\nengine +interp\n$`).MatchString(o.stderr) || o.stdout != "" {
		t.Errorf("%+v", o)
	}
}

func TestEmit(t *testing.T) {
	enterScratch(t, nil)
	put(t, "k.r", succeed(t, "apply", "-e", "b += k / 255", "--set", "k=5", "--emit").stdout)
	wantSample(t, succeed(t, "apply", "k.r", "in.png", "-").stdout, bluer(5))
	wantSample(t, succeed(t, "apply", "k.r", "in.png", "-", "--set", "k=8").stdout, bluer(8))
}

func TestLibraryCommands(t *testing.T) {
	enterScratch(t, map[string]string{"blue.r": blueKernel})
	wantText(t, succeed(t, "list").stdout, "blur", "sigma=3.0", "mandelbrot")
	wantText(t, succeed(t, "list", "blue.r").stdout, "--set amount=20", "from -255 to 255", "Added to blue")
	put(t, "mine.r", succeed(t, "show", "invert").stdout)
	wantSample(t, succeed(t, "apply", "mine.r", "in.png", "-").stdout, inverted)
	wantText(t, succeed(t, "--version").stdout, "rcimg ", "engines: interp")
	wantText(t, succeed(t, "help", "formulas").stdout, "smoothstep")
	wantText(t, succeed(t, "help", "opcodes").stdout, "pick.xy v image x y")
	wantText(t, succeed(t, "__complete", "apply", "").stdout, "sepia\t")
}

func TestNew(t *testing.T) {
	enterScratch(t, map[string]string{"mine.r": "precious"})
	succeed(t, "new", "k.r")
	o := succeed(t, "apply", "k.r", "in.png", "-", "--set", "warmth=0", "--set", "light=0")
	wantSample(t, o.stdout, func(*color.NRGBA) {})
	if o.stderr != "" {
		t.Error(o.stderr)
	}
	if o := rcimg(t, "new", "mine.r"); o.status != 1 || contents(t, "mine.r") != "precious" {
		t.Errorf("%+v", o)
	}
}

// BenchmarkStartUp is the whole process on a tiny picture.
func BenchmarkStartUp(b *testing.B) {
	program, picture := filepath.Join(b.TempDir(), "rcimg.exe"), filepath.Join(b.TempDir(), "tiny.png")
	run := func(name string, args ...string) {
		if out, err := exec.Command(name, args...).CombinedOutput(); err != nil {
			b.Fatalf("%v\n%s", err, out)
		}
	}
	run("go", "build", "-o", program, ".")
	run(program, "render", "plasma", picture, "--size", "16x16")
	for b.Loop() {
		run(program, "apply", "invert", picture, "-")
	}
}
