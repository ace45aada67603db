//go:build unix

#include "textflag.h"

// func enter(code, frame, taps, lanes, rows, counters unsafe.Pointer) uint64
//
// The registers are those named in x86_emit.go. Generated code uses no stack but its return address.
TEXT ·enter(SB), NOSPLIT, $8-56
	MOVQ code+0(FP), AX
	MOVQ frame+8(FP), R8
	MOVQ taps+16(FP), DI
	MOVQ lanes+24(FP), SI
	MOVQ rows+32(FP), DX
	MOVQ counters+40(FP), CX
	CALL AX
	MOVQ R11, ret+48(FP)
	RET
