package eval

import (
	"io"
	"path/filepath"
	"slices"
	"strings"

	"github.com/paretosched/sched/dsl"
	"github.com/paretosched/sched/eval/internal/formula"
	"github.com/paretosched/sched/eval/internal/report"
	"github.com/paretosched/sched/internal/text"
)

// current returns the last result, after repeating its solve if the model has changed.
func (r *run) current(at dsl.Pos, p place) (*report.Result, error) {
	if r.vetting {
		if _, err := r.build(r.ctx, at); err != nil {
			return nil, err
		}
		return nil, errUnsolved
	}
	if r.last == nil || r.last.version != r.model.Version() {
		var req request
		if r.last != nil {
			req = r.last.request
		}
		if err := r.solve(req, p); err != nil {
			return nil, err
		}
	}
	return r.last.view, nil
}

// nothing handles a result without points. A script goes on, and ends with that result's exit code.
func (r *run) nothing(at dsl.Pos, verb, hint string) error {
	d := r.errorf(at, "there is no schedule to %s: the result is %s, with no points", verb, r.last.view.Status).WithHint(hint)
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
	old := r.earlier()
	if old != nil && old.Points == 0 {
		old = nil
	}
	return view.Plot(r.prose(), r.screen(), old)
}

func (r *run) export(s *dsl.Export, p place) error {
	path := r.files.resolve(p.file, s.File.Text)
	kind := strings.ToLower(filepath.Ext(path))
	if kinds := []string{".json", ".csv", ".svg", ".html"}; !slices.Contains(kinds, kind) {
		return r.errorf(s.File.At, "the file's ending must say its format").WithHint("end it with " + text.List(kinds, "or"))
	}
	if err := r.mayWrite(s.File.At, path, false); err != nil {
		return err
	}
	view, err := r.current(s.Pos(), p)
	if err != nil {
		return err
	}
	one := s.Point != nil
	if view.Points == 0 && (one || kind != ".json") {
		return r.nothing(s.Pos(), "export", "nothing was written; if "+path+" exists, it is from an earlier run")
	}
	point, err := r.point(s.Point, view, p)
	if err != nil {
		return err
	}
	err = r.write(s.File.At, path, func(w io.Writer) error {
		switch {
		case kind == ".html":
			return view.HTML(r.ctx, w, point)
		case kind == ".svg" && one:
			return view.PointSVG(w, point)
		case kind == ".svg":
			return view.SVG(w)
		case kind == ".csv" && one:
			return view.PointCSV(w, point)
		case kind == ".csv":
			return view.CSV(r.ctx, w, !r.valuesOnly, true)
		case one:
			return view.PointJSON(r.ctx, w, point)
		}
		return view.JSON(r.ctx, w, !r.valuesOnly)
	})
	if err == nil && p.interactive {
		return r.say("wrote " + text.Safe(path) + "\n")
	}
	return err
}
