//go:build !purego

#include "textflag.h"

// HALF tries the step, whose price is in Y6 and job in Y7, at four times.
#define HALF(at, best, second, job) \
	VPCMPEQQ  at(DX)(R10*8), Y7, Y8; \
	VMOVUPD   at(DI)(R10*8), Y9; \
	VBLENDVPD Y8, at(SI)(R10*8), Y9, Y9; \
	VMOVUPD   at(BX)(R9*8), Y10; \
	VSUBPD    Y6, Y10, Y10; \
	VADDPD    Y9, Y10, Y10; \
	VCMPPD    $1, best, Y10, Y8; \
	VMAXPD    best, Y10, Y9; \
	VMINPD    second, Y9, second; \
	VMINPD    best, Y10, best; \
	VBLENDVPD Y8, Y7, job, job

// func startBlockKernel(best, second *float64, job *int64, costs *float64, steps *Step, n int)
TEXT ·startBlockKernel(SB), NOSPLIT, $0-48
	MOVQ best+0(FP), DI
	MOVQ second+8(FP), SI
	MOVQ job+16(FP), DX
	MOVQ costs+24(FP), BX
	MOVQ steps+32(FP), R8
	MOVQ n+40(FP), CX
	MOVQ $0x7FF0000000000000, AX
	VMOVQ AX, X0
	VBROADCASTSD X0, Y0
	VMOVAPD      Y0, Y1
	VMOVAPD      Y0, Y3
	VMOVAPD      Y0, Y4
	VXORPD       Y2, Y2, Y2
	VXORPD       Y5, Y5, Y5

loop:
	MOVQ         (R8), R9
	MOVQ         8(R8), R10
	VBROADCASTSD 16(R8), Y6
	VPBROADCASTQ 24(R8), Y7
	HALF(0, Y0, Y1, Y2)
	HALF(32, Y3, Y4, Y5)
	ADDQ         $32, R8
	DECQ         CX
	JNZ          loop

	VMOVUPD Y0, (DI)
	VMOVUPD Y3, 32(DI)
	VMOVUPD Y1, (SI)
	VMOVUPD Y4, 32(SI)
	VMOVUPD Y2, (DX)
	VMOVUPD Y5, 32(DX)
	VZEROUPPER
	RET
