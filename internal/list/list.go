// Package list is the storage that series are made of.
package list

import "slices"

// List is the storage of a block, string or binary: items that every position
// in the series shares.
type List[T any] struct {
	Items []T
}

// Len returns the number of items.
func (l *List[T]) Len() int { return len(l.Items) }

// Splice replaces drop items, from item at on, by add zero items.
func (l *List[T]) Splice(at, drop, add int) { l.Items = Splice(l.Items, at, drop, add) }

// Splice replaces drop items, from item at on, by add zero items.
func Splice[T any](items []T, at, drop, add int) []T {
	old, size := len(items), len(items)-drop+add
	if size > old {
		items = slices.Grow(items, size-old)[:size]
	}
	copy(items[at+add:], items[at+drop:old])
	clear(items[at : at+add])
	clear(items[size:]) // let the collector have what fell off the end
	return items[:size]
}
