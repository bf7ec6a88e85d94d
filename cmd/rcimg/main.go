// Rcimg runs pixel kernels written in rebcode. See docs/command.md.
package main

import (
	"context"
	"os"
	"runtime"
	"runtime/debug"
)

func main() {
	delayFirstCollection()
	os.Exit(execute(context.Background(), os.Args[1:], os.Stdin, os.Stdout, os.Stderr))
}

// delayFirstCollection moves it from 4 MiB to 32. Compiling a kernel nearly reaches the
// former, and on a small picture a collection is a good part of the whole run.
func delayFirstCollection() {
	if os.Getenv("GOGC") == "" {
		usual := debug.SetGCPercent(800)
		runtime.AddCleanup(new(*byte), func(percent int) { debug.SetGCPercent(percent) }, usual)
	}
}
