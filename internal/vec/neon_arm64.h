// Go's assembler knows few of NEON's floating-point instructions, so these are
// encoded by hand. Each works on two float64, and takes the numbers of its
// registers with the destination first, as in Arm's manual.

#define THREE(code, d, n, m) WORD $((code) | (m)<<16 | (n)<<5 | (d))

#define VFADD(d, n, m) THREE(0x4e60d400, d, n, m)
#define VFSUB(d, n, m) THREE(0x4ee0d400, d, n, m)
#define VFMUL(d, n, m) THREE(0x6e60dc00, d, n, m)
#define VFDIV(d, n, m) THREE(0x6e60fc00, d, n, m)
#define VFMIN(d, n, m) THREE(0x4ee0f400, d, n, m)
#define VFMAX(d, n, m) THREE(0x4e60f400, d, n, m)

// These set a lane to all ones where n compares so to m.
#define VFCMEQ(d, n, m) THREE(0x4e60e400, d, n, m)
#define VFCMGE(d, n, m) THREE(0x6e60e400, d, n, m)
#define VFCMGT(d, n, m) THREE(0x6ee0e400, d, n, m)

#define VFABS(d, n) THREE(0x4ee0f800, d, n, 0)
#define VFSQRT(d, n) THREE(0x6ee1f800, d, n, 0)
#define VFLOOR(d, n) THREE(0x4e619800, d, n, 0)
#define VCEIL(d, n) THREE(0x4ee18800, d, n, 0)

// These reduce the two lanes of n to one number.
#define VFMINP(d, n) THREE(0x7ef0f800, d, n, 0)
#define VFMAXP(d, n) THREE(0x7e70f800, d, n, 0)

// d = n &^ m, d = n & m, d = n | m
#define VCLEAR(d, n, m) THREE(0x4e601c00, d, n, m)
#define VBOTH(d, n, m) THREE(0x4e201c00, d, n, m)
#define VEITHER(d, n, m) THREE(0x4ea01c00, d, n, m)

// VTAKE copies n into d where mask is set.
#define VTAKE(d, n, mask) THREE(0x6ea01c00, d, n, mask)

// SPLAT fills a register with a float64 argument.
#define SPLAT(argument, v) \
	MOVD argument, R15; \
	VDUP R15, v.D2

#define INFINITY $0x7ff0000000000000

#define FOUR_A [V0.D2, V1.D2, V2.D2, V3.D2]
#define FOUR_B [V4.D2, V5.D2, V6.D2, V7.D2]
#define FOUR_C [V8.D2, V9.D2, V10.D2, V11.D2]
#define FOUR_D [V12.D2, V13.D2, V14.D2, V15.D2]

// EACH applies op to four registers from each of d, n and m. In WITH, m is one register, and in FROM, n is.
#define EACH(op, d, n, m) op(d, n, m); op(d+1, n+1, m+1); op(d+2, n+2, m+2); op(d+3, n+3, m+3)
#define WITH(op, d, n, m) op(d, n, m); op(d+1, n+1, m); op(d+2, n+2, m); op(d+3, n+3, m)
#define FROM(op, d, n, m) op(d, n, m); op(d+1, n, m+1); op(d+2, n, m+2); op(d+3, n, m+3)
