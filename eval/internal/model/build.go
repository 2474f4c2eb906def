package model

import (
	"context"
	"errors"
	"slices"

	"github.com/paretosched/sched/dsl"
	"github.com/paretosched/sched/eval/internal/clock"
	"github.com/paretosched/sched/eval/internal/cost"
	"github.com/paretosched/sched/solver"
)

// Instance is a model with everything worked out. Its lists are in the order of the problem's.
type Instance struct {
	Problem solver.Problem
	Jobs    []*JobState
	Agents  []*Agent
	Precs   []*Prec
	Costs   []*cost.Set // by agent
	Scale   int64       // ticks in one unit of time
	// Timing says when jobs end.
	Timing   *solver.Timing
	Calendar Calendar
	// Clock is nil if the model has none.
	Clock *clock.Clock
	// Deadlines holds them as given, by job; NaN for none.
	Deadlines []float64
	// Changeovers and Batches are nil if the model has none.
	Changeovers *Changeovers
	Batches     *Batches
	Warnings    []*dsl.Diagnostic

	ev    *Evaluation
	at    dsl.Pos // of the statement that needs the model
	index map[string]int
	grid  *grid
}

// Index returns the index of the job of that name, or -1.
func (in *Instance) Index(name string) int {
	if i, ok := in.index[name]; ok {
		return i
	}
	return -1
}

// Time converts ticks.
func (in *Instance) Time(ticks int64) float64 { return float64(ticks) / float64(in.Scale) }

// builder collects the errors of one model.
type builder struct {
	*Instance
	ctx    context.Context
	errs   dsl.Errors
	failed error // what makes going on pointless

	excess           excess
	warnedOfRounding bool
}

// check records an error, once for each place, and reports whether there was none.
func (b *builder) check(err error) bool {
	if err == nil {
		return true
	}
	d, ok := errors.AsType[*dsl.Diagnostic](b.ev.Diagnose(err, b.at))
	if !ok {
		b.failed = err
	} else if len(b.errs) < dsl.MaxErrors && !slices.ContainsFunc(b.errs, func(o *dsl.Diagnostic) bool { return o.Position == d.Position }) {
		b.errs = append(b.errs, d)
	}
	return false
}

func (b *builder) stopped() bool {
	if b.failed == nil {
		b.failed = b.ctx.Err()
	}
	return b.failed != nil || len(b.errs) == dsl.MaxErrors
}

func (b *builder) warn(d *dsl.Diagnostic) {
	d.Warning = true
	b.Warnings = append(b.Warnings, d)
}

// Build works the model out, for the statement at a place. The error is the
// context's, or [dsl.Errors]. Even with one, the instance has its warnings.
func (ev *Evaluation) Build(ctx context.Context, at dsl.Pos) (*Instance, error) {
	return ev.newBuilder(ctx, at, false).build()
}

func (ev *Evaluation) newBuilder(ctx context.Context, at dsl.Pos, refined bool) *builder {
	b := &builder{Instance: &Instance{Clock: ev.Clock(), ev: ev, at: at, index: make(map[string]int, ev.JobCount()), grid: newGrid(refined)}, ctx: ctx}
	b.Jobs = make([]*JobState, 0, ev.JobCount())
	for j := range ev.jobs.all() {
		b.index[j.Name.Text], b.Jobs = len(b.Jobs), append(b.Jobs, ev.State(j))
	}
	return b
}

func (b *builder) build() (*Instance, error) {
	if b.agents(); len(b.errs) == 0 {
		b.names()
		b.times()
		b.precs()
	}
	if len(b.errs) == 0 && !b.stopped() && b.setTiming() {
		b.costs()
	}
	if b.stopped() && b.failed != nil {
		return &Instance{}, b.failed // warnings about half a model would be wrong
	}
	if b.lint(); len(b.errs) > 0 {
		return b.Instance, b.errs
	}
	return b.Instance, nil
}

func (b *builder) agents() {
	ev := b.ev
	if b.Agents = slices.Collect(ev.agents.all()); len(b.Agents) == 0 {
		d := ev.Sources.Errorf(b.at, "the model has no agent")
		b.check(d.WithHint("declare one: agent A minimize sum(w * max(0, t - d))"))
		return
	}
	for d := range ev.defaults.all() {
		if d.Agent.Text != "" && ev.agents.get(d.Agent.Text) == nil {
			b.check(ev.unknownAgent(ev.Sources.Errorf(d.Agent.At, "unknown agent %s", dsl.Quote(d.Agent.Text)), d.Agent.Text))
		}
	}
	b.Problem.Agents = make([]solver.Agent, len(b.Agents))
	for j := 0; j < len(b.Jobs) && !b.stopped(); j++ {
		owners, err := b.Jobs[j].owners()
		b.check(err)
		for _, a := range owners {
			agent := &b.Problem.Agents[slices.Index(b.Agents, a)]
			agent.Jobs = append(agent.Jobs, j)
		}
	}
	for i, a := range b.Agents {
		b.Problem.Agents[i].Objective = a.Objective
		if len(b.Problem.Agents[i].Jobs) == 0 && len(b.errs) == 0 {
			name := dsl.Quote(a.Name.Text)
			b.warn(ev.Sources.Errorf(a.Name.At, "agent %s has no jobs, so its value is 0", name).WithHint("give it one: job NAME in " + name + ": p = …"))
		}
	}
}

// PrecErrorf returns an error at the place of one end of a precedence.
func (m *Model) PrecErrorf(p *Prec, end Name, format string, args ...any) *dsl.Diagnostic {
	if p.From != nil {
		return p.From.rowErrorf(p.From.Table.after, format, args...)
	}
	return m.Sources.Errorf(end.At, format, args...)
}

func (b *builder) precs() {
	met := b.ev.metPrecs()
	for p := range b.ev.precs.all() {
		if met(p) {
			continue
		}
		for _, end := range []Name{p.Before, p.After} {
			if b.Index(end.Text) < 0 && !b.stopped() {
				b.check(b.ev.unknownInPrec(p, end))
			}
		}
		if before, after := b.Index(p.Before.Text), b.Index(p.After.Text); before >= 0 && after >= 0 {
			b.Precs, b.Problem.Prec = append(b.Precs, p), append(b.Problem.Prec, solver.Prec{Before: before, After: after})
		}
	}
	b.check(b.cycle())
}
