package model

import (
	"math"

	"github.com/paretosched/sched/internal/num"
)

const (
	// finest is the most ticks in one unit of time.
	finest = 1_000_000_000
	// decimals is the scale of six decimals, to which other times are rounded.
	decimals = 1_000_000
	// simplest is the largest denominator that makes a fraction simple.
	simplest = 100_000
)

// onTick reports whether x is a whole number of ticks, but for rounding error.
func onTick(x float64, scale int64) bool {
	ticks := toTicks(x, scale)
	if ticks == 0 {
		return x == 0
	}
	if math.Abs(x*float64(scale)-ticks) <= min(1e-13*max(math.Abs(x), 1)*float64(scale), 0.01) {
		return true
	}
	// A spreadsheet writes 2/3 as 0.666666667, which compares as the same number.
	return math.Abs(ticks) < num.Exact && num.Sub(x, ticks/float64(scale)) == 0 && scale/gcd(int64(math.Abs(ticks)), scale) <= 60
}

func toTicks(x float64, scale int64) float64 { return math.Round(x * float64(scale)) }

// denominator returns the least scale at which x is on a tick, if x is a short decimal or a simple fraction; else 0.
func denominator(x float64) int64 {
	if onTick(x, decimals) {
		part := int64(math.Round((x - math.Floor(x)) * decimals))
		return decimals / gcd(part, decimals)
	}
	// The continued fraction of x gives the only denominators worth trying.
	before, d, rest := 0.0, 1.0, x-math.Floor(x)
	for rest > 0 {
		term := math.Floor(1 / rest)
		if before, d, rest = d, term*d+before, 1/rest-term; d > simplest {
			break
		}
		// Any number is near some fraction with a large denominator, so those must fit more closely.
		if onTick(x, int64(d)) && math.Abs(x*d-math.Round(x*d)) < 1e-5/d {
			return int64(d)
		}
	}
	return 0
}

func gcd(a, b int64) int64 {
	for b != 0 {
		a, b = b, a%b
	}
	return a
}

// commonScale returns how many ticks make one unit of time. It is as fine as it can be if some time fits none.
func commonScale(times []float64) int64 {
	scale, exact := int64(1), true
	for _, x := range times {
		if onTick(x, scale) {
			continue
		}
		if d := denominator(x); d > 0 && scale/gcd(scale, d)*d <= finest {
			scale = scale / gcd(scale, d) * d
		} else {
			exact = false
		}
	}
	if fine := scale / gcd(scale, decimals) * decimals; !exact && fine <= finest {
		scale = fine
	} else if !exact {
		scale = decimals
	}
	return scale
}
