package engine_test

import (
	"fmt"
	"math/rand/v2"
	"strings"
)

// generator writes random rebcode. Most of it is well typed and ends, so that runs
// get far; some of it faults, changes types, or loops until the step limit.
type generator struct {
	*rand.Rand
	out    strings.Builder
	labels int
	// effects allows what keeps a function from lanes: writing globals and series, do and recursion.
	effects bool
	callees []string
	image   string
	wild    int // in a hundred statements, how many take risks
}

// The script around the generated functions.
const setting = `
bytes: #{00FF80017F102030405060708090A0B0}
text: "the quick brown fox"
ints: make vector! [integer! 32 [7 -3 100000 0 2147483647 -2147483648 12 255 1 2 3 4 5 6 7 8 9 10 11 12 13 14 15 16]]
shorts: make vector! [integer! 16 [1 -2 300 4 5 6 7 8]]
reals: make vector! [decimal! 64 [0.5 -1.25 1e300 0.0 3.0 1e-310 7.5 2.0 1.0 2.0 3.0 4.0 5.0 6.0 7.0 8.0 9.0 10.0 11.0 12.0]]
whole: [3 1 4 1 5 9 2 6]
halves: [0.5 1.5 -2.5 4.0 8.25 0.0 1.0 9.0]
mixed: [1 2.5 3 4.5 #[true] #"a" 7 8]
rows: [[1 2 3 4 5 6 7 8] [9 8 7 6 5 4 3 2]]
colours: [255.0.0 0.255.0 1.2.3.4 9.9.9]
offsets: [0 3 6]
cursor: next bytes
curve: make vector! [integer! 32 256]  repeat i 256 [poke curve i i * i * 7 + i // 256]
gain: 37  ratio: 0.37  total: 0  mean: 0.0
`

var (
	integerNames = []string{"r", "g", "b", "a", "i", "j", "k"}
	decimalNames = []string{"p", "q", "u"}
	integerEdges = []string{"0", "1", "-1", "2", "3", "7", "8", "16", "24", "31", "32", "255", "256", "-256", "1000", "65535", "2147483647", "-2147483648", "gain", "#00FF00FF"}
	decimalEdges = []string{"0.0", "-0.0", "1.0", "2.0", "0.5", "-1.5", "255.0", "3", "0.1", "1e-320", "1e300", "2147483648.0", "4.0", "ratio"}
	integerSets  = []string{"bytes", "text", "ints", "shorts", "whole", "cursor"}
)

func (g *generator) one(choices ...string) string { return choices[g.IntN(len(choices))] }
func (g *generator) among(choices string) string  { return g.one(strings.Fields(choices)...) }
func (g *generator) percent(n int) bool           { return g.IntN(100) < n }
func (g *generator) integer() string              { return g.one(integerNames...) }
func (g *generator) decimal() string              { return g.one(decimalNames...) }

func (g *generator) line(parts ...any) { fmt.Fprintln(&g.out, parts...) }

func (g *generator) integerOperand() string {
	switch n := g.IntN(10); {
	case n < 5:
		return g.integer()
	case n < 7:
		return g.among("x y")
	case n < 9:
		return g.one(integerEdges...)
	}
	return fmt.Sprint(g.Int32() >> g.IntN(32))
}

func (g *generator) decimalOperand() string {
	if g.percent(55) {
		return g.decimal()
	}
	return g.one(decimalEdges...)
}

// function writes a function of the words r g b a x y and an image.
func (g *generator) function(name, arguments string, size int, returns bool) {
	g.line(name+": rebcode [", arguments, "/local i j k p q u n m s t pr pg pb pa red green blue alpha any] [")
	g.line("set i", g.among("x y 5 r"), "set j", g.among("x y -9 g"), "set k", g.among("0 b gain"))
	g.line("set p", g.among("x r y"), "to-dec p  set q", g.among("ratio 2.5"), "set u a to-dec u div.d u 255.0")
	g.line("set any", g.among("1 2.0 r"), "set s", g.one(integerSets...))
	g.block(size, 0)
	g.line("to-int p  xor i p  to-int q  add.i j q  mul.d u 1000.0  to-int u  add.i k u")
	if returns {
		g.line("rotl i 8  xor i j  mul.i i 31  add.i i k  xor i r  rotl i 3  add.i i g  xor i b  sub.i i a  return i")
	} else {
		g.line("and i 63  xor r i  and j 63  xor g j  and k 63  xor b k")
		if g.percent(30) {
			g.line("to-dec b  div.d b 200.0")
		}
	}
	g.line("]")
}

// block writes statements with labels among them, and branches to those.
func (g *generator) block(size, depth int) {
	var labels []string
	for range min(g.IntN(4)*g.IntN(2), size/3) {
		g.labels++
		labels = append(labels, fmt.Sprint("l", g.labels))
	}
	placed := 0
	for range 1 + g.IntN(size) {
		switch {
		case placed < len(labels) && g.percent(20):
			g.line("label", labels[placed])
			placed++
		case len(labels) > 0 && g.percent(20):
			g.branch(labels, placed)
		case g.effects && g.percent(6):
			g.sweep()
		case depth < 3 && g.percent(18):
			g.control(size/2+1, depth+1)
		default:
			g.statement(depth)
		}
	}
	for _, label := range labels[placed:] {
		g.line("label", label)
	}
}

func (g *generator) branch(labels []string, placed int) {
	switch ahead := labels[placed:]; {
	case placed > 0 && g.percent(50): // backward, while a counter lasts
		g.line("sub.i fuel 1  gt.i fuel 0  brat", g.one(labels[:placed]...))
	case len(ahead) == 0:
	case g.percent(25):
		g.line("set n", g.integer(), "and n 3  brab [", g.one(ahead...), g.one(ahead...), g.one(ahead...), "] n")
	default:
		g.test()
		g.line(g.among("brat braf brat braf bra"), g.one(ahead...))
	}
}

func (g *generator) test() {
	switch n := g.IntN(12); {
	case n < 6:
		g.line(g.among("eq.i neq.i lt.i lteq.i gt.i gteq.i"), g.integerOperand(), g.integerOperand())
	case n < 8:
		g.line(g.among("eq.d neq.d lt.d lteq.d gt.d gteq.d"), g.decimalOperand(), g.decimalOperand())
	case n == 8:
		g.line(g.among("glt.i glte.i"), g.integer(), g.integerOperand(), g.integerOperand())
	case n == 9:
		g.line("lt.d", g.decimal(), g.decimalOperand(), "gett n  gt.i", g.integer(), "99 gett m ", g.among("and or xor"), "n m")
	case n == 10:
		g.line("set n", g.integer(), "and n 1  sett n")
	default: // whatever T holds
	}
}

func (g *generator) control(size, depth int) {
	body := func(last string) {
		g.line("[")
		g.block(size, depth)
		g.line(last, "]")
	}
	count := func() string {
		if g.percent(50) {
			return g.among("0 1 2 3 5 40")
		}
		g.line("set n", g.integerOperand(), "and n 7")
		return "n"
	}
	switch n := g.IntN(12); {
	case n < 4:
		g.test()
		g.line(g.among("ift iff"))
		body("")
	case n < 6:
		g.test()
		g.line("either")
		body("")
		body("")
	case n < 7:
		g.line("loop", count())
		body("")
	case n < 9:
		turns := count()
		g.line(g.among("repeat repeatz"), g.integer(), turns)
		body("")
	case n < 10:
		g.line("repeat", g.integer(), g.among("whole shorts s"))
		body("")
	case n < 11:
		g.line("while [sub.i fuel 1  gt.i fuel 0]")
		body("")
	default:
		g.line("until")
		body("sub.i fuel 3  lt.i fuel 0")
	}
}

func (g *generator) statement(depth int) {
	v, d := g.integer(), g.decimal()
	switch n := g.IntN(100); {
	case n < g.wild:
		g.risky()
	case n < 30:
		g.line(g.among("set set.i add.i sub.i mul.i min.i max.i and or xor lsl lsr asr rotl rotr add.i"), v, g.integerOperand())
	case n < 34:
		g.line(g.among("neg.i abs.i sign not compl bswap ext8 ext16"), v)
	case n < 37:
		g.line(g.among("div.i rem.i"), v, g.among("1 -1 2 3 7 -5 10 64 255 1000 65536 -2147483648 2147483647 gain"))
	case n < 39:
		g.line("set n", g.integerOperand(), "or n 1 ", g.among("div.i rem.i"), v, "n")
	case n < 52:
		g.line(g.among("set set.d add.d sub.d mul.d div.d min.d max.d"), d, g.decimalOperand())
	case n < 55:
		g.line(g.among("neg.d abs.d floor sqrt"), d)
	case n < 57:
		g.line(g.among("sin cos exp log-e sin cos exp log-e tan asin acos atan log-10"), d)
	case n < 58:
		g.line(g.among("pow atan2"), d, g.decimalOperand())
	case n < 59:
		g.line("set p", v, "to-int p  set n p  and n 15  sub.i n 3  set p n  to-dec p  set q x  to-dec q")
		g.line("mul.d", g.among("p q"), g.among("-2.0 0.0 3.0 -0.0 1e9"), g.among("add.d sub.d"), "p", g.among("q q p 0.0 -0.0 4.0"), "set u 1.0  div.d u p  atan u")
	case n < 61:
		g.line("set", d, g.integerOperand(), "to-int", d, "to-dec", d)
	case n < 64:
		g.line("set", v, d, g.among("to-int to-int sign"), v)
	case n < 66:
		g.line("set", v, g.among("2 10 1000"), "randz", v)
	case n < 69 && depth > 0:
		g.test()
		g.line(g.among("breakt breakf"))
	case n < 70:
		g.test()
		g.line("ift [return", v, "]")
	case n < 73 && len(g.callees) > 0:
		g.line("apply", v, g.one(g.callees...), "[", g.integerOperand(), g.integerOperand(), "b a x y", g.image, "4]")
	case n < 76:
		g.loose()
	case n < 82 && g.effects:
		g.effect()
	case n < 90:
		g.pixels()
	default:
		g.series()
	}
}

func (g *generator) pixels() {
	place := func(name, base string) {
		g.line("set", name, g.one(base, base, base, g.integerOperand()))
		g.line(g.among("add.i sub.i"), name, g.among("0 1 2 9 17 y gain k"))
	}
	switch v := g.integer(); g.IntN(12) {
	case 4, 5, 6:
		g.filter()
	case 7:
		for _, channel := range integerNames[:3+g.IntN(2)] {
			g.line("and", channel, "255  pickz", channel, "curve", channel)
		}
		g.line("pack", v, "r g b a")
	case 0:
		g.line("pack", v, g.integerOperand(), g.integerOperand(), g.integerOperand(), g.integerOperand())
	case 1:
		g.line("unpack", v, g.integer(), g.integer(), g.integer(), g.integerOperand())
	case 8:
		g.line("set p x  to-dec p  mul.d p", g.among("0.3 0.9 1.0"), "set q p  mul.d q 0.05  sample", v, g.image, "p q")
	case 2:
		g.line("sample", v, g.image, g.decimalOperand(), g.decimalOperand())
	case 3:
		g.line(g.among("width? height? length?"), v, g.image)
	default:
		place("n", "x")
		place("m", "y")
		g.line("pick.xy", v, g.image, "n m")
	}
}

// filter writes a weighted mix of neighbours, in the ways that the compiler looks for.
func (g *generator) filter() {
	combine, byAlpha := g.among("add.i add.i add.i sub.i max.i min.i"), g.percent(70)
	weights := strings.Fields(g.one("1", "3 -3", "4096 300 -32768", "1 2 40000 -7 16843009", "k 5"))
	column := g.one("", "", "", "neg.i n  add.i n 60", "add.i n x", "div.i n 3", "mul.i n 3", "add.i n y")
	g.line("set red", g.among("0 0 0 65025 i"), "set green 0  set blue 0  set alpha 0")
	rolled := g.percent(20)
	if rolled {
		g.line("repeatz t", g.among("3 90"), "[")
	}
	for range 1 + g.IntN(6) {
		if g.line("set n x", column, "add.i n", g.among("0 1 -1 2 -2 5 -9 20 -40 200")); rolled {
			g.line("add.i n t")
		}
		g.line("set m y  add.i m", g.among("0 0 0 1"), "pick.xy n", g.image, "n m  unpack pr pg pb pa n")
		if g.line("set m", g.one(weights...)); byAlpha {
			g.line("mul.i m pa")
		}
		g.line("mul.i pr m  mul.i pg m  mul.i pb m ", combine, "red pr", combine, "green pg", combine, "blue pb", combine, "alpha m")
	}
	if rolled {
		g.line("]")
	}
	g.line("max.i alpha 1  set m alpha  lsr m 1")
	for _, pair := range [][2]string{{"r", "red"}, {"g", "green"}, {"b", "blue"}} {
		g.line("set", pair[0], pair[1], g.one("", "add.i "+pair[0]+" m"), "div.i", pair[0], g.among("alpha alpha alpha 255 510 1"))
	}
}

func (g *generator) series() {
	v := g.integer()
	g.line("set n", g.integerOperand(), "and n 7")
	switch g.IntN(10) {
	case 0:
		g.line("pickz", g.decimal(), g.among("reals halves"), "n")
	case 1:
		g.line("pickz any mixed n")
	case 2:
		g.line("set m n  and m 1  pickz t rows m  pickz", v, "t n")
	case 3:
		g.line("and n 3  pickz", v, "colours n  to-int", v)
	case 4:
		g.line("lt.i x 20  ift [pickz", v, "ints x  pickz", g.decimal(), "reals x]")
	case 5:
		g.line(g.one("next s", "back s", "head s", "tail s", "skip s n", "skip s -3", "set s "+g.one(integerSets...)))
	case 6:
		g.line(g.among("index? length?"), v, "s ", g.among("head? tail? past?"), "s")
	case 8:
		list := g.among("ints bytes text ints")
		for range 3 {
			g.line("set m n  add.i m", g.among("0 1 2 3 5 8"), "pickz m", list, "m  add.i", v, "m")
		}
	case 7:
		g.line("tail? s  iff [pick", v, "s 1]")
	default:
		g.line("pickz", v, g.one(integerSets...), "n")
	}
}

// loose writes statements in which a variable's type depends on the path.
func (g *generator) loose() {
	switch g.IntN(5) {
	case 0:
		g.line("set any", g.one(g.integer(), g.decimal(), "true", `#"z"`))
	case 1:
		g.line(g.among("to-int to-dec sign"), "any")
	case 2:
		g.line("set n any  to-int n  add.i", g.integer(), "n")
	case 3:
		g.line("sett any")
	default:
		g.line("set n", g.integer(), "and n 1  mul.i n 3 ", g.one("braw n", "and n 1  brab offsets n"), " add.i i 1  add.i j 2  add.i k 3")
	}
}

// sweep writes a loop without branches along a series, which may run off its end.
func (g *generator) sweep() {
	list, v := g.one(integerSets...), g.integer()
	g.line("set m", g.among("0 0 0 1 2 3"), "set t", list, g.one("", "next t", "skip t 2"))
	switch g.line("length? n t  sub.i n", g.among("3 3 3 3 3 3 3 4 1")); g.IntN(3) {
	case 0:
		g.line("repeatz pr n [set pg pr  add.i pg m")
	case 1:
		g.line("set pg m  loop n [", g.one("add.i pg 1  sub.i pg 1", "", "next t  set pg 0"))
	default:
		g.line("set pg m  set pb", v, "and pb 1  add.i pb 1  while [add.i pg pb ", g.among("lt.i lteq.i"), "pg n] [")
	}
	g.line("pickz pa t pg ", g.among("add.i xor mul.i"), v, "pa", g.one("", "add.i total pg", "pickz p reals pg  add.d q p", "div.i pa gain"))
	if list != "text" {
		g.line(g.one("", "pokez t pg "+v, "poke "+list+" 1 pg", "pokez reals pg q"))
	}
	g.line(g.one("", "", "add.i pg 1"), "]")
}

func (g *generator) effect() {
	v := g.integer()
	g.line("set n", g.integerOperand(), "and n 7")
	switch g.IntN(12) {
	case 0:
		g.line("add.i total", v, " add.d mean", g.decimal())
	case 1:
		g.line("set", v, "total")
	case 2:
		g.line("pokez", g.among("reals halves mixed"), "n", g.decimal())
	case 3:
		g.line("poke.xy", g.image, g.integerOperand(), g.integerOperand(), v)
	case 4:
		grown := g.among("bytes whole ints")
		g.line("length? m", grown, "lt.i m 40  ift [insert", grown, "n 1]  tail? cursor  iff [pick", v, "cursor 1]")
	case 5:
		g.line("do", v, "[j: j and 1023  total and 255]")
	case 6:
		g.line("apply", v, "descend [n", v, "]")
	case 7:
		g.line("next cursor  index? m cursor  gt.i m 6  ift [head cursor]")
	case 8:
		g.line("copy s", g.one(integerSets...), "8  add.i total 1")
	case 9:
		g.line("set mean", g.one("p", "q"), " set gain", v, "or gain 1")
	default:
		g.line("pokez", g.among("bytes ints shorts whole mixed"), "n", v)
	}
}

// risky writes a statement that may fail.
func (g *generator) risky() {
	switch v := g.integer(); g.IntN(8) {
	case 0:
		g.line(g.among("div.i rem.i"), v, g.integer())
	case 1:
		g.line(g.among("pick pickz"), v, g.one("s", g.image, "ints"), g.integerOperand())
	case 2:
		g.line("add.i", v, g.among("any t"))
	case 3:
		g.line("add.d", g.decimal(), "any")
	case 4:
		g.line("randz", v)
	case 5:
		g.line("skip s", g.integerOperand())
	case 6:
		g.line("set n", v, "and n 7  braw n  add.i i 1  add.i j 2  add.i k 3")
	default:
		g.line("until [add.i", v, "1000000  eq.i", v, g.integerOperand(), "]")
	}
}

const recursion = `
descend: rebcode [n v /local w] [
    lt.i n 1  ift [return v]
    sub.i n 1  mul.i v 3
    apply w descend [n v]
    eq.i n 4  ift [do w [w and 65535]]
    add.i total 1
    add.i w n
    return w
]
`

// script returns a script that defines pixel.
func script(seed uint64, effects bool) string {
	g := &generator{Rand: rand.New(rand.NewPCG(seed, 1)), effects: effects, image: "src"}
	g.wild = g.IntN(3) * g.IntN(3)
	g.line(setting, recursion)
	for i := range g.IntN(3) {
		name := fmt.Sprint("helper", i)
		g.function(name, "r g b a x y src fuel", 8, true)
		g.callees = append(g.callees, name)
	}
	start := g.out.Len()
	g.function("pixel", "r g b a x y src", 4+g.IntN(40), g.percent(70))
	text := g.out.String()
	return text[:start] + strings.Replace(text[start:], "any] [", "any fuel] [set fuel r  and fuel 7", 1)
}
