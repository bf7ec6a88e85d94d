#include "textflag.h"

// The context goes in R14. Go's wrapper restores R14 and X15 afterwards.
TEXT ·enter(SB), NOSPLIT|NOFRAME, $0-16
	MOVQ code+0(FP), AX
	MOVQ context+8(FP), R14
	JMP  AX
