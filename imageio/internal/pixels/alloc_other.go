//go:build !linux

package pixels

func adviseLarge([]byte) {}
