package eval

import (
	"github.com/paretosched/sched/dsl"
	"github.com/paretosched/sched/eval/internal/model"
)

// noteChoice records the params by which a loop or an if chooses what its blocks declare.
// A block that also solves is an experiment, and nobody expects a later change to reach it.
func (r *run) noteChoice(s dsl.Statement, what string, choice dsl.Expr, p place) {
	src := r.source(choice)
	if len(src.Refs) == 0 {
		return
	}
	matters, known := r.declaring[s]
	if !known {
		declares, solves := false, false
		dsl.Walk([]dsl.Statement{s}, func(s dsl.Statement) {
			switch s.(type) {
			case *dsl.Agent, *dsl.Job, *dsl.Jobs, *dsl.Default, *dsl.Prec, *dsl.Fn, *dsl.Include, *dsl.Clock, *dsl.Open,
				*dsl.Closed, *dsl.Unbroken, *dsl.Table, *dsl.Setup, *dsl.FirstSetup, *dsl.Batch:
				declares = true
			case *dsl.Solve:
				solves = true
			}
		})
		if matters = declares && !solves; r.declaring == nil {
			r.declaring = map[dsl.Statement]bool{}
		}
		r.declaring[s] = matters
	}
	if matters {
		r.model.NoteRead(model.Formula{Source: src, Vars: p.vars}, what, s.Pos())
	}
}
