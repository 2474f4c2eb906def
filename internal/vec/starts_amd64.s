//go:build !purego

#include "textflag.h"

// Both kernels keep best in DI, second in SI, job in DX, costs in BX, the step in R8 and the count in CX.
#define ARGUMENTS \
	MOVQ best+0(FP), DI; \
	MOVQ second+8(FP), SI; \
	MOVQ job+16(FP), DX; \
	MOVQ costs+24(FP), BX; \
	MOVQ steps+32(FP), R8; \
	MOVQ n+40(FP), CX; \
	MOVQ $0x7FF0000000000000, AX; \
	VMOVQ AX, X0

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

// func startBlock256(best, second *float64, job *int64, costs *float64, steps *Step, n int)
TEXT ·startBlock256(SB), NOSPLIT, $0-48
	ARGUMENTS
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

// func startBlock512(best, second *float64, job *int64, costs *float64, steps *Step, n int)
TEXT ·startBlock512(SB), NOSPLIT, $0-48
	ARGUMENTS
	VBROADCASTSD X0, Z0
	VMOVAPD      Z0, Z1
	VPXORQ       Z2, Z2, Z2

loop:
	MOVQ         (R8), R9
	MOVQ         8(R8), R10
	VPBROADCASTQ 24(R8), Z7
	VPCMPEQQ     (DX)(R10*8), Z7, K1
	VMOVUPD      (DI)(R10*8), Z9
	VMOVUPD      (SI)(R10*8), K1, Z9
	VMOVUPD      (BX)(R9*8), Z10
	VSUBPD.BCST  16(R8), Z10, Z10
	VADDPD       Z9, Z10, Z10
	VCMPPD       $1, Z0, Z10, K2
	VMAXPD       Z0, Z10, Z9
	VMINPD       Z1, Z9, Z1
	VMINPD       Z0, Z10, Z0
	VMOVDQA64    Z7, K2, Z2
	ADDQ         $32, R8
	DECQ         CX
	JNZ          loop

	VMOVUPD Z0, (DI)
	VMOVUPD Z1, (SI)
	VMOVUPD Z2, (DX)
	VZEROUPPER
	RET
