//go:build !amd64 && !arm64

package native

// enter is never reached: without a back end there is no Code.
func enter(uintptr, *uint64) { panic("no machine code on this processor") }
