package imageio_test

import (
	"bytes"
	"image"
	"image/jpeg"
	"image/png"
	"io"
	"path/filepath"
	"testing"
	"time"

	"github.com/rcimg/rcimg/imageio"
)

// BenchmarkAgainstStock reports speed and size as ratios to the standard library, on a 12-megapixel photograph.
func BenchmarkAgainstStock(b *testing.B) {
	whole := must(imageio.ReadFile(b.Context(), filepath.Join(sharedImages(b), "photos/pier.jpg"), imageio.DecodeOptions{}))
	m := must(imageio.ToNRGBA(b.Context(), whole.Image.SubImage(image.Rect(700, 300, 4700, 3300)), 0))
	opaque := (*image.RGBA)(m) // the type that the stock encoders are fastest on
	timed := func(total *time.Duration, do func()) {
		start := time.Now()
		do()
		*total += time.Since(start)
	}
	for f, stockEncode := range map[imageio.Format]func(io.Writer) error{
		imageio.PNG:  func(w io.Writer) error { return png.Encode(w, opaque) },
		imageio.JPEG: func(w io.Writer) error { return jpeg.Encode(w, opaque, &jpeg.Options{Quality: 85}) },
	} {
		b.Run(string(f), func(b *testing.B) {
			var ourWrite, stockWrite, ourRead, stockRead time.Duration
			var ours []byte
			var stock bytes.Buffer
			for b.Loop() {
				stock.Reset()
				timed(&stockWrite, func() { must(0, stockEncode(&stock)) })
				timed(&ourWrite, func() { ours, _ = encode(b, &imageio.Picture{Image: m}, imageio.EncodeOptions{Format: f, Quality: 85}) })
				timed(&ourRead, func() { decode(b, stock.Bytes()) })
				timed(&stockRead, func() {
					read, _, err := image.Decode(bytes.NewReader(stock.Bytes()))
					must(imageio.ToNRGBA(b.Context(), must(read, err), 0))
				})
			}
			b.ReportMetric(float64(stockRead)/float64(ourRead), "read-speedup")
			b.ReportMetric(float64(stockWrite)/float64(ourWrite), "write-speedup")
			b.ReportMetric(float64(len(ours))/float64(stock.Len()), "size-ratio")
		})
	}
}
