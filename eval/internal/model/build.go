package model

import (
	"cmp"
	"context"
	"errors"
	"math"
	"slices"

	"github.com/paretosched/sched/dsl"
	"github.com/paretosched/sched/eval/internal/clock"
	"github.com/paretosched/sched/eval/internal/cost"
	"github.com/paretosched/sched/internal/num"
	"github.com/paretosched/sched/internal/text"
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
	// Clock is nil if the model has none.
	Clock *clock.Clock
	// Deadlines holds them as given, by job; NaN for none.
	Deadlines []float64
	Warnings  []*dsl.Diagnostic

	ev    *Evaluation
	index map[string]int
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
	at     dsl.Pos // of the statement that needs the model
	errs   dsl.Errors
	failed error // what makes going on pointless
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
	b := &builder{Instance: &Instance{Clock: ev.Clock(), ev: ev, index: make(map[string]int, ev.JobCount())}, ctx: ctx, at: at}
	for j := range ev.jobs.all() {
		b.index[j.Name.Text], b.Jobs = len(b.Jobs), append(b.Jobs, ev.State(j))
	}
	if b.agents(); len(b.errs) == 0 {
		b.names()
		b.times()
		b.precs()
	}
	if len(b.errs) == 0 {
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

// window is a job's times, before they are ticks.
type window struct{ p, release, deadline float64 }

// window reads a job's own constraints.
func (b *builder) window(j int) window {
	s := b.Jobs[j]
	p, err := s.length()
	b.check(err)
	release, _, err := s.number("release")
	if b.check(err); release < 0 {
		b.check(s.errorf("release", "job %s has release = %s, but time begins at 0", s.label(), num.Show(release)).WithHint("write max(0, …)"))
	}
	deadline, found, err := s.number("deadline")
	if b.check(err); !found {
		deadline = math.NaN()
	}
	due, found, err := s.number("due_index")
	if b.check(err); found && (due < 1 || num.Floor(due) != num.Ceil(due)) {
		b.check(s.errorf("due_index", "job %s has due_index = %s, but it must be a whole number from 1", s.label(), num.Show(due)).
			WithHint("due_index = 1 means that the job runs first; for a time, use deadline"))
	}
	b.Problem.Jobs[j].DueIndex = int(min(num.Floor(due), math.MaxInt32))
	// An error in a formula is reported even if no cost reads it.
	for i := range s.Attrs {
		if s.Attrs[i].Expr != nil {
			_, _, err := s.Value(s.Attrs[i].Name.Text)
			b.check(err)
		}
	}
	return window{p, release, deadline}
}

func (b *builder) times() {
	b.Problem.Jobs, b.Deadlines = make([]solver.Job, len(b.Jobs)), make([]float64, len(b.Jobs))
	windows := make([]window, len(b.Jobs))
	var total, last float64
	for j := 0; j < len(b.Jobs) && !b.stopped(); j++ {
		windows[j] = b.window(j)
		total, last, b.Deadlines[j] = total+windows[j].p, max(last, windows[j].release), windows[j].deadline
	}
	if len(b.errs) > 0 || b.stopped() {
		return
	}
	// A deadline that cannot bind has no say in the tick.
	binds := func(deadline float64) bool { return num.Sub(deadline, total+last) < 0 }
	var times []float64
	for _, w := range windows {
		if times = append(times, w.p, w.release); binds(w.deadline) && w.deadline > 0 {
			times = append(times, w.deadline)
		}
	}
	b.Scale = commonScale(times)
	rounded, end, latest := false, 0.0, 0.0
	ticks := func(s *JobState, name string, x float64, round func(float64) float64) float64 {
		if onTick(x, b.Scale) {
			return toTicks(x, b.Scale)
		}
		near := round(x * float64(b.Scale))
		if !rounded {
			b.warn(s.errorf(name, "job %s's %s = %s fits no common tick, so it is rounded to %s", s.label(), name, num.Show(x), num.Show(near/float64(b.Scale))).
				WithHint("decimals up to six places and simple fractions are exact; any other times are rounded too"))
		}
		rounded = true
		return near
	}
	for j, w := range windows {
		s, job := b.Jobs[j], &b.Problem.Jobs[j]
		p := ticks(s, "p", w.p, func(x float64) float64 { return max(1, math.Round(x)) })
		release := ticks(s, "release", w.release, math.Round)
		if end += p; end+last*float64(b.Scale) > num.Limit {
			b.check(s.ev.JobErrorf(s.Job, "with job %s, the schedule is longer than the limit of 10^15 ticks of %s", s.label(), num.Show(1/float64(b.Scale))).
				WithHint("use larger units of time, or fewer decimals"))
			return
		}
		job.P, job.Release, latest = int64(p), int64(release), max(latest, release)
	}
	total, last = end/float64(b.Scale), latest/float64(b.Scale) // rounding may have moved them
	// Jobs end on ticks, so rounding a deadline down changes nothing. But if
	// their own times were rounded, one that ends at its deadline must stay so.
	round := math.Floor
	if rounded {
		round = math.Round
	}
	for j, w := range windows {
		if binds(w.deadline) {
			b.Problem.Jobs[j].Deadline = cmp.Or(int64(ticks(b.Jobs[j], "deadline", max(w.deadline, 0), round)), -1)
		}
	}
	if blur := num.Slack(total + last); blur > num.NearSmall && blur*float64(b.Scale) >= 1 {
		b.warn(b.ev.Sources.Errorf(b.at, "times reach %s, where a cost cannot tell one tick of %s from the next", num.Show(total+last), num.Show(b.Time(1))).
			WithHint("count time from the first release, or use fewer decimals"))
	}
}

// PrecErrorf returns an error at the place of one end of a precedence.
func (m *Model) PrecErrorf(p *Prec, end Name, format string, args ...any) *dsl.Diagnostic {
	if p.From != nil {
		return p.From.rowErrorf(p.From.Table.after, format, args...)
	}
	return m.Sources.Errorf(end.At, format, args...)
}

// JobHint helps with a job's name that is unknown.
func (m *Model) JobHint(name string) string {
	return text.Suggest(name, slices.Values(m.JobNames()), "declare it: job "+dsl.Quote(name)+" …")
}

func (b *builder) precs() {
	for p := range b.ev.precs.all() {
		for _, end := range []Name{p.Before, p.After} {
			if b.Index(end.Text) < 0 && !b.stopped() {
				b.check(b.ev.PrecErrorf(p, end, "unknown job %s", dsl.Quote(end.Text)).WithHint(b.ev.JobHint(end.Text)))
			}
		}
		if before, after := b.Index(p.Before.Text), b.Index(p.After.Text); before >= 0 && after >= 0 {
			b.Precs, b.Problem.Prec = append(b.Precs, p), append(b.Problem.Prec, solver.Prec{Before: before, After: after})
		}
	}
	b.check(b.cycle())
}
