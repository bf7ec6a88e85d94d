package hugepage

import (
	"os"
	"syscall"
	"unsafe"
)

// adviseLarge asks for huge pages under a large buffer, which many systems
// give only on request. Faulting in small pages can take longer than decoding.
func adviseLarge(b []byte) {
	if len(b) >= 4<<20 {
		skip := -uintptr(unsafe.Pointer(&b[0])) % uintptr(os.Getpagesize())
		_ = syscall.Madvise(b[skip:], syscall.MADV_HUGEPAGE) // only a hint
	}
}
