//go:build unix && !(linux && arm64)

package native

// syncCaches has nothing to do on amd64. On macOS a program may not read the sizes of
// the caches; like wazero, we rely on the system to synchronise fresh pages when they
// first become executable, and never write to them again.
func syncCaches([]byte) {}
