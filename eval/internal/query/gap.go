package query

import (
	"cmp"
	"math"
	"slices"
	"sort"
)

// leastGap is the gap of a result whose points reach the bound, and that is still not proven complete.
const leastGap = 1e-12

// Gap returns the least share by which the points would have to improve to reach every entry of a bound.
// Both lists have entries, and the points are those of a front, in order. With an objective, only its values count;
// ok is false if it has none at an entry, or is seen to fall there.
func (q *Query) Gap(points, bound [][]float64) (gap float64, ok bool) {
	if q.objective != nil {
		if q.line == nil && q.checkRising(slices.Concat(bound...), 0) != nil {
			return 0, false
		}
		var bad, worse error
		points, bad = q.objectives(points)
		if bound, worse = q.objectives(bound); bad != nil || worse != nil {
			return 0, false
		}
	}
	scales := make([]float64, len(points[0]))
	for _, values := range slices.Concat(points, bound) {
		for a, v := range values {
			scales[a] = max(scales[a], math.Abs(v))
		}
	}
	last := len(scales) - 1
	gap = leastGap
	for _, entry := range bound {
		behind := func(point, agent int) float64 {
			return (points[point][agent] - entry[agent]) / cmp.Or(scales[agent], 1)
		}
		// Along a front one share rises and the other falls, so the larger is least where they cross.
		cross := sort.Search(len(points), func(i int) bool { return behind(i, 0) >= behind(i, last) })
		least := math.Inf(1)
		for i := max(cross-1, 0); i <= min(cross, len(points)-1); i++ {
			least = min(least, max(behind(i, 0), behind(i, last)))
		}
		gap = max(gap, least)
	}
	return gap, true
}

// objectives returns a list of one value, the objective's, for each list of the agents' values.
func (q *Query) objectives(list [][]float64) ([][]float64, error) {
	out := make([][]float64, len(list))
	for i, values := range list {
		x, err := q.score(values...)
		if err != nil {
			return nil, err
		}
		if q.line != nil {
			x += q.line.Constant
		}
		out[i] = []float64{x}
	}
	return out, nil
}
