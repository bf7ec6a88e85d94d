package imageio_test

import (
	"context"
	"fmt"
	"image"
	"io"
	"log"
	"os"
	"path/filepath"
	"strings"

	"github.com/rcimg/rcimg/imageio"
)

// Read a photograph, change its pixels, and save it with its metadata.
func Example() {
	ctx := context.Background()
	p, err := imageio.ReadFile(ctx, "testdata/camera.jpg", imageio.DecodeOptions{})
	if err != nil {
		log.Fatal(err)
	}
	fmt.Println(p.Format, p.Image.Rect.Size())

	for i := 0; i < len(p.Image.Pix); i += 4 {
		p.Image.Pix[i] /= 2 // less red
	}

	dir, err := os.MkdirTemp("", "example")
	if err != nil {
		log.Fatal(err)
	}
	defer os.RemoveAll(dir)
	if _, err := imageio.WriteFile(ctx, filepath.Join(dir, "cool.png"), p, imageio.EncodeOptions{}); err != nil {
		log.Fatal(err)
	}
	// Output: jpeg (37,27)
}

func ExampleDecode() {
	const pgm = "P2 2 1 65535  0 32768"
	p, err := imageio.Decode(context.Background(), strings.NewReader(pgm), imageio.DecodeOptions{})
	if err != nil {
		log.Fatal(err)
	}
	fmt.Println(p.Image.Pix, p.Notes)

	_, err = imageio.Decode(context.Background(), strings.NewReader(pgm), imageio.DecodeOptions{MaxPixels: 1})
	fmt.Println(err)
	// Output:
	// [0 0 0 255 128 128 128 255] [16-bit samples reduced to 8 bits]
	// picture too large: 2x1 is over the limit of 1 pixels
}

func ExampleEncode() {
	p := &imageio.Picture{Image: image.NewNRGBA(image.Rect(0, 0, 64, 64))}
	notes, err := imageio.Encode(context.Background(), io.Discard, p, imageio.EncodeOptions{Format: imageio.JPEG, Quality: 80})
	if err != nil {
		log.Fatal(err)
	}
	fmt.Println(notes[0])
	// Output: transparency flattened onto white: JPEG has no alpha channel
}

func ExampleToNRGBA() {
	grey := &image.Gray{Pix: []byte{10, 20, 30, 40}, Stride: 2, Rect: image.Rect(0, 0, 2, 2)}
	m, err := imageio.ToNRGBA(context.Background(), grey.SubImage(image.Rect(1, 0, 2, 2)), 0)
	if err != nil {
		log.Fatal(err)
	}
	fmt.Println(m.Rect, m.Pix)
	// Output: (0,0)-(1,2) [20 20 20 255 40 40 40 255]
}
