package eval

import (
	"fmt"
	"slices"
	"strings"

	"github.com/paretosched/sched/dsl"
	"github.com/paretosched/sched/eval/internal/cost"
	"github.com/paretosched/sched/eval/internal/model"
	"github.com/paretosched/sched/eval/internal/report"
	"github.com/paretosched/sched/internal/num"
	"github.com/paretosched/sched/internal/text"
	"github.com/paretosched/sched/solver"
)

// notation writes the model in the three fields of the scheduling literature.
func notation(inst *model.Instance, plan solver.Plan) string {
	p := &inst.Problem
	var features, criteria []string
	mention := func(feature string, has func(solver.Job) bool) {
		if slices.ContainsFunc(p.Jobs, has) {
			features = append(features, feature)
		}
	}
	mention("r_j", func(j solver.Job) bool { return j.Release != 0 })
	mention("k_j", func(j solver.Job) bool { return j.DueIndex != 0 })
	mention("d̄_j", func(j solver.Job) bool { return j.Deadline != 0 })
	prec := "prec"
	for i, a := range p.Agents {
		of := "" // an agent that has every job needs no mark
		if len(a.Jobs) < len(p.Jobs) {
			of = "^" + inst.Agents[i].Name.Text
		}
		if a.Objective == solver.Sum && len(a.Jobs) > 1 && !slices.ContainsFunc(a.Jobs, func(j int) bool { return p.Jobs[j].P != p.Jobs[a.Jobs[0]].P }) {
			features = append(features, "p_j"+of+"=p"+of)
		}
		inAgent := func(j int) bool { _, found := slices.BinarySearch(a.Jobs, j); return found }
		if !slices.ContainsFunc(p.Prec, func(e solver.Prec) bool { return !inAgent(e.Before) || !inAgent(e.After) }) {
			prec = "prec" + of
		}
		letter := string("fg"[i])
		criterion := map[solver.Shape]string{solver.ShapeGeneral: "Σ" + letter + "_j", solver.ShapeCompletion: "ΣC_j", solver.ShapeWeighted: "Σw_jC_j", solver.ShapeLateCount: "ΣU_j"}[plan.Shapes[i]]
		if a.Objective == solver.Max {
			criterion = letter + "_max"
		}
		criteria = append(criteria, criterion+of)
	}
	if len(p.Prec) > 0 {
		features = append(features, prec)
	}
	goal := strings.Join(criteria, ",")
	if len(criteria) == 2 {
		goal = "#(" + goal + ")"
	}
	return "1|" + strings.Join(slices.Compact(features), ",") + "|" + goal
}

// obstacle says what rules out a method.
func obstacle(inst *model.Instance, o *solver.Obstacle) string {
	agent := report.Name(inst.Agents[o.Agent].Name.Text)
	job := func(k int) string { return report.Name(inst.Jobs[o.Jobs[k]].Name.Text) }
	length := func(k int) string { return num.Show(inst.Time(inst.Problem.Jobs[o.Jobs[k]].P)) }
	switch o.Feature {
	case solver.HasRelease:
		return fmt.Sprintf("%s has release = %s", job(0), num.Show(inst.Time(inst.Problem.Jobs[o.Jobs[0]].Release)))
	case solver.HasSum:
		return agent + " minimizes a sum, and the method takes only maxima"
	case solver.NoSum:
		return "no agent minimizes a sum"
	case solver.TwoSums:
		return "both agents minimize a sum"
	case solver.UnequalLengths:
		jobs, usual := inst.Problem.Agents[o.Agent].Jobs, inst.Problem.Jobs[o.Jobs[1]].P
		if odd := slices.DeleteFunc(slices.Clone(jobs), func(j int) bool { return inst.Problem.Jobs[j].P == usual }); len(odd) == 1 && len(jobs) > 2 {
			return fmt.Sprintf("%s has p = %s, the other %s-jobs %s", job(0), length(0), agent, length(1))
		}
		return fmt.Sprintf("%s's jobs differ in length: %s has p = %s, and %s has %s", agent, job(0), length(0), job(1), length(1))
	case solver.SumPrecedence:
		return fmt.Sprintf("prec %s -> %s binds a job of %s, which minimizes a sum", job(0), job(1), agent)
	case solver.SumDeadline:
		return fmt.Sprintf("%s has a deadline and belongs to %s, which counts late jobs", job(0), agent)
	case solver.HasDueIndex:
		return job(0) + " has a due index"
	case solver.SharedJob:
		return job(0) + " is in both agents"
	case solver.TooManyJobs:
		return fmt.Sprintf("it takes at most 64 jobs, and the model has %d", len(inst.Jobs))
	case solver.WrongShape:
	}
	if o.Method == solver.Smith {
		return agent + "'s costs are not all one multiple of t"
	}
	return agent + "'s costs do not count late jobs, all with one weight"
}

// accounts holds, for each method, why it applies and what the whole front costs. AGENT is the agent that sums.
var accounts = map[solver.Method][2]string{
	solver.Lawler: {"no agent with jobs minimizes a sum", "O(n²) for each point, and O(n²) points"},
	solver.Smith:  {"AGENT's cost is t, up to a factor and constants, and no precedence binds its jobs", "O(n²) for each point, and O(n²) points"},
	solver.Moore:  {"AGENT counts late jobs, which have no other constraints", "O(n log n) for each trial of a bisection, and at most n + 1 points"},
	solver.Sweep:  {"AGENT's jobs have one length, and no precedence binds them", "O(n⁴) for the whole front"},
	solver.Paper:  {"AGENT's jobs have one length, and no precedence binds them", "O(n⁵) for the whole front"},
	solver.Exact:  {"", "exponential in n"},
	solver.Search: {"", "runs until the time limit, and proves nothing"},
}

func (r *run) explain(s *dsl.Explain) error {
	inst, err := r.build(r.ctx, s.Pos())
	if err != nil {
		return err
	}
	plan, err := r.plan(inst, s.Pos())
	if err != nil {
		return err
	}
	method, why := string(plan.Method), accounts[plan.Method][0]
	if i := slices.IndexFunc(inst.Problem.Agents, func(a solver.Agent) bool { return a.Objective == solver.Sum && len(a.Jobs) > 0 }); i >= 0 {
		why = strings.ReplaceAll(why, "AGENT", report.Name(inst.Agents[i].Name.Text))
	} else if plan.Method != solver.Lawler {
		why = ""
	}
	if plan.Method == solver.Smith && slices.Contains(plan.Shapes, solver.ShapeWeighted) {
		why = "the costs are straight lines, and nothing else binds the jobs"
	}
	switch {
	case r.method != solver.Auto:
		method += ", as --method asks"
	case plan.Method == solver.Exact:
		method += ", or search if time or memory runs out"
	}
	lines := []string{"problem     " + notation(inst, plan), "method      " + method}
	if why != "" {
		lines = append(lines, "because     "+why)
	}
	if plan.Hard != nil {
		lines = append(lines, "hard        "+obstacle(inst, plan.Hard))
	}
	lines = append(lines, "complexity  "+accounts[plan.Method][1]+fmt.Sprintf("; n = %d", len(inst.Jobs)))
	if inst.Scale > 1 {
		lines = append(lines, fmt.Sprintf("tick        1/%d", inst.Scale))
	}
	for i := range inst.Agents {
		lines = append(lines, explainCosts(inst, i)...)
	}
	return r.sayLines(lines...)
}

var evidence = map[cost.Evidence]string{
	cost.BySlope:    "proven regular from its slope",
	cost.ByInterval: "proven regular piece by piece",
	cost.ByTick:     "proven regular at every tick",
	cost.BySample:   "only sampled, not proven regular",
}

// explainCosts gives each distinct cost of an agent, with the weakest evidence among its jobs.
func explainCosts(inst *model.Instance, agent int) []string {
	type summary struct {
		jobs     int
		weakest  cost.Evidence
		compiled bool
	}
	var texts, lines []string
	seen := map[string]summary{}
	for k, j := range inst.Problem.Agents[agent].Jobs {
		words := inst.CostOf(agent, j).Text
		s, known := seen[words]
		if !known {
			texts = append(texts, words)
		}
		seen[words] = summary{s.jobs + 1, max(s.weakest, inst.Costs[agent].Evidence(k)), (s.compiled || !known) && inst.Costs[agent].Compiled(k)}
	}
	const most = 10
	for i, words := range texts {
		if s := seen[words]; i < most || s.weakest == cost.BySample {
			route := "on the expr VM"
			if s.compiled {
				route = "compiled"
			}
			lines = append(lines, fmt.Sprintf("cost        %s: %s (%s): %s, %s", report.Name(inst.Agents[agent].Name.Text), strings.Join(strings.Fields(words), " "),
				text.Count(s.jobs, "job"), evidence[s.weakest], route))
		}
	}
	if len(lines) < len(texts) {
		lines = append(lines, fmt.Sprintf("cost        and %d more, all proven regular", len(texts)-len(lines)))
	}
	return lines
}
