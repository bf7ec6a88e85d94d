//go:build amd64 || arm64

package native

// enter jumps to machine code, which returns to enter's caller.
//
//go:noescape
func enter(code uintptr, context *uint64)
