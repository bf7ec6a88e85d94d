package native

// syncCaches makes the processor fetch the instructions that were just written. Linux
// does that itself, but once for a large page, which neighbouring mappings may share.
//
//go:noescape
func syncCaches(code []byte)
