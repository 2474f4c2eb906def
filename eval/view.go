package eval

import (
	"github.com/paretosched/sched/dsl"
	"github.com/paretosched/sched/eval/internal/formula"
	"github.com/paretosched/sched/eval/internal/report"
	"github.com/paretosched/sched/internal/text"
)

// nothing handles a result without points. A script goes on, and ends with that result's exit code.
func (r *run) nothing(at dsl.Pos, verb, hint string) error {
	d := r.errorf(at, "there is no schedule to %s: the result is %s, with no points", verb, r.results.Last.View.Status).WithHint(hint)
	d.Warning = true
	r.remark(d.Report())
	return nil
}

// point returns the index of the point that an expression numbers.
func (r *run) point(e *dsl.Expr, view *report.Result, p place) (int, error) {
	if e == nil {
		return 0, nil
	}
	v, err := r.value(*e, p)
	if err != nil {
		return 0, err
	}
	n, err := formula.Whole(v, "a point")
	if err == nil && (n < 1 || n > view.Points) {
		err = r.errorf(e.Start, "there is no point %d: the result has %s", n, text.Count(view.Points, "point")).WithHint("points are numbered from 1")
	}
	return n - 1, r.model.Diagnose(err, e.Start)
}

func (r *run) show(s *dsl.Show, p place) error {
	view, err := r.current(s.Pos(), p)
	if err != nil {
		return err
	}
	if view.Points == 0 {
		return r.nothing(s.Pos(), "show", "")
	}
	point, err := r.point(s.Point, view, p)
	if err != nil {
		return err
	}
	return view.Show(r.prose(), r.screen(), point)
}

func (r *run) plot(s *dsl.Plot, p place) error {
	view, err := r.current(s.Pos(), p)
	switch {
	case err != nil:
		return err
	case view.Points == 0:
		return r.nothing(s.Pos(), "plot", "")
	case len(view.Agents) == 1:
		return r.sayLines("with one agent the front is one value, " + view.Values(0) + "; show draws its schedule")
	}
	old := r.results.Earlier(r.model)
	if old != nil && old.Points == 0 {
		old = nil
	}
	return view.Plot(r.prose(), r.screen(), old)
}
