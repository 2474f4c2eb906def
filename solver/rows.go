package solver

import (
	"slices"

	"github.com/paretosched/sched/internal/vec"
)

// rows evaluates all of a side's jobs at one place in the schedule. It belongs to one goroutine.
type rows struct {
	*side
	fast func(t int64, out []float64)
	// ends and positions are the jobs' limits, as the kernels need them.
	ends, positions []float64
	// Up to these, no limit binds.
	safeEnd      int64
	safePosition int
}

func newRows(a *side) *rows {
	r := &rows{side: a, ends: make([]float64, len(a.Jobs)), positions: make([]float64, len(a.Jobs))}
	if a.NewRow != nil && !a.empty() {
		r.fast = a.NewRow()
	}
	r.loosen()
	return r
}

// loosen forgets every call of tighten.
func (r *rows) loosen() {
	r.safeEnd, r.safePosition = r.latest, r.n
	for i, j := range r.Jobs {
		r.ends[i], r.positions[i] = float64(r.deadline[j]), float64(r.due[j])
		r.safeEnd, r.safePosition = min(r.safeEnd, r.deadline[j]), min(r.safePosition, r.due[j])
	}
}

// tighten gives job j an earlier deadline.
func (r *rows) tighten(j int32, end int64) {
	r.ends[r.local[j]], r.safeEnd = float64(end), min(r.safeEnd, end)
}

// fill sets out to each job's cost if it ends at time t in position h, or to +Inf if it may not.
func (r *rows) fill(out []float64, t int64, h int) {
	if r.fast != nil {
		r.fast(t, out)
	} else {
		for i, j := range r.Jobs {
			if out[i] = inf; r.earliest(int32(j)) <= t && t <= r.deadline[j] {
				out[i] = r.Cost(j, t)
			}
		}
	}
	r.forbid(out, t, h)
}

func (r *rows) forbid(out []float64, t int64, h int) {
	if t > r.safeEnd {
		vec.Forbid(out, r.ends, float64(t))
	}
	if h > r.safePosition {
		vec.Forbid(out, r.positions, float64(h))
	}
}

// pool is some of a side's jobs, from which the backward pass chooses.
type pool struct {
	*rows
	step []float64 // by local index, the job's step in the pass; -1 if it is not in the pool
	keys []float64
	zero []float64
}

func newPool(a *side) *pool {
	n := len(a.Jobs)
	return &pool{rows: newRows(a), step: slices.Repeat([]float64{-1}, n), keys: make([]float64, n), zero: make([]float64, n)}
}

// least returns the job with the least key among those that step k of the pass may take, or -1.
func (o *pool) least(p *pass, k int) (job int32, key float64) {
	vec.Forbid(o.keys, o.step, float64(k))
	if key = vec.MinDiff(o.keys, o.zero); key == inf {
		return -1, inf
	}
	if job = int32(o.Jobs[vec.IndexWithin(o.keys, key, key)]); p.free(job, k) {
		return job, key
	}
	job, key = -1, inf
	for i, x := range o.keys {
		if x < key && p.free(int32(o.Jobs[i]), k) {
			job, key = int32(o.Jobs[i]), x
		}
	}
	return job, key
}
