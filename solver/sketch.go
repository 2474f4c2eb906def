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
	case w.dyna == nil || len(w.mine.entries) == 0 || w.n > pricedJobs || int64(w.Workers)*pricedBytes(w.n) > w.Memory/2:
		return 0
	case round > 0 && w.n > exactJobs && !w.single():
		return 8 // a large front gains more from many rough points than from one polished one
	case round == 0 || w.n > sliceJobs && round < 64:
		return 1
	}
	return 0
}

// sketch offers an order from the priced pass, and reports whether it was new.
func (w *searcher) sketch(ctx context.Context, round int) bool {
	before, d := w.mine.added, w.dyna
	order := slices.Clone(d.aim(round == 0, true))
	switch {
	case w.released:
		if w.dispatcher == nil {
			w.dispatcher = newDispatcher(d)
		}
		if w.dispatcher.rebuild(ctx, order) {
			w.walk.visit(order)
		}
	case d.repair(ctx, order):
		if w.priced == nil {
			w.priced = newPriced(d.pass.a, d.pass.b)
		}
		if !w.priced.rebuild(ctx, w.rng, order, d.bound, d.by) {
			break
		}
		if w.mine.offer(w.values(order), order); w.mine.added == before {
			d.improve(ctx, order, 0, w.n, sketchReach)
		}
	}
	return w.mine.added > before
}

// blend returns an agent that has every job, at its share of the score.
func (d *dynasearch) blend() Agent {
	all := Agent{Jobs: make([]int, d.n), Cost: func(j int, t int64) float64 { return d.cost(int32(j), t) }}
	for j := range all.Jobs {
		all.Jobs[j] = j
	}
	all.NewRow = func() func(int64, []float64) {
		parts, costs := []*rows{newRows(d.first.side)}, make([]float64, d.n)
		if d.second != nil {
			parts = append(parts, newRows(d.second.side))
		}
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
	return all
}
