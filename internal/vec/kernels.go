//go:build (amd64 || arm64) && !purego

package vec

// The kernels of the [Vector] level. Each n is positive. One that counts elements is a result of bulk.

//go:noescape
func relaxKernel(dist *float64, from *int, row, price *float64, n int, offset float64, source int) float64

//go:noescape
func shorterKernel(list *int32, row, price, dist *float64, n int, offset, limit float64) int

//go:noescape
func lowerKernel(x, row *float64, n int, offset float64)

//go:noescape
func minDiffKernel(a, b *float64, n int) float64

//go:noescape
func maxKernel(x *float64, n int) float64

//go:noescape
func sumKernel(lanes, x *float64, n int)

// withinKernel returns an index at or before the first match, or n.
//
//go:noescape
func withinKernel(x *float64, n int, lo, hi float64) int

//go:noescape
func forbidKernel(row, limit *float64, n int, at, inf float64)

//go:noescape
func applyKernel(op Op, dst, a, b *float64, n, ma, mb int, constants *float64)

//go:noescape
func selectKernel(dst, cond, a, b *float64, n, mc, ma, mb int)

//go:noescape
func rampKernel(dst, weight, due, most *float64, n, mw, mm int, t, least float64)

//go:noescape
func startBlockKernel(best, second *float64, job *int64, costs *float64, steps *Step, n int)

//go:noescape
func followKernel(rest *[StartBlock]float64, cells *float64, cell, start int, slack *float64, next *Successor, n int, factor float64)
