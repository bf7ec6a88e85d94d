package main

import (
	"encoding/json"
	"math"
	"strings"
	"testing"

	"github.com/rcimg/rcimg/internal/engine"
	"github.com/rcimg/rcimg/kernels"
)

func quickBench(t *testing.T, args ...string) (report benchReport) {
	t.Helper()
	must(t, json.Unmarshal([]byte(succeed(t, append([]string{"bench", "--json", "--time", "0"}, args...)...).stdout), &report))
	return report
}

func TestBenchCoversTheLibrary(t *testing.T) {
	engines := engine.Available()
	fastest := engines[len(engines)-1].String()
	report := quickBench(t, "--size", "40x30", "--engine", fastest, "--threads", "1")
	if want := len(kernels.Library()) + 11; len(report.Results) != want || report.Threads != 1 {
		t.Errorf("%d results on %d threads, want %d on 1", len(report.Results), report.Threads, want)
	}
	for _, r := range report.Results {
		if e, g := r.Engines[0], r.Rivals[0]; e.Name != fastest || g.Name != "go" || math.Abs(e.Ratios["go"]*g.Rate/e.Rate-1) > 1e-9 {
			t.Errorf("%+v", r)
		}
	}
}

func TestBenchComparesWithGoOnlyTheSameWork(t *testing.T) {
	enterScratch(t, map[string]string{"sepia.r": "pixel: rebcode [r] [set r 0]"})
	for args, rivals := range map[string]int{"blur": 2, "sepia": 1, "sepia.r": 0, "blur --set sigma=1": 0, "blur --edge wrap": 0, "-e 1-r": 0} {
		report := quickBench(t, append(strings.Fields(args), "in.png")...)
		if r := report.Results[0]; len(r.Rivals) != rivals || len(r.Engines) != len(engine.Available()) || report.Width != sampleWidth {
			t.Errorf("%s: %+v", args, report)
		}
	}
	wantText(t, succeed(t, "bench", "blur", "--size", "30x20", "--time", "0").stdout, "30x20", "megapixels/s", "interp", "to imaging")
	wantText(t, succeed(t, "bench", "dot", "--time", "0").stdout, "calls/s", "gonum")
}

func TestBenchErrors(t *testing.T) {
	enterScratch(t, map[string]string{"bad.r": "pixel: rebcode [r x] [div.i r x]"})
	for _, c := range []struct {
		args, want string
		status     int
	}{
		{"blurr", "blur", 1},
		{"blur missing.png", "missing.png", 1},
		{"bad.r in.png", "bad.r:1:", 1},
		{"blur --size 60000x60000", "--max-pixels", 1},
		{"blur in.png out.png", "one IN", 2},
		{"--set sigma=1", "need a KERNEL", 2},
	} {
		o := rcimg(t, strings.Fields("bench "+c.args)...)
		if wantText(t, o.stderr, c.want); o.status != c.status {
			t.Errorf("%s: status %d, want %d", c.args, o.status, c.status)
		}
	}
}
