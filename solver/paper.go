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
// G_min is leastMax. Algorithm II, which calls Algorithm I with ever lower Q
// until it reaches G_min, is walker.front. Two things are simpler than in print:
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

func (p *paper) under(ctx context.Context, q float64, log *trace) (trial, error) {
	// Preprocessing: count each job's unscheduled successors.
	successors := make([]int, p.n)
	var unscheduled []int32
	for j := range int32(p.n) {
		if successors[j] = len(p.succs[j]); !p.a.has(j) {
			unscheduled = append(unscheduled, j)
		}
	}

	// Step 1.
	t, l := p.latest, len(p.a.Jobs)
	position := make([]int, l) // of each interval T_l
	gMax := p.b.neutral()

	for h := p.n; h > 0; h-- {
		if err := ctx.Err(); err != nil {
			return trial{}, err
		}
		// Step 2: look through U^h(t), the B-jobs available here.
		best, g := -1, q
		for i, j := range unscheduled {
			if successors[j] == 0 && p.due[j] >= h && p.deadline[j] >= t {
				if cost := p.b.at(j, t); cost < g {
					best, g = i, cost
				}
			}
		}
		switch {
		case best >= 0: // Step 3: the cheapest of them takes position h.
			j := unscheduled[best]
			unscheduled = slices.Delete(unscheduled, best, best+1)
			for _, before := range p.preds[j] {
				successors[before]--
			}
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
