//go:build !purego

#include "textflag.h"
#include "neon_arm64.h"

// The rest stays in four registers from V16, and the predecessor's own costs in four from V20.
TEXT ·followKernel(SB), NOSPLIT, $0-64
	MOVD rest+0(FP), R1
	MOVD cells+8(FP), R2
	MOVD cell+16(FP), R3
	MOVD start+24(FP), R4
	MOVD slack+32(FP), R5
	MOVD next+40(FP), R6
	MOVD n+48(FP), R0
	SPLAT(factor+56(FP), V31)
	ADD  R3<<3, R2, R3
	ADD  R4<<3, R2, R4
	VLD1 (R1), [V16.D2, V17.D2, V18.D2, V19.D2]
	VLD1 (R3), [V20.D2, V21.D2, V22.D2, V23.D2]

loop:
	VLD1.P 64(R6), FOUR_A    // Cost
	VLD1.P 64(R6), FOUR_B    // Rest
	LDP.P  16(R6), (R7, R8)  // Cell and Length
	MOVD.P 8(R6), R9         // Job
	ADD    R7<<3, R4, R7
	ADD    R8<<3, R3, R8
	ADD    R9<<3, R5, R9
	VLD1   (R7), FOUR_C
	VLD1   (R8), FOUR_D
	VLD1R  (R9), [V30.D2]
	EACH(VFADD, 8, 8, 12)
	WITH(VFMUL, 8, 8, 31)
	WITH(VFADD, 8, 8, 30)
	EACH(VFADD, 0, 20, 0)
	EACH(VFCMGT, 0, 8, 0)
	EACH(VFMIN, 4, 4, 16)
	EACH(VTAKE, 16, 4, 0)
	SUBS   $1, R0
	BGT    loop

	VST1 [V16.D2, V17.D2, V18.D2, V19.D2], (R1)
	RET
