package model

import (
	"slices"
	"strconv"
	"strings"

	"github.com/paretosched/sched/eval/internal/formula"
)

// heldWriter writes the loop variables of one formula. A job in one becomes a map of
// its formulas, so that it goes on following the params. Where that cannot be, it is the value.
type heldWriter struct {
	*writer
	hides  func(name string) bool // whether a name may mean something else where the formula stands
	budget int                    // of formulas to write out, since they may use each other many times over
}

// variable writes a value, of which only one field is read unless that is "".
func (w *heldWriter) variable(v any, field string) string {
	job, ok := v.(jobObject)
	if !ok {
		return w.literal(v)
	}
	keys := []string{field}
	if field == "" {
		keys = slices.Sorted(slices.Values(job.Keys()))
	}
	var pairs []string
	for _, key := range keys {
		if v, found, err := job.Field(key); err != nil {
			w.err = err
		} else if found {
			pairs = append(pairs, strconv.Quote(key)+": "+w.attribute(job.state(), key, v))
		}
	}
	return "{" + strings.Join(pairs, ", ") + "}"
}

// attribute writes a job's attribute, which has the value v.
func (w *heldWriter) attribute(s *JobState, name string, v any) string {
	o, _ := s.origin(name) // it has given a value
	if w.budget--; w.budget < 0 || o.attr == nil || o.attr.Expr == nil || w.draws(o.attr.Formula) || strings.Contains(o.attr.Text, "let") {
		return w.literal(v)
	}
	env, whole := jobEnv{s, o.attr.Vars, name}, true
	words := o.attr.Substitute(func(r formula.Ref) (string, bool) {
		if r.Call {
			if fn, _ := w.Machine.Held(r.Name, env, false); fn != nil && !w.isGlobal(r.Name) {
				return fn.Name, true
			}
			return "", false
		}
		if bound, ok := env.vars.Lookup(r.Name); ok {
			return w.variable(bound, r.Field), true
		}
		read, err := env.Lookup(r.Name)
		switch own, _ := s.origin(r.Name); {
		case err != nil:
			whole = false
			return "", false
		case own.found() && r.Name != name:
			return "(" + w.attribute(s, r.Name, read) + ")", true
		case !own.found() && !w.hides(r.Name):
			return "", false
		}
		return w.literal(read), true
	})
	if !whole {
		return w.literal(v)
	}
	return words
}

// draws reports whether a formula may draw a random number, which depends on where it stands.
func (w *heldWriter) draws(f Formula) bool {
	d := w.newDependence()
	d.add(f, nil)
	return d.names["seed"]
}
