package asm

import (
	"fmt"
	"strings"
)

// Listing returns the opcodes with their operands, one a line.
func Listing() string {
	var out strings.Builder
	for _, op := range Source() {
		info := op.Info()
		fmt.Fprintf(&out, "%-26s ; %s", info.Form(), info.Help)
		if len(info.Aliases) > 0 {
			fmt.Fprintf(&out, " Also: %s", strings.Join(info.Aliases, " "))
		}
		out.WriteByte('\n')
	}
	return out.String()
}
