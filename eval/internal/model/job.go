package model

import (
	"errors"
	"fmt"
	"maps"
	"slices"
	"strings"

	"github.com/paretosched/sched/dsl"
	"github.com/paretosched/sched/eval/internal/formula"
	"github.com/paretosched/sched/internal/num"
	"github.com/paretosched/sched/internal/text"
)

// JobState is a job within an evaluation.
type JobState struct {
	*Job
	ev *Evaluation

	epoch   int // of the cache, when the fields below were filled
	agents  []*Agent
	memos   map[string]*memo
	readers []attrReader
}

// State returns the job's state.
func (ev *Evaluation) State(j *Job) *JobState {
	s := ev.states[j]
	if s == nil {
		if s = (&JobState{Job: j, ev: ev, epoch: ev.epoch}); ev.states == nil {
			ev.states = map[*Job]*JobState{}
		}
		ev.states[j] = s
	}
	return s
}

// refresh drops what a state that has outlived its cache had worked out.
func (s *JobState) refresh() {
	if s.epoch != s.ev.epoch {
		*s = JobState{Job: s.Job, ev: s.ev, epoch: s.ev.epoch}
	}
}

func (s *JobState) label() string { return dsl.Quote(s.Name.Text) }

// owners returns the job's agents.
func (s *JobState) owners() ([]*Agent, error) {
	if s.refresh(); s.agents != nil {
		return s.agents, nil
	}
	ev := s.ev
	var owners []*Agent
	for _, name := range s.Agents {
		found, err := s.resolve(name)
		if err != nil {
			return nil, err
		}
		for _, a := range found {
			if !slices.Contains(owners, a) {
				owners = append(owners, a)
			}
		}
	}
	switch {
	case len(owners) > 0:
	case ev.agents.count == 1:
		owners = slices.Collect(ev.agents.all())
	case ev.agents.count > 1:
		hint := fmt.Sprintf("say whose it is: job %s in %s", s.label(), dsl.Quote(ev.AgentNames()[0]))
		if s.Table != nil {
			hint = "fill in a column named agent, or write: jobs in " + dsl.Quote(ev.AgentNames()[0]) + " from …"
		}
		return nil, ev.JobErrorf(s.Job, "job %s belongs to no agent", s.label()).WithCode(dsl.CodeMissing).WithHint(hint)
	}
	s.agents = owners
	return owners, nil
}

// resolve returns the agent of that name, or those that a cell names, in any letter case.
func (s *JobState) resolve(name Name) ([]*Agent, error) {
	ev := s.ev
	if a := ev.agents.get(name.Text); a != nil {
		return []*Agent{a}, nil
	}
	if name.At != 0 {
		return nil, ev.unknownAgent(ev.Sources.Errorf(name.At, "unknown agent %s", dsl.Quote(name.Text)), name.Text)
	}
	find := func(name string) *Agent {
		for a := range ev.agents.all() {
			if strings.EqualFold(a.Name.Text, name) && (a.Name.Text == name || ev.agents.get(name) == nil) {
				return a
			}
		}
		return nil
	}
	var found []*Agent
	for _, part := range listed(name.Text, func(name string) bool { return find(name) != nil }) {
		if found = append(found, find(part)); find(part) == nil {
			return nil, ev.unknownAgent(s.rowErrorf(s.Table.agent, "unknown agent %s", dsl.Quote(part)), part)
		}
	}
	return found, nil
}

func (ev *Evaluation) unknownAgent(d *dsl.Diagnostic, name string) *dsl.Diagnostic {
	hint := "the agents are " + text.List(ev.AgentNames(), "and")
	if ev.agents.count < 2 {
		hint = fmt.Sprintf("declare it: agent %s minimize sum(…)", dsl.Quote(name))
	}
	return d.WithHint(hint).WithCode(dsl.CodeUnknownAgent).WithSuggestion(NearName(name, ev.AgentNames()))
}

// origin is where a job's attribute comes from: a formula, or else a column.
type origin struct {
	attr, rival *Attr // rival is the other agent's default
	column      int
}

func (o origin) found() bool { return o.attr != nil || o.column >= 0 }

func (s *JobState) origin(name string) (origin, error) {
	s.refresh()
	s.noteRead(name)
	o := origin{attr: s.attr(name), column: -1}
	if o.attr != nil && o.attr.Expr != nil && s.Table != nil {
		for _, r := range o.attr.Refs { // whether it is void depends on these
			s.noteRead(r.Name)
		}
	}
	if o.attr == nil {
		o.column = s.column(name)
	} else if o.attr.Dropped || s.void(o.attr) {
		o.attr = nil
	}
	if o.found() {
		return o, nil
	}
	return s.fallback(name)
}

// fallback returns the default for an attribute.
func (s *JobState) fallback(name string) (origin, error) {
	o := origin{column: -1}
	if s.ev.defaults.count == 0 {
		return o, nil
	}
	owners, err := s.owners()
	if !s.ev.defaulted[name] {
		return o, err
	}
	for _, a := range slices.Backward(owners) {
		if d := s.ev.defaults.get(pairKey(a.Name.Text, name)); d != nil {
			o.attr, o.rival = &d.Attr, o.attr
		}
	}
	if d := s.ev.defaults.get(pairKey("", name)); d != nil && o.attr == nil {
		o.attr = &d.Attr
	}
	return o, err
}

// errorf returns an error at the place of one of the job's attributes.
func (s *JobState) errorf(name, format string, args ...any) *dsl.Diagnostic {
	switch o, _ := s.origin(name); {
	case o.attr != nil:
		return s.ev.Sources.Errorf(o.attr.Name.At, format, args...)
	case o.column >= 0:
		return s.rowErrorf(o.column, format, args...)
	}
	return s.ev.JobErrorf(s.Job, format, args...)
}

// Place returns where one of the job's attributes is given.
func (s *JobState) Place(name string) dsl.Position { return s.errorf(name, "").Position }

// Value returns one of the job's attributes.
func (s *JobState) Value(name string) (value any, found bool, err error) {
	o, err := s.origin(name)
	switch {
	case err != nil || !o.found() || name == "cost":
		return nil, err != nil, err
	case o.attr == nil:
		value, err = s.cellValue(o.column)
	case o.attr.Expr == nil && o.rival == nil:
		value = s.ev.Machine.OnClock(o.attr.Value)
	default:
		value, err = s.ev.recall(&s.memos, s.Job, name, func() (any, error) {
			_, _ = s.origin(name) // the memo, too, depends on where the formula comes from
			return s.agreed(o)
		})
	}
	if err == nil && (name == "p" || name == "release") {
		value, err = s.timed(name, value, o)
	}
	return value, true, err
}

// agreed evaluates an attribute on which two agents' defaults, if there are two, must agree.
func (s *JobState) agreed(o origin) (any, error) {
	v, err := s.run(o.attr)
	if err != nil || o.rival == nil {
		return v, err
	}
	other, err := s.run(o.rival)
	if err != nil {
		return nil, err
	}
	if same, err := s.ev.Machine.Equal(v, other); same || err != nil {
		return v, err
	}
	name := o.attr.Name.Text
	return nil, s.ev.JobErrorf(s.Job, "job %s is in both agents, whose defaults for %s differ: %s and %s",
		s.label(), name, formula.Describe(v), formula.Describe(other)).WithHint("give the job a " + name + " of its own")
}

func (s *JobState) run(a *Attr) (any, error) {
	if a.Expr == nil {
		return a.Value, nil
	}
	v, _, err := s.ev.Machine.RunExactly(a.Source, jobEnv{s, a.Vars, a.Name.Text})
	if e, ok := errors.AsType[*formula.Error](err); ok {
		if blamed := s.blame(e); blamed != nil {
			return nil, blamed
		}
		worded := *e
		if !e.Undefined && (s.attr(a.Name.Text) == nil || s.Table != nil || a.Vars != nil) {
			worded.Message += " (for job " + s.label() + ")"
		}
		// Whoever reads this attribute must pass the error on as it is.
		return nil, s.ev.Diagnose(&worded, a.Name.At)
	}
	return v, err
}

// number returns an attribute that must be a number. One that is nil counts as absent.
func (s *JobState) number(name string) (x float64, found bool, err error) {
	v, _, err := s.Value(name)
	if err != nil || v == nil {
		return 0, false, err
	}
	x, found = formula.AsNumber(v)
	if _, isBool := v.(bool); found && !isBool {
		return x, true, nil
	}
	hint := "write a plain number, without quotes"
	if cell, ok := formula.AsText(v); ok {
		hint = formula.NumberHint(cell, hint)
		if o, _ := s.origin(name); o.column >= 0 {
			return 0, false, s.cellError(o.column)
		} else if blamed := s.blame(&formula.Error{Text: &cell}); blamed != nil {
			return 0, false, blamed
		}
	}
	return 0, false, s.errorf(name, "job %s's %s must be a number, but it is %s", s.label(), name, formula.Describe(v)).WithHint(hint)
}

// length returns p.
func (s *JobState) length() (float64, error) {
	p, found, err := s.number("p")
	switch {
	case err != nil:
		return 0, err
	case !found:
		return 0, s.missing("p")
	case p <= 0:
		return 0, s.errorf("p", "job %s has p = %s, but a processing time must be above 0", s.label(), num.Show(p)).WithHint("give it a length, or leave the job out")
	}
	return p, nil
}

// missing returns the error for an attribute that the job needs and lacks.
func (s *JobState) missing(name string) *dsl.Diagnostic {
	fill := fmt.Sprintf("default: %s = …", name)
	if s.Table == nil {
		hint := fmt.Sprintf("add %s = … to the job, or write %s", name, fill)
		if near := text.Nearest(name, slices.Values(s.attrNames())); near != "" && !s.ev.usedNames()[near] {
			hint = fmt.Sprintf("it has %s: did you mean %s?", near, name)
		}
		return s.ev.JobErrorf(s.Job, "job %s has no %s", s.label(), name).WithCode(dsl.CodeMissing).WithHint(hint)
	}
	if column, ok := s.Table.attrs[strings.ToLower(name)]; ok {
		return s.rowErrorf(column, "the cell is empty, but job %s needs its %s", s.label(), name).WithCode(dsl.CodeMissing).WithHint(
			fmt.Sprintf("fill it in, or write %s; a formula can also test it: %s ?? 0", fill, name))
	}
	if w := s.Table.Misshapen(); w != nil {
		w.Message += "; there is no column " + name
		return TableError(s.Table.File, w)
	}
	return s.Table.errorf(s.Table.HeaderRow, -1, "there is no column %s, which job %s needs", name, s.label()).WithCode(dsl.CodeMissing).WithHint(
		s.Table.columnHint(fmt.Sprintf("; make one of them %s after the file's name, as in \": %[1]s = …\"", name)))
}

// attrNames returns the names that the job has a value for, sorted.
func (s *JobState) attrNames() []string {
	s.refresh()
	s.noteRead(everyAttr)
	var names []string
	for _, a := range s.Attrs {
		names = append(names, a.Name.Text)
	}
	if s.Table != nil {
		names = slices.AppendSeq(names, maps.Keys(s.Table.attrs))
	}
	for d := range s.ev.defaults.all() {
		names = append(names, d.Name.Text)
	}
	slices.Sort(names)
	return slices.DeleteFunc(slices.Compact(names), func(name string) bool {
		o, _ := s.origin(name)
		return !o.found() || name == "cost"
	})
}
