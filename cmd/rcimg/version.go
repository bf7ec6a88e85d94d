package main

import (
	"fmt"
	"runtime"
	"runtime/debug"
	"strings"

	"github.com/rcimg/rcimg/internal/engine"
)

// version is set by the linker in a release.
var version string

func versionText() string {
	name := version
	if info, ok := debug.ReadBuildInfo(); name == "" && ok {
		name = info.Main.Version
	}
	if name == "" || name == "(devel)" {
		name = "devel"
	}
	var engines []string
	for _, kind := range engine.Available() {
		engines = append(engines, kind.String())
	}
	return fmt.Sprintf("%s (%s/%s, %s)\nengines: %s", name, runtime.GOOS, runtime.GOARCH, runtime.Version(), strings.Join(engines, " "))
}
