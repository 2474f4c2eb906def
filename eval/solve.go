package eval

import (
	"cmp"
	"context"
	"errors"
	"fmt"
	"math"
	"slices"
	"time"

	"github.com/paretosched/sched/dsl"
	"github.com/paretosched/sched/eval/internal/model"
	"github.com/paretosched/sched/eval/internal/report"
	"github.com/paretosched/sched/solver"
)

// built is a version of the model, worked out.
type built struct {
	*model.Instance
	version int
}

// build works the model out, unless that is done.
func (r *run) build(ctx context.Context, at dsl.Pos) (*model.Instance, error) {
	if r.built != nil && r.built.version == r.model.Version() {
		return r.built.Instance, nil
	}
	r.built = nil
	r.model.Machine.Begin(ctx)
	defer r.model.Machine.Begin(r.ctx)
	inst, err := r.model.Now().Build(ctx, at)
	for _, w := range inst.Warnings {
		r.warn(w)
	}
	if err != nil {
		r.model.Forget()
		return nil, err
	}
	r.built = &built{inst, r.model.Version()}
	return inst, nil
}

// limited returns the context for one solve.
func (r *run) limited() (context.Context, context.CancelFunc) {
	if r.timeLimit > 0 {
		return context.WithTimeout(r.ctx, r.timeLimit)
	}
	return context.WithCancel(r.ctx)
}

// solve runs a solve statement, and makes its result the last.
func (r *run) solve(req request, p place) error {
	res, err := r.answer(req)
	if err != nil || r.vetting {
		return err
	}
	res.request, res.version = req, r.model.Version()
	changed := r.last != nil && r.last.version != res.version
	if changed {
		r.previous = r.last
	}
	r.last, r.result = res, res
	if err := r.emit(res, p); err != nil {
		return err
	}
	if old := r.earlier(); old != nil && changed && p.interactive && p.vars == nil && res.Status != solver.Partial {
		if err := r.sayLines(res.view.Moved(old)); err != nil {
			return err
		}
	}
	return r.ctx.Err()
}

// earlier returns the front before the last change, if the last one can be compared with it.
func (r *run) earlier() *report.Result {
	words := func(res *Result) (parts []string) {
		if s := res.request.statement; s != nil {
			for _, e := range dsl.Exprs(s) {
				parts = append(parts, r.model.Sources.Text(e))
			}
		}
		return append(parts, res.view.AgentNames()...)
	}
	if r.previous == nil || r.previous.view.Status == solver.Partial || r.previous.view.Status == solver.Unknown || !slices.Equal(words(r.previous), words(r.last)) {
		return nil
	}
	before, now := r.previous.view.Jobs, r.last.view.Jobs
	kept := slices.DeleteFunc(slices.Clone(before), func(j report.Job) bool { return r.model.Job(j.Name) == nil })
	if 2*len(kept) < max(len(before), len(now)) {
		return nil // it is another model altogether
	}
	return r.previous.view
}

func (r *run) answer(req request) (*Result, error) {
	ctx, cancel := r.limited()
	defer cancel()
	progress := r.reporter()
	defer progress(solver.Progress{Done: 1}, true)

	res := &Result{Agents: r.model.AgentNames()}
	inst, err := r.build(ctx, req.pos())
	if err != nil && ctx.Err() != nil && !r.vetting {
		return r.unfinished(res, ctx.Err()), nil
	} else if err != nil {
		return nil, err
	}
	q, err := r.newQuery(req)
	if err != nil {
		return nil, err
	}
	plan, err := r.plan(inst, req.pos())
	if err != nil || r.vetting {
		return nil, err
	}
	opts := solver.Options{Goal: q.goal, Bounds: q.bounds, ValuesOnly: r.valuesOnly && !inst.Sampled()}
	if r.progress != nil {
		opts.Progress = func(p solver.Progress) { progress(p, false) }
	}
	found, err := r.call(ctx, inst, req.pos(), opts)
	if err != nil {
		return nil, err
	}
	res.Status, res.Method, res.Problem = found.Status, found.Method, notation(inst, plan)
	res.view, res.Sampled, res.Warnings = newView(inst), inst.Sampled(), r.Warnings()

	// What was found is sorted out even if time has run out.
	r.model.Machine.Begin(context.WithoutCancel(ctx))
	defer r.model.Machine.Begin(r.ctx)
	values := frontValues(&inst.Problem, found.Front)
	chosen, err := q.choose(values)
	if err != nil {
		return nil, err
	}
	res.setPoints(found.Front, values, chosen)
	switch {
	case res.Status == solver.Infeasible:
		err = r.explainConflict(ctx, res, inst, q, req)
	case res.Status != solver.Optimal && len(chosen) == 0:
		res.Status = solver.Unknown
	case res.Status == solver.Partial && q.objective != nil:
		res.Status = solver.Approximate
	}
	r.describe(res, found.Stopped, plan.Hard != nil)
	return res, err
}

// reporter returns the function that tells of one solve's progress.
func (r *run) reporter() func(p solver.Progress, finished bool) {
	began := time.Now()
	return func(p solver.Progress, finished bool) {
		if r.progress != nil {
			r.progress(Progress{Progress: p, Elapsed: time.Since(began), Finished: finished})
		}
	}
}

// unfinished completes the result of a solve that was stopped before the model was worked out.
func (r *run) unfinished(res *Result, stopped error) *Result {
	res.Status, res.Method, res.view = solver.Unknown, r.method, &report.Result{}
	for _, name := range res.Agents {
		res.view.Agents = append(res.view.Agents, report.Agent{Name: name})
	}
	r.describe(res, stopped, false)
	return res
}

// plan chooses the method.
func (r *run) plan(inst *model.Instance, at dsl.Pos) (solver.Plan, error) {
	plan, err := solver.Choose(&inst.Problem, r.method)
	if o, ok := errors.AsType[*solver.Obstacle](err); ok {
		auto, _ := solver.Choose(&inst.Problem, solver.Auto)
		d := r.errorf(at, "method %s does not apply: %s", r.method, obstacle(inst, o)).WithHint(fmt.Sprintf("leave out --method, and %s is used", auto.Method))
		d.Err = o
		return plan, d
	}
	return plan, err
}

// call runs the solver, with the interpreter's settings. A cost that fails meanwhile stops it.
func (r *run) call(ctx context.Context, inst *model.Instance, at dsl.Pos, opts solver.Options) (*solver.Result, error) {
	opts.Method, opts.Workers, opts.Memory, opts.SearchTime = r.method, r.workers, r.limits.Memory, r.timeLimit
	ctx, cancel := context.WithCancel(ctx)
	defer cancel()
	for _, set := range inst.Costs {
		set.Watch(cancel)
	}
	found, err := solver.Solve(ctx, &inst.Problem, opts)
	for i, set := range inst.Costs {
		if fault := set.Fault(); fault != nil {
			r.built = nil
			return nil, inst.CostError(i, fault)
		}
	}
	if full, ok := errors.AsType[*solver.MemoryError](err); ok {
		d := r.limitErrorf(at, "raise --memory-limit, or use --method search", "this model needs %d MB to solve, which is more than the limit of %d MB", full.Need>>20+1, full.Limit>>20)
		d.Err = errors.Join(d.Err, full)
		return nil, d
	}
	return found, err
}

// describe completes a result's view, with why it stopped and how to get more.
func (r *run) describe(res *Result, stopped error, hard bool) {
	view := res.view
	view.Status, view.Method, view.Problem = res.Status, cmp.Or(string(res.Method), "none"), res.Problem
	longer := fmt.Sprintf("--time-limit %.0fs", math.Ceil(0.6*cmp.Or(r.timeLimit, solver.DefaultSearchTime).Seconds())*10)
	note := ""
	switch _, full := errors.AsType[*solver.MemoryError](stopped); {
	case res.Status == solver.Optimal && view.Points == 0:
		note = "no point of the front meets the condition"
	case res.Status == solver.Optimal || res.Status == solver.Infeasible:
	case full && res.Method == solver.Search:
		view.Stopped, note = "memory", "a proof needs more than --memory-limit allows; to search longer, use "+longer
	case full:
		view.Stopped, note = "memory", "memory ran out; to go further, raise --memory-limit"
	case r.ctx.Err() != nil:
		view.Stopped, note = "interrupted", "interrupted"
	case stopped == nil:
		note = "search proves nothing; leave out --method for a proof"
	case hard || res.Method == solver.Search:
		view.Stopped, note = "time", "to search longer, use "+longer
	default:
		view.Stopped, note = "time", "time ran out; for the whole answer, raise --time-limit"
	}
	if view.Stopped != "" {
		res.Stopped = cmp.Or(stopped, r.ctx.Err())
	}
	if note != "" {
		view.Notes = append(view.Notes, note)
	}
}
