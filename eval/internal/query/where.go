package query

import (
	"cmp"
	"fmt"
	"math"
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
			q.addBound(line, len(op) == 1)
			return nil
		}
	}
	q.conditions = append(q.conditions, part)
	return nil
}

// addBound requires a line in one agent to be at most 0, or below it. It moves the limit by its slack, so
// that the solver compares as an expression would, whichever side the constants stood on.
func (q *Query) addBound(line formula.Line, strict bool) {
	agent := only(line)
	limit := -line.Constant / line.Slopes[agent]
	noise := min(16*num.Epsilon*line.Largest/line.Slopes[agent], num.NearMost)
	// A spreadsheet's 2.33333333 stands for 7/3 here as it does in a cost.
	slack, op := max(num.Slack(math.Abs(limit)), noise+2*math.Abs(num.Given(limit).X-limit)), "<="
	if strict {
		slack, op = -slack, "<"
	}
	q.Bounds = append(q.Bounds, solver.Bound{Agent: agent, Limit: limit + slack, Strict: strict})
	q.BoundTexts = append(q.BoundTexts, report.Name(q.agents[agent])+" "+op+" "+num.Show(num.Tidy(limit, noise)))
}
