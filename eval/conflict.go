package eval

import (
	"context"
	"fmt"
	"slices"
	"time"

	"github.com/paretosched/sched/eval/internal/model"
	"github.com/paretosched/sched/eval/internal/report"
	"github.com/paretosched/sched/internal/num"
	"github.com/paretosched/sched/internal/text"
	"github.com/paretosched/sched/solver"
)

const (
	// conflictTime is for making a conflict minimal, unless there is a time limit.
	conflictTime = 10 * time.Second
	// listedClashes is the most constraints that the text lists.
	listedClashes = 12
)

// explainConflict says why a result is infeasible.
func (r *run) explainConflict(ctx context.Context, res *Result, inst *model.Instance, q *query, req request) error {
	if r.timeLimit == 0 {
		var cancel context.CancelFunc
		ctx, cancel = context.WithTimeout(ctx, conflictTime)
		defer cancel()
	}
	problem := &inst.Problem
	var reach []string
	if len(q.bounds) > 0 {
		reach, problem = r.reachable(ctx, inst, q), inst.Widened(ctx)
	}
	conflict, err := solver.FindConflict(ctx, problem, q.bounds)
	if err != nil {
		return err
	}
	view := res.view
	res.Minimal, view.Minimal = conflict.Minimal, conflict.Minimal
	for _, c := range conflict.Constraints {
		clash := Constraint{Kind: c.Kind, Jobs: []string{}}
		if c.Kind == solver.KindBound {
			clash.At, clash.Text = r.model.Sources.Position(req.statement.Where.Start), "where "+q.boundTexts[c.Index]
		} else {
			clash = r.constraint(inst, c)
		}
		res.Conflict = append(res.Conflict, clash)
		view.Conflict = append(view.Conflict, report.Clash{Kind: string(c.Kind), Jobs: clash.Jobs, At: lineOf(clash.At), Text: clash.Text})
	}
	view.Notes = slices.Concat(listClashes(view.Conflict, conflict.Minimal), arithmetic(inst, conflict.Constraints), reach)
	return nil
}

// constraint describes one of a model's own constraints.
func (r *run) constraint(inst *model.Instance, c solver.Constraint) Constraint {
	if c.Kind == solver.KindPrec {
		p := inst.Precs[c.Index]
		return Constraint{
			Kind: c.Kind, Jobs: []string{p.Before.Text, p.After.Text}, At: r.model.PrecErrorf(p, p.Before, "").Position,
			Text: report.Name(p.Before.Text) + " must come before " + report.Name(p.After.Text),
		}
	}
	state, job := inst.Jobs[c.Index], inst.Problem.Jobs[c.Index]
	words := "must end by " + num.Show(inst.Deadlines[c.Index])
	switch {
	case c.Kind == solver.KindRelease:
		words = "may not start before " + num.Show(inst.Time(job.Release))
	case c.Kind == solver.KindDueIndex && job.DueIndex == 1:
		words = "must be first"
	case c.Kind == solver.KindDueIndex:
		words = fmt.Sprintf("must be among the first %d", job.DueIndex)
	}
	return Constraint{Kind: c.Kind, Jobs: []string{state.Name.Text}, At: state.Place(string(c.Kind)), Text: report.Name(state.Name.Text) + " " + words}
}

func listClashes(clashes []report.Clash, minimal bool) []string {
	lines := []string{fmt.Sprintf("these %d constraints clash; without any one of them the rest can be met:", len(clashes))}
	if !minimal {
		lines[0] = "these constraints clash, though some of them may play no part:"
	} else if len(clashes) == 1 {
		lines[0] = "this constraint cannot be met:"
	}
	for i, c := range clashes {
		if i == listedClashes-2 && len(clashes) > listedClashes {
			return append(lines, fmt.Sprintf("  … and %d more, which --format json lists", len(clashes)-i))
		}
		lines = append(lines, "  "+c.At+": "+c.Text)
	}
	return lines
}

// arithmetic returns a line that shows why the constraints clash, if one sum does.
func arithmetic(inst *model.Instance, constraints []solver.Constraint) []string {
	kinds := map[solver.Kind]int{}
	involved, bounded, released := map[int]bool{}, map[int]bool{}, map[int]bool{}
	var names []string
	var work, opens int64
	var closes float64
	places := 0
	for _, c := range constraints {
		jobs := []int{c.Index}
		switch kinds[c.Kind]++; c.Kind {
		case solver.KindBound:
			return nil
		case solver.KindPrec:
			jobs, bounded[inst.Problem.Prec[c.Index].Before] = []int{inst.Problem.Prec[c.Index].Before, inst.Problem.Prec[c.Index].After}, true
		case solver.KindDeadline:
			if bounded[c.Index] = true; kinds[c.Kind] == 1 || inst.Deadlines[c.Index] > closes {
				closes = inst.Deadlines[c.Index]
			}
		case solver.KindDueIndex:
			bounded[c.Index], places = true, max(places, inst.Problem.Jobs[c.Index].DueIndex)
		case solver.KindRelease:
			if released[c.Index] = true; kinds[c.Kind] == 1 || inst.Problem.Jobs[c.Index].Release < opens {
				opens = inst.Problem.Jobs[c.Index].Release
			}
		}
		for _, j := range jobs {
			if !involved[j] {
				involved[j], names, work = true, append(names, report.Name(inst.Jobs[j].Name.Text)), work+inst.Problem.Jobs[j].P
			}
		}
	}
	who, units := text.List(names, "and")+" need", "units"
	if len(names) == 1 {
		who += "s"
	}
	if work == inst.Scale {
		units = "unit"
	}
	needs := fmt.Sprintf("%s %s %s of work", who, num.Show(inst.Time(work)), units)
	switch {
	case len(bounded) < len(involved):
	case kinds[solver.KindDeadline] == 0 && len(names) > places:
		return []string{fmt.Sprintf("%s %d places among the first %d", who, len(names), places)}
	case kinds[solver.KindDueIndex] > 0:
	case len(released) == 0 && inst.Time(work) > closes:
		return []string{fmt.Sprintf("%s by time %s", needs, num.Show(closes))}
	case len(released) == len(involved) && inst.Time(opens+work) > closes:
		return []string{fmt.Sprintf("%s between %s and %s", needs, num.Show(inst.Time(opens)), num.Show(closes))}
	}
	return nil
}

// reachable says the best that each bounded agent can have: alone, or if that would do, within the other's bounds.
func (r *run) reachable(ctx context.Context, inst *model.Instance, q *query) []string {
	var alone, together []string
	for a, agent := range inst.Agents {
		own := slices.DeleteFunc(slices.Clone(q.bounds), func(b solver.Bound) bool { return b.Agent != a })
		others := slices.DeleteFunc(slices.Clone(q.bounds), func(b solver.Bound) bool { return b.Agent == a })
		best := func(bounds []solver.Bound) (float64, string) {
			found, err := r.call(ctx, inst, 0, solver.Options{Goal: solver.LeastFirst + solver.Goal(a), Bounds: bounds})
			if err != nil || found.Front.Len() == 0 {
				return 0, ""
			}
			v, verb := tidy(&inst.Problem.Agents[a], found.Front.Value(0, a)), "can be reached"
			if found.Status != solver.Optimal {
				verb = "was found"
			}
			return v, fmt.Sprintf("the best %s that %s is %s", report.Name(agent.Name.Text), verb, num.Format(v))
		}
		if len(own) == 0 {
			continue
		}
		v, line := best(nil)
		if line == "" {
			return nil // the bounds are not the cause
		}
		if slices.ContainsFunc(own, func(b solver.Bound) bool { return v > b.Limit || b.Strict && v == b.Limit }) || len(others) == 0 {
			alone = append(alone, line)
		} else if _, line = best(others); line != "" {
			var with []string
			for i, b := range q.bounds {
				if b.Agent != a {
					with = append(with, q.boundTexts[i])
				}
			}
			together = append(together, "with "+text.List(with, "and")+", "+line)
		}
	}
	return append(alone, together...)
}
