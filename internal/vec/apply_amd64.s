//go:build !purego

#include "textflag.h"

// The kernels that work element by element, four at a time. An operand's
// pointer moves on by 32 bytes, or by none if it is a repeated value.

#define EQ $0x00
#define NE $0x04
#define LT $0x11
#define LE $0x12

#define LOAD \
	VMOVUPD (SI), Y0; \
	VMOVUPD (DX), Y1

#define STORE(label) \
	VMOVUPD Y0, (DI); \
	ADDQ    R8, SI;   \
	ADDQ    R9, DX;   \
	ADDQ    $32, DI;  \
	SUBQ    $4, CX;   \
	JGT     label;    \
	VZEROUPPER;       \
	RET

#define ARITHMETIC(label, op) \
	PCALIGN $32;        \
label:                  \
	LOAD;               \
	op      Y1, Y0, Y0; \
	STORE(label)

#define COMPARE(label, predicate) \
	PCALIGN $32;                   \
label:                             \
	LOAD;                          \
	VCMPPD  predicate, Y1, Y0, Y0; \
	VANDPD  Y10, Y0, Y0;           \
	STORE(label)

// NEAR sets Y4 to Y0 op Y1, and Y3 to whether that is within num.Slack of the larger operand.
#define NEAR(op) \
	VANDPD Y14, Y0, Y2; \
	VANDPD Y14, Y1, Y3; \
	VMAXPD Y3, Y2, Y2;  \
	VMINPD Y10, Y2, Y3; \
	VMULPD Y11, Y3, Y3; \
	VMULPD Y12, Y2, Y2; \
	VMAXPD Y3, Y2, Y2;  \
	VMINPD Y13, Y2, Y2; \
	op     Y1, Y0, Y4;  \
	VANDPD Y14, Y4, Y3; \
	VCMPPD LE, Y2, Y3, Y3

#define SNAP(label, op) \
	PCALIGN $32;        \
label:                  \
	LOAD;               \
	NEAR(op);           \
	VANDNPD Y4, Y3, Y0; \
	STORE(label)

#define DOWN $9
#define UP $10

// ROUND rounds one way, unless the whole number on the other side is near.
#define ROUND(label, way, other) \
	PCALIGN   $32;            \
label:                        \
	VMOVUPD   (SI), Y0;       \
	VROUNDPD  other, Y0, Y1;  \
	NEAR(VSUBPD);             \
	VROUNDPD  way, Y0, Y0;    \
	VBLENDVPD Y3, Y1, Y0, Y0; \
	STORE(label)

#define CASE(code, label) \
	CMPQ AX, $code; \
	JEQ  label

TEXT ·applyKernel(SB), NOSPLIT, $0-64
	MOVQ         op+0(FP), AX
	MOVQ         dst+8(FP), DI
	MOVQ         a+16(FP), SI
	MOVQ         b+24(FP), DX
	MOVQ         n+32(FP), CX
	MOVQ         ma+40(FP), R8
	MOVQ         mb+48(FP), R9
	MOVQ         constants+56(FP), BX
	ANDQ         $32, R8
	ANDQ         $32, R9
	VBROADCASTSD (BX), Y10
	VBROADCASTSD 8(BX), Y11
	VBROADCASTSD 16(BX), Y12
	VBROADCASTSD 24(BX), Y13
	VPCMPEQQ     Y14, Y14, Y14
	VPSRLQ       $1, Y14, Y14         // every bit but the sign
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
	ARITHMETIC(add, VADDPD)
	ARITHMETIC(sub, VSUBPD)
	ARITHMETIC(mul, VMULPD)
	ARITHMETIC(div, VDIVPD)
	ARITHMETIC(lesser, VMINPD)
	ARITHMETIC(greater, VMAXPD)
	COMPARE(less, LT)
	COMPARE(lessEqual, LE)
	COMPARE(equal, EQ)
	COMPARE(notEqual, NE)
	SNAP(snapAdd, VADDPD)
	SNAP(snapSub, VSUBPD)
	ROUND(floor, DOWN, UP)
	ROUND(ceil, UP, DOWN)

abs:
	VANDPD (SI), Y14, Y0
	STORE(abs)

sqrt:
	VSQRTPD (SI), Y0
	STORE(sqrt)

TEXT ·selectKernel(SB), NOSPLIT, $0-64
	MOVQ   dst+0(FP), DI
	MOVQ   cond+8(FP), BX
	MOVQ   a+16(FP), SI
	MOVQ   b+24(FP), DX
	MOVQ   n+32(FP), CX
	MOVQ   mc+40(FP), R10
	MOVQ   ma+48(FP), R8
	MOVQ   mb+56(FP), R9
	ANDQ   $32, R10
	ANDQ   $32, R8
	ANDQ   $32, R9
	VXORPD Y3, Y3, Y3

loop:
	LOAD
	VCMPPD    EQ, (BX), Y3, Y2
	VBLENDVPD Y2, Y1, Y0, Y0
	ADDQ      R10, BX
	STORE(loop)

TEXT ·rampKernel(SB), NOSPLIT, $0-72
	MOVQ         dst+0(FP), DI
	MOVQ         weight+8(FP), SI
	MOVQ         due+16(FP), BX
	MOVQ         most+24(FP), DX
	MOVQ         n+32(FP), CX
	MOVQ         mw+40(FP), R8
	MOVQ         mm+48(FP), R9
	VBROADCASTSD t+56(FP), Y2
	VBROADCASTSD least+64(FP), Y3
	ANDQ         $32, R8
	ANDQ         $32, R9
	XORQ         AX, AX
	PCALIGN      $32

loop:
	VSUBPD  (BX)(AX*8), Y2, Y0
	VMAXPD  Y3, Y0, Y0
	VMINPD  (DX), Y0, Y0
	VMULPD  (SI), Y0, Y0
	VMOVUPD Y0, (DI)(AX*8)
	ADDQ    R8, SI
	ADDQ    R9, DX
	ADDQ    $4, AX
	CMPQ    AX, CX
	JLT     loop
	VZEROUPPER
	RET
