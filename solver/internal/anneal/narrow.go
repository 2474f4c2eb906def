package anneal

import "github.com/paretosched/sched/solver/internal/shop"

// remainder estimates how the energy of the jobs after a stretch depends on when that ends. The zero value is for no jobs.
type remainder struct {
	end           int64
	sooner, later float64 // slopes
}

func (r remainder) rise(end int64) float64 {
	if end < r.end {
		return r.sooner * float64(end-r.end)
	}
	return r.later * float64(end-r.end)
}

// narrow confines the walk of a long order to a random stretch, so that a move need not time all the jobs after it.
// Until the function that it returns is called, the walk can only move.
func (w *worker) narrow() (widen func()) {
	if w.N <= largeJobs {
		return func() {}
	}
	const shortest = 48
	whole, length := w.walk, int(shortest*w.between(1, float64(w.N)/shortest))
	if w.below(2) == 0 {
		length = shortest + w.below(shortest)
	}
	from := min(max(w.below(w.N+length/2)-length*3/4, 0), w.N-length)
	from, _ = w.batchAt(from)
	_, to := w.batchAt(min(from+length, w.N) - 1)

	after, step := remainder{end: w.end[to]}, max(1, (w.end[w.N]-w.Start)/int64(w.N)/4)
	for k := to; k < w.N; k++ {
		j, t := w.order[k]&^shop.Joined, w.end[k+1]
		now := w.energy(j, t)
		after.sooner += (now - w.energy(j, max(t-step, w.Earliest(j)))) / float64(step)
		after.later += (w.energy(j, t+step) - now) / float64(step)
	}
	w.work += int64(w.N - to)
	w.first, w.prev, w.movable, w.after = from, w.before(from), to-from, after
	if to < w.N {
		w.movable-- // so that the setup after the stretch stays as it is
	}
	w.order, w.end, w.total, w.slopes, w.gaps = w.order[from:to], w.end[from:to+1], w.total[from:to+1], w.slopes[from:to+1], w.gaps[from:to+1]
	return func() {
		whole.part, whole.mark = w.part, w.mark
		w.walk = whole
		w.retime()
	}
}
