package eval

import (
	"context"
	"errors"
	"fmt"
	"io"
	"maps"
	"slices"
	"strings"

	"github.com/paretosched/sched/dsl"
	"github.com/paretosched/sched/eval/internal/formula"
	"github.com/paretosched/sched/eval/internal/model"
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

	steps, bytes int64
	included     map[string][]dsl.Statement // by identity
	reading      []string                   // the identities of the files being run, outermost first
	declared     []string                   // the params that the scripts might declare
	result       *Result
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
	d.Err = ErrLimit
	return d
}

// step counts work that is not an expression's.
func (r *run) step(at dsl.Pos, n int) error {
	if r.steps += int64(n); r.steps > r.limits.Steps {
		return r.limitErrorf(at, "look for loops within loops", "the script takes more than the limit of %d steps", r.limits.Steps)
	}
	return r.ctx.Err()
}

func (r *run) sources(sources []Source) error {
	scripts := make([][]dsl.Statement, len(sources))
	var errs dsl.Errors
	includes := false
	for i, src := range sources {
		var bad dsl.Errors
		scripts[i], bad = r.parse(r.ctx, src)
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
		r.reading = []string{r.files.identity(src.Name)}
		if !src.Interactive {
			r.model.PutFile(r.reading[0])
		}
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
	mark, last, previous := r.model.Mark(), r.last, r.previous
	err := f()
	if err != nil {
		r.model.Rollback(mark)
		if r.model.Forget(); r.ctx.Err() == nil {
			r.last, r.previous = last, previous
		}
	}
	return err
}

// errUnsolved stands for a result while vetting.
var errUnsolved = errors.New("vet does not solve")

// survive returns an error, unless vetting can note it and go on.
func (r *run) survive(err error) error {
	if !r.vetting || err == nil || r.ctx.Err() != nil {
		return err
	}
	if errors.Is(err, errUnsolved) {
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
			return r.errorf(0, "--set %s: the model declares no param %s", name, name).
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
		if err := r.atomically(func() error { return r.solve(request{}, place{}) }); err != nil {
			return err
		}
	}
	for _, name := range slices.Sorted(maps.Keys(r.given)) {
		if r.model.Param(name) == nil && !r.model.Read[name] && !r.vetting {
			return r.errorf(0, "the model neither declares nor uses the param %s", name).
				WithHint(text.Suggest(name, slices.Values(r.model.ParamNames()), "leave it out"))
		}
	}
	return nil
}

func (r *run) block(statements []dsl.Statement, p place) error {
	for _, s := range statements {
		if err := r.survive(r.statement(s, p)); err != nil {
			return err
		}
	}
	return nil
}

func (r *run) statement(s dsl.Statement, p place) error {
	err := r.step(s.Pos(), 1)
	if err == nil {
		err = r.dispatch(s, p)
	}
	return r.model.Diagnose(err, s.Pos())
}

func (r *run) dispatch(s dsl.Statement, p place) error {
	switch s := s.(type) {
	case *dsl.Agent:
		return r.agent(s, p)
	case *dsl.Job:
		return r.job(s, p)
	case *dsl.Jobs:
		return r.jobs(s, p)
	case *dsl.Default:
		return r.defaults(s, p)
	case *dsl.Prec:
		return r.prec(s, p)
	case *dsl.Param:
		return r.param(s, p)
	case *dsl.Fn:
		return r.fn(s, p)
	case *dsl.Set:
		return r.set(s, p)
	case *dsl.Drop:
		return r.drop(s, p)
	case *dsl.DropPrec:
		return r.dropPrec(s, p)
	case *dsl.Include:
		return r.include(s, p)
	case *dsl.For:
		return r.loop(s, p)
	case *dsl.If:
		return r.branch(s, p)
	case *dsl.Print:
		return r.print(s, p)
	case *dsl.Assert:
		return r.assert(s, p)
	case *dsl.Solve:
		return r.solve(request{s, p.vars}, p)
	case *dsl.Show:
		return r.show(s, p)
	case *dsl.Plot:
		return r.plot(s, p)
	case *dsl.Export:
		return r.export(s, p)
	case *dsl.Check:
		return r.check(s, p)
	case *dsl.Explain:
		return r.explain(s)
	}
	return fmt.Errorf("eval: no way to run %T", s)
}

// readData reads a file for the model, within the run's allowance.
func (r *run) readData(name dsl.Quoted, path string) ([]byte, error) {
	data, err := r.read(name.At, path)
	if r.bytes += int64(len(data)); err == nil && r.bytes/4 > r.limits.FileBytes {
		err = r.limitErrorf(name.At, "read each file once", "with this file, the run reads more than the limit of %d bytes", 4*r.limits.FileBytes)
	}
	r.model.PutFile(r.files.identity(path))
	return data, err
}

func (r *run) include(s *dsl.Include, p place) error {
	p.file = r.files.resolve(p.file, s.File.Text)
	id := r.files.identity(p.file)
	if slices.Contains(r.reading, id) {
		return r.errorf(s.File.At, "includes go round in a cycle: %s is already being read", p.file).WithHint("remove this include")
	}
	if len(r.reading) > r.limits.Nesting {
		return r.limitErrorf(s.File.At, "include the files from one place", "includes are nested more than %d deep", r.limits.Nesting)
	}
	statements, seen := r.included[id]
	if !seen {
		data, err := r.readData(s.File, p.file)
		if err != nil {
			return err
		}
		var errs dsl.Errors
		if statements, errs = r.parse(r.ctx, Source{Name: p.file, Text: string(data)}); len(errs) > 0 {
			return errs
		}
		r.included[id] = statements
	}
	r.reading = append(r.reading, id)
	defer func() { r.reading = r.reading[:len(r.reading)-1] }()
	return r.block(statements, p)
}

func (r *run) loop(s *dsl.For, p place) error {
	if err := r.checkName(s.Var, "a loop variable"); err != nil {
		return err
	}
	v, err := r.value(s.List, p)
	if err != nil {
		return err
	}
	list, ok := v.([]any)
	if !ok {
		return r.errorf(s.List.Start, "for needs a list, but got %s", formula.Describe(v)).WithHint("for example: 1..5, [1, 2, 4] or keys(rates)")
	}
	if name := s.Var.Text; r.model.Param(name) != nil {
		r.warn(r.errorf(s.Var.At, "this loop variable hides the param %s, and does not change it", name).
			WithHint(fmt.Sprintf("to try values of the param, write: for x in … { set %s = x; solve }", name)))
	}
	outer := p.vars
	for _, item := range list {
		p.vars = &model.Vars{Name: s.Var.Text, Value: item, Outer: outer}
		if err := r.step(s.Pos(), 1); err != nil {
			return err
		}
		if err := r.block(s.Body, p); err != nil {
			return err
		}
	}
	return nil
}

func (r *run) branch(s *dsl.If, p place) error {
	holds, err := r.holds(r.source(s.Cond), r.env(s.Cond.Start, p))
	switch {
	case err != nil:
		return err
	case holds:
		return r.block(s.Then, p)
	}
	return r.block(s.Else, p)
}

// prose is where commands other than solve write.
func (r *run) prose() io.Writer {
	switch {
	case r.vetting:
		return io.Discard
	case r.format == Text:
		return r.out
	}
	return r.diagnostics
}

func (r *run) say(words string) error {
	_, err := io.WriteString(r.prose(), words)
	return err
}

// sayLines writes lines of prose, each wrapped to the screen.
func (r *run) sayLines(lines ...string) error {
	var out strings.Builder
	for _, line := range lines {
		out.WriteString(r.screen().Wrap(line))
	}
	return r.say(out.String())
}

func (r *run) print(s *dsl.Print, p place) error {
	words := make([]string, len(s.Values))
	for i, e := range s.Values {
		v, err := r.plain(r.source(e), r.env(e.Start, p))
		if err != nil {
			return err
		}
		words[i] = formula.Show(v)
	}
	return r.say(text.SafeLines(strings.Join(words, " ")) + "\n")
}

func (r *run) assert(s *dsl.Assert, p place) error {
	env := r.env(s.Cond.Start, p)
	for _, part := range r.source(s.Cond).Conjuncts() {
		if holds, err := r.holds(part, env); err != nil {
			return err
		} else if holds {
			continue
		}
		left, right, op, ok := part.Comparison()
		if !ok {
			return r.errorf(s.Cond.Start, "assertion failed")
		}
		var sides [2]string
		for i, side := range []formula.Source{left, right} {
			v, err := r.plain(side, env)
			if err != nil {
				return err
			}
			if sides[i] = formula.Show(v); sides[i] == v {
				sides[i] = formula.Literal(v)
			}
		}
		return r.errorf(dsl.Pos(part.Pos(part.Tree)), "assertion failed: %s %s %s", text.Cut(sides[0], 200), op, text.Cut(sides[1], 200))
	}
	return nil
}
