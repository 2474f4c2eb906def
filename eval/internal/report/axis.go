package report

import (
	"math"

	"github.com/paretosched/sched/internal/num"
)

// axis maps values to places from 0 to 1.
type axis struct{ lo, hi float64 }

func newAxis(lo, hi float64) axis {
	if lo == hi {
		pad := max(1, math.Abs(lo)/10)
		return axis{lo - pad, hi + pad}
	}
	return axis{lo, hi}
}

func (a axis) at(x float64) float64 { return (x - a.lo) / (a.hi - a.lo) }

// ticks returns round values on the axis, at least 1/most of it apart.
func (a axis) ticks(most int) []float64 {
	least := (a.hi - a.lo) / float64(max(most, 1))
	step := math.Pow(10, math.Floor(math.Log10(least)))
	for _, factor := range []float64{1, 2, 5, 10} {
		if step*factor >= least {
			step *= factor
			break
		}
	}
	if num.IsWhole(a.lo) && num.IsWhole(a.hi) {
		step = max(step, 1)
	}
	var ticks []float64
	for k, first := 0.0, math.Ceil(a.lo/step-1e-9); k <= float64(most) && (first+k)*step <= a.hi+step*1e-9; k++ {
		ticks = append(ticks, num.Tidy((first+k)*step, step*1e-6))
	}
	if len(ticks) < 2 {
		return []float64{a.lo, a.hi}
	}
	return ticks
}

// widest returns the length of the longest label that the axis is likely to need.
func (a axis) widest() int {
	width := 0
	for _, x := range a.ticks(10) {
		width = max(width, len(brief(x)))
	}
	return width
}
