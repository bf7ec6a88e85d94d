package main

import (
	"encoding/json"
	"math"
	"strings"
	"testing"

	"github.com/rcimg/rcimg/internal/verify"
	"github.com/rcimg/rcimg/rebcode"
)

func TestVerifyRunsOnEveryEngine(t *testing.T) {
	var rows []struct {
		Case, Engine string
		OK           bool
	}
	must(t, json.Unmarshal([]byte(succeed(t, "verify", "--json", "--points", "5").stdout), &rows))
	passed := map[string]bool{}
	for _, r := range rows {
		passed[r.Case+" "+r.Engine] = r.OK
	}
	for _, engine := range rebcode.Engines() {
		if !passed["fft "+engine] || !passed["sin "+engine] {
			t.Errorf("%s has no passing rows for fft and sin", engine)
		}
	}
}

func TestVerifyFailsOnAMiss(t *testing.T) {
	rows := []verify.Row{{Case: "cos", Worst: 1, Bound: 1}, {Case: "sin", Worst: math.Inf(1), Bound: 1, Detail: "v = 2"}}
	for asJSON, want := range map[bool]string{false: "MISS v = 2", true: `"worst": null`} {
		var out strings.Builder
		if err := reportChecks(&out, rows, asJSON); err == nil || !strings.Contains(err.Error(), "1 of 2") {
			t.Errorf("got %v, want one miss", err)
		}
		wantText(t, out.String(), want)
	}
}
