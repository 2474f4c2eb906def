package solver

import (
	"cmp"
	"context"
	"math"
	"slices"
	"sort"
)

// sliceJobs is the longest part of an order that most rounds work on.
const sliceJobs = 160

// round does iterated dynasearch towards one aim: kick the order, repair it, descend.
func (d *dynasearch) round(ctx context.Context, round int) {
	single := d.single()
	order := slices.Clone(d.aim(round < openings, false))
	if round < openings {
		d.open(order, round)
	}
	lo, hi := 0, d.n
	if d.n > sliceJobs && (!single || round%8 != 0) {
		lo = max(0, min(d.rng.IntN(d.n+sliceJobs)-sliceJobs, d.n-sliceJobs))
		hi = lo + sliceJobs
	}
	// While a front still grows without kicks, they would only slow that down.
	known := len(d.mine.entries)
	if !d.improve(ctx, order, lo, hi, d.reach) || len(d.mine.entries) > known {
		return
	}
	best, least := slices.Clone(order), d.score(order)
	kicks := 3
	if single || len(d.mine.entries) == 1 {
		kicks = min(1+round, d.n, sliceJobs*sliceJobs/d.n+1)
	}
	if round < openings || hi-lo > sliceJobs {
		kicks = 0
	}
	// The walk takes every local optimum, and every few kicks falls back on its best.
	for kick := range kicks {
		if kick%5 == 4 {
			copy(order, best)
		}
		d.kick(order[lo:hi])
		if !d.improve(ctx, order, lo, hi, d.reach) {
			return
		}
		if score := d.score(order); score <= least {
			least = score
			copy(best, order)
		}
	}
	// Going on from a schedule that is as good keeps the search moving across plateaus.
	if v := d.values(best); len(d.mine.entries) == 1 && v == d.mine.entries[0].values {
		d.mine.entries[0].order = best
	}
}

// aim sets the weights of the sums and the bound on a maximum, and returns an order to start from.
// The bound is none if loose is set. Otherwise it is just past a known point, or if between is set, anywhere between two.
func (d *dynasearch) aim(loose, between bool) []int32 {
	entries, at := d.mine.entries, d.choose()
	next := entries[max(0, min(at+sign(d.rng.IntN(2) == 0), len(entries)-1))].values
	here := entries[at].values
	if d.second != nil {
		// The weights are across the chord to a neighbour, or favour one end.
		d.weights = pair{math.Abs(here[1] - next[1]), math.Abs(here[0] - next[0])}
		if here == next || d.rng.IntN(4) == 0 {
			first, last := entries[0].values, entries[len(entries)-1].values
			d.weights = pair{(first[1] - last[1] + 1) * math.Exp(3*d.rng.NormFloat64()), last[0] - first[0] + 1}
		}
		total := d.weights[0] + d.weights[1]
		d.weights = pair{d.weights[0] / total, d.weights[1] / total}
		return entries[at].order
	}
	k := 1 - d.summed
	b, bound := d.sides[k], inf
	// With release dates, no known schedule need be at the floor.
	if lowest := entries[k*(len(entries)-1)].values; lowest[k] >= b.above(d.floors[k]) && d.rng.IntN(4) == 0 {
		here, next = lowest, d.floors
	}
	switch {
	case b.empty() || loose || d.Goal != WholeFront && d.Goal.agent() == d.summed:
	case next[k] != here[k] && between, next[k] < here[k] && d.rng.IntN(2) == 0:
		bound = next[k] + d.rng.Float64()*(here[k]-next[k])
	case next[k] > here[k]:
		bound = b.below(next[k])
	case next[k] < here[k] || here[k] < b.above(d.floors[k]) && len(entries) > 1:
		bound = b.below(here[k])
	}
	d.restrict(max(min(bound, d.caps[k]), b.above(d.floors[k])))
	return entries[at].order
}

// openings is how many rounds start from a rule of thumb instead of a known schedule.
const openings = 3

// open sorts the order by a rule that suits many costs.
func (d *dynasearch) open(order []int32, rule int) {
	key := make([]float64, d.n)
	for j := range int32(d.n) {
		lo, hi := d.earliest(j), d.deadline[j]
		switch rule {
		case 0: // steepest cost for its length first
			key[j] = -(d.cost(j, hi) - d.cost(j, max(lo, hi-(hi-lo)/4-1))) / float64(d.p[j])
		case 1: // first to rise first
			key[j] = float64(hi)
			for _, a := range d.sides {
				if a.has(j) && a.sums() {
					last, _ := a.step(j)
					key[j] = min(key[j], float64(last))
				}
			}
		default:
			key[j] = -(d.cost(j, hi) - d.cost(j, lo)) / float64(d.p[j])
		}
	}
	copy(order, jobsBy(key))
}

func (d *dynasearch) kick(order []int32) {
	for range 2 + d.rng.IntN(7) {
		if i, j := d.rng.IntN(len(order)), d.rng.IntN(len(order)); d.rng.IntN(3) == 0 {
			shift(order, i, j)
		} else {
			order[i], order[j] = order[j], order[i]
		}
	}
}

// improve makes the order feasible, takes it to a local optimum and offers it.
// It reports false if the context has ended.
func (d *dynasearch) improve(ctx context.Context, order []int32, lo, hi, reach int) bool {
	for least := inf; d.repair(ctx, order); d.loosen(order, lo, hi) {
		for moved := true; moved; {
			moved = d.descend(ctx, order, lo, hi, reach)
		}
		d.mine.offer(d.values(order), order)
		score := d.score(order)
		if score >= least {
			return true
		}
		least = score
	}
	return false
}

// loosen sorts part of the order by how late each job could end at no more cost. Where
// costs are flat, as for a job that is early or hopelessly late, that makes room for new moves.
func (d *dynasearch) loosen(order []int32, lo, hi int) {
	t := d.start
	for k, j := range order[:hi] {
		if t += d.p[j]; k >= lo {
			cost := d.cost(j, t)
			d.flatTo[j] = t + int64(sort.Search(int(d.by[j]-t), func(i int) bool { return d.cost(j, t+1+int64(i)) > cost }))
		}
	}
	slices.SortStableFunc(order[lo:hi], func(i, j int32) int { return cmp.Compare(d.flatTo[i], d.flatTo[j]) })
}

// repair runs the backward pass, in which A's jobs keep their order where they can.
func (d *dynasearch) repair(ctx context.Context, order []int32) bool {
	p := d.pass
	for k, j := range order {
		p.order[d.n-1-k] = j
	}
	p.valid = false
	ok, _ := p.under(ctx, d.bound)
	if ok {
		copy(order, p.forward())
	}
	return ok
}

func (d *dynasearch) newPass() *pass {
	a, b := d.sides[d.summed], d.sides[1-d.summed]
	if d.second != nil {
		a, b = newSide(d.blend(), d.shop), newSide(Agent{}, d.shop)
	}
	p := newPass(a, b)
	p.stable = true
	p.rule = func(k int, t int64) (int32, float64) {
		for _, j := range p.order[k:] {
			if a.has(j) && t <= d.by[j] && p.fits(j, k, t) && p.free(j, k) {
				return j, -inf
			}
		}
		return -1, inf
	}
	return p
}

// restrict turns a bound on the max side into deadlines.
func (d *dynasearch) restrict(bound float64) {
	if bound == d.bound {
		return
	}
	d.bound = bound
	b := d.sides[1-d.summed]
	for _, j := range b.Jobs {
		d.by[j] = b.lastUnder(int32(j), bound)
	}
}

func (d *dynasearch) score(order []int32) float64 {
	t, total := d.start, 0.0
	for _, j := range order {
		t += d.p[j]
		total += d.cost(j, t)
	}
	return total
}
