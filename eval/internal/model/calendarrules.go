package model

import (
	"time"

	"github.com/paretosched/sched/dsl"
	"github.com/paretosched/sched/eval/internal/clock"
	"github.com/paretosched/sched/eval/internal/formula"
	"github.com/paretosched/sched/eval/internal/week"
	"github.com/paretosched/sched/internal/text"
)

// Open is an `open` statement.
type Open struct {
	RuleHead
	Text  string
	Spans []week.Span
}

func (*Open) formulas() ruleFormulas { return ruleFormulas{} }

func (o *Open) write(w *writer) { w.line("open %q", o.Text) }

// Closed is a `closed` statement. To is nil for one day.
type Closed struct {
	RuleHead
	From Formula
	To   *Formula
}

func (c *Closed) formulas() ruleFormulas {
	if c.To == nil {
		return ruleFormulas{plain: []Formula{c.From}}
	}
	return ruleFormulas{plain: []Formula{c.From, *c.To}}
}

func (c *Closed) write(w *writer) {
	if c.To == nil {
		w.line("closed %s", w.formula(c.From, nil))
	} else {
		w.line("closed %s to %s", w.formula(c.From, nil), w.formula(*c.To, nil))
	}
}

// Unbroken is an `unbroken` statement. Where is nil for all jobs.
type Unbroken struct {
	RuleHead
	Where *Formula
}

func (u *Unbroken) formulas() ruleFormulas {
	if u.Where == nil {
		return ruleFormulas{}
	}
	return ruleFormulas{aboutJobs: []Formula{*u.Where}}
}

func (u *Unbroken) write(w *writer) {
	if u.Where == nil {
		w.line("unbroken")
	} else {
		w.line("unbroken where %s", w.formula(*u.Where, nil))
	}
}

// Closure is a closed span, in units.
type Closure struct {
	From, To float64
	At       dsl.Pos
}

// beginningEnv is what the formula for a closure's beginning sees: there a date without a time is the start of its day.
type beginningEnv struct{ paramEnv }

func (beginningEnv) DateRole() formula.DateRole { return formula.DayStart }

func (e beginningEnv) Lookup(name string) (any, error) {
	v, err := e.paramEnv.Lookup(name)
	return formula.WithRole(v, formula.DayStart), err
}

// edge is one end of a closure: a date, or else a number.
type edge struct {
	date   *clock.Date
	number float64
}

// edge works out one end of a closure.
func (ev *Evaluation) edge(f Formula, begins bool, fallback dsl.Pos) (edge, error) {
	v, at := f.Value, fallback
	if f.Expr != nil {
		params := paramEnv{m: ev.Model, vars: f.Vars, param: " closed"}
		var env formula.Env = beginningEnv{params}
		if at = dsl.Pos(f.At); !begins {
			params.param = " closed to" // so that rand draws anew
			env = params
		}
		var err error
		if v, _, err = ev.Machine.RunExactly(f.Source, env); err != nil {
			return edge{}, ev.Diagnose(err, at)
		}
	}
	date, isDate := formula.AsDate(v)
	s, isText := formula.AsText(v)
	x, isNumber := formula.AsNumber(v)
	switch _, isBool := v.(bool); {
	case isDate:
	case isNumber && !isBool:
		return edge{number: x}, nil
	case isText:
		var bad *clock.Error
		if date, bad = clock.ParseDate(s, clock.Unknown); bad != nil {
			return edge{}, ev.Sources.Errorf(at, "%q %s", text.Cut(s, 40), bad.Cause).WithHint(bad.Hint)
		}
	default:
		return edge{}, ev.Sources.Errorf(at, "closed needs a date or a number, but this is %s", formula.Describe(v)).
			WithHint(`for example: closed "2027-03-08", or closed 10 to 12; for a list, use a for loop`)
	}
	if ev.Clock() == nil {
		return edge{}, ev.Sources.Errorf(at, "a date needs a clock").WithHint(formula.ClockHint(&date))
	}
	return edge{date: &date}, nil
}

// closure works out the times of a `closed` statement.
func (ev *Evaluation) closure(c *Closed) (Closure, error) {
	from, err := ev.edge(c.From, true, c.At)
	to := from
	switch {
	case err != nil:
	case c.To != nil:
		to, err = ev.edge(*c.To, false, c.At)
	case from.date == nil || from.date.Timed:
		err = ev.Sources.Errorf(c.At, "this closure is only a moment").WithHint(`say when it ends, with closed FROM to TO, or name a whole day, as in closed "2027-03-08"`)
	}
	if err != nil {
		return Closure{}, err
	}
	number := func(e edge, moment func(clock.Date) time.Time) float64 {
		if e.date == nil {
			return e.number
		}
		return ev.Clock().Number(moment(*e.date))
	}
	return Closure{number(from, clock.Date.Start), number(to, clock.Date.End), c.At}, nil
}
