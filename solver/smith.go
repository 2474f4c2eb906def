package solver

import "github.com/paretosched/sched/internal/vec"

// newSmith returns the method for total completion time: of A's available
// jobs, the longest goes last, and of equally long ones the cheapest to B.
func newSmith(a, b *side) *greedy {
	g := newGreedy(a, b)
	g.own = newPool(a)
	longest := make([]float64, len(a.Jobs))
	for i, j := range a.Jobs {
		longest[i] = -float64(a.p[j])
	}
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
