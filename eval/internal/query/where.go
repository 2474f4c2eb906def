package query

import (
	"cmp"
	"fmt"
	"slices"

	"github.com/paretosched/sched/eval/internal/formula"
	"github.com/paretosched/sched/eval/internal/model"
	"github.com/paretosched/sched/eval/internal/report"
	"github.com/paretosched/sched/internal/num"
	"github.com/paretosched/sched/internal/text"
	"github.com/paretosched/sched/solver"
)

// notAJob refuses a side of a comparison that names a job, where an agent was meant.
func (q *Query) notAJob(side formula.Source) error {
	name, bare := formula.NameOf(side.Tree)
	if !bare || slices.Contains(q.agents, name) {
		return nil
	}
	v, _ := q.env.Lookup(name) // evaluating the side reports any error
	if _, isJob := model.NameOf(v); !isJob {
		return nil
	}
	return &formula.Error{
		At: side.Pos(side.Tree), Message: name + " is a job, not an agent",
		Hint: fmt.Sprintf("the agents are %s; to make a job end by some time, write: set %s.deadline = …", text.List(q.agents, "and"), name),
	}
}

// restrict adds one part of a condition.
func (q *Query) restrict(part formula.Source) error {
	low, high, op, compares := part.Comparison()
	if compares {
		if err := cmp.Or(q.notAJob(low), q.notAJob(high)); err != nil {
			return err
		}
	}
	if compares && (op[0] == '<' || op[0] == '>') {
		if op[0] == '>' {
			low, high = high, low
		}
		a, linearA, err := q.linear(low)
		if err != nil {
			return err
		}
		b, linearB, err := q.linear(high)
		if err != nil {
			return err
		}
		if line := a.Plus(-1, b); linearA && linearB && only(line) >= 0 {
			limit := -line.Constant / line.Slopes[only(line)]
			q.addBound(only(line), limit, len(op) == 1)
			return nil
		}
	}
	q.conditions = append(q.conditions, part)
	return nil
}

// addBound moves the limit by its slack, so that the solver compares as an expression would.
func (q *Query) addBound(agent int, limit float64, strict bool) {
	slack, op := num.Slack(max(limit, -limit)), "<="
	if strict {
		slack, op = -slack, "<"
	}
	q.Bounds = append(q.Bounds, solver.Bound{Agent: agent, Limit: limit + slack, Strict: strict})
	q.BoundTexts = append(q.BoundTexts, report.Name(q.agents[agent])+" "+op+" "+num.Show(limit))
}
