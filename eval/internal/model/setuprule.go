package model

import (
	"fmt"
	"slices"
	"strings"

	"github.com/paretosched/sched/eval/internal/formula"
)

// SetupRule is a `setup` or a `first setup` statement.
type SetupRule struct {
	RuleHead
	Time Formula
}

// sides returns the names by which the formula sees jobs.
func (r *SetupRule) sides() []string {
	if r.Kind == KindFirstSetup {
		return []string{"next"}
	}
	return []string{"prev", "next"}
}

func (r *SetupRule) formulas() ruleFormulas {
	f := r.Time
	for _, side := range r.sides() {
		f.Vars = &Vars{Name: side, Outer: f.Vars}
	}
	return ruleFormulas{plain: []Formula{f}}
}

func (r *SetupRule) write(w *writer) { w.line("%s %s", r.Kind, w.formula(r.Time, nil)) }

// attrs returns the attributes that the formula plainly reads. It may read more, through a function or a computed key.
func (r *SetupRule) attrs() (names []string, all bool) {
	if r.Time.Expr == nil {
		return nil, true
	}
	all = true
	for _, ref := range r.Time.Refs {
		switch {
		case ref.Call || !slices.Contains(r.sides(), ref.Name):
		case ref.Field == "":
			all = false
		default:
			names = append(names, ref.Field)
		}
	}
	return names, all
}

// pairEnv is what a setup's formula sees. prev is not there for the first setup.
type pairEnv struct {
	ev         *Evaluation
	rule       *SetupRule
	prev, next sideObject
}

func (e *pairEnv) Lookup(name string) (any, error) {
	if v, ok := e.rule.Time.Vars.Lookup(name); ok {
		return v, nil
	}
	switch {
	case name == "next":
		return e.next, nil
	case name == "prev" && e.rule.Kind == KindSetup:
		return e.prev, nil
	}
	if v, found, err := e.ev.Global(name); found {
		return v, err
	}
	undefined := &formula.Error{Undefined: true, Message: "unknown name " + name}
	switch {
	case e.ev.Machine.Probing():
	case name == "t":
		undefined.Message, undefined.Hint = "a setup may not read t", "it depends on the jobs prev and next, and not on when they run"
	case name == "prev":
		undefined.Message, undefined.Hint = "the first setup has no prev", "it comes before the first job, which is next"
	case isIdentity(name) || slices.Contains(e.ev.attrNames(), name) || slices.Contains(e.ev.attrNames(), strings.ToLower(name)):
		undefined.Message = "a setup must say whose " + name + " it reads"
		undefined.Hint = "write " + strings.Join(e.rule.sides(), "."+name+" or ") + "." + name
	default:
		undefined = e.ev.Undefined(name, fmt.Sprintf("declare it: param %s = …; a text needs quotes", name), e.rule.sides)
	}
	return nil, undefined
}

// Seed draws for each pair of jobs, so that no two jobs agree.
func (e *pairEnv) Seed() (uint64, error) {
	words := []string{string(e.rule.Kind)}
	for _, side := range []sideObject{e.prev, e.next} {
		if side.job != nil {
			side.reads.note(itself)
			words = append(words, side.job.Name.Text)
		}
	}
	return e.ev.Seed(words...)
}

// sideObject is prev or next. It notes what the formula reads of it.
type sideObject struct {
	job   *JobState
	reads *readKeys
}

func (o sideObject) object() jobObject { return jobObject{job: o.job.Job, ev: o.job.ev, held: o.job} }

func (o sideObject) Keys() []string {
	o.reads.note(itsKeys)
	return o.object().Keys()
}

func (o sideObject) Field(key string) (any, bool, error) {
	o.reads.note(readKey{attr: key})
	return o.object().Field(key)
}

// Missing implements [formula.Explaining]. If other jobs have the attribute, it is this one that is at fault.
func (o sideObject) Missing(key string) *formula.Error {
	known := o.job.ev.attrNames()
	if slices.Contains(known, key) || o.job.blank(key) {
		return &formula.Error{Message: fmt.Sprintf("job %s has no %s", o.job.label(), key), Hint: o.job.missing(key).Hint}
	}
	e := o.job.ev.Undefined(key, "give the jobs an attribute "+key, o.job.ev.attrNames)
	e.Undefined, e.Message = false, "no job has an attribute "+key
	return e
}
