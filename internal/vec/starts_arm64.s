//go:build !purego

#include "textflag.h"
#include "neon_arm64.h"

// The block's best, second and job stay in four registers each, from V16, V20 and V24.
// A step's price is in V30, and its job in V31.

// PAIR tries the step at the i-th two times. Their costs are in V0+i, and the
// paths that follow in V4+i and V8+i; V12+i says where the second must follow.
#define PAIR(i) \
	VTAKE(4+i, 8+i, 12+i);  \
	VFSUB(i, i, 30);        \
	VFADD(i, i, 4+i);       \
	VFCMGT(12+i, 16+i, i);  \
	VFMAX(4+i, 16+i, i);    \
	VFMIN(20+i, 20+i, 4+i); \
	VFMIN(16+i, 16+i, i);   \
	VTAKE(24+i, 31, 12+i)

#define START(i) \
	VEITHER(16+i, 0, 0); \
	VEITHER(20+i, 0, 0); \
	VCLEAR(24+i, 0, 0)

TEXT ·startBlockKernel(SB), NOSPLIT, $0-48
	MOVD best+0(FP), R1
	MOVD second+8(FP), R2
	MOVD job+16(FP), R3
	MOVD costs+24(FP), R4
	MOVD steps+32(FP), R5
	MOVD n+40(FP), R0
	SPLAT(INFINITY, V0)
	START(0)
	START(1)
	START(2)
	START(3)

loop:
	LDP.P   16(R5), (R6, R7)
	VLD2R.P 16(R5), [V30.D2, V31.D2]
	ADD     R6<<3, R4, R6
	ADD     R7<<3, R1, R8
	ADD     R7<<3, R2, R9
	ADD     R7<<3, R3, R10
	VLD1    (R6), FOUR_A
	VLD1    (R8), FOUR_B
	VLD1    (R9), FOUR_C
	VLD1    (R10), FOUR_D
	VCMEQ   V31.D2, V12.D2, V12.D2
	VCMEQ   V31.D2, V13.D2, V13.D2
	VCMEQ   V31.D2, V14.D2, V14.D2
	VCMEQ   V31.D2, V15.D2, V15.D2
	PAIR(0)
	PAIR(1)
	PAIR(2)
	PAIR(3)
	SUBS    $1, R0
	BGT     loop

	VST1 [V16.D2, V17.D2, V18.D2, V19.D2], (R1)
	VST1 [V20.D2, V21.D2, V22.D2, V23.D2], (R2)
	VST1 [V24.D2, V25.D2, V26.D2, V27.D2], (R3)
	RET
