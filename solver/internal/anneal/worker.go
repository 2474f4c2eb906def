package anneal

import (
	"context"
	"math"
	"math/bits"
	"math/rand/v2"
	"slices"
	"sort"
	"time"

	"github.com/paretosched/sched/solver/internal/box"
	"github.com/paretosched/sched/solver/internal/frontier"
	"github.com/paretosched/sched/solver/internal/shop"
)

// worker is one goroutine of a search.
type worker struct {
	*shop.Instance
	search *Search
	random *rand.PCG
	mine   *frontier.Archive

	// These limit a round, if they are set.
	budget   int64
	deadline time.Time
	progress func()

	aim aim
	walk
	blocks  blockMoves
	batches batchMoves

	temperature float64
	work        int64 // evaluations of a job, and the like
	offered     int64 // the work at the last offer to the archive
	uphill      int   // moves taken in this epoch that raised the energy
}

// aim is the energy of a round.
type aim struct {
	box.Box
	lead      int
	sums      bool // the lead side's sum counts
	weights   shop.Pair
	deadlines []int64
	penalty   float64 // for each tick past a deadline
	place     float64 // the ticks that a place past a due index counts as
}

func newWorker(s *Search, random *rand.PCG, mine *frontier.Archive) *worker {
	w := &worker{Instance: s.in, search: s, random: random, mine: mine, walk: newWalk(s.in.N), budget: math.MaxInt64}
	w.load(s.in.Topological())
	return w
}

// below returns a random number from 0 up to n.
func (w *worker) below(n int) int {
	high, _ := bits.Mul64(w.random.Uint64(), uint64(n))
	return int(high)
}

// chance returns a random number above 0 and up to 1.
func (w *worker) chance() float64 { return float64(w.random.Uint64()>>11+1) / (1 << 53) }

// between returns a random number whose logarithm is even between those of low and high.
func (w *worker) between(low, high float64) float64 { return low * math.Pow(high/low, w.chance()) }

// reach returns a random distance from 1 up to n, with each order of magnitude about as likely.
func (w *worker) reach(n int) int { return 1 + w.below(min(n, 2<<w.below(bits.Len(uint(n))))) }

// round works on one box, and reports whether to go on.
func (w *worker) round(ctx context.Context) bool {
	open := w.share()
	if len(open) == 0 || ctx.Err() != nil {
		return false
	}
	round := w.search.nextRound()
	w.aimAt(w.pick(open, round))
	if w.offer(); w.N < 2 {
		return false
	}
	// Rounds grow longer, so that any time limit gets a fair share of long ones. A front needs many.
	n, growth := float64(w.N), float64(round)/3
	if len(open) > 2 {
		growth = math.Log2(1+float64(round)/float64(min(len(open), 32))) - 1
	}
	length := min(n, 200) * n * 200 * math.Exp2(min(growth, 14))
	if round < 2 || w.N > 200 && w.below(1+round/16) == 0 {
		w.dispatch(ctx)
	}
	if w.N > 200 {
		length /= 16
	}
	w.anneal(ctx, min(int64(length), w.budget-w.work), len(open) <= 2)
	return true
}

// pick returns a box and loads a schedule that is next to it.
func (w *worker) pick(open []box.Box, round int) box.Box {
	entries := w.mine.Entries
	if len(entries) == 0 {
		return open[0]
	}
	// beside returns the entries before and after a box.
	beside := func(b box.Box) (before, after frontier.Entry) {
		at := sort.Search(len(entries), func(i int) bool { return entries[i].Values[1] < b.Limits[1] })
		return entries[max(at-1, 0)], entries[min(at, len(entries)-1)]
	}
	gap := func(b box.Box) float64 {
		before, after := beside(b)
		return (after.Values[0] - before.Values[0]) * (before.Values[1] - after.Values[1])
	}
	b := open[w.below(len(open))]
	switch {
	case round < 4 || w.below(8) == 0:
		b = open[(round+w.below(2)*min(round/4, 1))%2*(len(open)-1)]
	case w.below(2) == 0:
		for range 8 {
			if other := open[w.below(len(open))]; gap(other) > gap(b) {
				b = other
			}
		}
	}
	before, after := beside(b)
	w.load([]frontier.Entry{before, after}[w.below(2)].Order)
	if lead, _ := b.Lead(w.Instance); gap(b) > 0 && w.search.req.Goal == frontier.WholeFront && w.below(2) == 0 {
		// Aim at the inside of the gap, not at its edge.
		low := min(before.Values[1-lead], after.Values[1-lead])
		b.Limits[1-lead] = min(b.Limits[1-lead], low+(b.Limits[1-lead]-low)*w.chance())
	}
	return b
}

// aimAt sets the energy for a box.
func (w *worker) aimAt(b box.Box) {
	a := &w.aim
	*a = aim{Box: b, deadlines: b.Deadlines(w.Instance), penalty: 1, place: float64(w.Latest) / float64(w.N)}
	if a.lead, a.sums = b.Lead(w.Instance); a.sums {
		if a.weights[a.lead] = 1; b.Counts(w.Instance, 1-a.lead) {
			a.weights[1-a.lead] = b.Tradeoff(w.mine, a.lead)
		}
		// A first penalty: as much as a tick's delay of a few jobs costs.
		var rise float64
		for j := range int32(w.N) {
			rise += w.cost(j, w.Deadline[j]) - w.cost(j, w.Earliest(j))
		}
		a.penalty = max(rise/float64(w.Latest)/math.Sqrt(float64(w.N)), 1e-9)
	}
	w.work += int64(16 * w.N)
	w.retime()
}

// The share of all moves that are taken though they raise the energy, as a round begins and ends.
const (
	hottest = 0.01
	coldest = 0.0001
)

// anneal cools the walk over so much work.
func (w *worker) anneal(ctx context.Context, work int64, alone bool) {
	first := w.between(coldest*4, hottest)
	if alone {
		first = w.between(hottest/4, hottest)
	}
	if w.N > 200 {
		first = coldest
	}
	w.temperature = w.firstTemperature()
	w.blocks.trust()
	began, clock, shared := w.work, time.Now(), w.work
	left := w.deadline.Sub(clock)
	for done := 0.0; done < 1 && ctx.Err() == nil; {
		moves, share := 0, first*math.Pow(coldest/first, done)
		w.uphill = 0
		for until := w.work + min(max(work/200, int64(20*w.N)), 1<<18); w.work < until; moves++ {
			w.move()
		}
		// Steer towards the share, the faster the surer the count is.
		wanted := share * float64(moves)
		w.temperature *= math.Pow((wanted+2)/(float64(w.uphill)+2), 0.2)
		if !w.steer() {
			return
		}
		if done = float64(w.work-began) / float64(max(work, 1)); !w.deadline.IsZero() {
			done = max(done, float64(time.Since(clock))/float64(left)*1.02)
		}
		if w.work-shared > 1<<22 {
			if shared = w.work; len(w.share()) == 0 {
				return
			}
		}
	}
}

// firstTemperature is a guess: a fraction of what a job loses by waiting for another.
func (w *worker) firstTemperature() float64 {
	var rise float64
	step := max(1, w.end[w.N]/int64(w.N))
	for k, j := range w.order {
		rise += w.energy(j&^shop.Joined, w.end[k+1]+step) - w.energy(j&^shop.Joined, w.end[k+1])
	}
	return max(rise, w.aim.penalty*float64(step)) / float64(w.N) / 8
}

func (w *worker) move() {
	w.work += 4
	if w.Batching == nil {
		w.moveBlocks()
	} else {
		w.moveInBatches()
	}
}

// steer raises the price of each limit that the walk breaks, and lowers that of each that it keeps. It reports whether to go on.
func (w *worker) steer() bool {
	a := &w.aim
	v, feasible, timely := w.offer()
	if feasible && a.Holds(v) && (!a.sums || a.Push != a.lead) {
		return false // nothing is left to push
	}
	factor := func(kept bool) float64 {
		if kept {
			return 1 / 1.1
		}
		return 1.1
	}
	if other := 1 - a.lead; a.sums {
		a.penalty = min(max(a.penalty*factor(timely), 1e-12), 1e18)
		if a.weights[other] > 0 {
			a.weights[other] = min(max(a.weights[other]*math.Sqrt(factor(v[other] < a.Limits[other])), 1e-12), 1e12)
		}
		w.retime()
	}
	return true
}

// offer gives the archive the walk's schedule if it is feasible. It also reports
// whether that meets the aim's deadlines. If it lowers a maximum that is pushed, so does the aim.
func (w *worker) offer() (v shop.Pair, feasible, timely bool) {
	v, feasible, timely = w.Neutral(), true, true
	w.work += int64(w.N)
	w.offered = w.work
	for k, j := range w.order {
		j &^= shop.Joined
		t := w.end[k+1]
		if t > w.Deadline[j] || k >= w.Due[j] {
			return v, false, false
		}
		timely = timely && t <= w.aim.deadlines[j]
		for i, side := range w.Sides {
			if side.Has(j) {
				v[i] = side.Combine(v[i], w.search.tables[i].Get(j, t))
			}
		}
	}
	if !w.mine.Covers(v) {
		w.mine.Offer(w.Values(w.order), w.order)
		w.work += int64(4 * w.N)
	}
	a := &w.aim
	if side := w.Sides[a.Push]; a.Holds(v) && side.Max && a.Floor < side.Below(v[a.Push]) && a.Limits[a.Push] < inf {
		a.Limits[a.Push] = side.Below(v[a.Push])
		a.deadlines, timely = a.Deadlines(w.Instance), false
		w.work += int64(16 * w.N)
		w.retime()
	}
	return v, feasible, timely
}

// load makes an order the walk's. It must keep precedence, capacity and families, and have an end.
func (w *worker) load(order []int32) { w.order = append(w.order[:0], slices.Clip(order)...) }
