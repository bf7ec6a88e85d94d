package main

import (
	"bufio"
	"context"
	"encoding/json"
	"io"
	"net/http"
	"strings"
	"testing"
)

// TestWatchCommandLine has a shell run the line that the page offers.
func TestWatchCommandLine(t *testing.T) {
	m := openManual(t, "docs/command.md")
	succeed(t, "render", "plasma", "./-it's a $photo.png", "--size", "20x10")
	put(t, "my kernel.r", `REBOL [Params: [text: ""]] n: length? text
		pixel: rebcode [src x y /local p] [sub.i x n  pick.xy p src x y  return p]`)

	ctx, stop := context.WithCancel(t.Context())
	stdout, writer := io.Pipe()
	status := make(chan int)
	go func() {
		args := []string{"watch", "my kernel.r", "./-it's a $photo.png", "--edge", "wrap", "--set", "text=`'\"; $x"}
		code := execute(ctx, args, nil, writer, io.Discard)
		writer.Close()
		status <- code
	}()
	defer func() {
		if stop(); <-status != 130 {
			t.Error("the status is not 130")
		}
	}()
	address, err := bufio.NewReader(stdout).ReadString('\n')
	if must(t, err); !strings.HasPrefix(address, "http://127.0.0.1:") {
		t.Fatal(address)
	}
	get := func(path string) io.Reader {
		response, err := http.Get(strings.TrimSpace(address) + path)
		must(t, err)
		t.Cleanup(func() { response.Body.Close() })
		return response.Body
	}
	var state struct{ Command, Download, Picture, Error string }
	for events := bufio.NewScanner(get("events")); state.Picture+state.Error == "" && events.Scan(); {
		json.Unmarshal([]byte(strings.TrimPrefix(events.Text(), "data: ")), &state)
	}
	downloaded, err := io.ReadAll(get("download"))
	must(t, err)
	if m.shell(state.Command); contents(t, state.Download) != string(downloaded) {
		t.Errorf("the download differs from the result of %+v", state)
	}
}
