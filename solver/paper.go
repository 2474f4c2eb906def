package solver

import (
	"context"
	"slices"

	"github.com/paretosched/sched/solver/internal/assign"
)

// paper is Algorithm I of Gao, Yuan, Ng and Cheng, "A note on competing-agent
// Pareto-scheduling" (doi:10.1007/s11590-020-01576-1), in the paper's steps and
// letters. It starts from nothing for each Q, and shares no state or pass with
// the sweep, so that it is both a baseline and a second opinion.
//
// Algorithm II, which calls Algorithm I with ever lower Q until it reaches
// G_min, is walker.front. Two things are simpler than in print:
// the bound is g < Q where the paper has g ≤ Q-1, which suits real costs too;
// and A's costs are f, not M·f + t, because the intervals depend on Q alone.
// In return Algorithm II drops a point when the next has the same sum.
type paper struct {
	*shop
	a, b *side
	rows *rows
	lap  *assign.Matching
}

func newPaper(a, b *side, lap *assign.Matching) *paper {
	return &paper{shop: a.shop, a: a, b: b, rows: newRows(a), lap: lap}
}

// unscheduled is the jobs that a pass has yet to place.
type unscheduled struct {
	b          *side
	jobs       []int32
	successors []int // by job, how many of its successors are unscheduled
}

// preprocess lists the jobs that are not left out, and counts their successors.
func preprocess(b *side, leftOut func(int32) bool) *unscheduled {
	u := &unscheduled{b: b, successors: make([]int, b.n)}
	for j := range int32(b.n) {
		if u.successors[j] = len(b.succs[j]); !leftOut(j) {
			u.jobs = append(u.jobs, j)
		}
	}
	return u
}

// take removes and returns the cheapest job of U^h(t), the jobs that are
// available in position h at time t for less than q. It returns -1 if there is none.
func (u *unscheduled) take(h int, t int64, q float64) (job int32, g float64) {
	best, g := -1, q
	for i, j := range u.jobs {
		if u.successors[j] == 0 && u.b.due[j] >= h && u.b.deadline[j] >= t {
			if cost := u.b.at(j, t); cost < g {
				best, g = i, cost
			}
		}
	}
	if best < 0 {
		return -1, g
	}
	job = u.jobs[best]
	u.jobs = slices.Delete(u.jobs, best, best+1)
	for _, before := range u.b.preds[job] {
		u.successors[before]--
	}
	return job, g
}

// gMin is G_min for a feasible problem, by the algorithm of Zhao and Yuan. A's jobs cost -∞.
func gMin(ctx context.Context, b *side) (float64, error) {
	u, t, least := preprocess(b, func(int32) bool { return false }), b.latest, -inf
	for h := b.n; h > 0 && ctx.Err() == nil; h-- {
		j, g := u.take(h, t, inf)
		t, least = t-b.p[j], max(least, g)
	}
	return least, ctx.Err()
}

// under is Algorithm I.
func (p *paper) under(ctx context.Context, q float64, log *trace) (trial, error) {
	u := preprocess(p.b, p.a.has)

	// Step 1.
	t, l := p.latest, len(p.a.Jobs)
	position := make([]int, l) // of each interval T_l
	gMax := p.b.neutral()

	for h := p.n; h > 0; h-- {
		if err := ctx.Err(); err != nil {
			return trial{}, err
		}
		switch j, g := u.take(h, t, q); { // Step 2.
		case j >= 0: // Step 3: that B-job takes position h.
			log.set(h-1, j)
			t, gMax = t-p.p[j], max(gMax, g)
		case l > 0: // Step 4: T_l is kept for some A-job, at the costs c_il.
			l--
			p.rows.fill(p.lap.Row(l), t, h)
			position[l] = h
			t -= p.p[p.a.Jobs[0]]
		default:
			return trial{}, nil
		}
	}

	// Step 5: the linear assignment problem.
	p.lap.Reset()
	sum, err := p.lap.Solve(ctx)
	if err != nil || sum == inf {
		return trial{}, err
	}
	for l, h := range position {
		log.set(h-1, int32(p.a.Jobs[p.lap.Column(l)]))
	}
	return trial{ok: true, a: sum, b: gMax}, nil
}
