// Package codec is what the readers and writers of all formats share.
//
// A reader is a function of a *Reading. It reports a file that ends early as
// io.ErrUnexpectedEOF and a variant it cannot read as Unsupported; any other
// error says what is damaged. A writer is a function of a *Writing.
package codec

import (
	"bufio"
	"bytes"
	"fmt"
	"image"
	"io"
	"runtime"
	"runtime/debug"
	"slices"

	"github.com/rcimg/rcimg/imageio/internal/meta"
	"github.com/rcimg/rcimg/imageio/internal/parallel"
	"github.com/rcimg/rcimg/imageio/internal/pixels"
)

// Notes are one-line notices of what was dropped.
type Notes []string

// Add appends a notice, unless it is there already.
func (n *Notes) Add(format string, args ...any) {
	if note := fmt.Sprintf(format, args...); !slices.Contains(*n, note) {
		*n = append(*n, note)
	}
}

// Reading is one file being decoded.
type Reading struct {
	Data []byte // the file; readers do not change it
	Pool parallel.Pool
	// Admit must be given the picture's size as soon as it is known and before
	// anything of that size is allocated. An error ends the reading.
	Admit func(width, height int64) error

	// The reader fills these in.
	Meta  meta.Data
	Notes Notes
}

// NoteLayout says what is lost when samples become 8-bit RGB.
func (r *Reading) NoteLayout(l pixels.Layout) {
	if l.Depth > 8 {
		r.Notes.Add("%d-bit samples reduced to 8 bits", l.Depth)
	}
	if l.Model == pixels.CMYK {
		r.Notes.Add("CMYK converted to RGB without colour management")
	}
}

// NoteFirstOf says that later frames or pages were not read, if there are any.
func (r *Reading) NoteFirstOf(count int, things string) {
	if count > 1 {
		r.Notes.Add("only the first of %d %s was read", count, things)
	}
}

// Stream returns the parts as one stream for a library's decoder, which stops
// with an error when the pool is cancelled.
func Stream(pool parallel.Pool, parts ...[]byte) *bufio.Reader {
	readers, size := make([]io.Reader, len(parts)), 0
	for i, p := range parts {
		readers[i], size = bytes.NewReader(p), size+len(p)
	}
	return bufio.NewReaderSize(Cancellable(pool, io.MultiReader(readers...)), min(size, 64<<10))
}

// Cancellable returns a reader that fails once the pool is cancelled.
func Cancellable(pool parallel.Pool, r io.Reader) io.Reader { return cancellable{pool, r} }

type cancellable struct {
	pool parallel.Pool
	r    io.Reader
}

func (c cancellable) Read(p []byte) (int, error) {
	if err := c.pool.Err(); err != nil {
		return 0, err
	}
	return c.r.Read(p[:min(len(p), 4<<20)])
}

// Sizes in pixels from which memory is worth managing.
const (
	large = 4 << 20
	huge  = 32 << 20
)

// Reclaim collects garbage if the picture is large, so that the next buffer of
// its size reuses memory. Left alone, the collector lets the heap double first.
// After a huge picture the gaps, which no such buffer may fit, go back to the system.
func Reclaim(width, height int) {
	switch n := int64(width) * int64(height); {
	case n >= huge:
		debug.FreeOSMemory()
	case n >= large:
		runtime.GC()
	}
}

// Prepare readies the heap for a library that is about to allocate a large
// picture in pieces. A buffer made and freed untouched leaves its request for
// huge pages behind, and the pieces then land there.
func Prepare(width, height int) {
	if runtime.GOOS == "linux" && int64(width)*int64(height) >= large {
		pixels.New(width, height)
		runtime.GC()
	}
}

// Unsupported is the error for a sound file of a kind that is not read.
type Unsupported struct {
	Variant string
	Command string // converts such a file; empty means ImageMagick
}

func (u Unsupported) Error() string {
	if u.Command == "" {
		u.Command = "magick IN OUT.png"
	}
	return fmt.Sprintf("%s is not supported: convert it first, for example with `%s`", u.Variant, u.Command)
}

// CameraRaw is the error for a sensor's data. Most such files pass for TIFF, with a small preview as the first page.
func CameraRaw() error { return Unsupported{"a camera raw file", "darktable-cli IN OUT.tif"} }

// Writing is one picture being encoded.
type Writing struct {
	Out     io.Writer
	Pool    parallel.Pool
	Image   *image.NRGBA // packed and not empty
	Opaque  bool
	Quality int
	Meta    meta.Data

	Notes Notes // the writer adds to these
}

// Size returns the picture's width and height.
func (w *Writing) Size() (width, height int) { return w.Image.Rect.Dx(), w.Image.Rect.Dy() }

// Channels returns 3 for an opaque picture, and otherwise 4.
func (w *Writing) Channels() int {
	if w.Opaque {
		return 3
	}
	return 4
}

// Write writes the parts in order.
func (w *Writing) Write(parts ...[]byte) error {
	for _, p := range parts {
		if _, err := w.Out.Write(p); err != nil {
			return err
		}
	}
	return nil
}

// StripRows returns how many rows make a strip: about a megabyte, which loses
// next to nothing by being compressed alone. It depends only on the width.
func (w *Writing) StripRows() int { return max(1, (1<<20)/w.Image.Stride) }

// A StripEncoder appends to dst the bytes for rows top to bottom-1.
type StripEncoder func(dst []byte, top, bottom int) []byte

// Strips encodes strips of the given height in parallel, with one encoder for
// each goroutine, and gives them to emit in order. Emit must not keep its argument.
func (w *Writing) Strips(rows int, newEncoder func() StripEncoder, emit func(...[]byte) error) error {
	_, height := w.Size()
	return w.Pool.Stages((height+rows-1)/rows, func() parallel.Steps {
		encode := newEncoder()
		var strip []byte
		return parallel.Steps{
			Work: func(i int) error {
				strip = encode(strip[:0], i*rows, min(height, (i+1)*rows))
				return nil
			},
			After: func(int) error { return emit(strip) },
		}
	})
}

// Rows writes uncompressed rows of the given size, each made by fill. Bytes that fill leaves alone are 0.
func (w *Writing) Rows(size int, fill func(dst []byte, y int)) error {
	return w.Strips(w.StripRows(), func() StripEncoder {
		return func(dst []byte, top, bottom int) []byte {
			dst = append(dst, make([]byte, size*(bottom-top))...)
			for y := top; y < bottom; y++ {
				fill(dst[(y-top)*size:][:size], y)
			}
			return dst
		}
	}, w.Write)
}
