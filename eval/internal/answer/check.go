package answer

import (
	"context"
	"fmt"
	"slices"
	"strings"

	"github.com/paretosched/sched/dsl"
	"github.com/paretosched/sched/eval/internal/explain"
	"github.com/paretosched/sched/eval/internal/model"
	"github.com/paretosched/sched/eval/internal/report"
	"github.com/paretosched/sched/eval/internal/scope"
	"github.com/paretosched/sched/internal/num"
	"github.com/paretosched/sched/internal/text"
	"github.com/paretosched/sched/solver"
)

// Check says in lines what an order scores, what it breaks, and how it stands to the front.
func (e *Engine) Check(ctx context.Context, s Settings, inst *model.Instance, at dsl.Pos, order []int) ([]string, error) {
	ends, broken := e.walk(inst, order)
	values, scored := score(ctx, inst, ends)
	lines := []string{"this order has no values: a cost is not defined after its job's deadline"}
	if scored {
		lines[0] = "this order has " + (&report.Result{Agents: newView(inst).Agents, Value: func(_, a int) float64 { return values[a] }}).Values(0)
	}
	if len(broken) == 0 {
		lines = append(lines, "it meets every constraint")
	} else {
		lines = append(append(lines, "it breaks "+text.Count(len(broken), "constraint")+":"), broken...)
	}
	if scored {
		t := e.begin(ctx, s, at)
		defer t.end()
		t.inst = inst
		verdict, err := t.compare(values, len(broken) == 0)
		if err != nil {
			return nil, err
		}
		lines = append(lines, verdict...)
	}
	return lines, nil
}

// walk returns each job's end, and a line for each constraint that the order breaks.
func (e *Engine) walk(inst *model.Instance, order []int) (ends []int64, broken []string) {
	ends = make([]int64, len(order))
	breaks := func(kind solver.Kind, index int, but string) {
		c := explain.Describe(e.Model, inst, solver.Constraint{Kind: kind, Index: index})
		broken = append(broken, c.Line()+but)
	}
	var t int64
	for k, j := range order {
		job := inst.Problem.Jobs[j]
		t = max(t, job.Release) + job.P
		if ends[j] = t; job.Deadline != 0 && t > job.Deadline {
			breaks(solver.KindDeadline, j, ", but ends at "+inst.ShowTime(inst.Time(t)))
		}
		if job.DueIndex != 0 && k >= job.DueIndex {
			breaks(solver.KindDueIndex, j, fmt.Sprintf(", but is number %d", k+1))
		}
	}
	for i, p := range inst.Problem.Prec {
		if ends[p.Before] > ends[p.After] {
			breaks(solver.KindPrec, i, "")
		}
	}
	return ends, broken
}

// score returns the agents' values, unless a job is past its deadline and its cost does not reach there.
func score(ctx context.Context, inst *model.Instance, ends []int64) ([]float64, bool) {
	p := &inst.Problem
	late := func(j int) bool { return p.Jobs[j].Deadline != 0 && ends[j] > p.Jobs[j].Deadline }
	if slices.ContainsFunc(p.Agents, func(a solver.Agent) bool { return slices.ContainsFunc(a.Jobs, late) }) {
		inst = inst.Widened(ctx)
		p = &inst.Problem
	}
	values := make([]float64, len(p.Agents))
	for i, a := range p.Agents {
		for k, j := range a.Jobs {
			if late(j) && !a.Extends {
				return nil, false
			}
			if cost := a.Cost(j, ends[j]); a.Objective == solver.Sum {
				values[i] += cost
			} else if k == 0 || cost > values[i] {
				values[i] = cost
			}
		}
		values[i] = inst.Value(i, values[i])
	}
	return values, true
}

// compare says how values stand to the model's whole front.
func (t *task) compare(values []float64, feasible bool) ([]string, error) {
	inst := t.inst
	opts := solver.Options{Goal: solver.LeastFirst, Progress: t.progress()}
	for i, v := range values {
		opts.Bounds = append(opts.Bounds, solver.Bound{Agent: i, Limit: v})
	}
	found, err := t.call(t.limited, opts)
	if err != nil {
		return nil, err
	}
	best := frontValues(inst, found.Front)
	same := slices.EqualFunc(best, values, func(a, b float64) bool { return num.Sub(a, b) == 0 })
	switch {
	case found.Status == solver.Infeasible:
		return []string{"no schedule that meets the constraints is as good"}, nil
	case found.Status != solver.Optimal && (same || len(best) == 0):
		return []string{"no better schedule was found, but none was ruled out"}, nil
	case same && feasible:
		return []string{"it is on the front: no schedule dominates it"}, nil
	}
	view := newView(inst)
	setPoints(view, found.Front, best, []int{0})
	lead := "it is dominated by a point of the front: "
	if same {
		lead = "a schedule that meets the constraints is as good: "
	} else if found.Status != solver.Optimal {
		lead = "it is dominated by a schedule that is not proven best: "
	}
	names := scope.OrderNames(view, 0)
	for k, name := range names {
		names[k] = report.Name(name)
	}
	return []string{lead + view.Values(0), "  " + strings.Join(names, ", ")}, nil
}
