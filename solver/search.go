package solver

import (
	"context"
	"math/rand/v2"
	"slices"
	"sync"
	"time"
)

// search is an anytime local search. Each round starts from a known schedule,
// aims at one part of the front, and offers what it finds to an archive.
// The priced pass sketches orders for sums. Dynasearch does the rounds that improve sums; a late-acceptance walk does
// those that it cannot: release dates, maxima, and dents in a front of two sums.
type search struct {
	*run
	tables [2]*table
	floors pair // no schedule has less
	seeds  uint64

	mu    sync.Mutex
	found *archive
}

// searcher is one goroutine of a search.
type searcher struct {
	*search
	rng        *rand.Rand
	mine       *archive
	dyna       *dynasearch // nil if no side sums
	walk       *lateWalk
	priced     *priced     // nil until it is needed
	dispatcher *dispatcher // the same
	stray      []int32     // until an order is feasible, the one that is nearest
}

func newSearch(ctx context.Context, r *run) *search {
	// Every worker has an archive, but they share most orders.
	s := &search{run: r, found: newArchive(r.instance, r.Memory/4)}
	if r.witness != nil {
		s.found.offer(r.values(r.witness), r.witness)
	}
	for i, a := range r.sides {
		s.floors[i] = a.neutral()
		for _, j := range a.Jobs {
			s.floors[i] = a.combine(s.floors[i], a.Cost(j, a.earliest(int32(j))))
		}
		if a.Objective == Max && !a.empty() && r.released {
			s.floors[i] = a.releasedFloor(ctx, s.floors[i])
		} else if a.Objective == Max && !a.empty() {
			if least, order, err := leastMax(ctx, a); err == nil {
				s.floors[i] = least
				s.found.offer(r.values(order), order)
			}
		}
	}
	s.tables = newTables(ctx, r.instance)
	return s
}

// releasedFloor raises a lower bound on a maximum. Of any set of jobs, one ends
// no sooner than all of them can; the set is the side's jobs, less the cheapest so far.
func (a *side) releasedFloor(ctx context.Context, floor float64) float64 {
	jobs := slices.DeleteFunc(jobsBy(a.release), func(j int32) bool { return !a.has(j) })
	for rounds := 1 + 1<<22/len(jobs); rounds > 0 && len(jobs) > 0 && ctx.Err() == nil; rounds-- {
		var end int64
		for _, j := range jobs {
			end = max(end, a.release[j]) + a.p[j]
		}
		at, least := -1, inf
		for i, j := range jobs {
			if end <= a.deadline[j] {
				if cost := a.at(j, end); cost < least {
					at, least = i, cost
				}
			}
		}
		if at < 0 {
			break
		}
		floor, jobs = max(floor, least), slices.Delete(jobs, at, at+1)
	}
	return floor
}

// ideal reports whether one schedule is at both floors, and so is the whole front.
func (s *search) ideal() bool { return s.found.covers(s.floors) }

// single reports whether only one point is wanted.
func (s *search) single() bool {
	return s.Goal != WholeFront || s.sides[0].empty() || s.sides[1].empty()
}

// satisfied reports whether there is no point in searching on.
func (s *search) satisfied() bool {
	return s.ideal() || s.anyPoint && slices.ContainsFunc(s.found.entries, func(e entry) bool { return s.allows(e.values) })
}

func (s *search) newSearcher() *searcher {
	s.mu.Lock()
	defer s.mu.Unlock()
	s.seeds++
	w := &searcher{search: s, rng: rand.New(rand.NewPCG(s.seeds, 0)), mine: s.found.clone()}
	w.walk = newLateWalk(w)
	if s.sides[0].sums() || s.sides[1].sums() {
		w.dyna = newDynasearch(w)
	}
	return w
}

// share exchanges schedules with the other goroutines, and reports whether to go on.
func (w *searcher) share() bool {
	w.mu.Lock()
	defer w.mu.Unlock()
	w.found.merge(w.mine)
	w.mine.merge(w.found)
	w.meter.points.Store(int64(len(w.found.entries)))
	return !w.satisfied()
}

// runRounds searches on one goroutine, the same way on every run.
func (s *search) runRounds(ctx context.Context, rounds int) {
	w := s.newSearcher()
	for round := 0; round < rounds && ctx.Err() == nil && (round%16 != 0 || w.share()); round++ {
		w.round(ctx, round)
	}
	w.share()
}

// runUntil searches until the context ends.
func (s *search) runUntil(ctx context.Context, workers int) {
	if s.n < 2 {
		return
	}
	began := time.Now()
	deadline, _ := ctx.Deadline()
	var group sync.WaitGroup
	for range workers {
		w := s.newSearcher()
		group.Go(func() {
			defer w.share()
			var shared time.Time
			for round := 0; ctx.Err() == nil; round++ {
				if now := time.Now(); now.Sub(shared) > 20*time.Millisecond {
					if shared = now; !w.share() {
						return
					}
					s.meter.setDone(float64(now.Sub(began)) / float64(deadline.Sub(began)))
				}
				w.round(ctx, round)
			}
		})
	}
	group.Wait()
}

func (w *searcher) round(ctx context.Context, round int) {
	for range w.sketches(round) {
		if w.sketch(ctx, round) {
			return
		}
	}
	twoSums := w.sides[0].sums() && w.sides[1].sums()
	if w.dyna == nil || w.released || twoSums && w.n <= sliceJobs && round > 8 && round%4 == 0 {
		w.walk.round(ctx, round)
	} else {
		w.dyna.round(ctx, round)
	}
}

// choose returns the index of an entry to start from: one within the caps, or
// else one next to them. For a single goal, it is the best for that.
func (w *searcher) choose() int {
	entries := w.mine.entries
	from, _ := slices.BinarySearchFunc(entries, 0, func(e entry, _ int) int { return sign(e.values[1] < w.caps[1]) })
	to, _ := slices.BinarySearchFunc(entries, 0, func(e entry, _ int) int { return sign(e.values[0] >= w.caps[0]) })
	switch {
	case from >= to:
		from, to = to-1, from+1
	case w.Goal == LeastFirst:
		from, to = from-1, from+1
	case w.Goal == LeastSecond:
		from, to = to-1, to+1
	}
	from, to = max(from, 0), min(to, len(entries))
	// Half of the time, the widest gap beside a few entries decides.
	gap := func(i int) float64 {
		before, after := entries[max(i-1, 0)].values, entries[min(i+1, len(entries)-1)].values
		return (after[0] - before[0]) * (before[1] - after[1])
	}
	at := from + w.rng.IntN(to-from)
	for range 8 * w.rng.IntN(2) {
		if other := from + w.rng.IntN(to-from); gap(other) > gap(at) {
			at = other
		}
	}
	return at
}

func sign(positive bool) int {
	if positive {
		return 1
	}
	return -1
}

// shift moves the job at position from to position to.
func shift(order []int32, from, to int) {
	j := order[from]
	if from < to {
		copy(order[from:to], order[from+1:])
	} else {
		copy(order[to+1:from+1], order[to:])
	}
	order[to] = j
}

// neighbours returns the positions between which precedence lets job j move.
func (s *shop) neighbours(j int32, position []int32) (lastPred, firstSucc int32) {
	lastPred, firstSucc = -1, int32(s.n)
	for _, before := range s.preds[j] {
		lastPred = max(lastPred, position[before])
	}
	for _, next := range s.succs[j] {
		firstSucc = min(firstSucc, position[next])
	}
	return lastPred, firstSucc
}
