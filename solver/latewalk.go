package solver

import (
	"context"
	"math"
	"slices"
)

// lateWalk is late-acceptance hill climbing (Burke and Bykov): it takes a
// random move that is no worse than the schedule of some moves ago. It assumes
// nothing about the problem, needs no scale of temperature, and can start from
// an order that breaks deadlines and due indices.
type lateWalk struct {
	*searcher
	order, position []int32
	end             []int64
	// at[k] tallies position k, before[k] the positions below k, and after[k] those from k.
	at, before, after []tally

	corner, scale pair // the aim: to get below the corner on both sides, in these units
}

// tally is what some positions add up to.
type tally struct {
	values pair
	excess float64 // by how much they break their limits
}

// merit orders schedules: feasibility first, then the aim.
type merit struct{ excess, distance float64 }

func (m merit) atMost(o merit) bool {
	return m.excess < o.excess || m.excess == o.excess && m.distance <= o.distance
}

func newLateWalk(w *searcher) *lateWalk {
	n := w.n
	l := &lateWalk{
		searcher: w, order: make([]int32, n), position: make([]int32, n), end: make([]int64, n+1),
		at: make([]tally, n), before: make([]tally, n+1), after: make([]tally, n+1),
	}
	none := tally{values: pair{l.sides[0].neutral(), l.sides[1].neutral()}}
	l.before[0], l.after[n] = none, none
	return l
}

func (l *lateWalk) round(ctx context.Context, round int) {
	l.aim(round)
	l.refresh(0, l.n)
	now := l.judge(l.before[l.n])
	// A long memory searches well but slowly, so rounds grow and vary. Starting
	// it above the present merit lets the walk leave the optimum that it starts in.
	memory := slices.Repeat([]merit{now}, 1<<l.rng.IntN(min(1+round/16, 10)))
	if len(memory) > 1 {
		for range 1 + l.rng.IntN(4) {
			l.try(merit{inf, inf})
		}
		now = l.judge(l.before[l.n])
		memory = slices.Repeat([]merit{now}, len(memory))
	}
	turns := math.MaxInt
	if l.n > sliceJobs && !l.single() { // one point of a large front must not take all the time
		turns = 50 * l.n
	}
	for turn, idle := 0, 0; turn < turns && idle < 10*l.n+4*len(memory) && ctx.Err() == nil; turn++ {
		old, worst := &memory[turn%len(memory)], now
		if worst.atMost(*old) {
			worst = *old
		}
		idle++
		if m, taken := l.try(worst); taken {
			if !now.atMost(m) {
				idle = 0
			}
			now = m
		}
		if now.atMost(*old) {
			*old = now
		}
	}
	l.stray = append(l.stray[:0], l.order...)
}

// aim picks an order to start from, and a gap in the front beside it to head for.
func (l *lateWalk) aim(round int) {
	entries := l.mine.entries
	l.corner, l.scale = pair{}, pair{1, 1}
	if len(entries) == 0 {
		if l.stray == nil {
			l.stray = l.byRelease()
		}
		copy(l.order, l.stray)
		return
	}
	at := l.choose()
	if copy(l.order, entries[at].order); round == 0 {
		copy(l.order, l.byRelease())
	}
	here := entries[at].values
	first, last := entries[0].values, entries[len(entries)-1].values
	for i := range l.scale {
		if l.scale[i] = math.Abs(first[i] - last[i]); l.scale[i] == 0 {
			l.scale[i] = max(math.Abs(here[i]), 1)
		}
	}
	// The corner of the gap has this entry's value on one side, and the neighbour's on the other.
	k := l.rng.IntN(l.agents)
	l.corner = here
	if next := at + sign(k == 1); next >= 0 && next < len(entries) {
		l.corner[1-k] = entries[next].values[1-k]
	} else {
		l.corner[1-k] += 1000 * l.scale[1-k]
	}
	if l.corner[0] > l.caps[0] || l.corner[1] > l.caps[1] {
		l.corner = pair{min(l.corner[0], l.caps[0]), min(l.corner[1], l.caps[1])}
	}
}

// byRelease returns the jobs in order of release, as far as precedence allows.
func (l *lateWalk) byRelease() []int32 {
	ready := slices.Clone(l.release)
	for _, j := range l.topological() {
		for _, before := range l.preds[j] {
			ready[j] = max(ready[j], ready[before]+l.p[before])
		}
	}
	return jobsBy(ready)
}

func (l *lateWalk) judge(t tally) merit {
	x, y := (t.values[0]-l.corner[0])/l.scale[0], (t.values[1]-l.corner[1])/l.scale[1]
	return merit{t.excess, max(x, y) + (x+y)/64}
}

// count tallies job j at position k, ending at time t.
func (l *lateWalk) count(j int32, k int, t int64) tally {
	var c tally
	if over := t - l.deadline[j]; over > 0 {
		c.excess, t = float64(over), l.deadline[j]
	}
	if over := k + 1 - l.due[j]; over > 0 {
		c.excess += float64(over) * float64(1+l.latest/int64(l.n))
	}
	for i, tb := range l.tables {
		if !tb.empty() {
			c.values[i] = tb.get(j, t)
		}
	}
	return c
}

func (l *lateWalk) join(a, b tally) tally {
	return tally{l.combine(a.values, b.values), a.excess + b.excess}
}

// refresh works out what follows from new jobs or ends in the positions from lo up to hi.
func (l *lateWalk) refresh(lo, hi int) {
	for k := lo; k < hi; k++ {
		j := l.order[k]
		l.position[j], l.end[k+1] = int32(k), max(l.end[k], l.release[j])+l.p[j]
		l.at[k] = l.count(j, k, l.end[k+1])
	}
	for k := lo; k < l.n; k++ {
		l.before[k+1] = l.join(l.before[k], l.at[k])
	}
	for k := hi - 1; k >= 0; k-- {
		l.after[k] = l.join(l.at[k], l.after[k+1])
	}
	l.record(l.before[l.n])
}

// visit offers an order, if it is feasible.
func (l *lateWalk) visit(order []int32) {
	copy(l.order, order)
	l.refresh(0, l.n)
}

func (l *lateWalk) record(t tally) {
	if t.excess == 0 && !l.mine.covers(t.values) {
		l.mine.offer(l.values(l.order), l.order)
	}
}

// try makes a random move, and keeps it if its merit is at most worst.
func (l *lateWalk) try(worst merit) (merit, bool) {
	from := l.rng.IntN(l.n)
	lastPred, firstSucc := l.neighbours(l.order[from], l.position)
	reach := 2 << l.rng.IntN(8)
	lo, hi := max(int(lastPred)+1, from-reach), min(int(firstSucc)-1, from+reach)
	if lo == hi {
		return worst, false
	}
	to := lo + l.rng.IntN(hi-lo)
	if to >= from {
		to++
	}
	lastPred, firstSucc = l.neighbours(l.order[to], l.position)
	swapped := l.rng.IntN(2) == 0 && int(lastPred) < from && from < int(firstSucc)
	move := func(from, to int) {
		if swapped {
			l.order[from], l.order[to] = l.order[to], l.order[from]
		} else {
			shift(l.order, from, to)
		}
	}
	move(from, to)

	k := min(from, to)
	total, t := l.before[k], l.end[k]
	for ; k < l.n && (k <= max(from, to) || t != l.end[k]); k++ {
		j := l.order[k]
		t = max(t, l.release[j]) + l.p[j]
		total = l.join(total, l.count(j, k, t))
	}
	total = l.join(total, l.after[k])
	m := l.judge(total)
	if m.atMost(worst) {
		l.refresh(min(from, to), k)
		return m, true
	}
	l.record(total)
	move(to, from)
	return m, false
}
