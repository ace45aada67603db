//go:build unix

#include "textflag.h"

// func enter(code, frame, taps, lanes, rows, counters unsafe.Pointer) uint64
//
// The registers are those named in arm_emit.go. Generated code uses no stack.
TEXT ·enter(SB), NOSPLIT, $16-56
	MOVD code+0(FP), R17
	MOVD frame+8(FP), R0
	MOVD taps+16(FP), R1
	MOVD lanes+24(FP), R2
	MOVD rows+32(FP), R3
	MOVD counters+40(FP), R4

	// Another core may have written the code, and this one may have fetched what was there before.
	ISB  $15
	CALL (R17)
	MOVD R5, ret+48(FP)
	RET

// func cacheType() uint64
TEXT ·cacheType(SB), NOSPLIT, $0-8
	MRS  CTR_EL0, R0
	MOVD R0, ret+0(FP)
	RET

// func cleanData(first, end, line uintptr)
TEXT ·cleanData(SB), NOSPLIT, $0-24
	MOVD first+0(FP), R0
	MOVD end+8(FP), R1
	MOVD line+16(FP), R2

next:
	DC  CVAU, R0
	ADD R2, R0
	CMP R1, R0
	BLO next
	RET

// func invalidateCode(first, end, line uintptr)
TEXT ·invalidateCode(SB), NOSPLIT, $0-24
	MOVD first+0(FP), R0
	MOVD end+8(FP), R1
	MOVD line+16(FP), R2

next:
	WORD $0xD50B7520 // IC IVAU, R0, which Go's assembler lacks
	ADD  R2, R0
	CMP  R1, R0
	BLO  next
	RET

// func awaitCaches()
TEXT ·awaitCaches(SB), NOSPLIT, $0-0
	DSB $11 // on all cores
	RET
