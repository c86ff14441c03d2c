//go:build linux || darwin || freebsd

#include "textflag.h"

// func call(code *byte, base *float64)
// It checks the stack like any function, which leaves room for the two return addresses.
TEXT ·call(SB), 0, $256-16
	MOVQ code+0(FP), AX
	MOVQ base+8(FP), DI
	CALL AX
	VZEROUPPER
	RET
