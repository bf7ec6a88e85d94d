package main

import (
	"context"
	"fmt"
	"image"
	"os"
	"strconv"
	"strings"
	"time"

	"github.com/rcimg/rcimg/internal/bench"
)

// blurrer is a program that blurs a file with sigma 3, and writes JPEG at quality 90.
type blurrer struct {
	name    string
	command func(in, out string) []string
}

func (s *suite) blurrers(ctx context.Context) ([]blurrer, error) {
	rcimg, err := s.build(ctx, "rcimg", "cmd/rcimg")
	if err != nil {
		return nil, err
	}
	plain, err := s.build(ctx, "plainblur", "benchmarks/plainblur")
	if err != nil {
		return nil, err
	}
	all := []blurrer{
		{"rcimg", func(in, out string) []string { return []string{rcimg, "apply", "blur", in, out, "--set", "sigma=3"} }},
		{"imaging", func(in, out string) []string { return []string{plain, in, out} }},
	}
	if vips := s.find(ctx, "libvips-tools", []string{"vips"}, "--version"); vips != "" {
		// As people run it: its mask stops at 0.2 of the peak, about 1.8 sigma, where the others reach 3.
		all = append(all, blurrer{"vips", func(in, out string) []string {
			if strings.HasSuffix(out, ".jpg") {
				out += "[Q=90,subsample-mode=on]"
			}
			return []string{vips, "gaussblur", in, out, "3"}
		}})
	}
	if magick := s.findMagick(ctx); magick != "" {
		all = append(all, blurrer{"ImageMagick", func(in, out string) []string {
			if strings.HasSuffix(out, ".jpg") {
				return []string{magick, in, "-blur", "9x3", "-quality", "90", "-sampling-factor", "2x2", out}
			}
			return []string{magick, in, "-blur", "9x3", out}
		}})
	}
	return all, nil
}

func (s *suite) files(ctx context.Context) error {
	all, err := s.blurrers(ctx)
	if err != nil {
		return err
	}
	// Go's own report of a child's peak would include this process's.
	gnuTime := s.find(ctx, "time", []string{"time", "gtime"}, "-f", "%M", "go", "version")
	sizes := []image.Point{{4000, 3000}, {12_000, 10_000}}
	if s.size != (image.Point{}) {
		sizes = []image.Point{s.size}
	}
	for _, size := range sizes {
		m, err := s.picture(ctx, size)
		if err != nil {
			return err
		}
		for _, extension := range []string{".png", ".jpg"} {
			if err := s.blurFile(ctx, all, gnuTime, m, extension); err != nil {
				return err
			}
		}
	}
	return nil
}

// process is what one program's blur took.
type process struct {
	took       time.Duration
	file, peak int64 // bytes
}

func (s *suite) blurFile(ctx context.Context, all []blurrer, gnuTime string, m *image.NRGBA, extension string) error {
	in, err := s.save(ctx, m, "in"+extension)
	if err != nil {
		return err
	}
	out, same := s.path("out"+extension), agreement{margin: 9, tolerance: 24} // vips' short mask, and JPEG
	results := map[string]process{}
	for _, b := range all {
		p, err := s.measure(ctx, b.command(in, out), gnuTime, out)
		if err == nil {
			err = same.check(ctx, b.name, out)
		} else if b.name != "rcimg" && ctx.Err() == nil { // Debian limits ImageMagick's memory
			reason, _, _ := strings.Cut(err.Error(), "\n")
			fmt.Fprintf(s.out, "Skipping %s, which failed: %s\n\n", b.name, reason)
			continue
		}
		if err != nil {
			return err
		}
		results[b.name] = p
	}
	pixels := int64(len(m.Pix) / 4)
	rows := [][]string{{"Program", "ms", "Time / vips'", "ns a pixel", "File, MB", "File / imaging's", "Peak, MiB", "Peak / decoded"}}
	for _, b := range all {
		if p, ok := results[b.name]; ok {
			rows = append(rows, []string{b.name, milliseconds(p.took), ratio(p.took, results["vips"].took), ratio(p.took.Nanoseconds(), pixels),
				bench.Number(float64(p.file) / 1e6), ratio(p.file, results["imaging"].file), ratio(p.peak, 1<<20), ratio(p.peak, 4*pixels)})
		}
	}
	return s.print(fmt.Sprintf("Blur with sigma 3, %s to %[1]s, %dx%d, whole process:", extension, m.Rect.Dx(), m.Rect.Dy()), rows)
}

func (s *suite) measure(ctx context.Context, command []string, gnuTime, out string) (p process, err error) {
	if gnuTime != "" {
		command = append([]string{gnuTime, "-f", "%M", "-o", s.path("peak")}, command...)
	}
	if p.took, err = s.timeCommand(ctx, command); err != nil {
		return p, err
	}
	info, err := os.Stat(out)
	if err != nil {
		return p, err
	}
	if p.file = info.Size(); gnuTime == "" {
		return p, nil
	}
	text, err := os.ReadFile(s.path("peak"))
	if err != nil {
		return p, err
	}
	kibibytes, err := strconv.ParseInt(strings.TrimSpace(string(text)), 10, 64)
	p.peak = kibibytes << 10
	return p, err
}
