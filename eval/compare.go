package eval

import (
	"cmp"
	"io"
	"path/filepath"
	"slices"
	"strings"

	"github.com/paretosched/sched/dsl"
	"github.com/paretosched/sched/eval/internal/query"
	"github.com/paretosched/sched/eval/internal/report"
	"github.com/paretosched/sched/eval/internal/scope"
	"github.com/paretosched/sched/internal/text"
)

// compare writes a table of kept results, and one of how their schedules fare under the model as it stands.
// It leaves the last result as it is.
func (r *run) compare(s *dsl.Compare, p place) error {
	kept, err := r.keptResults(s.Results, p)
	if err != nil {
		return err
	}
	rows, views := make([]report.Compared, len(kept)), make([]*report.Result, len(kept))
	for i, k := range kept {
		rows[i], views[i] = report.Compared{Named: report.Named{Name: k.Name, Result: k.View}, Elapsed: k.Elapsed}, k.View
		rows[i].Ideal, rows[i].Nadir = k.Extremes()
	}
	if err := report.Compare(r.prose(), r.screen(), rows); err != nil {
		return err
	}
	if i := slices.IndexFunc(views, r.hasOtherJobs); i >= 0 {
		return r.sayLines("no schedules are scored, since " + kept[i].Name + " has other jobs than today's model")
	}
	front, err := r.wholeFront(s.Pos(), kept)
	if err = cmp.Or(err, r.ctx.Err()); err != nil {
		return err
	}
	regrets, err := r.engine.Regret(r.ctx, s.Pos(), front, views)
	if err != nil {
		return err
	}
	return front.Regrets(r.prose(), r.screen(), rows, regrets)
}

func (r *run) hasOtherJobs(view *report.Result) bool {
	return len(view.Jobs) != r.model.JobCount() || slices.ContainsFunc(view.Jobs, func(j report.Job) bool { return r.model.Job(j.Name) == nil })
}

// wholeFront returns the front of the model as it stands. It solves only if no result at hand is that.
func (r *run) wholeFront(at dsl.Pos, kept []scope.Kept) (*report.Result, error) {
	for _, k := range append([]scope.Kept{{Outcome: r.results.Last}}, kept...) {
		if o := k.Outcome; o != nil && o.IsWholeFront() && !o.Stale() {
			return o.View, nil
		}
	}
	o, err := r.engine.Solve(r.ctx, r.settings(), query.Request{Env: r.env(at, place{})})
	if err != nil {
		return nil, err
	}
	return o.View, nil
}

// mostPlotted is the most fronts that get a mark of their own.
const mostPlotted = 32

// plotKept draws kept results over each other, on the screen or into a file.
func (r *run) plotKept(s *dsl.PlotKept, p place) error {
	if s.File == nil {
		fronts, err := r.fronts(s, p)
		if err != nil {
			return err
		}
		return report.PlotFronts(r.prose(), r.screen(), fronts)
	}
	path, err := r.path(*s.File, s.Path, p)
	if err != nil {
		return err
	}
	draw := report.FrontsSVG
	if kind := strings.ToLower(filepath.Ext(path)); kind == ".html" {
		draw = report.FrontsHTML
	} else if kind != ".svg" {
		return r.errorf(s.File.At, "the file's ending must say its format").WithHint("end it with .svg or .html")
	}
	if err := r.files.MayWrite(path, r.model.Files()); err != nil {
		return r.fileError(s.File.At, err)
	}
	fronts, err := r.fronts(s, p)
	if err != nil {
		return err
	}
	err = r.files.Write(path, func(w io.Writer) error { return draw(w, fronts) })
	if err == nil && p.interactive {
		return r.say("wrote " + text.Safe(path) + "\n")
	}
	return r.fileError(s.File.At, err)
}

// fronts returns the results that a plot names.
func (r *run) fronts(s *dsl.PlotKept, p place) ([]report.Named, error) {
	kept, err := r.keptResults(s.Results, p)
	if err != nil {
		return nil, err
	}
	if len(kept) > mostPlotted {
		return nil, r.limitErrorf(s.Pos(), "name the ones to draw, as in: plot run[1], run[2]", "these are %d results, and a plot takes at most %d", len(kept), mostPlotted)
	}
	fronts := make([]report.Named, len(kept))
	for i, k := range kept {
		if fronts[i] = (report.Named{Name: k.Name, Result: k.View}); len(k.View.Agents) != 2 {
			return nil, r.errorf(s.Pos(), "%s has one agent, so its front is one value and not a curve", k.Name).WithHint("compare lists such values")
		}
	}
	return fronts, nil
}
