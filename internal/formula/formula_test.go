package formula_test

import (
	"errors"
	"fmt"
	"image"
	"image/color"
	"math"
	"math/rand/v2"
	"strings"
	"testing"

	"github.com/rcimg/rcimg/internal/formula"
	"github.com/rcimg/rcimg/kernels"
)

type dialect = func(string, formula.Options) (string, error)

const width, height = 19, 5

func noise(seed uint64) *image.NRGBA {
	m, random := image.NewNRGBA(image.Rect(0, 0, width, height)), rand.New(rand.NewPCG(seed, 0))
	for i := range m.Pix {
		if m.Pix[i] = byte(random.Uint32()); i%4 == 3 {
			m.Pix[i] = 255
		}
	}
	return m
}

// place is what a formula knows at one pixel.
type place struct {
	r, g, b, x, y float64
	first, second *image.NRGBA
}

func (p place) near(m *image.NRGBA, channel int, dx, dy float64) float64 {
	x, y := min(max(int(p.x+dx), 0), width-1), min(max(int(p.y+dy), 0), height-1)
	return float64(m.Pix[m.PixOffset(x, y)+channel]) / 255
}

// check runs a formula and compares every pixel with want, which returns one
// value for a grey, or three or four channels.
func check(t *testing.T, translate dialect, text string, want func(place) []float64) {
	t.Helper()
	first, second := noise(1), noise(2)
	got, code := run(t, translate, text, first, second)
	for y := range height {
		for x := range width {
			c := first.NRGBAAt(x, y)
			values := want(place{float64(c.R) / 255, float64(c.G) / 255, float64(c.B) / 255, float64(x), float64(y), first, second})
			if len(values) == 1 {
				values = []float64{values[0], values[0], values[0]}
			}
			for i, v := range append(values, 1)[:4] {
				// A level that lies on a half may round either way.
				if level := got.Pix[got.PixOffset(x, y)+i]; !(math.Abs(float64(level)-255*min(max(v, 0), 1)) <= 0.5001) {
					t.Fatalf("%s\nchannel %d at %d,%d is %d, want %g\n%s", text, i, x, y, level, 255*v, code)
				}
			}
		}
	}
}

func run(t *testing.T, translate dialect, text string, first *image.NRGBA, with ...image.Image) (*image.NRGBA, string) {
	t.Helper()
	code, err := translate(text, formula.Options{Constants: map[string]string{"Gain": "0.25", "c": "2", "t1": "0.5"}})
	if err != nil {
		t.Fatalf("%s: %v", text, err)
	}
	source, err := kernels.Parse("formula", []byte(code))
	if err != nil {
		t.Fatalf("%v\n%s", err, code)
	}
	k, err := source.Compile(t.Context(), kernels.Options{Notice: func(text string) {
		t.Errorf("it does not run at full speed: %s\n%s", text, code)
	}})
	if err != nil {
		t.Fatalf("%v\n%s", err, code)
	}
	got, err := k.Apply(t.Context(), first, kernels.RunOptions{With: with})
	if err != nil {
		t.Fatalf("%v\n%s", err, code)
	}
	return got, code
}

func of(values ...float64) []float64 { return values }

func truth(b bool) float64 {
	if b {
		return 1
	}
	return 0
}

// TestDialects gives each picture as an infix formula, a postfix one and Go.
func TestDialects(t *testing.T) {
	for _, c := range []struct {
		infix, postfix string
		want           func(p place) []float64
	}{
		{"t = r; r = b; b = t", "b g r", func(p place) []float64 { return of(p.b, p.g, p.r) }},
		{"r = r^2", ": sq dup * ; r sq g b", func(p place) []float64 { return of(p.r*p.r, p.g, p.b) }},
		{"r = 1 - r\n\ng -= r / 4 # less\nb *= b // dark\n", "1 r - g over 4 / - b b * ( dark ) \\ done", func(p place) []float64 {
			return of(1-p.r, p.g-(1-p.r)/4, p.b*p.b)
		}},
		{"r = g = b = a = x / width", "X WIDTH / dup 2dup", func(p place) []float64 { v := p.x / width; return of(v, v, v, v) }},
		{"t = y / height\nt +\n 0.1", "% a comment\ny height / .1 +", func(p place) []float64 { return of(p.y/height + 0.1) }},
		{"1 - -2^2 / -8 + 2^-1^2 - 1", "1 4 8 / - 2 -1 ** + 1-", func(place) []float64 { return of(0) }},
		{"r < .3 ? 0\n : r < .6 ? g : b", "r .3 < if 0 else r .6 < g b ? then", func(p place) []float64 {
			return of([]float64{p.b, p.g, 0}[int(truth(p.r < .3)+truth(p.r < .6))])
		}},
		{"r > .5 && !(g > .5) || b >= .9", "r .5 > g .5 > not and b .9 >= or", func(p place) []float64 {
			return of(truth(p.r > .5 && p.g <= .5 || p.b >= .9))
		}},
		{"xor(x, y)", "x y xor", func(p place) []float64 { return of(truth((p.x != 0) != (p.y != 0))) }},
		{"((x & 6 | y << 3) + bxor(x >> 1, 5) + ~y) / 64", "x 6 band y 3 << bor x 1 >> 5 bxor + y inv + 64 /", func(p place) []float64 {
			x, y := int(p.x), int(p.y)
			return of(float64((x&6|y<<3)+(x>>1^5)+^y) / 64)
		}},
		{"r = mod(x - 9, 4) / 4; g = (x - 9) % 4 / 8 + .5; b = fract(-x / 3)", "x 9 - 4 mod 4 / x 9 - 4 % 8 / .5 + x neg 3 / fract", func(p place) []float64 {
			return of(math.Mod(p.x+3, 4)/4, math.Mod(p.x-9, 4)/8+.5, math.Ceil(p.x/3)-p.x/3)
		}},
		{"r = clamp(r, .2, .7); g = mix(g, b, .3); b = step(.5, b)", "r .2 .7 clamp g b .3 mix .5 b step", func(p place) []float64 {
			return of(min(max(p.r, .2), .7), .7*p.g+.3*p.b, truth(p.b >= .5))
		}},
		{"r = smoothstep(.2, .8, r); g = hypot(g, b); b = max(r(0, 0), .1, b)", ".2 .8 r smoothstep g b hypot r b max .1 max", func(p place) []float64 {
			s := min(max((p.r-.2)/.6, 0), 1)
			return of(3*s*s-2*s*s*s, math.Hypot(p.g, p.b), max(p.r, .1, p.b))
		}},
		{"r = sin(r) * cos(g) + tan(b) / 9; g = (asin(g) + acos(b) + atan(x) + atan2(y, 2)) / pi / 2; b = sqrt(exp(-b)) * log-e(2) + log10(1.5)",
			"r sin g cos * b tan 9 / + g asin b acos + x atan + y 2 atan2 + pi / 2/ b negate exp sqrt 2 log * 1.5 log-10 +",
			func(p place) []float64 {
				return of(math.Sin(p.r)*math.Cos(p.g)+math.Tan(p.b)/9, (math.Asin(p.g)+math.Acos(p.b)+math.Atan(p.x)+math.Atan2(p.y, 2))/math.Pi/2,
					math.Exp(-p.b/2)*math.Ln2+math.Log10(1.5))
			}},
		{"v = 7 * r - 3; (sign(v) + ceil(v) + round(v) + trunc(v) + abs(v)) / 30 + .5",
			"7 r * 3 - >r r@ sign r@ ceil + r@ round + r@ trunc + r> abs + 30 / .5 +", func(p place) []float64 {
				v := 7*p.r - 3
				return of((math.Copysign(1, v)+math.Ceil(v)+math.Round(v)+math.Trunc(v)+math.Abs(v))/30 + .5)
			}},
		{"r = 0; x = 7; r = r(-1, 0); g = b(0, 2); b = g(1, -1)", "r(-1,0) 0 2 b() 1 -1 g()", func(p place) []float64 {
			return of(p.near(p.first, 0, -1, 0), p.near(p.first, 2, 0, 2), p.near(p.first, 1, 1, -1))
		}},
		{"g(width - 1 - 2 * x, -y)", "width 1- x 2* - y neg g()", func(p place) []float64 { return of(p.near(p.first, 1, width-1-2*p.x, -p.y)) }},
		{"r(0.5, 0)", "r(0.5,0)", func(p place) []float64 { return of((p.r + p.near(p.first, 0, 1, 0)) / 2) }},
		{"r = r2; g = b2(1, 0); a = a2", "r2 b2(1,0) b a2", func(p place) []float64 {
			return of(p.near(p.second, 0, 0, 0), p.near(p.second, 2, 1, 0), p.b)
		}},
		{"gain * r + t1 * (g * GAIN + b * gain)", "gain r * t1 g b + gain * * +", func(p place) []float64 { return of(p.r/4 + (p.g+p.b)/8) }},
		// Names that mean something else in a kernel, or differ only in case.
		{"r2 = r; R = g; src = b; pixel = 1e-7; near = r(1, 0); r = R; g = src + pixel; b = r2 * near",
			"r r2 ! g src! r(1,0) near ! src@ b r2 @ near @ *", func(p place) []float64 {
				return of(p.g, p.b, p.r*p.near(p.first, 0, 1, 0))
			}},
	} {
		check(t, formula.Infix, c.infix, c.want)
		check(t, formula.Postfix, c.postfix, c.want)
	}
}

func TestStackWords(t *testing.T) {
	for text, order := range map[string]string{
		"r g b rot": "gbr", "r g b -rot": "brg", "r g over": "rgr", "r g tuck": "grg", "r g b swap": "rbg",
		"r g b 0 drop": "rgb", "r 0 g nip b": "rgb", "r g 2dup drop": "rgr", "r g b 0 2swap rot drop": "brg",
		"r g b 0 2over 2swap 2drop nip": "rgg", "r g dup1": "rgr", "r g b swap2": "bgr", "r >r g >r b r> r>": "bgr",
		"r v ! v @ g v ! v @ b":                     "rgb",
		"r g b 4 0 do rot loop":                     "gbr",
		"r g b 3 [[ swap 0]":                        "rbg",
		"r g b 0 5 do rot loop":                     "rgb",
		"r g b 9 0 do rot i 1 = if leave then loop": "brg",
		": a1 g ; : a2 a1 ; : a1 b ; r a1 a2":       "rbg",
		"r v ! v @ true if g v ! then v @ b":        "rgb",
		"r v ! v @ false if g v ! then v @ b":       "rrb",
	} {
		check(t, formula.Postfix, text, func(p place) (values []float64) {
			for _, c := range order {
				values = append(values, map[rune]float64{'r': p.r, 'g': p.g, 'b': p.b}[c])
			}
			return values
		})
	}
}

func TestLoops(t *testing.T) {
	check(t, formula.Postfix, "0  2 -1 do 2 -1 do i j r() + loop loop  9 /", func(p place) []float64 {
		sum := 0.0
		for i := range 9 {
			sum += p.near(p.first, 0, float64(i%3-1), float64(i/3-1))
		}
		return of(sum / 9)
	})
	check(t, formula.Postfix, "variable sum  x y do i sum +! loop  x [[ i 100 / sum +! 0]  sum @ 200 /", func(p place) []float64 {
		return of((max(0, p.x-p.y)*(p.x+p.y-1)/2 + p.x*(p.x+1)/200) / 200)
	})
}

func TestRandom(t *testing.T) {
	got, _ := run(t, formula.Infix, "r = random(); g = random()", image.NewNRGBA(image.Rect(0, 0, 100, 100)))
	sum, distinct := 0, map[color.NRGBA]bool{}
	for i := range 10000 {
		c := got.NRGBAAt(i%100, i/100)
		sum, distinct[c] = sum+int(c.R), true
	}
	// 10,000 draws from 65,536 colours give about 9,270 different ones.
	if mean := sum / 10000; mean < 123 || mean > 131 || len(distinct) < 9000 {
		t.Errorf("mean %d, %d colours", mean, len(distinct))
	}
	same, _ := run(t, formula.Postfix, "random dup - abs", noise(1))
	if same.Pix[0] != 0 {
		t.Error("dup drew a second number")
	}
}

// TestRandomExpressions hunts for temporaries and channels that are overwritten too soon.
func TestRandomExpressions(t *testing.T) {
	type term struct {
		infix, postfix string
		eval           func(place) float64
	}
	random := rand.New(rand.NewPCG(3, 4))
	var grow func(depth int) term
	grow = func(depth int) term {
		if depth == 0 || random.IntN(5) == 0 {
			i := random.IntN(4)
			name := []string{"r", "g", "b", "0.375"}[i]
			return term{name, name, func(p place) float64 { return of(p.r, p.g, p.b, 0.375)[i] }}
		}
		a, b, c := grow(depth-1), grow(depth-1), grow(depth-1)
		form := [][2]string{
			{"(%[1]s - %[2]s)", "%[2]s %[1]s swap -"},
			{"(%[1]s * %[2]s)", "%[1]s >r %[2]s r> *"},
			{"mix(%[1]s, %[2]s, %[3]s)", "%[1]s %[2]s %[3]s mix"},
			{"(%[1]s < 0.41 ? %[2]s : %[3]s)", "%[3]s %[1]s 0.41 < if drop %[2]s then"},
			{"clamp(%[1]s, %[2]s, %[3]s)", "%[1]s %[2]s %[3]s clamp"},
		}
		i := random.IntN(len(form))
		return term{fmt.Sprintf(form[i][0], a.infix, b.infix, c.infix), fmt.Sprintf(form[i][1], a.postfix, b.postfix, c.postfix), func(p place) float64 {
			a, b, c := a.eval(p), b.eval(p), c.eval(p)
			return of(a-b, a*b, a+(b-a)*c, of(c, b)[int(truth(a < 0.41))], min(max(a, b), c))[i]
		}}
	}
	for range 100 {
		a, b := grow(4), grow(4)
		check(t, formula.Infix, "r = "+a.infix+"; g = "+b.infix, func(p place) []float64 {
			p.r = a.eval(p)
			return of(p.r, b.eval(p), p.b)
		})
		check(t, formula.Postfix, a.postfix+" "+b.postfix+" r", func(p place) []float64 { return of(a.eval(p), b.eval(p), p.r) })
	}
}

func TestErrors(t *testing.T) {
	check := func(translate dialect, cases map[string]string) {
		for marked, want := range cases {
			before, _, _ := strings.Cut(marked, "‸")
			line, column := 1+strings.Count(before, "\n"), 1+len([]rune(before[strings.LastIndex(before, "\n")+1:]))
			_, err := translate(strings.Replace(marked, "‸", "", 1), formula.Options{Inputs: 1, Constants: map[string]string{"k": "two", "main": "1"}})
			e, ok := errors.AsType[*formula.Error](err)
			if !ok || !strings.Contains(e.Message+" / "+e.Remedy, want) || e.Remedy == "" ||
				before != marked && (e.Line != line || e.Column != column) {
				t.Errorf("%.60q: got %#.200v, want %q at %d:%d", marked, err, want, line, column)
			}
		}
	}
	check(formula.Infix, map[string]string{
		"‸": "sets no channel", "R = 1‸": "sets no channel", "r = 1 +‸ ": "found the end of the formula",
		"r = (1 + g‸": "expected ')'", "r = 1\ng = ‸widht": "did you mean width?", "r = ‸sine(g)": "did you mean sin?",
		"r = ‸mix(r, g)": "write mix(a, b, t)", "r = ‸sin": "is a function", "r = ‸2x": "not a number", "r = ‸1e999": "not a number",
		"r = g ‸b": "did not expect 'b'", "‸r == 1; g = 0": "not used", "r = (g ‸= 1)": "compare with ==", "r = g ? 1‸": "expected ':'",
		"1 - ‸u": "write r, g or b", "r = ‸if(g, 1, 0)": "test ? yes : no", "x / ‸w": "width and height",
		"r = ‸r2": "--with", "r = ‸k": "must be a number", "‸pi = 3": "constant", "r = ‸main": "another name",
		"# é\nr = g ‸× 2": "did not expect '×'", "r = ‸t; t = 1": "unknown name t", "r = ‸g(1)": "write g(dx, dy)",
		strings.Repeat("(", 5000): "nests", strings.Repeat("-", 5000): "nests", strings.Repeat("2^", 5000): "nests",
		strings.Repeat(" ", 70000): "longer than",
	})
	doubling := ": w0 1 drop ;"
	for i := range 40 {
		doubling += fmt.Sprintf(" : w%d w%d w%[2]d ;", i+1, i)
	}
	check(formula.Postfix, map[string]string{
		"‸": "leaves 0 values", "r g‸": "leaves 2 values", "r ‸+": "needs 2 values but the stack holds 1",
		": sq dup * ; ‸sq": "in sq: 'dup' needs 1 value", "r ‸dupe": "did you mean dup?", ": f ‸f ; r": "unknown word f",
		"r ‸if g": "not closed", "r ‸then": "closes nothing", "r if g ‸then": "1 if the test is true but 0",
		"r 3 0 do g ‸loop": "1 before the loop but 2", "r g >r‸": "return stack still holds 1", "‸r>": "return stack is empty",
		"‸i": "outside its loop", "r ‸leave": "no loop", "‸v @": "nothing is ever stored", "1 v ! ‸v": "read it with v @",
		"1 ‸r !": "cannot be changed", "r ‸( never": "does not end", "‸r(1, 0)": "without spaces", "‸: f r": "not closed",
		doubling + " w40 r": "expands to more", strings.Repeat("r ", 300): "more than 256", strings.Repeat("r if ", 500): "nests",
	})
}

// FuzzTranslate checks that whatever a dialect accepts assembles.
func FuzzTranslate(f *testing.F) {
	f.Add("t = r(x % 2, .5) > g2 ? 1 : -k^2; r = g = t")
	f.Add(": f dup 1+ v ! ; r 3 0 do f i if leave then loop v @ +")
	f.Fuzz(func(t *testing.T, text string) {
		for _, translate := range []dialect{formula.Infix, formula.Postfix} {
			code, err := translate(text, formula.Options{Constants: map[string]string{"k": "1"}})
			if err != nil {
				continue
			}
			source, err := kernels.Parse("formula", []byte(code))
			if err == nil {
				_, err = source.Compile(t.Context(), kernels.Options{})
			}
			if err != nil {
				t.Fatalf("%v\n%s", err, code)
			}
		}
	})
}
