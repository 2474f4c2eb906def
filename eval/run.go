package eval

import (
	"context"
	"errors"
	"fmt"
	"maps"
	"slices"

	"github.com/paretosched/sched/dsl"
	"github.com/paretosched/sched/eval/internal/formula"
	"github.com/paretosched/sched/eval/internal/model"
	"github.com/paretosched/sched/eval/internal/scope"
	"github.com/paretosched/sched/internal/text"
)

// run is one call that runs scripts.
type run struct {
	*Interpreter
	ctx context.Context
	// whole says that no more statements will follow these scripts.
	whole   bool
	vetting bool
	errs    dsl.Errors // those that vetting has gone on after
	// unsolved holds the params whose `set` vetting has had to skip.
	unsolved map[string]bool

	steps, bytes int64
	included     map[string][]dsl.Statement // by identity
	reading      []string                   // the identities of the files being run, outermost first
	declared     []string                   // the params that the scripts might declare
	declaring    map[dsl.Statement]bool     // see noteChoice
	loops        loopMeter
	result       *scope.Outcome // of the last solve
	warnedBy     int            // how many warnings had been given by then
}

// place is what a statement sees of its surroundings.
type place struct {
	file        string
	vars        *model.Vars
	interactive bool
}

func (r *run) errorf(at dsl.Pos, format string, args ...any) *dsl.Diagnostic {
	return r.model.Sources.Errorf(at, format, args...)
}

func (r *run) limitErrorf(at dsl.Pos, hint, format string, args ...any) *dsl.Diagnostic {
	d := r.errorf(at, format, args...).WithHint(hint)
	d.Err, d.Code = ErrLimit, dsl.CodeLimit
	return d
}

// source returns an expression of a statement.
func (r *run) source(e dsl.Expr) formula.Source { return r.parser.Source(e) }

// env returns what an expression sees that is evaluated at once.
func (r *run) env(at dsl.Pos, p place) scope.Env {
	return scope.Env{Model: r.model, Results: &r.results, Scorer: scorer{r, at}, Vetting: r.vetting, Unsolved: r.unsolved, At: at, Vars: p.vars}
}

// value evaluates an expression at once.
func (r *run) value(e dsl.Expr, p place) (any, error) {
	return r.model.Machine.Run(r.source(e), r.env(e.Start, p))
}

// interrupted reports whether an error is only that the context has ended.
func (r *run) interrupted(err error) bool { return err != nil && errors.Is(err, r.ctx.Err()) }

// step counts work that is not an expression's.
func (r *run) step(at dsl.Pos, n int) error {
	if r.steps += int64(n); r.steps > r.limits.ScriptSteps {
		return r.limitErrorf(at, "look for loops within loops", "the script takes more than the limit of %d steps", r.limits.ScriptSteps)
	}
	return r.ctx.Err()
}

func (r *run) sources(sources []Source) error {
	scripts := make([][]dsl.Statement, len(sources))
	var errs dsl.Errors
	includes := false
	for i, src := range sources {
		var bad dsl.Errors
		scripts[i], bad = r.parser.Parse(r.ctx, src.Name, src.Text, src.Interactive)
		errs = append(errs, bad...)
		dsl.Walk(scripts[i], func(s dsl.Statement) {
			switch s := s.(type) {
			case *dsl.Param:
				r.declared = append(r.declared, s.Name.Text)
			case *dsl.Include:
				includes = true
			}
		})
	}
	if len(errs) > 0 {
		return errs
	}
	if r.whole && !includes { // a slip in --set should not wait for the end of a long solve
		if err := r.unknownOverride(func(name string) bool { return slices.Contains(r.declared, name) || r.model.Param(name) != nil }); err != nil {
			return err
		}
	}
	for i, src := range sources {
		r.reading = []string{r.files.Identity(src.Name)}
		if !src.Interactive {
			r.model.PutFile(r.reading[0])
		}
		r.protect(src.Name, scripts[i])
		for k, s := range scripts[i] {
			err := r.atomically(func() error { return r.statement(s, place{file: src.Name, interactive: src.Interactive}) })
			if err = r.survive(err); err != nil {
				return err
			}
			scripts[i][k] = nil // a large file's statements need not outlast their run
		}
	}
	return nil
}

// atomically takes back what f changed if it fails. An interrupted solve keeps its result.
func (r *run) atomically(f func() error) error {
	mark, results := r.model.Mark(), r.results
	err := f()
	if err != nil {
		r.model.Rollback(mark)
		if r.model.Forget(); r.ctx.Err() == nil && !r.vetting {
			r.results = results
		}
	}
	return err
}

// survive returns an error, unless vetting can note it and go on.
func (r *run) survive(err error) error {
	if !r.vetting || err == nil || r.ctx.Err() != nil {
		return err
	}
	if errors.Is(err, scope.ErrUnsolved) {
		return nil
	}
	list, ok := errors.AsType[dsl.Errors](asErrors(err))
	if !ok {
		return err
	}
	for _, d := range list {
		if len(r.errs) < dsl.MaxErrors && !slices.ContainsFunc(r.errs, func(o *dsl.Diagnostic) bool { return o.Position == d.Position }) {
			r.errs = append(r.errs, d)
		}
	}
	if len(r.errs) == dsl.MaxErrors || errors.Is(err, ErrLimit) {
		return r.errs
	}
	return nil
}

func (r *run) unknownOverride(declared func(string) bool) error {
	for _, name := range slices.Sorted(maps.Keys(r.sets)) {
		if !declared(name) {
			known := slices.Concat(r.declared, r.model.ParamNames())
			return r.errorf(0, "--set %s: the model declares no param %s", name, name).WithCode(dsl.CodeUnknownName).
				WithHint(text.Suggest(name, slices.Values(known), fmt.Sprintf("declare it there: param %s = …", name)))
		}
	}
	return nil
}

// finish ends a whole run.
func (r *run) finish() error {
	if err := r.unknownOverride(func(name string) bool { return r.model.Param(name) != nil }); err != nil {
		return err
	}
	if r.model.JobCount() == 0 && r.result == nil && !r.vetting && (r.steps == 0 || len(r.model.AgentNames()) > 0) {
		r.warn(r.errorf(0, "there are no jobs, so nothing is solved").WithHint("declare one: job a1 in A: p = 3"))
	}
	if r.model.JobCount() > 0 && (r.result == nil || r.vetting) {
		if err := r.atomically(func() error { return r.solve(nil, nil, place{}) }); err != nil {
			return err
		}
	}
	for _, name := range slices.Sorted(maps.Keys(r.given)) {
		if r.model.Param(name) == nil && !r.model.Read[name] && !r.vetting {
			return r.errorf(0, "the model neither declares nor uses the param %s", name).WithCode(dsl.CodeUnknownName).
				WithHint(text.Suggest(name, slices.Values(r.model.ParamNames()), "leave it out"))
		}
	}
	return nil
}
