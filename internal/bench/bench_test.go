package bench

import (
	"image"
	"image/color"
	"strings"
	"testing"

	"github.com/disintegration/imaging"
	"github.com/rcimg/rcimg/internal/engine"
	"github.com/rcimg/rcimg/kernels"
)

func TestDisagreementIsAnError(t *testing.T) {
	s := &Session{Src: Scene(image.Pt(20, 10), 1), Engines: engine.Available()}
	invert, err := kernels.Lookup("invert")
	if err != nil {
		t.Fatal(err)
	}
	onePixelOff := func(j *job) { j.Invert(); j.Dst.Pix[j.Dst.PixOffset(19, 9)] ^= 2 }
	for want, rivals := range map[string]Rivals{
		"pixel 19,9 is 2 levels from go's": {Go: onePixelOff, Tolerance: 1},
		"imaging's is (10,20)":             {Go: (*job).Invert, Imaging: func(m, _ picture) picture { return imaging.Rotate90(m) }},
	} {
		if _, err := s.Image(t.Context(), invert, rivals); err == nil || !strings.Contains(err.Error(), want) {
			t.Errorf("got %v, want an error with %q", err, want)
		}
	}
	dot := Numerics()[0]
	dot.library = func() {}
	if _, err := s.Numeric(t.Context(), dot); err == nil || !strings.Contains(err.Error(), "gonum and plain Go") {
		t.Errorf("got %v, want an error about gonum", err)
	}
}

func TestDistance(t *testing.T) {
	for _, c := range []struct {
		p, q color.NRGBA
		want int
	}{
		{color.NRGBA{10, 20, 30, 255}, color.NRGBA{10, 27, 29, 255}, 7},
		{color.NRGBA{255, 0, 0, 0}, color.NRGBA{}, 0},
		{color.NRGBA{0, 0, 100, 51}, color.NRGBA{0, 0, 0, 51}, 20},
		{color.NRGBA{0, 0, 0, 9}, color.NRGBA{}, 9},
	} {
		a, b := image.NewNRGBA(image.Rect(0, 0, 1, 1)), image.NewNRGBA(image.Rect(0, 0, 1, 1))
		a.SetNRGBA(0, 0, c.p)
		b.SetNRGBA(0, 0, c.q)
		if got, _ := Distance(a, b, 0); got != c.want {
			t.Errorf("%v and %v are %d apart, want %d", c.p, c.q, got, c.want)
		}
	}
}

func TestTable(t *testing.T) {
	var out strings.Builder
	table := Table{Out: &out, Rivals: []string{Go, Imaging}, Engines: []engine.Kind{engine.AVX2}}
	for _, r := range []Result{
		{"one", "megapixels/s", []Speed{{Name: Go, Rate: 10}}, []Speed{{Name: "avx2", Rate: 20}}},
		{"two", "megapixels/s", []Speed{{Name: Go, Rate: 1}}, []Speed{{Name: "avx2", Rate: 8}}},
		{"three", "megapixels/s", []Speed{{Name: Go, Rate: 1}}, []Speed{{Name: "avx2", Refused: "it prints"}}},
	} {
		r.fillRatios()
		table.Add(r)
	}
	table.Finish()
	const want = "one 10.0 - 20.0 2.00x two 1.00 - 8.00 8.00x three 1.00 - - geometric mean 4.00x three on avx2: it prints"
	if got := strings.Join(strings.Fields(out.String()), " "); !strings.HasSuffix(got, want) {
		t.Errorf("got\n%s", out.String())
	}
}
