package rebcode_test

import (
	"context"
	"errors"
	"fmt"
	"image"
	"log"
	"math"
	"os"
	"sync"

	"github.com/rcimg/rcimg/rebcode"
)

func load(source string, o rebcode.Options) *rebcode.Script {
	script, err := rebcode.Load(context.Background(), "example.r", []byte(source), o)
	if err != nil {
		log.Fatal(err)
	}
	return script
}

func Example() {
	ctx := context.Background()
	script, err := rebcode.Load(ctx, "gcd.r", []byte(`
		gcd: rebcode [a [integer!] b [integer!] /local rest] [
			while [neq.i b 0] [set rest a  rem.i rest b  set a b  set b rest]
			return a
		]`), rebcode.Options{})
	if err != nil {
		log.Fatal(err)
	}
	fmt.Println(script.Call(ctx, "gcd", 1071, 462))
	// Output: 21 <nil>
}

// The script works on the caller's own slice.
func ExampleScript_Call_slice() {
	script := load(`
		square-all: rebcode [xs /local n i x] [
			length? n xs
			repeatz i n [pickz x xs i  mul.d x x  pokez xs i x]
		]`, rebcode.Options{})
	xs := []float64{1, 2, 2.5}
	if _, err := script.Call(context.Background(), "square-all", xs); err != nil {
		log.Fatal(err)
	}
	fmt.Println(xs)
	// Output: [1 4 6.25]
}

func ExampleScript_Call_image() {
	script := load(`
		redden: rebcode [r a] [set r 200  set a 255]
		run: func [picture] [map-pixels :redden picture]`, rebcode.Options{})
	result, err := script.Call(context.Background(), "run", image.NewGray(image.Rect(0, 0, 4, 3)))
	if err != nil {
		log.Fatal(err)
	}
	picture := result.(*image.NRGBA)
	fmt.Println(picture.Rect, picture.At(3, 2))
	// Output: (0,0)-(4,3) {200 0 0 255}
}

func ExampleFunc() {
	gamma := rebcode.Func{Arity: 1, Call: func(_ context.Context, args []any) (any, error) {
		x, ok := args[0].(float64)
		if !ok {
			return nil, errors.New("gamma needs a decimal")
		}
		return math.Gamma(x), nil
	}}
	load(`
		factorial: rebcode [x] [add.d x 1  apply x gamma [x]  return x]
		print factorial 5.0`, rebcode.Options{Globals: map[string]any{"gamma": gamma}, Out: os.Stdout})
	// Output: 120.0
}

func ExampleError() {
	script := load("share: rebcode [total n] [\n    div.i total n\n    return total\n]", rebcode.Options{})
	_, err := script.Call(context.Background(), "share", 10, 0)
	var e *rebcode.Error
	if errors.As(err, &e) {
		fmt.Println(e.File, e.Line, e.Kind, e.ID, e.Trace[0].Function)
	}
	// Output: example.r 2 math zero-divide share
}

func ExampleLimits() {
	limits := rebcode.Limits{Steps: 1_000_000, Memory: 64 << 20}
	for _, source := range []string{`forever []`, `make image! 10000x10000`} {
		_, err := rebcode.Load(context.Background(), "stranger.r", []byte(source), rebcode.Options{Limits: limits})
		var e *rebcode.Error
		if errors.As(err, &e) {
			fmt.Println(e.Kind, e.ID)
		}
	}
	// Output:
	// limit max-steps
	// limit max-memory
}

func ExampleScript_Clone() {
	script := load(`total: 100  add-to: rebcode [n] [add.i total n  return total]`, rebcode.Options{Engine: "interp"})
	results := make([]any, 3)
	var workers sync.WaitGroup
	for i := range results {
		workers.Go(func() { results[i], _ = script.Clone().Call(context.Background(), "add-to", i) })
	}
	workers.Wait()
	fmt.Println(results)
	// Output: [100 101 102]
}
