// Package watch serves a page that shows a kernel's output and follows edits to
// its file. Requests can set parameters and pick a pixel, and nothing else: they
// carry no code and no paths.
package watch

import (
	"bytes"
	"context"
	"embed"
	"encoding/json"
	"errors"
	"fmt"
	"image"
	"io/fs"
	"net"
	"net/http"
	"strconv"
	"time"
)

//go:embed page
var embedded embed.FS

const maxRequest = 64 << 10

// Serve answers requests on a loopback listener until ctx ends.
func Serve(ctx context.Context, listener net.Listener, c Config) error {
	ctx, cancel := context.WithCancel(ctx)
	s := newSession(c)
	followed := make(chan struct{})
	go func() {
		defer close(followed)
		s.follow(ctx)
	}()
	server := &http.Server{
		Handler:           guard(s.routes()),
		BaseContext:       func(net.Listener) context.Context { return ctx },
		ReadHeaderTimeout: 10 * time.Second,
	}
	context.AfterFunc(ctx, func() { server.Close() })
	err := server.Serve(listener)
	cancel()
	<-followed
	if errors.Is(err, http.ErrServerClosed) {
		return nil
	}
	return err
}

// guard turns away other sites' pages, and names that DNS has rebound to this
// machine. Any port is allowed in Host, so that forwarding one works.
func guard(next http.Handler) http.Handler {
	return http.HandlerFunc(func(w http.ResponseWriter, r *http.Request) {
		name, _, err := net.SplitHostPort(r.Host)
		if err != nil {
			name = r.Host
		}
		origin, site := r.Header.Get("Origin"), r.Header.Get("Sec-Fetch-Site")
		switch {
		case name != "127.0.0.1" && name != "localhost" && name != "::1":
			http.Error(w, "open this page by the address that rcimg watch printed", http.StatusForbidden)
		case origin != "" && origin != "http://"+r.Host,
			r.URL.Path != "/" && (site == "cross-site" || site == "same-site"):
			http.Error(w, "requests from other pages are refused", http.StatusForbidden)
		default:
			w.Header().Set("Content-Security-Policy", "default-src 'self'; frame-ancestors 'none'")
			w.Header().Set("X-Content-Type-Options", "nosniff")
			w.Header().Set("Cache-Control", "no-store")
			next.ServeHTTP(w, r)
		}
	})
}

func (s *session) routes() http.Handler {
	page, err := fs.Sub(embedded, "page")
	if err != nil {
		panic(err)
	}
	mux := http.NewServeMux()
	mux.Handle("GET /", http.FileServerFS(page))
	mux.HandleFunc("GET /favicon.ico", func(w http.ResponseWriter, _ *http.Request) { w.WriteHeader(http.StatusNoContent) })
	mux.HandleFunc("GET /events", s.serveEvents)
	mux.HandleFunc("GET /before", func(w http.ResponseWriter, r *http.Request) { servePixels(w, r, s.preview.src) })
	mux.HandleFunc("GET /after", func(w http.ResponseWriter, r *http.Request) { servePixels(w, r, s.lastGood().picture) })
	mux.HandleFunc("GET /trace", s.serveTrace)
	mux.HandleFunc("GET /download", s.serveDownload)
	mux.HandleFunc("POST /set", s.serveSet)
	mux.HandleFunc("POST /reset", func(http.ResponseWriter, *http.Request) { s.reset() })
	return mux
}

// serveEvents sends the state now and after each change, skipping those that a
// slow reader has missed.
func (s *session) serveEvents(w http.ResponseWriter, r *http.Request) {
	w.Header().Set("Content-Type", "text/event-stream")
	for {
		state, changed := s.snapshot()
		data, err := json.Marshal(state)
		if err != nil {
			return
		}
		fmt.Fprintf(w, "data: %s\n\n", data)
		if http.NewResponseController(w).Flush() != nil {
			return
		}
		select {
		case <-changed:
		case <-r.Context().Done():
			return
		}
	}
}

// servePixels sends bare RGBA, which over loopback is quicker than any codec.
func servePixels(w http.ResponseWriter, r *http.Request, m *image.NRGBA) {
	if m == nil {
		http.NotFound(w, r)
		return
	}
	w.Header().Set("Picture-Width", strconv.Itoa(m.Rect.Dx()))
	serveBytes(w, "application/octet-stream", m.Pix)
}

func serveBytes(w http.ResponseWriter, contentType string, data []byte) {
	w.Header().Set("Content-Type", contentType)
	w.Header().Set("Content-Length", strconv.Itoa(len(data)))
	w.Write(data)
}

func (s *session) serveSet(w http.ResponseWriter, r *http.Request) {
	var values map[string]string
	err := json.NewDecoder(http.MaxBytesReader(w, r.Body, maxRequest)).Decode(&values)
	if err == nil {
		err = s.set(values)
	}
	if err != nil {
		http.Error(w, err.Error(), http.StatusBadRequest)
	}
}

func (s *session) serveTrace(w http.ResponseWriter, r *http.Request) {
	x, errX := strconv.Atoi(r.FormValue("x"))
	y, errY := strconv.Atoi(r.FormValue("y"))
	if errX != nil || errY != nil {
		http.Error(w, "x and y must be whole numbers", http.StatusBadRequest)
		return
	}
	var text bytes.Buffer
	if err := s.trace(r.Context(), &text, image.Pt(x, y)); err != nil {
		fmt.Fprintln(&text, err)
	}
	serveBytes(w, "text/plain; charset=utf-8", text.Bytes())
}

func (s *session) serveDownload(w http.ResponseWriter, r *http.Request) {
	var file bytes.Buffer
	if err := s.download(r.Context(), &file); err != nil {
		http.Error(w, err.Error(), http.StatusUnprocessableEntity)
		return
	}
	serveBytes(w, "image/png", file.Bytes())
}
