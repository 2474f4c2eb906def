//go:build !purego

#include "textflag.h"
#include "neon_arm64.h"

// The kernels that scan a slice, eight elements at a time unless they say otherwise. R0 counts down those that are left.

// FOLD combines four registers from n into d. It spoils the one after d.
#define FOLD(op, d, n) op(d, n, n+1); op(d+1, n+2, n+3); op(d, d, d+1)

// START fills V16 to V19 with the bits in R15.
#define START \
	VDUP R15, V16.D2; \
	VDUP R15, V17.D2; \
	VDUP R15, V18.D2; \
	VDUP R15, V19.D2

// ANY sets R15 to 0 unless a lane of the four masks from n is set.
#define ANY(n) \
	FOLD(VEITHER, 20, n);         \
	VADDP V20.D2, V20.D2, V20.D2; \
	VMOV  V20.D[0], R15

#define NEXT(width, label) \
	SUBS $width, R0; \
	BGT  label

// LENGTHS sets V0 to V3 to the next of row (R2) less price (R3) plus offset (V30).
#define LENGTHS \
	VLD1.P 64(R2), FOUR_A;     \
	VLD1.P 64(R3), FOUR_B;     \
	EACH(VFSUB, 0, 0, 4); \
	WITH(VFADD, 0, 0, 30)

TEXT ·relaxKernel(SB), NOSPLIT, $0-64
	MOVD dist+0(FP), R1
	MOVD from+8(FP), R4
	MOVD row+16(FP), R2
	MOVD price+24(FP), R3
	MOVD n+32(FP), R0
	SPLAT(offset+40(FP), V30)
	SPLAT(source+48(FP), V31)
	MOVD INFINITY, R15
	START

loop:
	LENGTHS
	VLD1   (R1), FOUR_B
	VLD1   (R4), FOUR_C
	EACH(VFCMGT, 12, 4, 0)
	EACH(VTAKE, 4, 0, 12)
	FROM(VTAKE, 8, 31, 12)
	EACH(VFMIN, 16, 16, 4)
	VST1.P FOUR_B, 64(R1)
	VST1.P FOUR_C, 64(R4)
	NEXT(8, loop)
	FOLD(VFMIN, 0, 16)
	VFMINP(0, 0)
	FMOVD  F0, ret+56(FP)
	RET

// LIST writes the index in R5 to the list, keeps it there if the lane is set, and moves on to the next index.
#define LIST(lane) \
	VMOV lane, R15;      \
	MOVW R5, (R1)(R6<<2); \
	SUB  R15, R6;        \
	ADD  $1, R5

TEXT ·shorterKernel(SB), NOSPLIT, $0-64
	MOVD list+0(FP), R1
	MOVD row+8(FP), R2
	MOVD price+16(FP), R3
	MOVD dist+24(FP), R4
	MOVD n+32(FP), R0
	SPLAT(offset+40(FP), V30)
	SPLAT(limit+48(FP), V31)
	MOVD R0, R7
	MOVD ZR, R6

loop:
	LENGTHS
	VLD1.P 64(R4), FOUR_B
	WITH(VFMIN, 4, 4, 31)
	EACH(VFCMGT, 0, 4, 0)
	ANY(0)
	CBNZ   R15, hits

next:
	NEXT(8, loop)
	MOVD R6, ret+56(FP)
	RET

hits:
	SUB R0, R7, R5
	LIST(V0.D[0])
	LIST(V0.D[1])
	LIST(V1.D[0])
	LIST(V1.D[1])
	LIST(V2.D[0])
	LIST(V2.D[1])
	LIST(V3.D[0])
	LIST(V3.D[1])
	JMP next

TEXT ·lowerKernel(SB), NOSPLIT, $0-32
	MOVD x+0(FP), R1
	MOVD row+8(FP), R2
	MOVD n+16(FP), R0
	SPLAT(offset+24(FP), V30)

loop:
	VLD1.P 64(R2), FOUR_A
	VLD1   (R1), FOUR_B
	WITH(VFADD, 0, 0, 30)
	EACH(VFMIN, 4, 4, 0)
	VST1.P FOUR_B, 64(R1)
	NEXT(8, loop)
	RET

TEXT ·minDiffKernel(SB), NOSPLIT, $0-32
	MOVD a+0(FP), R2
	MOVD b+8(FP), R3
	MOVD n+16(FP), R0
	MOVD INFINITY, R15
	START

loop:
	VLD1.P 64(R2), FOUR_A
	VLD1.P 64(R3), FOUR_B
	EACH(VFSUB, 0, 0, 4)
	EACH(VFMIN, 16, 16, 0)
	NEXT(8, loop)
	FOLD(VFMIN, 0, 16)
	VFMINP(0, 0)
	FMOVD  F0, ret+24(FP)
	RET

TEXT ·maxKernel(SB), NOSPLIT, $0-24
	MOVD x+0(FP), R2
	MOVD n+8(FP), R0
	MOVD (R2), R15
	START

loop:
	VLD1.P 64(R2), FOUR_A
	EACH(VFMAX, 16, 16, 0)
	NEXT(8, loop)
	FOLD(VFMAX, 0, 16)
	VFMAXP(0, 0)
	FMOVD  F0, ret+16(FP)
	RET

// This one takes sixteen, for as many lanes.
TEXT ·sumKernel(SB), NOSPLIT, $0-24
	MOVD lanes+0(FP), R1
	MOVD x+8(FP), R2
	MOVD n+16(FP), R0
	EACH(VCLEAR, 8, 8, 8)
	EACH(VCLEAR, 12, 12, 12)

loop:
	VLD1.P 64(R2), FOUR_A
	VLD1.P 64(R2), FOUR_B
	EACH(VFADD, 8, 8, 0)
	EACH(VFADD, 12, 12, 4)
	NEXT(16, loop)
	VST1.P FOUR_C, 64(R1)
	VST1   FOUR_D, (R1)
	RET

TEXT ·withinKernel(SB), NOSPLIT, $0-40
	MOVD x+0(FP), R2
	MOVD n+8(FP), R0
	SPLAT(lo+16(FP), V30)
	SPLAT(hi+24(FP), V31)
	MOVD R0, R7

loop:
	VLD1.P 64(R2), FOUR_A
	WITH(VFCMGE, 4, 0, 30)
	FROM(VFCMGE, 0, 31, 0)
	EACH(VBOTH, 0, 0, 4)
	ANY(0)
	CBNZ   R15, done
	NEXT(8, loop)

done:
	SUB  R0, R7
	MOVD R7, ret+32(FP)
	RET

TEXT ·forbidKernel(SB), NOSPLIT, $0-40
	MOVD row+0(FP), R1
	MOVD limit+8(FP), R2
	MOVD n+16(FP), R0
	SPLAT(at+24(FP), V30)
	SPLAT(inf+32(FP), V31)

loop:
	VLD1.P 64(R2), FOUR_A
	VLD1   (R1), FOUR_B
	FROM(VFCMGT, 0, 30, 0)
	FROM(VTAKE, 4, 31, 0)
	VST1.P FOUR_B, 64(R1)
	NEXT(8, loop)
	RET
