package eval

import (
	"fmt"

	"github.com/paretosched/sched/dsl"
	"github.com/paretosched/sched/eval/internal/model"
)

// dispatch hands a statement to the method that runs it.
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
	case *dsl.Table:
		return r.lookup(s, p)
	case *dsl.Clock:
		return r.clock(s)
	case *dsl.Open:
		return r.open(s)
	case *dsl.Closed:
		return r.closed(s, p)
	case *dsl.Unbroken:
		return r.unbroken(s, p)
	case *dsl.Prec:
		return r.prec(s, p)
	case *dsl.Param:
		return r.param(s, p)
	case *dsl.Fn:
		return r.fn(s, p)
	case *dsl.Setup:
		return r.setup(model.KindSetup, s.Time, p)
	case *dsl.FirstSetup:
		return r.setup(model.KindFirstSetup, s.Time, p)
	case *dsl.Batch:
		return r.batch(s, p)
	case *dsl.Set:
		return r.set(s, p)
	case *dsl.Drop:
		return r.drop(s, p)
	case *dsl.DropFirstSetup:
		return r.dropRules(model.KindFirstSetup, s.Pos())
	case *dsl.DropTable:
		return r.dropTable(s)
	case *dsl.DropPrec:
		return r.dropPrec(s, p)
	case *dsl.Include:
		return r.include(s, p)
	case *dsl.For:
		return r.loop(s, p)
	case *dsl.Break:
		return errBreak
	case *dsl.Continue:
		return errContinue
	case *dsl.If:
		return r.branch(s, p)
	case *dsl.Print:
		return r.print(s, p)
	case *dsl.Assert:
		return r.assert(s, p)
	case *dsl.Solve:
		return r.solve(s, p.vars, p)
	case *dsl.Keep:
		return r.keep(s, p)
	case *dsl.Compare:
		return r.compare(s, p)
	case *dsl.PlotKept:
		return r.plotKept(s, p)
	case *dsl.Record:
		return r.record(s, p)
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
