package main

import (
	"fmt"

	"github.com/rcimg/rcimg/internal/asm"
	"github.com/spf13/cobra"
)

// newOpcodesTopic is a page of help, made only if it is asked for.
func newOpcodesTopic() *cobra.Command {
	topic := &cobra.Command{Use: "opcodes", Short: "The instructions of rebcode"}
	topic.SetHelpFunc(func(cmd *cobra.Command, _ []string) {
		fmt.Fprint(cmd.OutOrStdout(), "v is a variable, s one that holds a series, n and x a variable or a literal.\nT is the flag that comparisons set.\n\n", asm.Listing())
	})
	return topic
}

// newFormulasTopic is a page of help, not a command.
func newFormulasTopic() *cobra.Command {
	return &cobra.Command{
		Use:   "formulas",
		Short: "The languages of -e and --rpn",
		Long: `A formula takes the place of KERNEL. --emit prints it as a kernel file.

Values, all decimals
  r g b a            the pixel, from 0 to 1
  x y width height   its place from 0, and the picture's size
  r(dx, dy)          a neighbour in the input; also g, b and a
  r2 g2 b2 a2        the picture given with --with; also r2(dx, dy), r3 and so on
  pi, and each constant given with --set name=NUMBER

Functions
  abs sign floor ceil round trunc fract sqrt exp log log10 pow min max hypot mod
  sin cos tan asin acos atan atan2(y, x)   in radians
  clamp(v)  clamp(v, low, high)  mix(a, b, t)  step(edge, v)
  smoothstep(low, high, v)  random()  bxor(a, b)

-e 't = r; r = b; b = t'
  Assignments, separated by ; or new lines. Channels not assigned pass through.
  A last expression on its own sets a grey. # starts a comment.
  Operators are C's, except that ^ and ** are the power:
  ? :   ||   &&   |   &   == !=   < <= > >=   << >>   + -   * / %   - ! ~   ^

--rpn ': sq dup * ; r sq g b'
  Leaves 1 value (grey), 3 (r g b) or 4 (r g b a).
  Stack       dup over drop swap nip tuck rot -rot 2dup 2drop 2swap 2over dupN swapN
              >r r> r@
  Arithmetic  + - * / % ^ neg 1+ 1- 2* 2/ band bor bxor << >>, and the functions
  Tests       = <> < <= > >= 0= not and or xor     test yes no ?
  Control     test if ... else ... then            limit start do ... loop, with i j k leave
  Variables   0.5 name !     name @     1 name +!
  Words       : name ... ;
  Neighbours  r(-1,0)     dx dy r()
  Comments    ( ... )     \ to the end of the line`,
	}
}
