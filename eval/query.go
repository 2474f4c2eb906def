package eval

import (
	"cmp"
	"fmt"
	"slices"

	"github.com/paretosched/sched/dsl"
	"github.com/paretosched/sched/eval/internal/formula"
	"github.com/paretosched/sched/eval/internal/model"
	"github.com/paretosched/sched/eval/internal/report"
	"github.com/paretosched/sched/internal/num"
	"github.com/paretosched/sched/internal/text"
	"github.com/paretosched/sched/solver"
)

// request is a solve statement where it ran. The zero value is a plain solve.
type request struct {
	statement *dsl.Solve
	vars      *model.Vars
}

func (q request) pos() dsl.Pos {
	if q.statement == nil {
		return 0
	}
	return q.statement.Pos()
}

// query is a request, split into what the solver can use and what is applied to its front.
type query struct {
	env        valuesEnv
	bounds     []solver.Bound
	boundTexts []string
	conditions []formula.Source // the parts of `where` that are not bounds
	goal       solver.Goal
	objective  *formula.Source
	line       *formula.Line // the objective, if it is linear
}

// valuesEnv gives the agents' names their values.
type valuesEnv struct {
	scriptEnv
	agents []string
	values []float64
}

func (e valuesEnv) Lookup(name string) (any, error) {
	if i := slices.Index(e.agents, name); i >= 0 {
		return formula.Num(e.values[i]), nil
	}
	return e.scriptEnv.Lookup(name)
}

func (e valuesEnv) with(values ...float64) valuesEnv {
	e.values = values
	return e
}

func (r *run) newQuery(req request) (*query, error) {
	q := &query{env: valuesEnv{scriptEnv: r.env(req.pos(), place{vars: req.vars}), agents: r.model.AgentNames()}}
	if req.statement == nil {
		return q, nil
	}
	for _, e := range dsl.Exprs(req.statement) {
		if err := q.resolve(r.source(e)); err != nil {
			return nil, err
		}
	}
	if where := req.statement.Where; where != nil {
		for _, part := range r.source(*where).Conjuncts() {
			if err := q.restrict(part); err != nil {
				return nil, err
			}
		}
	}
	if e := req.statement.Minimize; e != nil {
		return q, q.aim(r.source(*e))
	}
	return q, nil
}

// resolve reports unknown names before the solve, not after.
func (q *query) resolve(src formula.Source) error {
	for _, ref := range src.Refs {
		var e *formula.Error
		if ref.Call {
			e = q.env.model.Machine.Unknown(ref.Name)
		} else if !slices.Contains(q.env.agents, ref.Name) && !ref.Optional {
			if _, err := q.env.Lookup(ref.Name); formula.IsUndefined(err) {
				e = &formula.Error{Message: "unknown name " + ref.Name}
				e.Hint = text.Suggest(ref.Name, slices.Values(slices.Concat(q.env.agents, q.env.model.ParamNames())), "the agents are "+text.List(q.env.agents, "and"))
			}
		}
		if e != nil {
			e.At = src.Pos(ref.Node)
			return e
		}
	}
	return nil
}

func (q *query) linear(src formula.Source) (formula.Line, bool, error) {
	return q.env.model.Machine.Linear(src, q.env.agents, q.env)
}

// only returns the one agent that a line rises with, or -1.
func only(line formula.Line) int {
	for i, slope := range line.Slopes {
		if slope > 0 && line.Slopes[1-i] == 0 {
			return i
		}
	}
	return -1
}

// notAJob refuses a side of a comparison that names a job, where an agent was meant.
func (q *query) notAJob(side formula.Source) error {
	name, bare := formula.NameOf(side.Tree)
	if !bare || slices.Contains(q.env.agents, name) {
		return nil
	}
	v, _ := q.env.Lookup(name) // evaluating the side reports any error
	if _, isJob := model.NameOf(v); !isJob {
		return nil
	}
	return &formula.Error{
		At: side.Pos(side.Tree), Message: name + " is a job, not an agent",
		Hint: fmt.Sprintf("the agents are %s; to make a job end by some time, write: set %s.deadline = …", text.List(q.env.agents, "and"), name),
	}
}

// restrict adds one part of a condition.
func (q *query) restrict(part formula.Source) error {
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
func (q *query) addBound(agent int, limit float64, strict bool) {
	slack, op := num.Slack(max(limit, -limit)), "<="
	if strict {
		slack, op = -slack, "<"
	}
	q.bounds = append(q.bounds, solver.Bound{Agent: agent, Limit: limit + slack, Strict: strict})
	q.boundTexts = append(q.boundTexts, report.Name(q.env.agents[agent])+" "+op+" "+num.Show(limit))
}

func (q *query) aim(objective formula.Source) error {
	q.objective = &objective
	if !slices.ContainsFunc(q.env.agents, objective.Reads) {
		return &formula.Error{At: objective.At, Message: "this depends on no agent's value", Hint: "for example: solve minimize " + dsl.Quote(q.env.agents[0])}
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
		q.goal = solver.LeastFirst + solver.Goal(only(line))
	}
	return nil
}

func (q *query) rewards(agent int, witness string) error {
	return &formula.Error{
		At: q.objective.At, Message: "this objective rewards a higher cost for " + dsl.Quote(q.env.agents[agent]) + witness,
		Hint: "its best schedule need not be on the front; use one that never falls as a value rises, such as 2*A + 3*B",
	}
}

func (q *query) score(values ...float64) (float64, error) {
	if q.line != nil {
		total := 0.0 // the constant could only blur the comparison
		for i, v := range values {
			total += q.line.Slopes[i] * v
		}
		return total, nil
	}
	v, err := q.env.model.Machine.Run(*q.objective, q.env.with(values...))
	if err != nil {
		return 0, err
	}
	x, err := formula.Number(v, "minimize")
	return x, q.env.model.Diagnose(err, dsl.Pos(q.objective.At))
}

// choose returns the indexes of the points that the query asks for.
func (q *query) choose(values []float64) ([]int, error) {
	n := len(q.env.agents)
	chosen := make([]int, 0, len(values)/n)
	least := 0.0
	for i := range len(values) / n {
		point := values[i*n : (i+1)*n]
		meets, err := true, error(nil)
		for k := 0; k < len(q.conditions) && meets && err == nil; k++ {
			meets, err = q.env.holds(q.conditions[k], q.env.with(point...))
		}
		score := 0.0
		if meets && err == nil && q.objective != nil {
			score, err = q.score(point...)
		}
		switch {
		case err != nil:
			return nil, err
		case meets && q.objective == nil:
			chosen = append(chosen, i)
		case meets && (len(chosen) == 0 || score < least && least-score > min(max(least, -least)*num.NearLarge, num.NearMost)):
			chosen, least = append(chosen[:0], i), score
		}
	}
	if q.objective != nil && q.line == nil && len(chosen) > 0 {
		return chosen, q.checkRising(values, chosen[0])
	}
	return chosen, nil
}

// checkRising looks for values, no better than some point's, at which an objective that is not linear falls.
func (q *query) checkRising(values []float64, chosen int) error {
	n := len(q.env.agents)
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
