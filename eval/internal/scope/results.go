package scope

import (
	"errors"
	"slices"

	"github.com/paretosched/sched/dsl"
	"github.com/paretosched/sched/eval/internal/formula"
	"github.com/paretosched/sched/eval/internal/model"
	"github.com/paretosched/sched/eval/internal/report"
	"github.com/paretosched/sched/solver"
)

// ErrUnsolved stands for a result while vetting.
var ErrUnsolved = errors.New("vet does not solve")

// Outcome is the result of one solve, with what it takes to repeat it.
type Outcome struct {
	View      *report.Result
	Statement *dsl.Solve // nil for a solve that no statement asked for
	Vars      *model.Vars
	Version   int         // of the model
	Stamp     model.Stamp // of what the result depends on

	front []any // the points as a script sees them, once it has asked
}

// Stale reports whether something has changed since that the result depends on.
func (o *Outcome) Stale() bool { return !o.Stamp.Holds() }

// Results holds the outcomes that scripts can still read. A copy is a state to go back to.
type Results struct {
	Last     *Outcome
	Previous *Outcome // the last one before the model changed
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

// outcome returns `front` or `status`.
func (e Env) outcome(name string) (any, error) {
	last := e.Results.Last
	switch {
	case e.Vetting:
		return nil, ErrUnsolved
	case last == nil:
		return nil, &formula.Error{Message: "there is no " + name + " yet", Hint: "solve first"}
	case last.Stale():
		return nil, &formula.Error{Message: "the model has changed since this " + name + " was found", Hint: "solve again"}
	case name == "status":
		return string(last.View.Status), nil
	case last.front == nil:
		last.front = make([]any, last.View.Points)
		for i := range last.front {
			last.front[i] = pointObject{last.View, i, e.Model.Machine}
		}
	}
	return last.front, nil
}
