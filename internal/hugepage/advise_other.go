//go:build !linux

package hugepage

func adviseLarge([]byte) {}
