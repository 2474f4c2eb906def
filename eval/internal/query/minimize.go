package query

import (
	"fmt"
	"slices"

	"github.com/paretosched/sched/dsl"
	"github.com/paretosched/sched/eval/internal/formula"
	"github.com/paretosched/sched/internal/num"
	"github.com/paretosched/sched/solver"
)

// PicksOne reports whether the query asks for the one point that is best by some rule.
func (q *Query) PicksOne() bool { return q.objective != nil || q.IsFair() }

// IsFair reports whether that rule is one of fairness.
func (q *Query) IsFair() bool { return q.fair != NotFair }

// aim sets the objective.
func (q *Query) aim(objective formula.Source) error {
	q.objective = &objective
	if !slices.ContainsFunc(q.agents, objective.Reads) {
		return &formula.Error{At: objective.At, Message: "this depends on no agent's value", Hint: "for example: solve minimize " + dsl.Quote(q.agents[0])}
	}
	line, linear, err := q.linear(objective)
	if !linear || err != nil {
		return err
	}
	q.line = &line
	if i := slices.IndexFunc(line.Slopes[:], func(slope float64) bool { return slope < 0 }); i >= 0 {
		return q.rewards(i, "")
	}
	if only(line) >= 0 && len(q.conditions) == 0 {
		q.Goal = solver.LeastFirst + solver.Goal(only(line))
	}
	return nil
}

func (q *Query) rewards(agent int, witness string) error {
	return &formula.Error{
		At: q.objective.At, Message: "this objective rewards a higher cost for " + dsl.Quote(q.agents[agent]) + witness,
		Hint: "its best schedule need not be on the front; use one that never falls as a value rises, such as 2*A + 3*B",
	}
}

func (q *Query) score(values ...float64) (float64, error) {
	if q.line != nil {
		total := 0.0 // the constant could only blur the comparison
		for i, v := range values {
			total += float64(q.line.Slopes[i] * v)
		}
		return total, nil
	}
	v, err := q.env.Model.Machine.Run(*q.objective, q.with(values...))
	if err != nil {
		return 0, err
	}
	x, err := formula.Number(v, "minimize")
	return x, q.env.Model.Diagnose(err, dsl.Pos(q.objective.At))
}

// checkRising looks for values, no better than some point's, at which an objective that is not linear falls.
func (q *Query) checkRising(values []float64, chosen int) error {
	n := len(q.agents)
	count := len(values) / n
	points := []int{chosen, count - 1}
	for i := 0; i < count; i += 1 + count/100 {
		points = append(points, i)
	}
	for _, i := range points {
		for a := range n {
			at := slices.Clone(values[i*n : (i+1)*n])
			from, span := at[a], max(values[a]-values[len(values)-n+a], values[len(values)-n+a]-values[a], at[a], -at[a], 1)
			before, err := q.score(at...)
			for step := min(1, span/64); err == nil && step <= 4*span; step *= 1.5 {
				was := at[a]
				at[a] = from + step
				var after float64
				if after, err = q.score(at...); err == nil && num.Sub(after, before) < 0 {
					return q.rewards(a, fmt.Sprintf(": it falls from %s to %s as that goes from %s to %s", num.Show(before), num.Show(after), num.Show(was), num.Show(at[a])))
				}
				before = after
			}
		}
	}
	return nil
}
