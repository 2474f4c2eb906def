package scope

import (
	"errors"
	"slices"
	"strconv"
	"time"

	"github.com/paretosched/sched/dsl"
	"github.com/paretosched/sched/eval/internal/explain"
	"github.com/paretosched/sched/eval/internal/formula"
	"github.com/paretosched/sched/eval/internal/model"
	"github.com/paretosched/sched/eval/internal/report"
	"github.com/paretosched/sched/solver"
)

// ErrUnsolved stands for a result while vetting.
var ErrUnsolved = errors.New("vet does not solve")

// Outcome is the result of one solve, with what it takes to repeat it.
type Outcome struct {
	View     *report.Result
	Method   solver.Method
	Elapsed  time.Duration // in the solver
	Stopped  error         // why the answer is incomplete, or nil
	Conflict []explain.Constraint

	Statement *dsl.Solve // nil for a solve that no statement asked for
	Vars      *model.Vars
	Version   int         // of the model
	Stamp     model.Stamp // of what the result depends on

	front []any // the points as a script sees them, once it has asked
}

// Stale reports whether something has changed since that the result depends on.
func (o *Outcome) Stale() bool { return !o.Stamp.Holds() }

// IsWholeFront reports whether the solve asked for every point, and proved them.
func (o *Outcome) IsWholeFront() bool {
	s := o.Statement
	return o.View.Status == solver.Optimal && (s == nil || s.Where == nil && s.Minimize == nil && !s.Fair)
}

// Results holds the outcomes that scripts can still read. A copy is a state to go back to.
type Results struct {
	Last     *Outcome
	Previous *Outcome // the last one before the model changed

	kept []Kept // never changed in place
}

// Add makes an outcome the last, and reports whether the model had changed since the one before.
func (r *Results) Add(o *Outcome) (changed bool) {
	if changed = r.Last != nil && r.Last.Version != o.Version; changed {
		r.Previous = r.Last
	}
	r.Last = o
	return changed
}

// Earlier returns the front before the last change, if the last one can be compared with it.
func (r *Results) Earlier(m *model.Model) *report.Result {
	words := func(o *Outcome) (parts []string) {
		if o.Statement != nil {
			for _, e := range dsl.Exprs(o.Statement) {
				parts = append(parts, m.Sources.Text(e))
			}
			if o.Statement.Fair {
				parts = append(parts, "fair", strconv.FormatBool(o.Statement.Nash))
			}
		}
		return append(parts, o.View.AgentNames()...)
	}
	if r.Previous == nil || !slices.Equal(words(r.Previous), words(r.Last)) {
		return nil
	}
	old := r.Previous.View
	if old.Status == solver.Partial || old.Status == solver.Unknown {
		return nil
	}
	kept := slices.DeleteFunc(slices.Clone(old.Jobs), func(j report.Job) bool { return m.Job(j.Name) == nil })
	if 2*len(kept) < max(len(old.Jobs), len(r.Last.View.Jobs)) {
		return nil // it is another model altogether
	}
	return old
}

// parts are what a script can read of a result.
var parts = []string{"front", "status", "method", "seconds", "gap", "ideal", "nadir"}

// IsPart reports whether a name, if the user has no such name, is a part of the last result.
func IsPart(name string) bool { return slices.Contains(parts, name) }

// last returns a part of the last result.
func (e Env) last(name string) (any, error) {
	last := e.Results.Last
	switch {
	case e.Vetting:
		return nil, ErrUnsolved
	case last == nil:
		return nil, &formula.Error{Message: "there is no " + name + " yet", Hint: "solve first", Code: dsl.CodeNoResult}
	case last.Stale():
		return nil, &formula.Error{Message: "the model has changed since this " + name + " was found", Hint: "solve again", Code: dsl.CodeNoResult}
	}
	v, found := last.part(name, e.Model.Machine)
	if !found {
		return nil, &formula.Error{Message: "the result has no points, and so no " + name, Hint: "test len(front) first", Code: dsl.CodeNoResult}
	}
	return v, nil
}

func (o *Outcome) part(name string, m *formula.Machine) (value any, found bool) {
	view := o.View
	switch name {
	case "front":
		if o.front == nil {
			o.front = make([]any, view.Points)
			for i := range o.front {
				o.front[i] = pointObject{view, i, m}
			}
		}
		return o.front, true
	case "status":
		return string(view.Status), true
	case "method":
		return view.Method, true
	case "seconds":
		return formula.Num(float64(max(o.Elapsed.Microseconds(), 1)) / 1e6), true
	case "gap":
		if gap, known := o.Gap(); known {
			return formula.Num(gap), true
		}
		return nil, true
	case "ideal", "nadir":
		values, nadir := o.Extremes()
		if name == "nadir" {
			values = nadir
		}
		byAgent := map[string]any{}
		for a, v := range values {
			byAgent[view.Agents[a].Name] = formula.Num(v)
		}
		return byAgent, values != nil
	}
	return nil, false
}

// Gap returns how far off the result can be, as a share, if that is known.
func (o *Outcome) Gap() (gap float64, known bool) {
	if o.View.Gap != nil {
		return *o.View.Gap, true
	}
	return 0, o.View.Status == solver.Optimal
}

// Extremes returns each agent's least and greatest value among the points, or nil if there are none.
func (o *Outcome) Extremes() (ideal, nadir []float64) {
	for a := 0; a < len(o.View.Agents) && o.View.Points > 0; a++ {
		first, last := o.View.Value(0, a), o.View.Value(o.View.Points-1, a) // a front is sorted
		ideal, nadir = append(ideal, min(first, last)), append(nadir, max(first, last))
	}
	return ideal, nadir
}
