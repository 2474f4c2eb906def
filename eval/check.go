package eval

import (
	"fmt"
	"slices"
	"strings"

	"github.com/paretosched/sched/dsl"
	"github.com/paretosched/sched/eval/internal/model"
	"github.com/paretosched/sched/eval/internal/report"
	"github.com/paretosched/sched/internal/num"
	"github.com/paretosched/sched/internal/text"
	"github.com/paretosched/sched/solver"
)

// check scores an order of the user's. It leaves the last result as it is.
func (r *run) check(s *dsl.Check, p place) error {
	inst, err := r.build(r.ctx, s.Pos())
	if err != nil {
		return err
	}
	order, err := r.order(s, inst, p)
	if err != nil {
		return err
	}
	if _, err := r.plan(inst, s.Pos()); err != nil || r.vetting {
		return err
	}
	ends, broken := r.walk(inst, order)
	values, scored := r.score(inst, ends)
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
		verdict, err := r.compare(inst, s.Pos(), values, len(broken) == 0)
		if err != nil {
			return err
		}
		lines = append(lines, verdict...)
	}
	if err := r.sayLines(lines...); err != nil {
		return err
	}
	return r.ctx.Err()
}

// order reads a list that has every job once.
func (r *run) order(s *dsl.Check, inst *model.Instance, p place) ([]int, error) {
	var order []int
	listed := make([]bool, len(inst.Jobs))
	for _, name := range s.Order {
		job, err := r.existing(name, p)
		if err != nil {
			return nil, err
		}
		j := inst.Index(job.Name.Text)
		if listed[j] {
			return nil, r.errorf(name.At, "%s is in this order twice", dsl.Quote(job.Name.Text)).WithHint("list every job once")
		}
		order, listed[j] = append(order, j), true
	}
	var missing []string
	for j, job := range inst.Jobs {
		if !listed[j] {
			missing = append(missing, dsl.Quote(job.Name.Text))
		}
	}
	if len(missing) > 0 {
		return nil, r.errorf(s.Pos(), "this order lacks %s", text.List(missing, "and")).WithHint("list every job once")
	}
	return order, nil
}

// walk returns each job's end, and a line for each constraint that the order breaks.
func (r *run) walk(inst *model.Instance, order []int) (ends []int64, broken []string) {
	ends = make([]int64, len(order))
	breaks := func(kind solver.Kind, index int, but string) {
		c := r.constraint(inst, solver.Constraint{Kind: kind, Index: index})
		broken = append(broken, "  "+lineOf(c.At)+": "+c.Text+but)
	}
	var t int64
	for k, j := range order {
		job := inst.Problem.Jobs[j]
		t = max(t, job.Release) + job.P
		if ends[j] = t; job.Deadline != 0 && t > job.Deadline {
			breaks(solver.KindDeadline, j, ", but ends at "+num.Show(inst.Time(t)))
		}
		if job.DueIndex != 0 && k >= job.DueIndex {
			breaks(solver.KindDueIndex, j, fmt.Sprintf(", but is number %d", k+1))
		}
	}
	for i, e := range inst.Problem.Prec {
		if ends[e.Before] > ends[e.After] {
			breaks(solver.KindPrec, i, "")
		}
	}
	return ends, broken
}

// score returns the agents' values, unless a job is past its deadline and its cost does not reach there.
func (r *run) score(inst *model.Instance, ends []int64) ([]float64, bool) {
	p := &inst.Problem
	late := func(j int) bool { return p.Jobs[j].Deadline != 0 && ends[j] > p.Jobs[j].Deadline }
	if slices.ContainsFunc(p.Agents, func(a solver.Agent) bool { return slices.ContainsFunc(a.Jobs, late) }) {
		p = inst.Widened(r.ctx)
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
		values[i] = tidy(&a, values[i])
	}
	return values, true
}

// compare says how values stand to the model's whole front.
func (r *run) compare(inst *model.Instance, at dsl.Pos, values []float64, feasible bool) ([]string, error) {
	ctx, cancel := r.limited()
	defer cancel()
	progress := r.reporter()
	defer progress(solver.Progress{Done: 1}, true)
	opts := solver.Options{Goal: solver.LeastFirst, Progress: func(p solver.Progress) { progress(p, false) }}
	for i, v := range values {
		opts.Bounds = append(opts.Bounds, solver.Bound{Agent: i, Limit: v})
	}
	found, err := r.call(ctx, inst, at, opts)
	if err != nil {
		return nil, err
	}
	best := frontValues(&inst.Problem, found.Front)
	same := slices.EqualFunc(best, values, func(a, b float64) bool { return num.Sub(a, b) == 0 })
	switch {
	case found.Status == solver.Infeasible:
		return []string{"no schedule that meets the constraints is as good"}, nil
	case found.Status != solver.Optimal && (same || len(best) == 0):
		return []string{"no better schedule was found, but none was ruled out"}, nil
	case same && feasible:
		return []string{"it is on the front: no schedule dominates it"}, nil
	}
	res := &Result{Agents: r.model.AgentNames(), view: newView(inst)}
	res.setPoints(found.Front, best, []int{0})
	lead := "it is dominated by a point of the front: "
	if same {
		lead = "a schedule that meets the constraints is as good: "
	} else if found.Status != solver.Optimal {
		lead = "it is dominated by a schedule that is not proven best: "
	}
	names := res.Points[0].Order()
	for k, name := range names {
		names[k] = report.Name(name)
	}
	return []string{lead + res.view.Values(0), "  " + strings.Join(names, ", ")}, nil
}
