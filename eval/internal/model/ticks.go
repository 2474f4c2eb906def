package model

import (
	"math"

	"github.com/paretosched/sched/internal/num"
)

const (
	// finest is the most ticks in one unit of time, where times are exact or rounded as usual.
	finest = 1_000_000_000
	// decimals is the scale of six decimals, to which other times are rounded.
	decimals = 1_000_000
	// finestRefined is the most for a refined grid. The errors of a thousand jobs then add up to the same number.
	finestRefined = 1_000_000_000_000
)

// grid turns times into ticks. First admit every time that must lie on a tick, then choose, then convert.
//
// Deadlines have no say: jobs end on ticks, so a deadline between two is as good as the earlier one.
type grid struct {
	// refined asks for the finest tick if some time must be rounded. Rounding then delays no job of any order.
	refined bool
	// reach is about the latest time that a schedule may need.
	reach float64

	exact int64     // the least scale at which every time so far is on a tick; 0 for none
	usual int64     // the same for as many of the short decimals and simple fractions as fit
	loose []float64 // the times that are no ratio

	scale   int64
	rounded bool // some time fits no tick
}

func newGrid(refined bool) *grid { return &grid{refined: refined, exact: 1, usual: 1} }

// timeRatio returns the fraction that a time stands for, which may be a simple one that is only the same number.
func timeRatio(x float64) num.Ratio {
	r := num.Fraction(x)
	for den := 1.0; den <= 60 && (!r.Known() || r.Den > finest); den++ {
		if n := math.Round(x * den); n != 0 && math.Abs(n) <= num.Limit && num.Sub(x, n/den) == 0 {
			return num.NewRatio(int64(n), int64(den))
		}
	}
	return r
}

// admit gives a time a say in the tick. Where not all can be exact, the earlier ones are.
func (g *grid) admit(x float64) {
	if num.IsWhole(x) {
		return
	}
	r := timeRatio(x)
	if !r.Known() {
		g.loose = append(g.loose, x)
		return
	}
	g.exact = num.LCM(g.exact, r.Den)
	if usual := num.LCM(g.usual, r.Den); r.Den <= decimals && usual != 0 && usual <= finest {
		g.usual = usual
	}
}

// choose sets the scale.
func (g *grid) choose() {
	g.scale = g.exact
	g.rounded = g.exact == 0 || g.exact > finest || g.exact > decimals && g.reach*float64(g.exact) > num.Limit
	for _, x := range g.loose {
		g.rounded = g.rounded || !g.near(x)
	}
	if !g.rounded {
		return
	}
	if g.scale = num.LCM(g.usual, decimals); g.scale == 0 || g.scale > finest || g.reach*float64(g.scale) > num.Limit {
		g.scale = decimals
	}
	if g.refined && g.reach*float64(g.usual) <= num.Limit/10 {
		g.scale = g.usual
	}
	for g.refined && g.scale*10 <= finestRefined && g.reach*float64(g.scale*10) <= num.Limit/10 {
		g.scale *= 10
	}
}

// near reports whether x is a whole number of ticks, but for the error of some arithmetic.
func (g *grid) near(x float64) bool {
	ticks := float64(x * float64(g.scale))
	return math.Round(ticks) != 0 && math.Abs(ticks-math.Round(ticks)) <= min(num.NearLarge*max(math.Abs(x), 1)*float64(g.scale), num.NearMost)
}

// on returns x in ticks, and whether it is a whole number of them.
func (g *grid) on(x float64) (float64, bool) {
	if num.IsWhole(x) {
		return x * float64(g.scale), true
	}
	if r := timeRatio(x); r.Known() && g.scale%r.Den == 0 {
		return float64(r.Num) * float64(g.scale/r.Den), true
	}
	if g.near(x) {
		return math.Round(x * float64(g.scale)), true
	}
	return x * float64(g.scale), false
}

// ticks converts a time that delays jobs the greater it is, as a length or a release does, and reports whether that was exact.
func (g *grid) ticks(x float64) (float64, bool) {
	ticks, exact := g.on(x)
	if g.refined {
		return math.Floor(ticks), exact
	}
	return math.Round(ticks), exact
}

// excess is by how many ticks converting has raised x. It also counts reading 1.33333333 as 4/3.
func (g *grid) excess(x, ticks float64) float64 {
	given := float64(x * float64(g.scale))
	return max(0, ticks-given-2*num.Epsilon*given)
}

// deadline returns the last tick at which a job can be in time, if converting may have delayed it by excess ticks.
func (g *grid) deadline(x, excess float64) float64 {
	ticks, exact := g.on(x)
	if exact && excess == 0 && !g.rounded {
		return ticks
	}
	ticks = max(ticks, x*float64(g.scale), num.Given(x).X*float64(g.scale))
	return math.Floor(ticks + excess + num.Slack(x)*float64(g.scale))
}

// totalLength adds lengths up. If they are rounded, the total is enough for them both as they are and as they are used.
func totalLength(lengths []float64) float64 {
	g := newGrid(false)
	for _, p := range lengths {
		g.admit(p)
		g.reach += p
	}
	g.choose()
	var total float64
	for _, p := range lengths {
		ticks, _ := g.ticks(p)
		total += max(ticks, 1)
	}
	if total /= float64(g.scale); g.rounded {
		return max(total, g.reach)
	}
	return total
}
