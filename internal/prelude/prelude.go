// Package prelude holds the functions, written in rebcode and Rebol, that any
// script may use by name. Each lives in a file named after it, and is loaded
// only by scripts that mention it. Other words that a file sets are private.
package prelude

import (
	"embed"
	"io/fs"
	"strings"
)

//go:embed *.r
var files embed.FS

// Source returns the script that defines the word name, and a file name for
// messages about it.
func Source(name string) (file, text string, ok bool) {
	file = strings.ToLower(name) + ".r"
	data, err := files.ReadFile(file)
	if err != nil {
		return "", "", false
	}
	return "prelude/" + file, string(data), true
}

// Names returns the words that Source knows.
func Names() []string {
	names, _ := fs.Glob(files, "*.r") // fails only on a malformed pattern
	for i, file := range names {
		names[i] = strings.TrimSuffix(file, ".r")
	}
	return names
}
