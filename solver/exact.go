package solver

import (
	"cmp"
	"context"
	"math/bits"
	"slices"
)

// exactJobs is the most jobs that the exact method takes: a set is one word.
const exactJobs = 64

// exact is dynamic programming over the set of jobs done so far. Each set has
// the nondominated labels (time, first value, second value) of its orders. A
// label is dropped if a known schedule is as good as any way to complete it.
type exact struct {
	*run
	tables [2]*table
	floors pair
	known  *archive
	limits pair // the caps, lowered to the best known value if only that is wanted

	all               uint64
	needs             []uint64 // by job, its predecessors
	beaten            [][]uint64
	byDeadline, byDue []int32  // the jobs that have one
	trail             [][]link // by layer and label
	trailBytes        int64
}

// layer is the sets of one size.
type layer struct {
	sets   []uint64
	first  []int32 // set i has the labels from first[i] up to first[i+1]
	labels []label
}

type label struct {
	values pair
	time   int64
	link
}

// link is a label's last job, and the label of the layer before that it extends.
type link struct{ parent, job int32 }

// move is a way into a set. Those into one set are chained by next.
type move struct{ from, job, next int32 }

// prove turns known, which holds feasible schedules, into the whole front within the caps.
func prove(ctx context.Context, r *run, tables [2]*table, floors pair, known *archive) error {
	x := &exact{run: r, tables: tables, floors: floors, known: known, limits: r.caps, needs: make([]uint64, r.n)}
	for j := range int32(r.n) {
		x.all |= 1 << j
		for _, before := range r.preds[j] {
			x.needs[j] |= 1 << before
		}
	}
	x.byDeadline = slices.DeleteFunc(jobsBy(r.deadline), func(j int32) bool { return r.deadline[j] == r.latest })
	x.byDue = slices.DeleteFunc(jobsBy(r.due), func(j int32) bool { return r.due[j] == r.n })
	x.beaten = beaten(ctx, tables, floors)
	for _, e := range known.entries {
		if i := r.Goal.agent(); r.Goal != WholeFront && r.allows(e.values) {
			x.limits[i] = min(x.limits[i], r.sides[i].above(e.values[i]))
		}
	}
	now := &layer{
		sets: []uint64{0}, first: []int32{0, 1},
		labels: []label{{values: pair{r.sides[0].neutral(), r.sides[1].neutral()}, time: r.start}},
	}
	for size := range r.n {
		var err error
		if now, err = x.grow(ctx, now); err != nil {
			return err
		}
		r.meter.setDone(float64(size+1) / float64(r.n))
	}
	known.room = len(known.entries) + len(now.labels)
	for i := range now.labels {
		order := make([]int32, r.n)
		for k, at := r.n-1, int32(i); k >= 0; k-- {
			order[k], at = x.trail[k][at].job, x.trail[k][at].parent
		}
		known.offer(r.values(order), order)
	}
	return nil
}

// grow returns the next layer.
func (x *exact) grow(ctx context.Context, now *layer) (*layer, error) {
	next := &layer{first: []int32{0}}
	var (
		sets  []uint64
		heads []int32
		moves []move
	)
	check := func(turn int) error {
		if turn%256 != 0 {
			return nil
		}
		// A set is also an entry of a map, and a growing slice takes up to twice its size.
		const perSet, perMove, perLabel = 80, 2 * 12, 2 * 32
		need := x.trailBytes + int64(perSet*len(sets)+perMove*len(moves)+perLabel*(len(now.labels)+len(next.labels)))
		if need > x.Memory {
			return &MemoryError{Need: need, Limit: x.Memory}
		}
		return ctx.Err()
	}
	index := make(map[uint64]int32, len(now.sets))
	for from, set := range now.sets {
		if err := check(from); err != nil {
			return nil, err
		}
		for open := x.choices(set, now.labels[now.first[from]].time); open != 0; open &= open - 1 {
			j := bits.TrailingZeros64(open)
			to, seen := index[set|1<<j]
			if !seen {
				to = int32(len(sets))
				index[set|1<<j], sets, heads = to, append(sets, set|1<<j), append(heads, -1)
			}
			moves = append(moves, move{int32(from), int32(j), heads[to]})
			heads[to] = int32(len(moves) - 1)
		}
	}
	var labels []label
	for to, set := range sets {
		if err := check(to); err != nil {
			return nil, err
		}
		labels = labels[:0]
		for m := heads[to]; m >= 0; m = moves[m].next {
			labels = x.extend(labels, now, moves[m])
		}
		if labels = x.prune(labels, set); len(labels) > 0 {
			next.sets, next.labels = append(next.sets, set), append(next.labels, labels...)
			next.first = append(next.first, int32(len(next.labels)))
		}
	}
	links := make([]link, len(next.labels))
	for i, l := range next.labels {
		links[i] = l.link
	}
	x.trail, x.trailBytes = append(x.trail, links), x.trailBytes+int64(8*len(links))
	return next, nil
}

// choices returns the jobs worth doing after the set. Without release dates it ends at time t.
func (x *exact) choices(set uint64, t int64) uint64 {
	left, position := x.all&^set, bits.OnesCount64(set)+1
	open := left
	for rest := left; rest != 0; rest &= rest - 1 {
		j := bits.TrailingZeros64(rest)
		if x.needs[j]&left != 0 || x.due[j] < position || x.beaten != nil && x.beaten[j][t]&left != 0 {
			open &^= 1 << j
		}
	}
	return open
}

// extend appends the labels that a move gives.
func (x *exact) extend(labels []label, now *layer, m move) []label {
	var costs pair
	priced := int64(-1)
	for i := now.first[m.from]; i < now.first[m.from+1]; i++ {
		l := &now.labels[i]
		t := max(l.time, x.release[m.job]) + x.p[m.job]
		if t > x.deadline[m.job] {
			continue
		}
		if t != priced {
			costs, priced = pair{x.tables[0].get(m.job, t), x.tables[1].get(m.job, t)}, t
		}
		labels = append(labels, label{x.combine(l.values, costs), t, link{i, m.job}})
	}
	return labels
}

func (in *instance) combine(v, w pair) pair {
	return pair{in.sides[0].combine(v[0], w[0]), in.sides[1].combine(v[1], w[1])}
}

// prune keeps the labels of a set that could still lead to a new point.
func (x *exact) prune(labels []label, set uint64) []label {
	if len(labels) == 0 {
		return labels
	}
	soonest := x.latest
	for i := range labels {
		soonest = min(soonest, labels[i].time)
	}
	rest, ok := x.atLeast(x.all&^set, soonest)
	if !ok {
		return labels[:0]
	}
	kept := labels[:0]
	for _, l := range labels {
		least := x.combine(l.values, rest)
		if least[0] >= x.limits[0] || least[1] >= x.limits[1] || x.known.covers(least) {
			continue
		}
		for i, a := range x.sides {
			if a.Objective == Max { // what must come anyway makes more labels equal
				l.values[i] = least[i]
			}
		}
		kept = append(kept, l)
	}
	slices.SortFunc(kept, func(a, b label) int {
		switch {
		case a.values[0] != b.values[0]:
			return cmp.Compare(a.values[0], b.values[0])
		case a.values[1] != b.values[1]:
			return cmp.Compare(a.values[1], b.values[1])
		}
		return cmp.Compare(a.time, b.time)
	})
	best := kept[:0]
	for _, l := range kept {
		dominated := false
		for i := len(best) - 1; i >= 0; i-- {
			if dominated = best[i].values[1] <= l.values[1] && best[i].time <= l.time; dominated || !x.released {
				break
			}
		}
		if !dominated {
			best = append(best, l)
		}
	}
	return best
}

// atLeast bounds from below what the jobs left cost each side, if they start
// at time t. It reports false if they cannot meet their limits.
func (x *exact) atLeast(left uint64, t int64) (pair, bool) {
	busy, position := t, x.n-bits.OnesCount64(left)
	for _, j := range x.byDeadline {
		if left>>j&1 != 0 {
			if busy += x.p[j]; max(busy, x.earliest(j)) > x.deadline[j] {
				return pair{}, false
			}
		}
	}
	for _, j := range x.byDue {
		if left>>j&1 != 0 {
			if position++; position > x.due[j] {
				return pair{}, false
			}
		}
	}
	var least pair
	var buffer [exactJobs]int32
	for i, tb := range x.tables {
		jobs, end := buffer[:0], t
		least[i] = tb.neutral()
		for _, j := range tb.Jobs {
			if left>>j&1 != 0 {
				least[i] = tb.combine(least[i], tb.get(int32(j), max(t, x.release[j])+x.p[j]))
				jobs, end = append(jobs, int32(j)), end+x.p[j]
			}
		}
		if tb.Objective == Max {
			least[i] = x.lawlerBound(tb, jobs, end, max(least[i], x.floors[i]))
		}
	}
	return least, true
}

// lawlerBound raises least to the best maximum that the jobs could have alone, ending at time t.
func (x *exact) lawlerBound(tb *table, jobs []int32, t int64, least float64) float64 {
	for len(jobs) > 0 {
		at, cheapest := 0, inf
		for i, j := range jobs {
			if cost := tb.get(j, max(t, x.earliest(j))); cost < cheapest {
				if at, cheapest = i, cost; cost <= least {
					break
				}
			}
		}
		least, t = max(least, cheapest), t-x.p[jobs[at]]
		jobs[at] = jobs[len(jobs)-1]
		jobs = jobs[:len(jobs)-1]
	}
	return least
}
