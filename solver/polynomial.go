package solver

import (
	"context"
	"math"
	"slices"
	"sync/atomic"

	"github.com/paretosched/sched/solver/internal/assign"
	"golang.org/x/sync/errgroup"
)

// method is a polynomial method, with the sides in the roles that it needs.
type method struct {
	name  Method
	a, b  *side
	first int // the index of side a
	// patience is how many steps the walker takes at one value of A before it leaps.
	patience int
}

func newMethod(in *instance, name Method, first int) method {
	m := method{name: name, a: in.sides[first], b: in.sides[1-first], first: first, patience: max(in.n, 256)}
	switch name {
	case Moore: // a step costs as much as a leap
		m.patience = 0
	case Paper:
		m.patience = math.MaxInt
	}
	return m
}

// newMatching returns the assignment that a stepper needs, or nil. One stepper after another may use it.
func (m method) newMatching() *assign.Matching {
	if m.name != Sweep && m.name != Paper {
		return nil
	}
	return assign.New(len(m.a.Jobs), m.a.Whole)
}

func (m method) newStepper(match *assign.Matching) stepper {
	switch m.name {
	case Lawler:
		return newLawler(m.a, m.b)
	case Smith:
		return newSmith(m.a, m.b)
	case Moore:
		return newMoore(m.a, m.b)
	case Paper:
		return newPaper(m.a, m.b, match)
	}
	return newSweep(m.a, m.b, match)
}

// floor is the least value of B.
func (m method) floor(ctx context.Context) (float64, error) {
	switch {
	case m.b.empty():
		return 0, nil
	case m.name == Paper:
		return gMin(ctx, m.b)
	}
	least, _, err := leastMax(ctx, m.b)
	return least, err
}

// bytes is the memory that one stepper takes, if that is more than O(n).
func (m method) bytes() int64 {
	if m.name == Sweep || m.name == Paper {
		return assign.Bytes(len(m.a.Jobs))
	}
	return 0
}

// polynomial solves a feasible problem by method m.
func (r *run) polynomial(ctx context.Context, m method) (*Result, error) {
	if m.bytes() > r.Memory {
		return nil, &MemoryError{Need: m.bytes(), Limit: r.Memory}
	}
	res := &Result{Method: m.name, Front: &Front{agents: r.agents, redo: redoer(m)}}
	var floor float64
	if floor, res.Stopped = m.floor(ctx); res.Stopped != nil {
		return r.cutShort(res, m, trial{}), nil //nolint:nilerr // being stopped is a status, not an error
	}
	var best trial
	if r.Goal == WholeFront {
		res.Front.points, best, res.Stopped = r.wholeFront(ctx, m, floor)
	} else {
		w := r.newWalker(m, m.newMatching(), floor, true)
		least := w.leastB
		if r.Goal.agent() == m.first {
			least = w.leastA
		}
		res.Stopped = least(ctx, r.caps[1-m.first], r.caps[m.first])
		if best = w.best; res.Stopped == nil && best.ok {
			res.Front.points = []point{m.point(best)}
		}
	}
	if m.first == 1 {
		slices.Reverse(res.Front.points)
	}
	switch {
	case res.Stopped == nil && res.Front.Len() == 0:
		res.Status = Infeasible
	case res.Stopped == nil:
		res.Status = Optimal
	case res.Front.Len() > 0:
		res.Status = Partial
	default:
		r.cutShort(res, m, best)
	}
	return res, nil
}

// cutShort completes the result of a run that proved no point, with any schedule that it has.
func (r *run) cutShort(res *Result, m method, best trial) *Result {
	found := newArchive(r.instance, r.Memory)
	if found.offer(r.values(r.witness), r.witness); best.ok && best.order.page != nil {
		found.offer(m.point(best).values, best.order.jobs())
	}
	r.finish(res, found, false)
	return res
}

func (r *run) newWalker(m method, match *assign.Matching, floor float64, orders bool) *walker {
	w := &walker{method: m, st: m.newStepper(match), floor: floor, meter: r.meter}
	if orders {
		w.log = newTrace(r.n)
	}
	return w
}

// wholeFront gives stretches of B's range to the workers. Each starts cold, and
// goes one trial past its end to prove its last point, so the seams need no mending.
func (r *run) wholeFront(ctx context.Context, m method, floor float64) ([]point, trial, error) {
	workers := r.Workers
	if m.bytes() > 0 {
		// Half of the memory is left for the front.
		workers = int(max(1, min(int64(workers), r.Memory/2/m.bytes())))
	}
	cuts, err := m.split(ctx, r.caps[1-m.first], floor, workers)
	if err != nil {
		return nil, trial{}, err
	}
	stretches := len(cuts) - 1
	workers = min(workers, stretches)
	r.meter.used.Add(int64(workers) * m.bytes())
	parts, bests := make([][]point, stretches), make([]trial, stretches)
	var taken atomic.Int64
	group, ctx := errgroup.WithContext(ctx)
	for range workers {
		group.Go(func() error {
			match := m.newMatching()
			for i := int(taken.Add(1)) - 1; i < stretches; i = int(taken.Add(1)) - 1 {
				// A new walker each time keeps the schedules free of who ran what.
				w := r.newWalker(m, match, floor, !r.ValuesOnly)
				done := r.meter.share(1/float64(stretches), max(cuts[i+1], floor))
				var err error
				parts[i], err = w.front(ctx, cuts[i], cuts[i+1], r.caps[m.first], done)
				if bests[i] = w.best; err != nil {
					return err
				}
			}
			return nil
		})
	}
	err = group.Wait()
	// Real values that differ by rounding alone may lie on both sides of a cut.
	var last float64
	points := slices.Concat(parts...)
	kept := points[:0]
	for i, pt := range points {
		if b := pt.values[1-m.first]; i == 0 || b < m.b.below(last) {
			kept, last = append(kept, pt), b
		}
	}
	return kept, bests[0], err
}
