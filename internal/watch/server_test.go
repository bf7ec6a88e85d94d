package watch

import (
	"bufio"
	"bytes"
	"context"
	"encoding/json"
	"fmt"
	"image"
	"image/color"
	"image/png"
	"io"
	"net"
	"net/http"
	"os"
	"path/filepath"
	"strings"
	"testing"
	"time"

	"github.com/rcimg/rcimg/imageio"
	"github.com/rcimg/rcimg/kernels"
)

func must(t testing.TB, err error) {
	t.Helper()
	if err != nil {
		t.Fatal(err)
	}
}

// fixture is a server that watches k.r, for a picture whose red is x, green y and blue 0.
type fixture struct {
	t        testing.TB
	dir, url string
	events   *bufio.Reader
}

func start(t testing.TB, kernel string, size image.Point, previewPixels int64) *fixture {
	f := &fixture{t: t, dir: t.TempDir()}
	f.save("k.r", kernel)
	input := image.NewNRGBA(image.Rectangle{Max: size})
	for i := range size.X * size.Y {
		input.SetNRGBA(i%size.X, i/size.X, color.NRGBA{uint8(i % size.X), uint8(i / size.X), 0, 255})
	}
	listener, err := net.Listen("tcp", "127.0.0.1:0")
	must(t, err)
	f.url = "http://" + listener.Addr().String()
	path := filepath.Join(f.dir, "k.r")
	ctx, stop := context.WithTimeout(t.Context(), time.Minute) // so that no wait is endless
	served := make(chan error)
	go func() {
		served <- Serve(ctx, listener, Config{
			Load: func() (*kernels.Source, error) { return kernels.ReadFile(path) }, Path: path,
			Input: &imageio.Picture{Image: input}, PreviewPixels: previewPixels,
			Download: "out.png", Command: func(settings []string) string { return fmt.Sprint("command ", settings) },
		})
	}()
	t.Cleanup(func() {
		stop()
		must(t, <-served)
	})
	response, err := http.Get(f.url + "/events")
	must(t, err)
	t.Cleanup(func() { response.Body.Close() })
	f.events = bufio.NewReader(response.Body)
	return f
}

// save replaces a file by renaming, as many editors do.
func (f *fixture) save(name, text string) {
	temporary := filepath.Join(f.dir, "saving")
	must(f.t, os.WriteFile(temporary, []byte(text), 0o666))
	must(f.t, os.Rename(temporary, filepath.Join(f.dir, name)))
}

func (f *fixture) await(wanted func(state) bool) (s state) {
	f.t.Helper()
	for {
		line, err := f.events.ReadString('\n')
		if err != nil {
			f.t.Fatalf("%v; the last state was %+v", err, s)
		}
		if data, ok := strings.CutPrefix(line, "data: "); ok {
			if must(f.t, json.Unmarshal([]byte(data), &s)); wanted(s) {
				return s
			}
		}
	}
}

func (f *fixture) awaitBlue(blue byte) state {
	f.t.Helper()
	return f.await(func(s state) bool {
		return s.Picture != "" && !s.Running && s.Error == "" && f.get("/after")[2] == blue
	})
}

func (f *fixture) awaitError(part string) {
	f.t.Helper()
	f.await(func(s state) bool { return strings.Contains(s.Error, part) })
}

func (f *fixture) request(method, path, body string, header ...string) (int, []byte) {
	f.t.Helper()
	request, err := http.NewRequest(method, f.url+path, strings.NewReader(body))
	must(f.t, err)
	if len(header) > 0 {
		if request.Header.Set(header[0], header[1]); header[0] == "Host" {
			request.Host = header[1]
		}
	}
	response, err := http.DefaultClient.Do(request)
	must(f.t, err)
	defer response.Body.Close()
	data, err := io.ReadAll(response.Body)
	must(f.t, err)
	return response.StatusCode, data
}

func (f *fixture) get(path string) []byte {
	f.t.Helper()
	status, data := f.request("GET", path, "")
	if status != http.StatusOK {
		f.t.Fatalf("%s: status %d: %s", path, status, data)
	}
	return data
}

const blueKernel = "REBOL [Params: [blue: 10 [0 255] list: [1]]]\npixel: rebcode [b] [set b blue]"

func TestFollowsEdits(t *testing.T) {
	f := start(t, "pixel: rebcode [", image.Pt(8, 4), 0)
	f.awaitError("never closed")
	f.save("k.r", blueKernel)
	f.awaitBlue(10)

	must(t, os.WriteFile(filepath.Join(f.dir, "k.r"), []byte("pixel: rebcode [b] [oops b]"), 0o666))
	if f.awaitError("[oops b]"); f.get("/after")[2] != 10 {
		t.Error("an error took the last good picture away")
	}

	f.save("k.r", `REBOL [Title: "Endless"] pixel: rebcode [b] [until [eq.i b 1]]`)
	f.await(func(s state) bool { return s.Title == "Endless" && s.Running })
	f.save("k.r", "REBOL [Needs: %part.r] pixel: rebcode [b] [set b n]")
	f.awaitError("part.r")
	for _, n := range []byte{30, 31} {
		f.save("part.r", fmt.Sprint("n: ", n))
		f.awaitBlue(n)
	}
}

func TestParameters(t *testing.T) {
	f := start(t, blueKernel, image.Pt(8, 4), 0)
	f.awaitBlue(10)
	f.request("POST", "/set", `{"blue": "999"}`)
	f.awaitError("from 0 to 255")
	f.request("POST", "/set", `{"blue": "77", "list": "[1, -2.5e3]"}`)
	if s := f.awaitBlue(77); s.Command != "command [blue=77 list=[1, -2.5e3]]" {
		t.Error(s.Command)
	}
	f.save("k.r", "REBOL [Params: [blue: 0]] pixel: rebcode [b] [set b blue  add.i b 1]")
	f.awaitBlue(78) // blue is kept, and list forgotten
	f.request("POST", "/reset", "")
	f.awaitBlue(1)
}

func TestPreviewIsSmallAndDownloadWhole(t *testing.T) {
	f := start(t, blueKernel, image.Pt(200, 100), 5000)
	if s := f.awaitBlue(10); len(f.get("/after")) != 4*5000 || len(f.get("/before")) != 4*5000 || !strings.Contains(s.Summary, "50% of 200×100") {
		t.Errorf("the preview is not 100x50: %s", s.Summary)
	}
	m, err := png.Decode(bytes.NewReader(f.get("/download")))
	must(t, err)
	if got := color.NRGBAModel.Convert(m.At(199, 99)); got != (color.NRGBA{199, 99, 10, 255}) {
		t.Errorf("the last pixel is %v", got)
	}
}

func TestRefusals(t *testing.T) {
	f := start(t, blueKernel, image.Pt(8, 4), 0)
	f.awaitBlue(10)
	for _, c := range []struct {
		method, path, body string
		header             []string
		status             int
	}{
		{"GET", "/after", "", []string{"Host", "localhost:8080"}, 200},
		{"GET", "/after", "", []string{"Host", "rebound.invalid"}, 403},
		{"GET", "/", "", []string{"Host", "localhost.rebound.invalid:80"}, 403},
		{"GET", "/after", "", []string{"Origin", f.url}, 200},
		{"POST", "/set", `{"blue": "1"}`, []string{"Origin", "http://elsewhere.invalid"}, 403},
		{"POST", "/reset", "", []string{"Origin", "null"}, 403},
		{"GET", "/download", "", []string{"Sec-Fetch-Site", "cross-site"}, 403},
		{"GET", "/k.r", "", nil, 404},
		{"POST", "/set", `{"pixel": "1"}`, nil, 400},
		{"POST", "/set", `{"list": "print 1"}`, nil, 400},
		{"POST", "/set", `{"blue": "` + strings.Repeat("1", maxRequest) + `"}`, nil, 400},
		{"GET", "/trace?x=one&y=0", "", nil, 400},
	} {
		if status, body := f.request(c.method, c.path, c.body, c.header...); status != c.status {
			t.Errorf("%s %s %q: status %d, want %d: %.100s", c.method, c.path, c.header, status, c.status, body)
		}
	}
}
