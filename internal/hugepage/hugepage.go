// Package hugepage allocates the memory of pictures.
package hugepage

// Make returns n zero bytes, all of which the caller is about to use.
func Make(n int) []byte {
	b := make([]byte, n)
	adviseLarge(b)
	return b
}
