package main

import (
	"os"
	"strings"
	"testing"

	"github.com/rcimg/rcimg/kernels"
)

func TestGalleryIsCurrent(t *testing.T) {
	const mend = "run: go run ./internal/gallery"
	text, err := os.ReadFile("../../docs/gallery.md")
	if err != nil || strings.ReplaceAll(string(text), "\r\n", "\n") != page() {
		t.Errorf("docs/gallery.md is out of date (%v); %s", err, mend)
	}
	for _, source := range kernels.Library() {
		if !strings.Contains(string(text), "(gallery/"+file(source.Name)+")") {
			t.Errorf("%s is in no group of the page", source.Name)
		}
		if _, err := os.Stat("../../docs/gallery/" + file(source.Name)); err != nil {
			t.Errorf("%v; %s", err, mend)
		}
	}
}
