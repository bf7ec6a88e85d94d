package main

import (
	"context"
	"fmt"
	"strings"
	"time"
)

// formula is one picture in each tool's language. In ffmpeg's, C stands for each channel.
type formula struct{ name, rcimg, gmic, ffmpeg, magick string }

func formulas() []formula {
	return []formula{{
		name:   "grey mix",
		rcimg:  "0.299*r + 0.587*g + 0.114*b",
		gmic:   "v=0.299*R+0.587*G+0.114*B;[v,v,v]",
		ffmpeg: "0.299*r(X,Y)+0.587*g(X,Y)+0.114*b(X,Y)",
		magick: "0.299*r+0.587*g+0.114*b",
	}, {
		name:   "slope",
		rcimg:  "r = 0.5 + r(1,0) - r(-1,0); g = 0.5 + g(1,0) - g(-1,0); b = 0.5 + b(1,0) - b(-1,0)",
		gmic:   "127.5+j(1)-j(-1)",
		ffmpeg: "clip(127.5+C(X+1,Y)-C(X-1,Y),0,255)",
		magick: "0.5+p[1,0]-p[-1,0]",
	}, {
		name:   "three sines",
		rcimg:  "0.5 + (sin(x/17) + sin((x+y)/23) + sin(hypot(x,y)/11)) / 6",
		gmic:   "v=127.5+42.5*(sin(x/17)+sin((x+y)/23)+sin(sqrt(x*x+y*y)/11));[v,v,v]",
		ffmpeg: "127.5+42.5*(sin(X/17)+sin((X+Y)/23)+sin(hypot(X,Y)/11))",
		magick: "0.5+(sin(i/17)+sin((i+j)/23)+sin(hypot(i,j)/11))/6",
	}}
}

func (s *suite) formulas(ctx context.Context) error {
	rcimg, err := s.build(ctx, "rcimg", "cmd/rcimg")
	if err != nil {
		return err
	}
	m, err := s.picture(ctx, s.sizeOr(2000, 1500)) // ImageMagick needs minutes for more
	if err != nil {
		return err
	}
	in, err := s.save(ctx, m, "in.ppm")
	if err != nil {
		return err
	}
	out := s.path("out.ppm")
	gmic := s.find(ctx, "gmic", []string{"gmic"}, "version")
	ffmpeg := s.find(ctx, "ffmpeg", []string{"ffmpeg"}, "-version")
	magick := s.findMagick(ctx)
	rows := [][]string{{"Formula", "rcimg", "G'MIC fill", "ffmpeg geq", "ImageMagick -fx"}}
	for _, f := range formulas() {
		geq := "geq=interpolation=nearest"
		for _, channel := range []string{"r", "g", "b"} {
			geq += fmt.Sprintf(":%s='%s'", channel, strings.ReplaceAll(f.ffmpeg, "C", channel))
		}
		row, same := []string{f.name}, agreement{margin: 2, tolerance: 1}
		for _, command := range [][]string{
			{rcimg, "apply", "-e", f.rcimg, in, out},
			{gmic, "-v", "-99", in, "fill", `"` + f.gmic + `"`, "cut", "0,255", "output", out},
			{ffmpeg, "-v", "error", "-y", "-i", in, "-vf", geq, "-pix_fmt", "rgb24", out},
			{magick, in, "-fx", f.magick, out},
		} {
			var took time.Duration
			if command[0] != "" {
				if took, err = s.timeCommand(ctx, command); err == nil {
					err = same.check(ctx, command[0], out)
				}
			}
			if err != nil {
				return fmt.Errorf("%s: %w", f.name, err)
			}
			row = append(row, milliseconds(took))
		}
		rows = append(rows, row)
	}
	return s.print(fmt.Sprintf("Formulas, PPM to PPM, %dx%d, whole process, in milliseconds:", m.Rect.Dx(), m.Rect.Dy()), rows)
}
