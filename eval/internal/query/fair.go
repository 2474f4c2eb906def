package query

import (
	"cmp"
	"iter"
	"math"
	"slices"

	"github.com/paretosched/sched/internal/num"
)

// fairest returns the best of the chosen points of two agents by a rule; on a tie, the first.
func fairest(rule Fairness, values []float64, chosen []int) int {
	// The points are sorted, so their ends hold the ideal and the nadir.
	first, last := chosen[0], chosen[len(chosen)-1]
	var agents [2]bargainer
	for a := range agents {
		agents[a] = newBargainer(func(yield func(float64) bool) {
			for _, i := range chosen {
				if !yield(values[2*i+a]) {
					return
				}
			}
		}, values[2*first+a], values[2*last+a])
	}
	a, b := agents[0], agents[1]
	// merit is greater for a better point. The least larger share of a loss is the greatest
	// smaller share of a gain, which is written here without a division.
	merit := func(i int) product {
		x, y := a.gain(values[2*i]), b.gain(values[2*i+1])
		if rule == Nash {
			return product{x, y}
		}
		return slices.MinFunc([]product{{x, b.span}, {a.span, y}}, product.compare)
	}
	blur := 2 * (a.blur*b.span + b.blur*a.span)
	best, most := first, merit(first)
	for _, i := range chosen[1:] {
		if m := merit(i); m.compare(most) > 0 && (blur == 0 || float64(m.x*m.y)-float64(most.x*most.y) > blur) {
			best, most = i, m
		}
	}
	return best
}

// bargainer measures an agent's values from its nadir. Where they are decimals, it counts in their last place, and is exact.
type bargainer struct {
	scale, nadir, span float64
	blur               float64 // the rounding error of a gain
}

func newBargainer(values iter.Seq[float64], end, otherEnd float64) bargainer {
	size := max(math.Abs(end), math.Abs(otherEnd))
	b := bargainer{scale: 1}
	for v := range values {
		for b.blur == 0 && math.Round(v*b.scale)/b.scale != v {
			// A value that needs this many digits is a rounded one, such as a third.
			if b.scale *= 10; size*b.scale > 1e11 && b.scale > 1e3 || size*b.scale > num.Limit {
				b.scale, b.blur = 1, min(size*1e-11, num.NearMost)
			}
		}
	}
	b.nadir = b.scaled(max(end, otherEnd))
	b.span = b.gain(min(end, otherEnd))
	return b
}

func (b bargainer) scaled(v float64) float64 {
	if b.blur > 0 {
		return v
	}
	return math.Round(v * b.scale)
}

// gain returns how much better than its nadir a value is.
func (b bargainer) gain(v float64) float64 { return b.nadir - b.scaled(v) }

// product is x·y, which may have more digits than one number holds.
type product struct{ x, y float64 }

// compare is exact: a fused multiply-add gives what rounding took from each product.
func (p product) compare(o product) int {
	a, b := float64(p.x*p.y), float64(o.x*o.y)
	return cmp.Or(cmp.Compare(a, b), cmp.Compare(math.FMA(p.x, p.y, -a), math.FMA(o.x, o.y, -b)))
}
