//go:build unix

package native

import "golang.org/x/sys/unix"

func mapCode(code []byte) ([]byte, error) {
	memory, err := unix.Mmap(-1, 0, len(code), unix.PROT_READ|unix.PROT_WRITE, unix.MAP_ANON|unix.MAP_PRIVATE)
	if err != nil {
		return nil, err
	}
	copy(memory, code)
	if err := unix.Mprotect(memory, unix.PROT_READ|unix.PROT_EXEC); err != nil {
		unmapCode(memory)
		return nil, err
	}
	syncCaches(memory)
	return memory, nil
}

// unmapCode can fail only by leaking the pages, which nobody could mend.
func unmapCode(memory []byte) { _ = unix.Munmap(memory) }
