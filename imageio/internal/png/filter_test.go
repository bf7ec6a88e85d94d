package png

import (
	"bytes"
	"math/rand/v2"
	"testing"
)

func TestPaethMatchesItsDefinition(t *testing.T) {
	for i := range int32(1 << 24) {
		a, b, c := i&255, i>>8&255, i>>16
		distance := func(v int32) int32 { return max(a+b-c-v, v-(a+b-c)) }
		want := c
		if distance(a) <= min(distance(b), distance(c)) {
			want = a
		} else if distance(b) <= distance(c) {
			want = b
		}
		if got := paeth(a, b, c); got != want {
			t.Fatalf("paeth(%d, %d, %d) = %d, want %d", a, b, c, got, want)
		}
	}
}

func TestFastFiltersMatchPlainOnes(t *testing.T) {
	rng := rand.NewChaCha8([32]byte{})
	for filter := range byte(filterCount) {
		for _, step := range []int{1, 2, 3, 4, 6, 8} {
			for size := step; size < 20*step; size += step {
				// Both rows start after a pixel of zeros.
				row, above := make([]byte, step+size), make([]byte, step+size)
				rng.Read(row[step:])
				rng.Read(above[step:])
				got, want := make([]byte, size), make([]byte, size)
				for i := range want {
					want[i] = row[step+i] - byte(predict(filter, int32(row[i]), int32(above[step+i]), int32(above[i])))
				}
				if applyFilter(filter, got, row[step:], above[step:], step); !bytes.Equal(got, want) {
					t.Fatalf("filter %d on %d bytes in steps of %d is wrong", filter, size, step)
				}
				if err := unfilter(filter, got, above[step:], step); err != nil || !bytes.Equal(got, row[step:]) {
					t.Fatalf("filter %d on %d bytes in steps of %d is not undone: %v", filter, size, step, err)
				}
			}
		}
	}
}
