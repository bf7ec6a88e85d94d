package main

import (
	"runtime"
	"strings"
)

// shellQuote returns word as one argument for a POSIX shell, or on Windows for PowerShell.
func shellQuote(word string) string {
	const plain = "abcdefghijklmnopqrstuvwxyzABCDEFGHIJKLMNOPQRSTUVWXYZ0123456789_-+=./:"
	if word != "" && word[0] != '=' && strings.Trim(word, plain) == "" {
		return word
	}
	escape := `'\''`
	if runtime.GOOS == "windows" {
		escape = "''"
	}
	return "'" + strings.ReplaceAll(word, "'", escape) + "'"
}
