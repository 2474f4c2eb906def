package solver

import (
	"cmp"
	"context"
	"slices"
)

// Kind is a kind of constraint.
type Kind string

// The kinds.
const (
	KindDeadline Kind = "deadline"
	KindDueIndex Kind = "due_index"
	KindRelease  Kind = "release"
	KindPrec     Kind = "prec"
	KindBound    Kind = "where"
)

// Constraint names one constraint of a problem.
type Constraint struct {
	Kind Kind
	// Index is into [Problem.Prec] for KindPrec, the bounds for KindBound, and else [Problem.Jobs].
	Index int
}

// Conflict is a set of constraints that no schedule meets together.
type Conflict struct {
	Constraints []Constraint
	// Minimal says that without any one of them the rest are proven possible.
	Minimal bool
}

// FindConflict explains why [Solve] found p infeasible under the bounds, which
// it takes on trust. It drops constraints for as long as the rest still clash.
// If the context ends first, the conflict is still true but not minimal.
func FindConflict(ctx context.Context, p *Problem, bounds []Bound) (Conflict, error) {
	in, err := newInstance(p)
	if err != nil {
		return Conflict{}, err
	}
	if _, err := in.caps(bounds); err != nil {
		return Conflict{}, err
	}
	if _, v := in.feasible(ctx, quickNodes); v == no {
		bounds = nil
	}
	open, fixed := p.constraints(bounds)
	minimal := len(fixed) == 0
	judge := &relaxer{Problem: p, bounds: bounds}
	var needed []Constraint
	// Runs of constraints are tried at once: longer after a success, shorter after a failure.
	for run := max(1, len(open)-len(bounds)); len(open) > 0; {
		run = min(run, len(open))
		v := unsure
		if ctx.Err() == nil {
			v = judge.possible(ctx, slices.Concat(fixed, needed, open[run:]))
		}
		switch {
		case v == no:
			open, run = open[run:], 2*run
		case ctx.Err() != nil:
			needed, open, minimal = append(needed, open...), nil, false
		case run > 1:
			run /= 2
		default:
			needed, open, minimal = append(needed, open[0]), open[1:], minimal && v == yes
		}
	}
	needed = append(needed, fixed...)
	slices.SortFunc(needed, func(a, b Constraint) int { return cmp.Or(cmp.Compare(a.Kind, b.Kind), a.Index-b.Index) })
	return Conflict{Constraints: needed, Minimal: minimal}, nil
}

// constraints lists those that may be dropped, in the order to try, and those
// that may not. Loose limits come before tight ones, so that the earliest and
// usually smallest clash is what remains.
func (p *Problem) constraints(bounds []Bound) (open, fixed []Constraint) {
	var dues, windows, deadlines []Constraint
	for i := range p.Prec {
		open = append(open, Constraint{KindPrec, i})
	}
	for j, job := range p.Jobs {
		if job.DueIndex != 0 {
			dues = append(dues, Constraint{KindDueIndex, j})
		}
		if job.Release != 0 {
			windows = append(windows, Constraint{KindRelease, j})
		}
		if job.Deadline != 0 {
			deadlines = append(deadlines, Constraint{KindDeadline, j})
		}
	}
	slices.SortStableFunc(dues, func(a, b Constraint) int { return p.Jobs[b.Index].DueIndex - p.Jobs[a.Index].DueIndex })
	slices.SortStableFunc(deadlines, func(a, b Constraint) int {
		return cmp.Compare(p.Jobs[b.Index].Deadline, p.Jobs[a.Index].Deadline)
	})
	open, windows = append(open, dues...), append(windows, deadlines...)
	if slices.ContainsFunc(bounds, func(b Bound) bool { return !p.Agents[b.Agent].Extends }) {
		fixed = windows
	} else {
		open = append(open, windows...)
	}
	for i := range bounds {
		open = append(open, Constraint{KindBound, i})
	}
	return open, fixed
}
