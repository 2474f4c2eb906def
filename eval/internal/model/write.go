package model

import (
	"fmt"
	"maps"
	"slices"
	"strings"

	"github.com/paretosched/sched/dsl"
	"github.com/paretosched/sched/eval/internal/formula"
	"github.com/paretosched/sched/eval/internal/table"
)

// writer writes a model as source.
type writer struct {
	*Evaluation
	out strings.Builder
	err error
	// members holds the keys that formulas read of values, which may be jobs.
	members map[string]bool
}

// Source returns a script that declares the same model and needs no other file.
// Formulas stay formulas, with the values of their loop variables written in.
func (m *Model) Source() (string, error) {
	w := &writer{Evaluation: m.Now(), members: m.Now().members()}
	for _, name := range m.ParamNames() {
		f := Formula{Value: m.Given[name]}
		if p := m.Param(name); p != nil {
			f = p.Formula
		}
		w.line("param %s = %s", name, w.formula(f, nil))
	}
	for f := range m.funcs.all() {
		w.line("fn %s(%s) = %s", f.Name.Text, strings.Join(f.Params, ", "), w.formula(f.Body, f.Params))
	}
	for r := range Rules[Rule](m) {
		r.write(w)
	}
	for a := range m.agents.all() {
		w.line("agent %s minimize %s(%s)", dsl.Quote(a.Name.Text), a.Objective, w.formula(a.Cost, nil))
	}
	for d := range m.defaults.all() {
		in := ""
		if d.Agent.Text != "" {
			in = " in " + dsl.Quote(d.Agent.Text)
		}
		w.line("default%s: %s = %s", in, d.Name.Text, w.formula(d.Formula, nil))
	}
	for j := range m.jobs.all() {
		w.job(j)
	}
	met := m.metPrecs()
	for p := range m.precs.all() {
		if !met(p) {
			w.line("prec %s -> %s", dsl.Quote(p.Before.Text), dsl.Quote(p.After.Text))
		}
	}
	return w.out.String(), m.Diagnose(w.err, 0)
}

// members returns the keys that the model's formulas read of values.
func (ev *Evaluation) members() map[string]bool {
	ev.noteSetupReads()
	formulas := slices.Collect(ev.plainFormulas())
	for _, f := range ev.jobFormulas() {
		formulas = append(formulas, f)
	}
	for f := range ev.funcs.all() {
		formulas = append(formulas, f.Body)
	}
	members := map[string]bool{}
	for _, f := range formulas {
		for _, key := range f.Members {
			members[key] = true
		}
	}
	return members
}

func (w *writer) line(format string, args ...any) { fmt.Fprintf(&w.out, format+"\n", args...) }

func (w *writer) literal(v any) string {
	if c, ok := v.(formula.Cell); ok && w.Clock() != nil {
		return c.Literal()
	}
	plain, err := w.Machine.Plain(v)
	if err != nil {
		w.err = err
	}
	for name := range formula.FuncsIn(plain) {
		if w.isGlobal(name) {
			w.hidden(name)
		}
	}
	return formula.Literal(plain)
}

// hidden refuses to write a function as a value where its name would mean something else.
func (w *writer) hidden(name string) {
	w.err = &formula.Error{Message: "the function " + name + " is held as a value, but its name has since got another meaning", Hint: "rename the param or the attribute " + name}
}

// formula writes f, in which the hidden names are not loop variables.
func (w *writer) formula(f Formula, hidden []string) string {
	if f.Expr == nil {
		return w.literal(f.Value)
	}
	held := heldWriter{writer: w, budget: 100, hides: func(name string) bool {
		return slices.Contains(hidden, name) || name == "prev" || name == "next" || strings.Contains(f.Text, "let") ||
			slices.Contains(w.attrNames(), name) || slices.Contains(w.attrNames(), strings.ToLower(name))
	}}
	return f.Substitute(func(r formula.Ref) (string, bool) {
		if v, ok := f.Vars.Lookup(r.Name); ok && !slices.Contains(hidden, r.Name) {
			_, isFunc := v.(formula.FuncValue)
			if isFunc && !r.Call && slices.Contains(w.attrNames(), formula.Show(v)) {
				w.hidden(formula.Show(v))
			}
			if isFunc || !r.Call {
				return held.variable(v, r.Field), true
			}
		}
		return "", false
	})
}

func (w *writer) job(j *Job) {
	var agents, attrs []string
	for _, name := range j.Agents {
		owners, err := w.State(j).resolve(name)
		if err != nil {
			agents = append(agents, dsl.Quote(name.Text))
		}
		for _, a := range owners {
			agents = append(agents, dsl.Quote(a.Name.Text))
		}
	}
	for _, name := range w.columnNames(j) {
		if v, err := w.State(j).cellValue(j.column(name)); err == nil {
			attrs = append(attrs, name+" = "+formula.Literal(v))
		} else if isBuiltinAttr(name) || w.usedNames()[name] {
			w.err = err
		}
	}
	for _, a := range w.State(j).withReleaseDates() {
		name := a.Name.Text
		if _, bound := a.Vars.Lookup(name); a.Expr != nil && a.Reads(name) && j.column(name) >= 0 && !bound {
			v, err := w.State(j).cellValue(j.column(name))
			if a.Vars = (&Vars{name, v, a.Vars}); err != nil {
				w.err = err
			}
		}
		if _, bound := a.Vars.Lookup(name); !bound && j.blank(name) && !w.State(j).void(&a) {
			a.Vars = &Vars{name, nil, a.Vars}
		}
		if !a.Dropped && !w.State(j).void(&a) {
			attrs = append(attrs, name+" = "+w.formula(a.Formula, nil))
		}
	}
	line := "job " + dsl.Quote(j.Name.Text)
	if len(agents) > 0 {
		line += " in " + strings.Join(agents, ", ")
	}
	if len(attrs) > 0 {
		line += ": " + strings.Join(attrs, ", ")
	}
	w.line("%s", line)
}

// columnNames returns the names under which the job's cells are written: as the
// model's formulas spell them, since only a table's match in any letter case.
func (w *writer) columnNames(j *Job) []string {
	if j.Table == nil {
		return nil
	}
	var names []string
	for _, key := range slices.SortedFunc(maps.Keys(j.Table.attrs), func(a, b string) int { return j.Table.attrs[a] - j.Table.attrs[b] }) {
		var spellings []string
		for name, used := range w.usedNames() {
			if used && name != key && strings.ToLower(name) == key {
				spellings = append(spellings, name)
			}
		}
		if slices.Sort(spellings); len(spellings) == 0 || w.usedNames()[key] || w.members[key] || isBuiltinAttr(key) {
			spellings = append(spellings, key)
		}
		own := len(spellings)
		for name := range w.members {
			if name != key && strings.ToLower(name) == key && !w.usedNames()[name] {
				spellings = append(spellings, name)
			}
		}
		slices.Sort(spellings[own:])
		names = append(names, spellings...)
	}
	return slices.DeleteFunc(names, func(name string) bool {
		absent := j.attr(name) != nil || j.column(name) < 0 || j.cell(j.column(name)).Kind == table.Empty
		if !absent && !dsl.IsIdentifier(name) && w.usedNames()[name] {
			w.err = j.rowErrorf(j.column(name), "%s cannot be the name of an attribute in a job line", name).WithHint("rename the column")
		}
		return absent || !dsl.IsIdentifier(name)
	})
}
