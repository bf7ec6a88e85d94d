#include "textflag.h"

// The context goes in R26, and the link register holds the way back.
TEXT ·enter(SB), NOSPLIT|NOFRAME, $0-16
	MOVD code+0(FP), R0
	MOVD context+8(FP), R26
	ISB  $15 // another core may have written the code
	JMP  (R0)
