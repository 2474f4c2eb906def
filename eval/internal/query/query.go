// Package query works out what the `where`, `minimize` and `fair` of a solve ask for.
//
// It splits them in two. An upper bound on one agent, and an objective that rises with one agent alone, are handed to the
// solver, which then does less. Every other condition or objective is applied afterwards, to the points of the front.
// That is sound only for an objective that never falls as a value rises, so one that is seen to fall is refused.
package query

import (
	"slices"

	"github.com/paretosched/sched/dsl"
	"github.com/paretosched/sched/eval/internal/formula"
	"github.com/paretosched/sched/eval/internal/scope"
	"github.com/paretosched/sched/internal/num"
	"github.com/paretosched/sched/internal/text"
	"github.com/paretosched/sched/solver"
)

// Fairness is a rule that picks one point as a bargain between the agents.
type Fairness int

// The rules.
const (
	NotFair    Fairness = iota
	EqualShare          // Kalai and Smorodinsky's
	Nash
)

// Request is a solve statement where it ran.
type Request struct {
	Env             scope.Env       // its At is the statement's place
	Where, Minimize *formula.Source // nil if left out
	Fair            Fairness
}

// Query is a request, split into what the solver can use and what is applied to its front.
type Query struct {
	Goal       solver.Goal
	Bounds     []solver.Bound
	BoundTexts []string // each bound in words

	env        scope.Env
	agents     []string
	conditions []formula.Source // the parts of `where` that are not bounds
	objective  *formula.Source
	line       *formula.Line // the objective, if it is linear
	fair       Fairness
}

// New checks a request, and splits it.
func New(req Request) (*Query, error) {
	q := &Query{env: req.Env, agents: req.Env.Model.AgentNames(), fair: req.Fair}
	for _, src := range []*formula.Source{req.Minimize, req.Where} {
		if src == nil {
			continue
		}
		if err := q.resolve(*src); err != nil {
			return nil, err
		}
	}
	if req.Where != nil {
		for _, part := range req.Where.Conjuncts() {
			if err := q.restrict(part); err != nil {
				return nil, err
			}
		}
	}
	if req.Minimize != nil {
		return q, q.aim(*req.Minimize)
	}
	return q, nil
}

// with returns the scope in which the agents' names have values.
func (q *Query) with(values ...float64) scope.Env {
	env := q.env
	env.Agents, env.Values = q.agents, values
	return env
}

// resolve reports unknown names before the solve, not after.
func (q *Query) resolve(src formula.Source) error {
	for _, ref := range src.Refs {
		var e *formula.Error
		if m := q.env.Model.Machine; ref.Call {
			if held, _ := m.Held(ref.Name, q.env, false); held == nil && !ref.Bound {
				e = m.Unknown(ref.Name)
			}
		} else if !slices.Contains(q.agents, ref.Name) && !ref.Optional && m.Func(ref.Name) == nil {
			if _, err := q.env.Lookup(ref.Name); formula.IsUndefined(err) {
				e = &formula.Error{Message: "unknown name " + ref.Name, Code: dsl.CodeUnknownName}
				e.Hint = "the agents are " + text.List(q.agents, "and")
				e = e.Suggest(ref.Name, slices.Concat(q.agents, q.env.Model.ParamNames()))
			}
		}
		if e != nil {
			e.At = src.Pos(ref.Node)
			return e
		}
	}
	return nil
}

func (q *Query) linear(src formula.Source) (formula.Line, bool, error) {
	return q.env.Model.Machine.Linear(src, q.agents, q.env)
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

// Choose returns the indexes of the points that the query asks for. It takes their values, point after point.
func (q *Query) Choose(values []float64) ([]int, error) {
	n := len(q.agents)
	chosen := make([]int, 0, len(values)/n)
	least := 0.0
	for i := range len(values) / n {
		point := values[i*n : (i+1)*n]
		meets, err := true, error(nil)
		for k := 0; k < len(q.conditions) && meets && err == nil; k++ {
			meets, err = q.with(point...).Holds(q.conditions[k])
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
	if q.fair != NotFair && len(chosen) > 1 {
		return []int{fairest(q.fair, values, chosen)}, nil
	}
	if q.objective != nil && q.line == nil && len(chosen) > 0 {
		return chosen, q.checkRising(values, chosen[0])
	}
	return chosen, nil
}
