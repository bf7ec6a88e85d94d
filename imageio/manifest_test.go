package imageio_test

import (
	"fmt"
	"os"
	"path/filepath"
	"strings"
	"testing"

	"github.com/rcimg/rcimg/imageio"
)

func TestPublicImages(t *testing.T) {
	dir := sharedImages(t)
	manifest := strings.TrimSpace(string(must(os.ReadFile(filepath.Join(dir, "manifest.tsv")))))
	for _, line := range strings.Split(manifest, "\n")[1:] {
		field := strings.Split(line, "\t")
		name, reference, size, lossy := field[0], field[1], field[2]+"x"+field[3], field[4] == "yes"
		t.Run(name, func(t *testing.T) {
			p, err := imageio.ReadFile(t.Context(), filepath.Join(dir, name), imageio.DecodeOptions{})
			if strings.Contains(field[5], "arithmetic") {
				wantError(t, err, "arithmetic-coded JPEG", "jpegtran")
				return
			} else if err != nil {
				t.Fatal(err)
			}
			if got := fmt.Sprintf("%dx%d", p.Image.Rect.Dx(), p.Image.Rect.Dy()); got != size {
				t.Fatalf("size %s, want %s", got, size)
			}
			tolerance := 1
			if lossy {
				tolerance = 4
			}
			if reference != "-" {
				wantClose(t, p.Image, readPNG(filepath.Join(dir, reference)), tolerance)
			}
		})
	}
}
