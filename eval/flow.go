package eval

import (
	"fmt"
	"slices"

	"github.com/paretosched/sched/dsl"
	"github.com/paretosched/sched/eval/internal/formula"
	"github.com/paretosched/sched/eval/internal/model"
)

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
		r.protect(p.file, statements)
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
