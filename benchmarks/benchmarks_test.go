package main

import (
	"image"
	"strings"
	"testing"

	"github.com/rcimg/rcimg/internal/baseline"
	"github.com/rcimg/rcimg/internal/bench"
	"github.com/rcimg/rcimg/internal/engine"
	"github.com/rcimg/rcimg/kernels"
)

func check(t testing.TB, err error) {
	t.Helper()
	if err != nil {
		t.Fatal(err)
	}
}

// loop times work. Prepare is left out of the time, but shows in a profile.
func loop(b *testing.B, work bench.Work) {
	b.ReportAllocs()
	for b.Loop() {
		if work.Prepare != nil {
			b.StopTimer()
			check(b, work.Prepare())
			b.StartTimer()
		}
		check(b, work.Run())
	}
}

// BenchmarkKernel runs at 12 megapixels, but the interpreter at a hundredth of that:
//
//	go test ./benchmarks -run - -bench 'Kernel/^blur$/(avx2|go)' -cpuprofile cpu.out
func BenchmarkKernel(b *testing.B) {
	full, small := &bench.Session{Src: bench.Scene(image.Pt(4000, 3000), 1)}, &bench.Session{Src: bench.Scene(image.Pt(400, 300), 1)}
	with := bench.Scene(full.Src.Rect.Size(), 2)
	run := func(b *testing.B, s *bench.Session, work bench.Work) {
		loop(b, work)
		b.ReportMetric(float64(len(s.Src.Pix)/4)*float64(b.N)/1e6/b.Elapsed().Seconds(), "MP/s")
	}
	b.Run("copy/go", func(b *testing.B) {
		run(b, full, bench.Infallible(nil, (&baseline.Job{Dst: image.NewNRGBA(with.Rect), Src: with}).Copy))
	})
	for _, source := range kernels.Library() {
		rivals, _ := bench.RivalsOf(source.Name)
		for _, kind := range engine.Available() {
			b.Run(source.Name+"/"+kind.String(), func(b *testing.B) {
				s := full
				if kind == engine.Interp {
					s = small
				}
				work, _, err := s.Work(b.Context(), source, rivals.Set, kind)
				check(b, err)
				if source.Name != "dither" { // the only one that spoils its input
					check(b, work.Prepare())
					work.Prepare = nil
				}
				run(b, s, work)
			})
		}
		b.Run(source.Name+"/go", func(b *testing.B) {
			_, picture, err := full.Work(b.Context(), source, rivals.Set, engine.Auto)
			check(b, err)
			j := &baseline.Job{Dst: picture, Src: full.Src, With: with}
			run(b, full, bench.Infallible(nil, func() { rivals.Go(j) }))
		})
		if rivals.Imaging != nil {
			b.Run(source.Name+"/imaging", func(b *testing.B) {
				run(b, full, bench.Infallible(nil, func() { rivals.Imaging(full.Src, with) }))
			})
		}
	}
}

func BenchmarkNumeric(b *testing.B) {
	for _, n := range bench.Numerics() {
		for _, kind := range engine.Available() {
			b.Run(n.Name+"/"+kind.String(), func(b *testing.B) {
				work, err := n.Work(b.Context(), kind.String())
				check(b, err)
				loop(b, work)
			})
		}
	}
}

func BenchmarkSerial(b *testing.B) {
	for _, p := range serialPrograms() {
		script := func(name, function string, kind engine.Kind) {
			b.Run(p.name+"/"+name, func(b *testing.B) {
				c, err := loadScript(b.Context(), p.name, function, kind)
				check(b, err)
				loop(b, c.Work)
			})
		}
		script("host", "plain", engine.Auto)
		for _, kind := range engine.Available() {
			script(kind.String(), "fast", kind)
		}
		b.Run(p.name+"/go", func(b *testing.B) { loop(b, bench.Infallible(p.prepare, p.run)) })
	}
}

func BenchmarkCompile(b *testing.B) {
	long, err := longKernel()
	check(b, err)
	for _, source := range append(kernels.Library(), long) {
		for _, kind := range nativeEngines() {
			b.Run(source.Name+"/"+kind.String(), func(b *testing.B) {
				for b.Loop() {
					took, err := compileTime(b.Context(), source, kind)
					check(b, err)
					b.ReportMetric(float64(took), "ns/op")
				}
			})
		}
	}
}

func TestSerialProgramsAgreeWithGo(t *testing.T) {
	for _, p := range serialPrograms() {
		_, err := bench.Infallible(p.prepare, p.run).Once(t.Context())
		check(t, err)
		for function, kind := range map[string]engine.Kind{"fast": engine.Auto, "plain": engine.Interp} {
			c, err := loadScript(t.Context(), p.name, function, kind)
			check(t, err)
			_, err = c.Once(t.Context())
			check(t, err)
			race := serialRace{name: p.name, want: p.result()}
			result, err := c.result()
			if race.judge(function, result, err); race.err != nil {
				t.Error(race.err)
			}
		}
	}
}

func TestAbsentPeerIsSkippedWithAMessage(t *testing.T) {
	t.Setenv("PATH", t.TempDir())
	var out strings.Builder
	if found := (&suite{out: &out}).findMagick(t.Context()); found != "" || !strings.Contains(out.String(), "imagemagick, which is not installed") {
		t.Errorf("found %q, and said %q", found, out.String())
	}
}
