package anneal

import (
	"math"

	"github.com/paretosched/sched/solver/internal/shop"
)

// walk is the schedule that a worker changes. Its sums are by the number of jobs done.
type walk struct {
	order  []int32
	end    []int64
	total  []float64 // of the energy
	slopes []float64 // of the energy, for each tick of delay; only with setups
	gaps   []gap     // the same

	// The walk may be narrowed to a stretch of a long order. These stand in for the rest.
	first   int   // the stretch's position
	prev    int32 // the job before it, or None
	movable int   // how many of its jobs may move
	after   remainder

	part  []int32 // what a move would put in place of some of the order
	marks []int64 // by job, for the test of precedence
	mark  int64
}

func newWalk(s *shop.Shop) walk {
	n := s.N
	return walk{prev: shop.None, movable: n, gaps: newGaps(s), end: make([]int64, n+1), total: make([]float64, n+1), slopes: make([]float64, n+1), marks: make([]int64, n)}
}

// cost is the weighted costs of job j at a time in its range.
func (w *worker) cost(j int32, t int64) (cost float64) {
	for i, weight := range &w.aim.weights {
		if weight == 0 {
			continue
		}
		if h := &w.search.hinges[i][j]; h.fits {
			cost += weight * h.at(t)
		} else {
			cost += weight * w.search.tables[i].Get(j, t)
		}
	}
	return cost
}

// energy is that of job j if it ends at t, which is not before its range. It never falls as t grows.
func (w *worker) energy(j int32, t int64) float64 {
	if late := t - w.aim.deadlines[j]; late > 0 {
		return w.cost(j, min(t, w.Deadline[j])) + w.aim.penalty*float64(late)
	}
	return w.cost(j, t)
}

// misplaced is the energy of job j's being at position k.
func (w *worker) misplaced(j int32, k int) float64 {
	if !w.HasDue {
		return 0
	}
	return w.aim.penalty * w.aim.place * float64(max(0, w.first+k+1-w.Due[j]))
}

// turn times the job or batch at the head of jobs, after job prev, which ended at t. It returns how many jobs that is.
func (w *worker) turn(jobs []int32, prev int32, t int64) (count int, end int64) {
	if w.Batching == nil {
		return 1, w.Next(prev, jobs[0], t)
	}
	b := w.With(shop.Batch{}, jobs[0])
	for count = 1; count < len(jobs) && jobs[count]&shop.Joined != 0; count++ {
		b = w.With(b, jobs[count]&^shop.Joined)
	}
	return count, w.BatchEnd(b, t)
}

// before returns the job before position k, or None.
func (w *worker) before(k int) int32 {
	if k == 0 {
		return w.prev
	}
	return w.order[k-1]
}

// retime works out all the walk's sums.
func (w *worker) retime() { w.retimeFrom(0, len(w.order)) }

// retimeFrom works out the sums after the order has changed between two positions.
func (w *worker) retimeFrom(from, to int) {
	k, estimates := from, w.Batching == nil
	var total, slope float64 // how much they have changed at k
	for same := false; k < len(w.order) && !same; {
		count, t := w.turn(w.order[k:], w.before(k), w.end[k])
		same = k >= to && t == w.end[k+count]
		for ; count > 0; k, count = k+1, count-1 {
			j := w.order[k] &^ shop.Joined
			energy := w.energy(j, t)
			next := w.total[k] + energy + w.misplaced(j, k)
			w.end[k+1], w.total[k+1], total = t, next, next-w.total[k+1]
			if estimates {
				class := w.Spec.Jobs[j].Class
				w.gaps[k].closes, w.gaps[k].class = t-w.P[j], class
				w.gaps[k+1].opens, w.gaps[k+1].setups = t, w.Setups.Between[class]
				next = w.slopes[k] + w.energy(j, t+1) - energy
				w.slopes[k+1], slope = next, next-w.slopes[k+1]
			}
		}
	}
	w.work += int64(2*(k-from) + (len(w.order)-k)/8)
	for k++; k <= len(w.order); k++ {
		w.total[k] += total
		w.slopes[k] += slope
	}
}

// allowance draws how much a move may raise the energy.
func (w *worker) allowance() float64 { return w.temperature * exponential[w.below(len(exponential))] }

// exponential holds evenly spaced quantiles of the exponential distribution.
var exponential = func() (quantiles [1024]float64) {
	for i := range quantiles {
		quantiles[i] = -math.Log((float64(i) + 0.5) / float64(len(quantiles)))
	}
	return quantiles
}()

// try puts the part in place of as many jobs from a position on, unless that
// raises the energy by more than is allowed. Both begin and end with whole batches.
func (w *worker) try(from int, allowed float64) bool {
	if w.HasPrec && !w.keepsPrecedence() {
		return false
	}
	to := from + len(w.part)
	k, t, total, prev := from, w.end[from], w.total[from], w.before(from)
	for k < len(w.order) {
		jobs := w.order[k:]
		if k < to {
			jobs = w.part[k-from:]
		}
		var count int
		if count, t = w.turn(jobs, prev, t); t == shop.Never {
			return false
		}
		for i, j := range jobs[:count] {
			total += w.energy(j&^shop.Joined, t) + w.misplaced(j&^shop.Joined, k+i)
		}
		// Once the rest is the same jobs, and no earlier, it has no less energy than it had.
		if k, prev = k+count, jobs[0]; (k > to || k == to && w.Batching != nil) && t >= w.end[k] && (t == w.end[k] || total-w.total[k] > allowed) {
			break
		}
	}
	w.work += int64(k - from)
	rise := total - w.total[k]
	if k == len(w.order) {
		rise += w.after.rise(t) - w.after.rise(w.end[k])
	}
	if rise+w.haste*float64(t-w.end[k]) > allowed {
		return false
	}
	if rise > 1e-6*w.temperature {
		w.uphill++
	}
	copy(w.order[from:], w.part)
	w.retimeFrom(from, to)
	// An offer takes a look at every job, so a long order makes one only after each epoch.
	if rise != 0 && (w.aim.sums || w.total[len(w.order)] < 0.5) && w.N <= largeJobs {
		w.offer()
	}
	return true
}

// keepsPrecedence reports whether each job of the part is in a later turn than its predecessors there.
func (w *worker) keepsPrecedence() bool {
	w.mark++
	w.work += int64(len(w.part))
	for k, stop := len(w.part)-1, len(w.part); k >= 0; k-- {
		if w.marks[w.part[k]&^shop.Joined] = w.mark; w.part[k]&shop.Joined != 0 {
			continue
		}
		for _, j := range w.part[k:stop] {
			for _, before := range w.Preds[j&^shop.Joined] {
				if w.marks[before] == w.mark {
					return false
				}
			}
		}
		stop = k
	}
	return true
}
