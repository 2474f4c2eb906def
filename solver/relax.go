package solver

import (
	"cmp"
	"context"
	"math"
	"slices"

	"github.com/paretosched/sched/solver/internal/assign"
)

// relaxer decides whether some of a problem's constraints can be met.
type relaxer struct {
	*Problem
	bounds []Bound
	// By agent, the assignment from the last question. The next differs little.
	matches [2]*assign.Matching
	solved  [2]bool // the assignment is complete
}

// relaxed returns the jobs with only the given constraints, and the bounds among those.
func (r *relaxer) relaxed(constraints []Constraint) (*Problem, []Bound) {
	sub := &Problem{Jobs: make([]Job, len(r.Jobs))}
	for j, job := range r.Jobs {
		sub.Jobs[j].P = job.P
	}
	var bounds []Bound
	for _, c := range constraints {
		switch i := c.Index; c.Kind {
		case KindDeadline:
			sub.Jobs[i].Deadline = r.Jobs[i].Deadline
		case KindDueIndex:
			sub.Jobs[i].DueIndex = r.Jobs[i].DueIndex
		case KindRelease:
			sub.Jobs[i].Release = r.Jobs[i].Release
		case KindPrec:
			sub.Prec = append(sub.Prec, r.Prec[i])
		case KindBound:
			bounds = append(bounds, r.bounds[i])
		}
	}
	return sub, bounds
}

func (r *relaxer) possible(ctx context.Context, constraints []Constraint) verdict {
	sub, bounds := r.relaxed(constraints)
	s := newShop(sub.Jobs, sub.Prec)
	// A bound on a maximum is a deadline for each of its jobs. Only sums need a solve.
	var sums []int
	var onSums []Bound
	for _, b := range bounds {
		a := newSide(r.Agents[b.Agent], s)
		if a.Objective == Sum || a.empty() {
			if !slices.Contains(sums, b.Agent) {
				sums, sub.Agents = append(sums, b.Agent), append(sub.Agents, a.Agent)
			}
			b.Agent = slices.Index(sums, b.Agent)
			onSums = append(onSums, b)
			continue
		}
		for _, j := range a.Jobs {
			s.deadline[j] = a.lastUnder(int32(j), a.limit(b))
			sub.Jobs[j].Deadline = cmp.Or(s.deadline[j], -1)
		}
	}
	if _, v := s.feasible(ctx, math.MaxInt); v != yes || len(sums) == 0 {
		return v
	}
	in := &instance{shop: s, sides: [2]*side{newSide(sub.Agents[0], s), newSide(Agent{}, s)}, agents: 1}
	if a := in.sides[0]; len(sums) == 1 && a.sums() && in.obstacle(Sweep, Plan{}) == nil && assign.Bytes(len(a.Jobs)) <= DefaultMemory {
		caps, _ := in.caps(onSums) // FindConflict has checked them
		return r.assigned(ctx, sums[0], a, caps[0])
	}
	res, err := Solve(ctx, sub, Options{Goal: LeastFirst, Bounds: onSums, Workers: 1, anyPoint: true})
	switch {
	case err != nil || res.Status == Unknown:
		return unsure
	case res.Status == Infeasible:
		return no
	}
	return yes
}

// assigned decides whether a sum of the sweep's class can be below a limit.
func (r *relaxer) assigned(ctx context.Context, agent int, a *side, limit float64) verdict {
	match, warm := r.matches[agent], r.matches[agent] != nil
	if !warm {
		match = assign.New(len(a.Jobs), a.Whole)
		r.matches[agent] = match
	}
	order := a.backwards(a.latest, a.Jobs)
	if r.solved[agent] && a.keeping(match, order) < limit {
		return yes
	}
	r.solved[agent] = false
	rows, t := newRows(a), a.start
	for k, j := range order {
		if t += a.p[j]; a.has(j) {
			if rows.fill(match.Row(int(a.local[j])), t, k+1); warm {
				match.Replaced(int(a.local[j]))
			}
		}
	}
	if (!warm || match.Free() > len(a.Jobs)/8) && match.Guess(ctx) != nil {
		return unsure
	}
	sum, err := match.Solve(ctx)
	r.solved[agent] = err == nil && sum < inf
	switch match.TakeMoved(); {
	case err != nil:
		return unsure
	case sum < limit:
		return yes
	}
	return no
}

// keeping returns the side's sum if each slot of the order keeps the job that
// match gave it, or +Inf if one may not. That is O(n), and often low enough.
func (a *side) keeping(match *assign.Matching, order []int32) float64 {
	costs, t := make([]float64, len(a.Jobs)), a.start
	for k, j := range order {
		if t += a.p[j]; a.has(j) {
			kept := a.Jobs[match.Column(int(a.local[j]))]
			if t > a.deadline[kept] || k >= a.due[kept] {
				return inf
			}
			costs[a.local[j]] = a.Cost(kept, t)
		}
	}
	return a.total(costs)
}
