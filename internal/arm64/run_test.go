package arm64_test

// These tests run on every engine of whichever processor they find themselves on.

import (
	"context"
	"errors"
	"flag"
	"fmt"
	"hash/crc32"
	"image"
	"io"
	"math"
	"math/rand/v2"
	"runtime"
	"runtime/pprof"
	"strings"
	"testing"

	"github.com/rcimg/rcimg/rebcode"
)

var huge = flag.Int("huge", 1000, "how many values of each type the huge function keeps; each takes about 20 instructions")

func load(t *testing.T, engine, source string) *rebcode.Script {
	t.Helper()
	script, err := rebcode.Load(t.Context(), "test.r", []byte(source), rebcode.Options{Engine: engine})
	if err != nil {
		t.Fatal(err)
	}
	return script
}

// draw runs a script's pixel function over noise, and returns a checksum of the picture.
func draw(t *testing.T, engine, source string, size image.Point) uint32 {
	t.Helper()
	src, random := image.NewNRGBA(image.Rectangle{Max: size}), rand.New(rand.NewPCG(1, 2))
	for i := range src.Pix {
		src.Pix[i] = uint8(random.Uint32())
	}
	out, err := load(t, engine, source+"\ndraw: func [src] [map-pixels :pixel src]").Call(t.Context(), "draw", src)
	if err != nil {
		t.Fatalf("%s: %v", engine, err)
	}
	return crc32.ChecksumIEEE(out.(*image.NRGBA).Pix)
}

// The steps of crowded. I and D stand for the values being made, and i and d for earlier ones.
var (
	integerSteps = strings.Split("add.i I i|sub.i I i|mul.i I i add.i I i|min.i I i|max.i I i|and I i|or I i|xor I i|lsl I i|lsr I i|asr I i|"+
		"rotl I 7|asr I 3|abs.i I|bswap I|div.i I 7|set n i or n 1 div.i I n|set I d to-int I|pack I i i i i|pack I r g b a|"+
		"set n r sub.i n g pack I n b i a|unpack n I n n i|and I 3 pickz I ints I|pick.xy I src i y|lt.i i i ift [set I i]|"+
		"eq.i i 0 iff [set I i]|lteq.d d d ift [set I 0]|and I 3 loop I [add.i I i]|sample I src d d", "|")
	decimalSteps = strings.Split("add.d D d|sub.d D d|mul.d D d|div.d D d|mul.d D d add.d D d|min.d D d|max.d D d|"+
		"add.d D d min.d D 0.5 max.d D -0.5|neg.d D|abs.d D sqrt D|floor D|asin D|acos D|atan D|atan2 D d|exp D|"+
		"abs.d D min.d D 1e6 sin D|abs.d D min.d D 1e6 cos D|abs.d D min.d D 1e6 tan D|"+ // larger angles would go to the interpreter

		"abs.d D log-e D|abs.d D log-10 D|abs.d D pow D d|set D i to-dec D div.d D 3e9|set n i and n 3 pickz D reals n|"+
		"lt.d d d ift [set D d]|eq.d d d iff [set D d]|lt.i i i ift [set D 0.0]", "|")
)

// crowded returns a pixel function that makes many values, with every kind of
// instruction, before it mixes them all into its result. Most get no register.
func crowded(seed uint64, values int) string {
	var locals, body strings.Builder
	random := rand.New(rand.NewPCG(seed, 1))
	for k := range values {
		fmt.Fprintf(&locals, " i%d d%d", k, k)
		if k < 8 {
			fmt.Fprintf(&body, "set i%d c rotl i%[1]d %d set d%[1]d i%[1]d to-dec d%[1]d div.d d%[1]d 1.7e9\n", k, 4*k)
			continue
		}
		step := "set I i set D d " + integerSteps[k%len(integerSteps)] + " " + decimalSteps[k%len(decimalSteps)]
		for _, word := range strings.Fields(strings.NewReplacer("[", "[ ", "]", " ]").Replace(step)) {
			switch word {
			case "I", "D":
				word = fmt.Sprint(strings.ToLower(word), k)
			case "i", "d": // half are from the first eight, which keeps NaN from spreading
				word = fmt.Sprint(word, random.IntN([]int{8, k}[random.IntN(2)]))
			}
			body.WriteString(word + " ")
		}
		body.WriteString("\n")
	}
	for k := range values { // a decimal counts with its whole part and the last bits of its fraction
		fmt.Fprintf(&body, "mul.i c 31 add.i c i%d mul.d d%[1]d 16777216.0 set f d%[1]d floor f sub.d d%[1]d f "+
			"mul.d d%[1]d 2147483648.0 to-int f to-int d%[1]d xor c f add.i c d%[1]d\n", k)
	}
	return fmt.Sprintf(`ints: make vector! [integer! 32 [7 -3 100000 12]]  reals: make vector! [decimal! 64 [0.1 -1.25 3.0 0.7]]
pixel: rebcode [c r g b a y src /local n f%s] [%s return c]`, &locals, &body)
}

// The sums are those of the interpreter on amd64. They change with the algorithm of any
// opcode; their job is to be the same on every other engine and processor.
func TestSameBitsOnEveryProcessor(t *testing.T) {
	for seed, want := range []uint32{0x1f443f3f, 0x5b12bdd2} {
		for _, engine := range rebcode.Engines() {
			if got := draw(t, engine, crowded(uint64(seed), 60), image.Pt(37, 5)); got != want {
				t.Errorf("function %d on %s sums to %#x, want %#x", seed, engine, got, want)
			}
		}
	}
}

// On arm64 its conditional jumps go by way of relays. With -huge 2900, close to the
// compiler's limit, they span over a megabyte and its frame outgrows short offsets.
func TestHugeFunction(t *testing.T) {
	source := crowded(9, *huge)
	want := draw(t, "interp", source, image.Pt(19, 2))
	for _, engine := range rebcode.Engines()[1:] {
		if got := draw(t, engine, source, image.Pt(19, 2)); got != want {
			t.Errorf("%s sums to %#x, want %#x", engine, got, want)
		}
	}
}

// The processor's own minimum and maximum differ from rebcode's on NaN and the zeros.
func TestExtremesKeepTheirFirstOperandInDoubt(t *testing.T) {
	signalling := math.Float64frombits(0x7FF0000000000001)
	reals := []float64{0, math.Copysign(0, -1), 1, -1, 0.25, math.NaN(), signalling, math.Inf(-1)}
	operands := []string{"set V 0.0", "set V -0.0", "set V 0.5", "pickz V reals N", "pickz V reals N mul.d V 3.0", "set V N sub.i V 3 to-dec V neg.d V"}
	var body strings.Builder
	for _, op := range []string{"min.d", "max.d"} {
		for _, first := range operands {
			for _, second := range operands { // dividing tells the zeros apart
				fmt.Fprintln(&body, strings.NewReplacer("V", "p", "N", "x").Replace(first), strings.NewReplacer("V", "q", "N", "y").Replace(second),
					op, "p q  set n 7.0  div.d n p  to-int n  rotl c 1  mul.i c 31  add.i c n  eq.d p p  iff [add.i c 99]")
			}
		}
	}
	var want string
	for _, engine := range rebcode.Engines() {
		script := load(t, engine, "reals: none pixel: rebcode [c x y /local p q n] ["+body.String()+"return c]"+
			"draw: func [table] [reals: table  map-pixels :pixel make image! 8x8]")
		out, err := script.Call(t.Context(), "draw", reals)
		if err != nil {
			t.Fatal(err)
		}
		if got := string(out.(*image.NRGBA).Pix); engine == "interp" {
			want = got
		} else if got != want {
			t.Errorf("%s differs from the interpreter", engine)
		}
	}
}

// Signals arrive in machine code, in calls too, from the profiler and from the collector.
func TestProfilingAndCollectingMeanwhile(t *testing.T) {
	if pprof.StartCPUProfile(io.Discard) == nil { // it fails if the tests are being profiled already
		defer pprof.StopCPUProfile()
	}
	engines := rebcode.Engines()
	script := load(t, engines[len(engines)-1], `
		fib: rebcode [n /local a b] [lt.i n 2  ift [return n]  sub.i n 1  apply a fib [n]  sub.i n 1  apply b fib [n]  add.i a b  return a]
		spin: rebcode [n] [until [add.i n 2  eq.i n 1]]`)
	ctx, stop := context.WithCancel(t.Context())
	go func() {
		defer stop()
		for range 5 {
			runtime.GC()
		}
	}()
	spun := make(chan error)
	go func(s *rebcode.Script) {
		_, err := s.Call(ctx, "spin", 0)
		spun <- err
	}(script.Clone())
	for again := true; again; again = ctx.Err() == nil {
		if got, err := script.Call(t.Context(), "fib", 27); got != 196418 {
			t.Errorf("got %v, %v", got, err)
		}
	}
	if err := <-spun; !errors.Is(err, context.Canceled) {
		t.Errorf("the endless loop ends with %v", err)
	}
}
