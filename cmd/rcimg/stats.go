package main

import (
	"cmp"
	"fmt"
	"io"
	"slices"
	"strings"
	"time"
)

// measures are what --stats reports.
type measures struct {
	decode, compile, run, encode time.Duration
	engines                      []string
	files                        int
	pixels                       int64 // of the larger of input and output
}

func (m *measures) add(more measures) {
	m.decode += more.decode
	m.compile += more.compile
	m.run += more.run
	m.encode += more.encode
	m.files += more.files
	m.pixels += more.pixels
	for _, name := range more.engines {
		if !slices.Contains(m.engines, name) {
			m.engines = append(m.engines, name)
		}
	}
}

// print writes the measures, with those of loading the kernels added.
func (m measures) print(w io.Writer, loading measures) {
	m.add(loading)
	ms := func(d time.Duration) float64 { return d.Seconds() * 1000 }
	if m.files != 1 {
		fmt.Fprintf(w, "files    %d (the times are sums; files overlap)\n", m.files)
	}
	fmt.Fprintf(w, "decode  %9.2f ms\ncompile %9.2f ms\n", ms(m.decode), ms(m.compile))
	fmt.Fprintf(w, "run     %9.2f ms  (%.1f megapixels/s)\n", ms(m.run), float64(m.pixels)/1e6/max(m.run, 1).Seconds())
	fmt.Fprintf(w, "encode  %9.2f ms\nengine   %s\n", ms(m.encode), cmp.Or(strings.Join(m.engines, ", "), "none"))
}

type stopwatch struct{ last time.Time }

func startStopwatch() *stopwatch { return &stopwatch{time.Now()} }

// lap returns the time since the last call.
func (s *stopwatch) lap() time.Duration {
	before := s.last
	s.last = time.Now()
	return s.last.Sub(before)
}
