package main

import (
	"fmt"
	"image/color"
	"image/png"
	"strings"
	"testing"

	"github.com/rcimg/rcimg/kernels"
)

func TestTrace(t *testing.T) {
	enterScratch(t, map[string]string{
		"half.r": "half: rebcode [v] [\nasr v 1  return v]",
		"k.r": `REBOL [Needs: [%half.r] Params: [gain: 3]]
pixel: rebcode [r g src x /local i p] [
    mul.i r gain
    gt.i r 40
    either [apply g half [g]] [set g 0]
    repeat i 2 [add.i r i]
    pick.xy p src x 0
]`})
	const want = `pixel at 5,2 with r: 30  g: 40  src: image 37x11  x: 5
line  T  instruction               changed
   3  -  mul.i r gain              r: 90
   4  T  gt.i r 40
   5  T  either
   5  T  apply g half [g]
in half.r
   2  -    asr v 1                 v: 20
   2  -    return v
in k.r
   5  T  apply g half [g]          g: 20
   6  T  repeat i                  i: 1
   6  T  add.i r i                 r: 91
   6  T  repeat i                  i: 2
   6  T  add.i r i                 r: 93
   7  T  pick.xy p src x 0         p: -14811131 (#FF1E0005)
result  r 93  g 20  b 7  a 255
`
	if got := succeed(t, "trace", "k.r", "in.png", "--at", "5,2").stdout; got != want {
		t.Errorf("got\n%swant\n%s", got, want)
	}
	wantText(t, succeed(t, "trace", "k.r", "in.png", "--at", "5,2", "--lines", "2").stdout, "gt.i r 40\n... and 10 more instructions", "result  r 93")
	wantText(t, succeed(t, "trace", "-e", "x / 255", "--at", "1000,700").stdout, "result  r 255  g 255  b 255  a 255")
}

// TestTraceLeavesStateAlone follows passes that count their pixels in a global.
func TestTraceLeavesStateAlone(t *testing.T) {
	enterScratch(t, map[string]string{"k.r": `n: 0
count: rebcode [r] [add.i n 1  set r n  and r 255  print n]
main: func [src] [map-pixels/size :count src 2x2  map-pixels :count map-pixels :count src]`})
	const first, second = 4 + 2*sampleWidth + 6, 4 + sampleWidth*sampleHeight + 2*sampleWidth + 6
	wantText(t, succeed(t, "trace", "k.r", "in.png", "--at", "5,2").stdout, "pass 1, count, makes 2x2 pixels",
		fmt.Sprintf("n: %d\n", first), fmt.Sprintf("\n%d\n", first), "pass 3, count, at 5,2", fmt.Sprintf("n: %d\n", second), fmt.Sprintf("output  r %d  g 40", second&255))
}

func TestTraceFailures(t *testing.T) {
	enterScratch(t, map[string]string{
		"endless.r": "pixel: rebcode [r] [until [eq.i r -1]]",
		"zero.r":    "pixel: rebcode [r x] [sub.i x 5  div.i r x]",
		"passes.r":  "f: rebcode [r] [add.i r 1]  main: func [src] [loop 30 [src: map-pixels :f src]]",
	})
	wantText(t, succeed(t, "trace", "passes.r", "in.png", "--at", "0,0").stdout, "and 14 more passes", "output  r 30")
	for _, c := range []struct {
		args           string
		status         int
		stdout, stderr string
	}{
		{"endless.r in.png --at 0,0", 1, "more instructions", "endless.r:1:"},
		{"zero.r in.png --at 5,1", 1, "x: 0", "division by zero: x is 0, at pixel 5,1"},
		{"zero.r in.png --at 37,0", 1, "", "outside the 37x11 picture"},
		{"blur in.png --at 0,11", 1, "", "outside the 37x11 picture"},
		{"zero.r in.png", 2, "", "--at is missing"},
		{"zero.r in.png --at -1,2", 2, "", "such as 10,20"},
		{"zero.r in.png out.png --at 1,2", 2, "", "writes no file"},
	} {
		o := rcimg(t, append([]string{"trace"}, strings.Fields(c.args)...)...)
		if o.status != c.status || strings.Count(o.stdout, "\n") > 510 {
			t.Errorf("%s: status %d and %d bytes", c.args, o.status, len(o.stdout))
		}
		wantText(t, o.stdout, c.stdout)
		wantText(t, o.stderr, c.stderr)
	}
}

func TestTraceAgreesWithApply(t *testing.T) {
	enterScratch(t, map[string]string{"random.r": "pixel: rebcode [r g] [set r 256  randz r  set g 256  randz g]"})
	names := []string{"random.r"}
	for _, source := range kernels.Library() {
		names = append(names, source.Name)
	}
	for _, name := range names {
		m, err := png.Decode(strings.NewReader(succeed(t, "apply", name, "in.png", "-", "--with", "in.png", "--seed", "7").stdout))
		must(t, err)
		c := color.NRGBAModel.Convert(m.At(3, 2)).(color.NRGBA)
		got := succeed(t, "trace", name, "in.png", "--at", "3,2", "--with", "in.png", "--seed", "7", "--lines", "5").stdout
		if want := fmt.Sprintf("  r %d  g %d  b %d  a %d\n", c.R, c.G, c.B, c.A); !strings.HasSuffix(got, want) {
			t.Errorf("%s: want%sgot\n%s", name, want, got)
		}
	}
}
