package main

import (
	"fmt"
	"slices"
	"strings"
	"text/tabwriter"
	"time"

	"github.com/rcimg/rcimg/internal/bench"
)

// print writes a table in Markdown; the first row is its heading.
func (s *suite) print(caption string, rows [][]string) error {
	fmt.Fprintf(s.out, "%s\n\n", caption)
	w := tabwriter.NewWriter(s.out, 0, 0, 0, ' ', 0)
	for _, row := range slices.Insert(rows, 1, slices.Repeat([]string{"---"}, len(rows[0]))) {
		fmt.Fprintf(w, "| %s \t|\n", strings.Join(row, " \t| "))
	}
	fmt.Fprintln(w)
	return w.Flush()
}

// milliseconds writes a time, or a dash for one that was not measured.
func milliseconds(d time.Duration) string {
	if d == 0 {
		return "-"
	}
	return bench.Number(d.Seconds() * 1000)
}

func ratio[T time.Duration | int64](a, b T) string {
	if a == 0 || b == 0 {
		return "-"
	}
	return bench.Number(float64(a) / float64(b))
}
