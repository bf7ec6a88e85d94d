package kernels_test

import (
	"context"
	"errors"
	"fmt"
	"image"
	"image/color"
	"log"
	"sync"
	"time"

	"github.com/rcimg/rcimg/kernels"
	"github.com/rcimg/rcimg/rebcode"
)

// Compile a kernel from text, and apply it to part of any kind of image.
func Example() {
	source, err := kernels.Parse("redden.r", []byte(`
		REBOL [Params: [amount: 20 [0 255]]]
		pixel: rebcode [r] [add.i r amount]`))
	if err != nil {
		log.Fatal(err)
	}
	ctx := context.Background()
	redden, err := source.Compile(ctx, kernels.Options{Set: map[string]string{"amount": "50"}})
	if err != nil {
		log.Fatal(err)
	}

	photo := image.NewGray(image.Rect(0, 0, 640, 480))
	photo.SetGray(100, 100, color.Gray{Y: 30})
	out, err := redden.Apply(ctx, photo.SubImage(image.Rect(100, 100, 300, 200)), kernels.RunOptions{})
	if err != nil {
		log.Fatal(err)
	}
	fmt.Println(out.Bounds(), out.At(0, 0))
	// Output: (0,0)-(200,100) {80 30 30 255}
}

func ExampleSource_Params() {
	source, err := kernels.Lookup("brightness")
	if err != nil {
		log.Fatal(err)
	}
	for _, p := range source.Params() {
		fmt.Printf("%s is %s\n", p.Name, p.Accepts())
	}
	// Output: amount is a whole number from -255 to 255
}

// One kernel from the library serves many goroutines.
func ExampleLookup() {
	source, err := kernels.Lookup("invert")
	if err != nil {
		log.Fatal(err)
	}
	invert, err := source.Compile(context.Background(), kernels.Options{})
	if err != nil {
		log.Fatal(err)
	}

	reds := make([]uint8, 3)
	var group sync.WaitGroup
	for i := range reds {
		group.Go(func() {
			dot := &image.Gray{Pix: []byte{byte(100 * i)}, Stride: 1, Rect: image.Rect(0, 0, 1, 1)}
			if out, err := invert.Apply(context.Background(), dot, kernels.RunOptions{}); err == nil {
				reds[i] = out.NRGBAAt(0, 0).R
			}
		})
	}
	group.Wait()
	fmt.Println(reds)
	// Output: [255 155 55]
}

// Apply a kernel under a context and limits. The input stays as it was, even if the kernel
// writes to it, and the second picture finds the machine code of the first.
func ExampleKernel_Apply() {
	ctx, cancel := context.WithTimeout(context.Background(), time.Minute)
	defer cancel()
	source, err := kernels.Parse("upload.r", []byte(`
		brighten: rebcode [r] [add.i r 5]
		main: func [src] [src/1: 10.20.30  map-pixels :brighten src]`))
	if err != nil {
		log.Fatal(err)
	}
	kernel, err := source.Compile(ctx, kernels.Options{Limits: rebcode.Limits{Memory: 64 << 20, Pixels: 1 << 20}})
	if err != nil {
		log.Fatal(err)
	}

	photo := image.NewNRGBA(image.Rect(0, 0, 64, 48))
	var stats kernels.Stats
	for range 2 {
		out, err := kernel.Apply(ctx, photo, kernels.RunOptions{Stats: &stats})
		if err != nil {
			log.Fatal(err)
		}
		fmt.Println(photo.At(0, 0), out.At(0, 0))
	}
	fmt.Println("compiling:", stats.Compile)
	// Output:
	// {0 0 0 0} {15 20 30 255}
	// {0 0 0 0} {15 20 30 255}
	// compiling: 0s
}

// Run a stranger's kernel under limits, and find where it stopped.
func ExampleKernel_Render() {
	ctx, cancel := context.WithTimeout(context.Background(), time.Minute)
	defer cancel()
	source, err := kernels.Parse("upload.r", []byte("pixel: rebcode [x] [\n  until [lt.i x 3]\n]"))
	if err != nil {
		log.Fatal(err)
	}
	kernel, err := source.Compile(ctx, kernels.Options{Limits: rebcode.Limits{Steps: 10_000, Memory: 64 << 20}})
	if err == nil {
		_, err = kernel.Render(ctx, 640, 480, kernels.RunOptions{})
	}
	if e, ok := errors.AsType[*rebcode.Error](err); ok {
		fmt.Printf("%s line %d, pixel %v: %s\n", e.File, e.Line, e.Pixel, e.ID)
	}
	// Output: upload.r line 2, pixel (3,0): max-steps
}
