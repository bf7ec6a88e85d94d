package series_test

import (
	"context"
	"fmt"
	"log"

	"github.com/rcimg/rcimg/rebcode"
	"github.com/rcimg/rcimg/series"
)

// Go sees what a script adds to a vector.
func ExampleVector() {
	squares := series.NewVector(series.Uint8, 0)
	_, err := rebcode.Load(context.Background(), "squares.r", []byte(`for i 14 17 1 [append squares i * i]`),
		rebcode.Options{Globals: map[string]any{"squares": squares}})
	if err != nil {
		log.Fatal(err)
	}
	fmt.Println(squares.Integers())
	// Output: [196 225 0 33]
}

// An image keeps its width as it grows.
func ExampleImage() {
	picture := series.NewImage(2, 1)
	_, err := rebcode.Load(context.Background(), "row.r", []byte(`insert/dup tail picture 255.128.0 2`),
		rebcode.Options{Globals: map[string]any{"picture": picture}})
	if err != nil {
		log.Fatal(err)
	}
	fmt.Printf("%v %08X\n", picture.NRGBA().Rect, picture.At(3))
	// Output: (0,0)-(2,2) FFFF8000
}
