//go:build !purego

#include "textflag.h"
#include "neon_arm64.h"

// The kernels that work element by element, four at a time. An operand's
// pointer moves on by 32 bytes, or by none if it is a repeated value.
//
// An operation is a macro on two elements. It reads registers a and b, and
// leaves its result in a. It may spoil b and V4 to V6.

#define LOAD \
	VLD1.P (R2)(R4), [V0.D2, V1.D2]; \
	VLD1.P (R3)(R5), [V2.D2, V3.D2]

#define STORE(label) \
	VST1.P [V0.D2, V1.D2], 32(R1); \
	SUBS   $4, R0;                 \
	BGT    label;                  \
	RET

#define LOOP(label, op) \
label:        \
	LOAD;     \
	op(0, 2); \
	op(1, 3); \
	STORE(label)

#define ONE 28
#define SMALL 29
#define LARGE 30
#define MOST 31

#define PLUS(a, b) VFADD(a, a, b)
#define MINUS(a, b) VFSUB(a, a, b)
#define TIMES(a, b) VFMUL(a, a, b)
#define OVER(a, b) VFDIV(a, a, b)

// VFMIN and VFMAX treat NaN and -0 in another way than num.Min and num.Max.
#define LESSER(a, b) VFCMGT(4, b, a); VTAKE(b, a, 4); VEITHER(a, b, b)
#define GREATER(a, b) VFCMGT(4, a, b); VTAKE(b, a, 4); VEITHER(a, b, b)

#define LESS(a, b) VFCMGT(a, b, a); VBOTH(a, a, ONE)
#define LESSEQUAL(a, b) VFCMGE(a, b, a); VBOTH(a, a, ONE)
#define EQUAL(a, b) VFCMEQ(a, a, b); VBOTH(a, a, ONE)
#define NOTEQUAL(a, b) VFCMEQ(a, a, b); VCLEAR(a, ONE, a)

// NEAR sets V6 to a op b, and V5 to whether that is within num.Slack of the larger operand.
#define NEAR(op, a, b) \
	VFABS(4, a);        \
	VFABS(5, b);        \
	VFMAX(4, 4, 5);     \
	VFMIN(5, 4, ONE);   \
	VFMUL(5, 5, SMALL); \
	VFMUL(4, 4, LARGE); \
	VFMAX(4, 4, 5);     \
	VFMIN(4, 4, MOST);  \
	op(6, a, b);        \
	VFABS(5, 6);        \
	VFCMGE(5, 4, 5)

#define SNAPADD(a, b) NEAR(VFADD, a, b); VCLEAR(a, 6, 5)
#define SNAPSUB(a, b) NEAR(VFSUB, a, b); VCLEAR(a, 6, 5)
#define ABS(a, b) VFABS(a, a)
#define SQRT(a, b) VFSQRT(a, a)

// These round one way, unless the whole number on the other side is near.
#define FLOOR(a, b) VCEIL(b, a); NEAR(VFSUB, a, b); VFLOOR(a, a); VTAKE(a, b, 5)
#define CEIL(a, b) VFLOOR(b, a); NEAR(VFSUB, a, b); VCEIL(a, a); VTAKE(a, b, 5)

#define CASE(code, label) \
	CMP $code, R6; \
	BEQ label

TEXT ·applyKernel(SB), NOSPLIT, $0-64
	MOVD  op+0(FP), R6
	MOVD  dst+8(FP), R1
	MOVD  a+16(FP), R2
	MOVD  b+24(FP), R3
	MOVD  n+32(FP), R0
	MOVD  ma+40(FP), R4
	MOVD  mb+48(FP), R5
	MOVD  constants+56(FP), R7
	AND   $32, R4
	AND   $32, R5
	VLD4R (R7), [V28.D2, V29.D2, V30.D2, V31.D2]
	CASE(1, sub)
	CASE(2, mul)
	CASE(3, div)
	CASE(4, lesser)
	CASE(5, greater)
	CASE(6, less)
	CASE(7, lessEqual)
	CASE(8, equal)
	CASE(9, notEqual)
	CASE(10, snapAdd)
	CASE(11, snapSub)
	CASE(12, abs)
	CASE(13, sqrt)
	CASE(14, floor)
	CASE(15, ceil)
	LOOP(add, PLUS)
	LOOP(sub, MINUS)
	LOOP(mul, TIMES)
	LOOP(div, OVER)
	LOOP(lesser, LESSER)
	LOOP(greater, GREATER)
	LOOP(less, LESS)
	LOOP(lessEqual, LESSEQUAL)
	LOOP(equal, EQUAL)
	LOOP(notEqual, NOTEQUAL)
	LOOP(snapAdd, SNAPADD)
	LOOP(snapSub, SNAPSUB)
	LOOP(abs, ABS)
	LOOP(sqrt, SQRT)
	LOOP(floor, FLOOR)
	LOOP(ceil, CEIL)

TEXT ·selectKernel(SB), NOSPLIT, $0-64
	MOVD dst+0(FP), R1
	MOVD cond+8(FP), R6
	MOVD a+16(FP), R2
	MOVD b+24(FP), R3
	MOVD n+32(FP), R0
	MOVD mc+40(FP), R7
	MOVD ma+48(FP), R4
	MOVD mb+56(FP), R5
	AND  $32, R7
	AND  $32, R4
	AND  $32, R5
	VCLEAR(31, 31, 31)

loop:
	LOAD
	VLD1.P (R6)(R7), [V4.D2, V5.D2]
	VFCMEQ(4, 4, 31)
	VFCMEQ(5, 5, 31)
	VTAKE(0, 2, 4)
	VTAKE(1, 3, 5)
	STORE(loop)

#define RAMP(weight, most, due) \
	VFSUB(due, 30, due);   \
	VFMAX(due, due, 31);   \
	VFMIN(due, due, most); \
	VFMUL(weight, weight, due)

TEXT ·rampKernel(SB), NOSPLIT, $0-72
	MOVD dst+0(FP), R1
	MOVD weight+8(FP), R2
	MOVD due+16(FP), R6
	MOVD most+24(FP), R3
	MOVD n+32(FP), R0
	MOVD mw+40(FP), R4
	MOVD mm+48(FP), R5
	SPLAT(t+56(FP), V30)
	SPLAT(least+64(FP), V31)
	AND  $32, R4
	AND  $32, R5

loop:
	LOAD
	VLD1.P 32(R6), [V4.D2, V5.D2]
	RAMP(0, 2, 4)
	RAMP(1, 3, 5)
	STORE(loop)
