package exact

import (
	"cmp"
	"context"
	"slices"

	"github.com/paretosched/sched/solver/internal/frontier"
	"github.com/paretosched/sched/solver/internal/lagrange"
	"github.com/paretosched/sched/solver/internal/shop"
)

const (
	// manyJobs is the number above which a rough bound lets jobs be split.
	manyJobs = 160
	// roughCells is the largest table that a rough bound takes. Finer times are rounded down to fit.
	roughCells = 1 << 20
)

// sums says how a problem's sums become tables. It never changes.
type sums struct {
	in    *shop.Instance
	req   *frontier.Request
	sides []int     // those that sum
	base  shop.Pair // by side, the least costs of its jobs, which the tables leave out

	own, others []int32 // the jobs of a side that sums, and the rest
	// reduced says that the others can be left out, and their time reserved, with no loss.
	reduced bool

	jobs        []int32 // of the exact table
	step, steps int64
	fine        bool // that table fits the memory
	lateJobs    bool // the reduced problem is one of weighted late jobs

	topological []int32
	first, last []int64 // by job, its earliest and latest end under the constraints alone
}

func newSums(in *shop.Instance, req *frontier.Request) *sums {
	s := &sums{in: in, req: req, topological: in.Topological(), reduced: in.Gapless() && !in.HasDue}
	for i, a := range in.Sides {
		if a.Sums() {
			s.sides, s.base[i] = append(s.sides, i), a.Least()
		}
	}
	summed := func(j int32) bool {
		return slices.ContainsFunc(s.sides, func(i int) bool { return in.Sides[i].Has(j) })
	}
	for j := range int32(in.N) {
		if summed(j) {
			s.own = append(s.own, j)
		} else {
			s.others = append(s.others, j)
		}
		s.reduced = s.reduced && !slices.ContainsFunc(in.Succs[j], func(next int32) bool { return summed(next) != summed(j) })
	}
	if s.jobs = s.own; !s.reduced {
		s.jobs = slices.Concat(s.own, s.others)
	}
	for _, j := range s.jobs {
		s.step, s.steps = gcd(gcd(s.step, in.P[j]), in.Release[j]-in.Start), s.steps+in.P[j]
	}
	if !in.Gapless() {
		s.steps = in.Latest - in.Start
	}
	if in.Unbroken != nil {
		s.step = 1
	}
	s.steps /= s.step
	s.fine = s.memory() <= req.Memory
	s.first, s.last = windows(in.Shop, s.topological)
	s.lateJobs = s.fine && s.reduced && len(s.sides) == 1 && countsWeights(in.Sides[s.sides[0]], in.Sides[1-s.sides[0]])
	return s
}

func gcd(a, b int64) int64 {
	for b != 0 {
		a, b = b, a%b
	}
	return a
}

// memory is the limit that exact tables need. All the workers' may take a third of it.
func (s *sums) memory() int64 {
	perCell := 20.0 // a cost, the cache's copy, and the next end
	if len(s.sides) > 1 {
		perCell = 28
	}
	workers := s.req.Workers
	if s.req.Single(s.in) {
		workers = 1
	}
	return int64(min(3*float64(workers)*(perCell*float64(len(s.jobs))+100)*float64(s.steps+1), 1<<62))
}

// workspace is what one goroutine keeps from task to task.
type workspace struct {
	*sums
	exact, rough *table
	costs        []*costRows // by side that sums
	late         *lateJobs
}

// table is the costs of some jobs on a grid of time, with the solver for them.
type table struct {
	jobs     []int32
	step     int64
	relaxed  bool // it is only a lower bound: the lengths are rounded down, or constraints are left out
	reserves bool // the other jobs are not in it
	model    lagrange.Model
	solver   *lagrange.Solver
	filled   *reservation
}

func (w *workspace) exactTable() *table {
	if w.exact == nil {
		w.exact = w.newTable(w.jobs, w.step, int(w.steps), false)
	}
	return w.exact
}

// roughTable returns the exact table if it is small, and else a relaxation, or nil if that has no jobs.
func (w *workspace) roughTable() *table {
	if w.fine && w.steps*int64(len(w.jobs)) <= roughCells {
		return w.exactTable()
	}
	if w.rough == nil {
		var work, steps int64
		for _, j := range w.own {
			work += w.in.P[j]
		}
		step := 1 + work/min(roughCells/int64(len(w.own)), 200*int64(len(w.own)), 1+w.req.Memory/200/int64(len(w.own)*w.req.Workers))
		jobs := slices.DeleteFunc(slices.Clone(w.own), func(j int32) bool { return w.in.P[j] < step })
		for _, j := range jobs {
			steps += w.in.P[j] / step
		}
		if len(jobs) > 0 {
			w.rough = w.newTable(jobs, step, int(steps), true)
		}
	}
	return w.rough
}

func (w *workspace) newTable(jobs []int32, step int64, steps int, relaxed bool) *table {
	in := w.in
	tb := &table{jobs: jobs, step: step, relaxed: relaxed, reserves: relaxed || w.reduced}
	m := &tb.model
	m.Steps, m.Waits, m.Whole, m.Rank = steps, !relaxed && !in.Gapless(), true, make([]int32, len(jobs))
	index := slices.Repeat([]int32{-1}, in.N)
	for k, j := range jobs {
		index[j], m.P = int32(k), append(m.P, int(in.P[j]/step))
	}
	for _, i := range w.sides {
		m.Costs, m.Whole = append(m.Costs, lagrange.NewTable(m.P, steps)), m.Whole && in.Sides[i].Whole
	}
	for k, j := range jobs {
		if in.HasDue && !relaxed {
			m.Due = append(m.Due, in.Due[j])
		}
		for _, before := range in.Preds[j] {
			if m.Preds == nil {
				m.Preds = make([][]int32, len(jobs))
			}
			if index[before] >= 0 {
				m.Preds[k] = append(m.Preds[k], index[before])
			}
		}
	}
	tb.solver = lagrange.NewSolver(m, w.solverMemory())
	return tb
}

func (s *sums) solverMemory() int64 {
	if s.req.Single(s.in) {
		return s.req.Memory / 2
	}
	return s.req.Memory / 2 / int64(s.req.Workers)
}

// fill makes a table that of some deadlines. The only error is the context's.
func (w *workspace) fill(ctx context.Context, tb *table, r *reservation) error {
	if tb.filled == r {
		return nil
	}
	tb.filled = nil
	in, times := w.in, make([]int64, tb.model.Steps+1)
	for x := range times {
		if times[x] = in.Start + int64(x)*tb.step; tb.reserves {
			times[x] = r.time(int64(x) * tb.step)
		}
	}
	for k := range w.sides {
		if err := w.costRows(k).transpose(ctx, tb.model.Costs[k], tb.jobs, times); err != nil {
			return err
		}
	}
	rises := make([]int64, len(tb.jobs))
	for k, j := range tb.jobs {
		from, _ := slices.BinarySearch(times, w.first[j])
		to, _ := slices.BinarySearch(times, r.by[j]+1)
		rise := to
		for _, costs := range tb.model.Costs {
			row := costs.Row(k)
			if tb.relaxed {
				from = 0
			}
			flat, _ := slices.BinarySearchFunc(row[min(from, to):to], 0, func(c, _ float64) int { return cmp.Compare(min(c, 1e-300), 0.5e-300) })
			rise = min(rise, from+flat)
			for _, barred := range [][]float64{row[:min(len(row), max(from, tb.model.P[k]))], row[to:]} {
				for x := range barred {
					barred[x] = inf
				}
			}
			for x := from; x < to && in.Unbroken != nil && !tb.relaxed; x++ {
				if in.End(j, times[x]-in.P[j]) != times[x] {
					row[x] = inf
				}
			}
		}
		rises[k] = int64(rise)
	}
	// Of two jobs that cost nothing yet, the one whose cost rises later goes later.
	for rank, k := range shop.JobsBy(rises) {
		tb.model.Rank[k] = int32(rank)
	}
	tb.filled = r
	return nil
}

// project returns a table's jobs in the order that a schedule has them.
func (tb *table) project(order []int32, jobs int) []int32 {
	index := make([]int32, jobs)
	for k, j := range tb.jobs {
		index[j] = int32(k) + 1
	}
	own := make([]int32, 0, len(tb.jobs))
	for _, j := range order {
		if index[j] > 0 {
			own = append(own, index[j]-1)
		}
	}
	return own
}

// schedule turns an order of an exact table's jobs into one of all jobs.
func (tb *table) schedule(order []int32) []int32 {
	jobs := make([]int32, len(order))
	for k, j := range order {
		jobs[k] = tb.jobs[j]
	}
	if tb.reserves {
		return tb.filled.around(jobs)
	}
	return jobs
}
