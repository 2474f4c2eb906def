package model

import (
	"errors"
	"fmt"
	"slices"
	"strings"

	"github.com/paretosched/sched/dsl"
	"github.com/paretosched/sched/eval/internal/formula"
	"github.com/paretosched/sched/internal/text"
)

// Evaluation holds the values of one version of a model, as far as they were asked for.
type Evaluation struct {
	*Model
	version int
	values  map[string]*memo // of params, and horizon
	states  map[*Job]*JobState
	working []string // what is being worked out, outermost first
	list    []any    // the value of `jobs`
	// hints remembers near spellings, since one slip is often made for every job.
	hints map[string]string
	attrs []string        // see attrNames
	used  map[string]bool // see usedNames
}

// memo is a value that is worked out once.
type memo struct {
	value any
	err   error
	busy  int // while it is worked out, its place in working, from 1
}

// Now returns the evaluation of the model as it stands.
func (m *Model) Now() *Evaluation {
	if m.evaluation == nil || m.evaluation.version != m.version {
		m.evaluation = &Evaluation{Model: m, version: m.version, values: map[string]*memo{}, states: map[*Job]*JobState{}, hints: map[string]string{}}
	}
	return m.evaluation
}

// Forget drops what was worked out. An error may have been the fault of the moment, such as an interruption.
func (m *Model) Forget() { m.evaluation = nil }

// settle returns what is in a memo, or the error for needing it while it is worked out.
func (ev *Evaluation) settle(m *memo) (any, error) {
	if m.busy == 0 {
		return m.value, m.err
	}
	cycle := append(slices.Clone(ev.working[m.busy-1:]), ev.working[m.busy-1])
	e := &formula.Error{Message: "these formulas need each other: " + strings.Join(cycle, " -> "), Hint: "give one of them a value of its own"}
	if len(cycle) == 2 {
		e.Message, e.Hint = cycle[0]+" is defined by itself", "to change a value by a formula, use set"
	}
	if slices.Contains(cycle, "horizon") {
		e.Hint = "horizon is the sum of all p, so no p can use it"
	}
	return nil, e
}

// fill works a memo out.
func (ev *Evaluation) fill(m *memo, label string, work func() (any, error)) (any, error) {
	ev.working = append(ev.working, label)
	m.busy = len(ev.working)
	m.value, m.err = work()
	m.busy, ev.working = 0, ev.working[:len(ev.working)-1]
	return m.value, m.err
}

func (ev *Evaluation) global(name string, work func() (any, error)) (any, error) {
	if m := ev.values[name]; m != nil {
		return ev.settle(m)
	}
	ev.values[name] = &memo{}
	return ev.fill(ev.values[name], name, work)
}

// isGlobal reports whether [Evaluation.Global] finds the name.
func (m *Model) isGlobal(name string) bool {
	_, given := m.Given[name]
	return given || m.Param(name) != nil || m.namedValue(name) != nil || name == "horizon" || name == "jobs"
}

// Global returns a name that every formula sees: a param, a table, horizon or jobs.
func (ev *Evaluation) Global(name string) (value any, found bool, err error) {
	p := ev.Param(name)
	given, isGiven := ev.Given[name]
	switch {
	case p != nil && p.Expr == nil:
		value = p.Value
	case p != nil:
		value, err = ev.global(name, func() (any, error) {
			return ev.Machine.Run(p.Source, paramEnv{m: ev.Model, vars: p.Vars, param: name})
		})
	case isGiven:
		ev.Read[name], value = true, given
	case ev.namedValue(name) != nil:
		value, err = ev.global(name, func() (any, error) { return ev.namedValue(name).value(ev) })
	case name == "horizon":
		value, err = ev.global(name, ev.horizon)
	case name == "jobs":
		if ev.list == nil {
			ev.list = make([]any, 0, ev.JobCount())
			for j := range ev.jobs.all() {
				ev.list = append(ev.list, jobObject{ev.State(j)})
			}
		}
		value = ev.list
	default:
		return nil, false, nil
	}
	return value, true, err
}

func (ev *Evaluation) horizon() (any, error) {
	var lengths []float64
	for j := range ev.jobs.all() {
		p, err := ev.State(j).length()
		if err != nil {
			return nil, err
		}
		lengths = append(lengths, p)
	}
	scale := commonScale(lengths)
	total := 0.0
	for _, p := range lengths {
		total += toTicks(p, scale)
	}
	return formula.Num(total / float64(scale)), ev.Machine.Spend(8 * len(lengths))
}

// Seed returns the seed for rand at a place, which the words describe.
func (ev *Evaluation) Seed(words ...string) (uint64, error) {
	seed, found, err := ev.Global("seed")
	if !found {
		seed = 1
	}
	if err == nil {
		seed, err = ev.Machine.Plain(seed)
	}
	return formula.Hash(append(words, formula.Literal(seed))...), err
}

// Undefined returns the error for a name that has no value. known lists further names, for a near spelling.
func (ev *Evaluation) Undefined(name, otherwise string, known func() []string) *formula.Error {
	e := &formula.Error{Undefined: true, Message: "unknown name " + name}
	switch {
	case name == "t":
		e.Message, e.Hint = "t has no value here", "t is a job's completion time, which only a cost can use; pass it to a fn as an argument"
	case name == "front" || name == "status":
		e.Message, e.Hint = name+" has no value in a declaration", "store what you need with set, which evaluates at once"
	case ev.Func(name) != nil:
		e.Message, e.Hint = name+" is a function", "call it: "+name+"(…)"
	default:
		near, seen := ev.hints[name]
		if !seen {
			near = text.Suggest(name, slices.Values(slices.Concat(known(), ev.ParamNames(), ev.RuleNames(KindTable), []string{"horizon", "jobs"})), "")
			ev.hints[name] = near
		}
		if e.Hint = near; near == "" {
			e.Hint = otherwise
		}
	}
	return e
}

// Eval evaluates a rule's formula that sees what a param sees. what names it, for rand; the error is ready for the user.
func (ev *Evaluation) Eval(f Formula, what string) (any, error) {
	if f.Expr == nil {
		return f.Value, nil
	}
	v, err := ev.Machine.Run(f.Source, paramEnv{m: ev.Model, vars: f.Vars, param: " " + what})
	return v, ev.Diagnose(err, dsl.Pos(f.At))
}

// paramEnv is what a param's formula or a function's body sees.
type paramEnv struct {
	m      *Model
	vars   *Vars
	param  string
	inFunc bool
}

func (e paramEnv) Lookup(name string) (any, error) {
	if v, ok := e.vars.Lookup(name); ok {
		return v, nil
	}
	v, found, err := e.m.Now().Global(name)
	if found {
		return v, err
	}
	hint := fmt.Sprintf("declare it: param %s = …", name)
	if e.inFunc {
		hint = "a fn sees only its arguments and the params: pass " + name + " as an argument"
	} else if p := e.m.Param(e.param); p != nil && p.Expr != nil && p.Text == name {
		hint = fmt.Sprintf("a text needs quotes, as in \"%s\", and a shell needs '…' around those; or else %s", name, hint)
	}
	return nil, e.m.Now().Undefined(name, hint, func() []string { return nil })
}

func (e paramEnv) Seed() (uint64, error) { return e.m.Now().Seed("param", e.param) }

// Diagnose gives an expression's error its file, line and column. Any other error stays as it is.
func (m *Model) Diagnose(err error, fallback dsl.Pos) error {
	e, ok := errors.AsType[*formula.Error](err)
	if !ok {
		return err
	}
	if l, ok := errors.AsType[*lack](err); ok {
		return l.job.missing(l.name)
	}
	if e.At != 0 {
		fallback = dsl.Pos(e.At)
	}
	d := m.Sources.Errorf(fallback, "%s", e.Message).WithHint(e.Hint)
	d.Err = e.Err
	return d
}

func (ev *Evaluation) attrNames() []string {
	if ev.attrs == nil {
		ev.attrs = append([]string{}, ev.AttrNames()...)
	}
	return ev.attrs
}
