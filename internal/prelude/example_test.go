package prelude_test

import (
	"context"
	"fmt"
	"log"

	"github.com/rcimg/rcimg/rebcode"
)

// A Go program calls the numeric kernels on its own slices.
func Example() {
	ctx := context.Background()
	script, err := rebcode.Load(ctx, "numeric.r", []byte("[dot axpy]"), rebcode.Options{})
	if err != nil {
		log.Fatal(err)
	}
	x, y := []float64{1, 2}, []float64{10, 20}
	if _, err := script.Call(ctx, "axpy", 2, x, y); err != nil {
		log.Fatal(err)
	}
	sum, err := script.Call(ctx, "dot", x, y)
	fmt.Println(y, sum, err)
	// Output: [12 24] 60 <nil>
}
