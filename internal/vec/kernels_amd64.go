//go:build !purego

package vec

import "golang.org/x/sys/cpu"

// Best returns the fastest level that this processor runs.
func Best() Level {
	switch {
	case !cpu.X86.HasAVX2:
		return Scalar
	case cpu.X86.HasAVX512F:
		return AVX512
	}
	return AVX2
}

//go:noescape
func relax256(dist *float64, from *int, row, price *float64, n int, offset float64, source int) float64

//go:noescape
func relax512(dist *float64, from *int, row, price *float64, n int, offset float64, source int) float64

//go:noescape
func minDiff256(a, b *float64, n int) float64

//go:noescape
func max256(x *float64, n int) float64

//go:noescape
func sum256(lanes, x *float64, n int)

// within256 and within512 return an index at or before the first match, or n.
//
//go:noescape
func within256(x *float64, n int, lo, hi float64) int

//go:noescape
func within512(x *float64, n int, lo, hi float64) int

//go:noescape
func forbid256(row, limit *float64, n int, at, inf float64)

//go:noescape
func apply256(op Op, dst, a, b *float64, n, ma, mb int, constants *float64)

//go:noescape
func select256(dst, cond, a, b *float64, n, mc, ma, mb int)
