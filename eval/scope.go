package eval

import (
	"fmt"
	"slices"
	"strconv"

	"github.com/paretosched/sched/dsl"
	"github.com/paretosched/sched/eval/internal/formula"
	"github.com/paretosched/sched/eval/internal/model"
	"github.com/paretosched/sched/eval/internal/report"
)

// scriptEnv is what an expression sees that is evaluated at once.
type scriptEnv struct {
	*run
	at   dsl.Pos
	vars *model.Vars
	job  *model.JobState // in `set JOB.k = …`
}

func (r *run) env(at dsl.Pos, p place) scriptEnv { return scriptEnv{run: r, at: at, vars: p.vars} }

func (e scriptEnv) Lookup(name string) (any, error) {
	if v, ok := e.vars.Lookup(name); ok {
		return v, nil
	}
	ev := e.model.Now()
	if e.job != nil {
		if v, found, err := e.job.Value(name); found {
			return v, err
		}
	}
	if v, found, err := ev.Global(name); found {
		return v, err
	}
	if name == "front" || name == "status" {
		return e.outcome(name)
	}
	if job, found := ev.Named(name); found {
		return job, nil
	}
	hint := fmt.Sprintf("declare it: param %s = …", name)
	if slices.Contains(e.model.AgentNames(), name) {
		hint = "an agent's value is read from a point: front[0]." + name
	} else if jobs := e.model.JobNames(); len(jobs) > 0 && slices.Contains(e.model.AttrNames(), name) {
		hint = "an attribute is read from a job: jobs[0]." + name
	}
	return nil, ev.Undefined(name, hint, func() []string {
		names := append(e.model.JobNames(), "front", "status")
		for v := e.vars; v != nil; v = v.Outer {
			names = append(names, v.Name)
		}
		return names
	})
}

// outcome returns `front` or `status`.
func (e scriptEnv) outcome(name string) (any, error) {
	switch res := e.last; {
	case e.vetting:
		return nil, errUnsolved
	case res == nil:
		return nil, &formula.Error{Message: "there is no " + name + " yet", Hint: "solve first"}
	case res.version != e.model.Version():
		return nil, &formula.Error{Message: "the model has changed since this " + name + " was found", Hint: "solve again"}
	case name == "status":
		return string(res.view.Status), nil
	case res.list == nil:
		res.list = make([]any, res.view.Points)
		for i := range res.list {
			res.list[i] = pointObject{res.view, i, e.model.Machine}
		}
	}
	return e.last.list, nil
}

// Seed makes rand differ from place to place, and from one turn of a loop to the next.
func (e scriptEnv) Seed() (uint64, error) {
	at := e.model.Sources.Position(e.at)
	words := []string{"script", strconv.Itoa(at.Line), strconv.Itoa(at.Column)}
	if e.job != nil {
		words = append(words, e.job.Name.Text)
	}
	for v := e.vars; v != nil; v = v.Outer {
		word, isJob := model.NameOf(v.Value)
		if !isJob {
			plain, err := e.model.Machine.Plain(v.Value)
			if err != nil {
				return 0, err
			}
			word = formula.Literal(plain)
		}
		words = append(words, word)
	}
	return e.model.Now().Seed(words...)
}

func (r *run) value(e dsl.Expr, p place) (any, error) {
	return r.model.Machine.Run(r.source(e), r.env(e.Start, p))
}

// plain evaluates an expression to a value that owes nothing to the model.
func (r *run) plain(src formula.Source, env formula.Env) (any, error) {
	v, err := r.model.Machine.Run(src, env)
	if err != nil {
		return nil, err
	}
	return r.model.Machine.Plain(v)
}

func (r *run) holds(src formula.Source, env formula.Env) (bool, error) {
	v, err := r.model.Machine.Run(src, env)
	if err != nil {
		return false, err
	}
	holds, err := formula.Truth(v)
	return holds, r.model.Diagnose(err, dsl.Pos(src.At))
}

// pointObject is a point of the front as a script sees it.
type pointObject struct {
	view    *report.Result
	index   int
	machine *formula.Machine
}

func (o pointObject) Keys() []string { return append(o.view.AgentNames(), "order") }

func (o pointObject) Field(key string) (any, bool, error) {
	if i := slices.IndexFunc(o.view.Agents, func(a report.Agent) bool { return a.Name == key }); i >= 0 {
		return formula.Num(o.view.Value(o.index, i)), true, nil
	}
	if key != "order" {
		return nil, false, nil
	}
	order, _ := formula.Import(Point{view: o.view, index: o.index}.Order()) // strings are always values
	return order, true, o.machine.Spend(len(o.view.Jobs))
}
