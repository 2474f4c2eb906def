package solver

import (
	"cmp"
	"slices"

	"github.com/paretosched/sched/internal/vec"
)

// newSmith returns the method for total completion time: of A's available
// jobs, the longest goes last, and of equally long ones the cheapest to B.
func newSmith(a, b *side) *greedy {
	g := newGreedy(a, b)
	g.own = newPool(a)
	longest := smithKeys(a, b)
	g.rule = func(k int, t int64) (int32, float64) {
		keys := g.own.keys
		copy(keys, longest)
		g.own.forbid(keys, t, g.n-k)
		best, least := g.pick(k, t)
		if best < 0 {
			return best, least
		}
		key := keys[a.local[best]]
		for i := int(a.local[best]) + 1; least > -inf; i++ {
			skip := vec.IndexWithin(keys[i:], key, key)
			if skip < 0 {
				break
			}
			i += skip
			if cost := g.costToB(int32(a.Jobs[i]), t); cost < least {
				best, least = int32(a.Jobs[i]), cost
			}
		}
		return best, least
	}
	return g
}

// smithKeys is least for the job that should go last. With nothing else to
// heed, the jobs may have weights: then it is the one of least weight for its length.
func smithKeys(a, b *side) []float64 {
	keys := make([]float64, len(a.Jobs))
	if !b.empty() || !a.unconstrained() {
		for i, j := range a.Jobs {
			keys[i] = -float64(a.p[j])
		}
		return keys
	}
	weights, jobs := make([]float64, a.n), slices.Clone(a.Jobs)
	for _, j := range jobs {
		weights[j] = a.slope(int32(j))
	}
	// Whole products are exact, where quotients are not.
	slices.SortStableFunc(jobs, func(i, j int) int { return cmp.Compare(weights[i]*float64(a.p[j]), weights[j]*float64(a.p[i])) })
	for rank, j := range jobs {
		keys[a.local[j]] = float64(rank)
	}
	return keys
}
