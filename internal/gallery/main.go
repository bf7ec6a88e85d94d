// Gallery draws docs/gallery.md, its pictures and those in samples/. From the
// top of the repository:
//
//	go run ./internal/gallery
package main

import (
	"context"
	"fmt"
	"image"
	"image/color"
	"log"
	"os"
	"path/filepath"
	"slices"
	"strings"

	"github.com/disintegration/imaging"
	"github.com/rcimg/rcimg/imageio"
	"github.com/rcimg/rcimg/kernels"
)

const (
	width, height = 240, 160
	generators    = "Generators"
	twoInputs     = "Two inputs"
)

// shown returns the settings of a kernel whose defaults show little at this size.
func shown(name string) []string {
	return map[string][]string{
		"rgba-to-int": {"order=bgra"},
		"rotate":      {"angle=20", "expand=false"},
		"median":      {"radius=4"},
		"bilateral":   {"sigma=4", "tolerance=50"},
		"unsharp":     {"sigma=3", "amount=1.5"},
		"pixelate":    {"size=8"},
		"noise":       {"size=200"},
	}[name]
}

// file returns the name of a kernel's picture: PNG where JPEG would lose alpha or single pixels.
func file(name string) string {
	if slices.Contains([]string{"rotate", "dither", "life", "threshold", "pixelate"}, name) {
		return name + ".png"
	}
	return name + ".jpg"
}

// studio makes pictures, and keeps the first error; after one it makes blanks.
type studio struct {
	ctx context.Context
	err error
}

func (s *studio) apply(name string, settings []string, src image.Image, with ...image.Image) (out *image.NRGBA) {
	set := map[string]string{}
	for _, setting := range settings {
		name, text, _ := strings.Cut(setting, "=")
		set[name] = text
	}
	var source *kernels.Source
	var k *kernels.Kernel
	if s.err == nil {
		source, s.err = kernels.Lookup(name)
	}
	if s.err == nil {
		k, s.err = source.Compile(s.ctx, kernels.Options{Set: set})
	}
	if s.err == nil {
		out, s.err = k.Apply(s.ctx, src, kernels.RunOptions{With: with})
	}
	if s.err != nil {
		return imaging.New(1, 1, color.Black)
	}
	return out
}

// render draws at four times the size and shrinks that, for smooth edges.
func (s *studio) render(name string, settings []string, width, height int) *image.NRGBA {
	return s.apply("resize", []string{"scale=0.25"}, s.apply(name, settings, imaging.New(4*width, 4*height, color.Black)))
}

func (s *studio) save(m *image.NRGBA, path ...string) {
	if s.err == nil {
		_, s.err = imageio.WriteFile(s.ctx, filepath.Join(path...), &imageio.Picture{Image: m}, imageio.EncodeOptions{Quality: 85})
	}
}

func (s *studio) draw() {
	scene, second := s.render("raymarch", nil, width, height), s.render("plasma", nil, width, height)
	pictures := map[string]*image.NRGBA{}
	for _, source := range kernels.Library() {
		if name := source.Name; source.Group == generators {
			pictures[name] = s.render(name, shown(name), width, height)
		} else {
			pictures[name] = s.apply(name, shown(name), scene, second)
		}
		s.save(pictures[source.Name], "docs", "gallery", file(source.Name))
	}
	const gap = 4
	names := []string{"raymarch", "swirl", "sobel", "mandelbrot"}
	strip := imaging.New(len(names)*(width+gap)-gap, height, color.White)
	for i, name := range names {
		strip = imaging.Paste(strip, pictures[name], image.Pt(i*(width+gap), 0))
	}
	s.save(strip, "docs", "gallery", "strip.jpg")
	s.save(s.render("raymarch", nil, 600, 400), "samples", "scene.png")
}

// page returns the text of docs/gallery.md.
func page() string {
	var text strings.Builder
	text.WriteString(`# Gallery

Every kernel of the library. The filters are applied to a scene drawn by ` + "`raymarch`" + `, and the second input is ` + "`plasma`" + `.
Generators are drawn at four times the size and shrunk with ` + "`resize`" + `.

    rcimg apply swirl samples/scene.png out.png --set angle=90
    rcimg render julia out.png --size 1200x800
    rcimg show swirl

Kernels that mix pixels weight them by alpha, so hidden colour leaves no halo. They work on the stored sRGB values, not in linear light.
` + "`go run ./internal/gallery`" + ` makes this page and its pictures.
`)
	for _, group := range []string{"Colour", "Neighbourhood", "Geometry", "Whole image", twoInputs, generators} {
		fmt.Fprintf(&text, "\n## %s\n\n| Picture | Kernel | Parameters and defaults |\n|---|---|---|\n", group)
		for _, source := range kernels.Library() {
			if source.Group == group {
				text.WriteString(row(source))
			}
		}
	}
	return text.String()
}

func row(source *kernels.Source) string {
	about := fmt.Sprintf("[`%s`](../kernels/library/%[1]s.r)<br>%s", source.Name, source.Purpose)
	if settings := shown(source.Name); settings != nil {
		about += "<br>Shown with `" + strings.Join(settings, "`, `") + "`"
	}
	var params []string
	for _, p := range source.Params() {
		params = append(params, fmt.Sprintf("`%s=%s` %s", p.Name, p.Default, p.Help))
	}
	return fmt.Sprintf("| ![%s](gallery/%s) | %s | %s |\n", source.Title, file(source.Name), about, strings.Join(params, "<br>"))
}

func main() {
	s := studio{ctx: context.Background()}
	if s.draw(); s.err != nil {
		log.Fatal(s.err)
	}
	if err := os.WriteFile(filepath.Join("docs", "gallery.md"), []byte(page()), 0o666); err != nil {
		log.Fatal(err)
	}
}
