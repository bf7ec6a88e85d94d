package main

import (
	"regexp"
	"slices"
	"strconv"
	"strings"
	"testing"

	"github.com/rcimg/rcimg/internal/engine"
	"github.com/rcimg/rcimg/kernels"
)

func bestEngine() engine.Kind { return slices.Max(engine.Available()) }

// TestCheckFinds gives check kernels whose lines are marked with what it must say of them.
func TestCheckFinds(t *testing.T) {
	for name, kernel := range map[string]string{
		"assembly": `helper: rebcode [v] [
				addd.i v 1                ; unknown opcode addd.i
				add.i v 1.5  mul.i v 2    ; add.i needs an integer
				ift [
					blend v v [v]         ; unknown opcode blend
					bra away              ; no label away
				]
				sub.i v                   ; sub.i is missing an operand
			]
			other: rebcode [] [bra 7]     ; offset 7 is not
			pixel: rebcode [r] [apply r helper [r]]`,
		"types": `pixel: rebcode [r g b /local t u] [
				add.i r t                 ; add.i needs an integer, but t is none
				sub.i r t
				add.d g 1.0               ; add.d needs a decimal, but g is an integer
				mul.d g 2.0
				set u gain                ; gain has no value
				add.i b u
				eq.i b 12
				ift [sqrt b]              ; sqrt needs a decimal
			]`,
		"assembly and types": `unused: rebcode [] [nop]   ; unknown opcode nop
			pixel: rebcode [r] [sin r]    ; sin needs a decimal`,
		"a pass": `one: rebcode [r] [add.i r late]
			two: rebcode [r] [cos r]      ; cos needs a decimal
			main: func [src] [late: 1  map-pixels :two map-pixels :one src]`,
		"body": `table: rebcode [] [oops]     ; unknown opcode oops
			n: 1 / 0                      ; divi
			pixel: rebcode [r] [add.i r n]`,
		"called in the body": `table: rebcode [] [oops]   ; unknown opcode oops
			n: 1 + attempt [table]
			pixel: rebcode [r] [add.i r n]`,
		"trial":  `pixel: rebcode [r g] [div.i r g]   ; division by zero: g is 0 (on a trial picture of 64x64), at pixel 0,0`,
		"syntax": `pixel: rebcode [r] [add.i r 1      ; `,
		"warnings": `pixel: rebcode [r /local
				spare                     ; warning: the local spare is never used
			] [
				label top
				label top                 ; warning: the label top is defined twice
			]`,
		"not mapped in the trial": `wide: rebcode [r] [sin r]   ; warning: sin needs a decimal
			main: func [src width] [if width > 999 [map-pixels :wide src]]`,
		"endless": `pixel: rebcode [r] [until [eq.i r -1]]   ; warning: the trial run was still here`,
	} {
		t.Run(name, func(t *testing.T) {
			t.Parallel()
			o := rcimgWith(t, strings.NewReader(kernel), "check", "-")
			found := regexp.MustCompile(`(?m)^stdin:(\d+):\d+: (.*)`).FindAllStringSubmatch(o.stderr, -1)
			marks, status := 0, 0
			for i, line := range strings.Split(kernel, "\n") {
				if _, mark, ok := strings.Cut(line, "; "); ok {
					if marks++; !strings.HasPrefix(mark, "warning") {
						status = 1
					}
					if !slices.ContainsFunc(found, func(f []string) bool { return f[1] == strconv.Itoa(i+1) && strings.Contains(f[2], mark) }) {
						t.Errorf("line %d lacks %q", i+1, mark)
					}
				}
			}
			if t.Failed() || len(found) != marks || o.status != status {
				t.Errorf("status %d:\n%s", o.status, o.stderr)
			}
		})
	}
}

func TestCheckNamesEngines(t *testing.T) {
	enterScratch(t, map[string]string{"k.r": `twice: rebcode [v] [mul.i v 2  return v]
fast: rebcode [r] [apply r twice [r]]
slow: rebcode [r g] [set tmp r  set r g  set g tmp]
count: rebcode [n] [loop n [print n]]
main: func [src] [count 1  map-pixels :slow map-pixels :fast src]`})
	best, serial := bestEngine().String(), min(bestEngine(), engine.Scalar).String()
	o := succeed(t, "check", "k.r")
	wantText(t, o.stdout, "twice  "+best+", as part of fast\n", "fast   "+best+", ", "slow   "+serial+", in row order on one core\n    k.r:3:22: set writes the global tmp",
		"add tmp to /local", "count  "+serial, "k.r:4:29: print runs in the interpreter", "main   ordinary Rebol")
	wantText(t, o.stderr, "0 errors, 0 warnings")
	wantText(t, succeed(t, "check", "k.r", "in.png", "--engine", "interp").stdout, "fast   interp, one pixel at a time on all cores")
	wantText(t, succeed(t, "check", "-e", "r = r2").stdout, "pixel  "+best)
}

// TestCheckLibrary also holds check to the engine that a run really uses.
func TestCheckLibrary(t *testing.T) {
	enterScratch(t, nil)
	for _, source := range kernels.Library() {
		o := succeed(t, "check", source.Name)
		if o.stderr != "0 errors, 0 warnings\n" || strings.Contains(o.stdout, "row order") {
			t.Errorf("%s:\n%s%s", source.Name, o.stdout, o.stderr)
		}
		if best := bestEngine(); best > engine.Scalar {
			stats := succeed(t, "apply", source.Name, "in.png", "out.pam", "--with", "in.png", "--stats").stderr
			if strings.Contains(stats, best.String()) != strings.Contains(o.stdout, best.String()) {
				t.Errorf("%s: check says\n%sbut a run says\n%s", source.Name, o.stdout, stats)
			}
		}
	}
}
