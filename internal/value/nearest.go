package value

import (
	"iter"
	"strings"
)

// Nearest returns the name that word is most likely a slip for, or "".
func Nearest(word string, names iter.Seq[string]) string {
	typed := []rune(strings.ToLower(word))
	best, bestDistance := "", 2+len(typed)/5
	if len(typed) > 64 {
		return ""
	}
	for name := range names {
		if len(name) > 4*64 {
			continue
		}
		if d := distance(typed, []rune(strings.ToLower(name))); d < bestDistance && d < len(typed) {
			best, bestDistance = name, d
		}
	}
	return best
}

// distance counts the insertions, deletions, changes and swaps of neighbours
// that turn a into b.
func distance(a, b []rune) int {
	before, last, row := make([]int, len(b)+1), make([]int, len(b)+1), make([]int, len(b)+1)
	for j := range row {
		row[j] = j
	}
	for i := range a {
		before, last, row = last, row, before
		row[0] = i + 1
		for j := range b {
			change := last[j]
			if a[i] != b[j] {
				change++
			}
			row[j+1] = min(change, row[j]+1, last[j+1]+1)
			if i > 0 && j > 0 && a[i] == b[j-1] && a[i-1] == b[j] {
				row[j+1] = min(row[j+1], before[j-1]+1)
			}
		}
	}
	return row[len(b)]
}
