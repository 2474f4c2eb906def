package solver

import (
	"context"
	"slices"
)

const (
	// pricedJobs is the most jobs for which the priced pass, in O(n²), is quick.
	pricedJobs = 20_000
	// sketchReach is the longest move in the descent from a priced order.
	sketchReach = 4
)

// sketches returns how often a round tries for a new point by the priced pass, before it polishes an old one.
func (w *searcher) sketches(round int) int {
	switch {
	case w.n > pricedJobs:
		return 0
	case round > 0 && w.n > exactJobs && !w.single():
		return 8 // a large front gains more from many rough points than from one polished one
	case round == 0 || w.n > sliceJobs && round < 64:
		return 1
	}
	return 0
}

// sketch offers the order of the priced pass, after short moves if it needs them, and reports whether it was new.
func (d *dynasearch) sketch(ctx context.Context, round int) bool {
	if d.priced == nil {
		d.priced = newPriced(d.pass.a, d.pass.b)
	}
	order := slices.Clone(d.aim(round == 0, true))
	if !d.repair(ctx, order) || !d.priced.rebuild(ctx, d.rng, order, d.bound, d.by) {
		return false
	}
	before := d.mine.added
	if d.mine.offer(d.values(order), order); d.mine.added == before {
		d.improve(ctx, order, 0, d.n, sketchReach)
	}
	return d.mine.added > before
}

// blend returns a side that has every job, at its cost to both sums under the present weights.
func (d *dynasearch) blend() *side {
	both := Agent{Jobs: make([]int, d.n), Cost: func(j int, t int64) float64 { return d.cost(int32(j), t) }}
	for j := range both.Jobs {
		both.Jobs[j] = j
	}
	both.NewRow = func() func(int64, []float64) {
		parts, costs := [2]*rows{newRows(d.sides[0]), newRows(d.sides[1])}, make([]float64, d.n)
		return func(t int64, out []float64) {
			clear(out)
			for k, part := range parts {
				part.fill(costs[:len(part.Jobs)], t, 1)
				for i, j := range part.Jobs {
					out[j] += d.weights[k] * costs[i]
				}
			}
		}
	}
	return newSide(both, d.shop)
}
