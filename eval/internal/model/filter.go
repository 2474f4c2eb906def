package model

import (
	"errors"
	"fmt"
	"slices"
	"strconv"
	"strings"

	"github.com/paretosched/sched/dsl"
	"github.com/paretosched/sched/eval/internal/formula"
	"github.com/paretosched/sched/eval/internal/table"
	"github.com/paretosched/sched/internal/text"
)

// Filter says which rows of a table become jobs.
type Filter struct {
	Visible bool     // only those that a workbook shows
	Where   *Formula // nil for all
}

// Choose leaves out the rows that the filter drops, and checks the others. It returns warnings even with an error.
func (m *Model) Choose(t *Table, f Filter) ([]*dsl.Diagnostic, error) {
	var warnings []*dsl.Diagnostic
	note := func(w *dsl.Diagnostic) {
		if w != nil && len(warnings) < dsl.MaxErrors {
			warnings = append(warnings, w)
		}
	}
	if w := t.Misshapen(); w != nil {
		note(TableError(t.File, w))
	}
	if len(t.Rows) == 0 {
		note(t.errorf(t.HeaderRow, -1, "there are no rows under this header").WithHint("a table has a header row, then a row for each job"))
	}
	if f.Visible {
		t.keep(slices.DeleteFunc(slices.Clone(t.Rows), func(row table.Row) bool { return row.Hidden }))
	}
	if f.Where != nil && len(t.Rows) > 0 {
		if err := m.filter(t, *f.Where, note); err != nil {
			return warnings, err
		}
	}
	if err := t.checkRows(); err != nil {
		return warnings, err
	}
	note(t.unnamed())
	note(t.hiddenRows("read as jobs"))
	return warnings, nil
}

// keep leaves out all rows but these.
func (t *Table) keep(rows []table.Row) {
	kept := rows
	for _, row := range t.Rows {
		if len(kept) > 0 && kept[0].Index == row.Index {
			kept = kept[1:]
		} else {
			t.leftOut[t.jobName(row)] = true
		}
	}
	t.Table = t.Only(rows)
}

func (m *Model) filter(t *Table, where Formula, note func(*dsl.Diagnostic)) error {
	env := &rowEnv{ev: m.Now(), table: t, vars: where.Vars}
	hidden := where.Vars // so that a column is not taken for the param of its name
	for _, r := range where.Refs {
		if _, bound := where.Vars.Lookup(r.Name); !r.Call && !bound && t.columnNamed(r.Name) >= 0 {
			t.filters[t.columnNamed(r.Name)], hidden = true, &Vars{Name: r.Name, Outer: hidden}
		}
	}
	m.NoteRead(Formula{Source: where.Source, Vars: hidden}, "the where", dsl.Pos(where.At))
	var kept []table.Row
	for _, row := range t.Rows {
		env.row, env.read = row, env.read[:0]
		holds, err := env.holds(where)
		switch {
		case err != nil && row.Misfit != nil:
			return TableError(t.File, row.Misfit)
		case err != nil:
			return err
		case holds:
			kept = append(kept, row)
		case row.Misfit != nil:
			w := TableError(t.File, row.Misfit)
			w.Message += "; where leaves it out, but may have seen the wrong cells"
			note(w)
		}
	}
	note(t.nearMiss(where))
	if t.keep(kept); len(kept) == 0 {
		note(m.Sources.Errorf(dsl.Pos(where.At), "no row of %s meets this condition", t.File).WithHint("texts are compared letter by letter, and in their case"))
	}
	return nil
}

// nearMiss returns a warning if a cell that a condition reads differs from one of its texts only in letter case, or nil.
func (t *Table) nearMiss(where Formula) *dsl.Diagnostic {
	for _, compared := range where.ComparedTexts() {
		column := t.columnNamed(compared.Name)
		for i := 0; column >= 0 && i < len(t.Rows); i++ {
			cell := t.Rows[i].Text(column)
			near := slices.IndexFunc(compared.Texts, func(s string) bool { return strings.EqualFold(s, cell) })
			if near >= 0 && !slices.Contains(compared.Texts, cell) {
				return t.errorf(t.Rows[i].Number, column, "%q is not the same text as %q, which where compares it with", cell, compared.Texts[near]).
					WithHint(fmt.Sprintf("to ignore letter case, compare lower(%s) with %q", compared.Name, strings.ToLower(cell)))
			}
		}
	}
	return nil
}

// columnNamed returns the column that a name in a condition reads, or -1.
func (t *Table) columnNamed(name string) int {
	name = strings.ToLower(name)
	if column, ok := t.attrs[name]; ok {
		return column
	}
	if column, ok := map[string]int{"name": t.name, "agent": t.agent, "after": t.after}[name]; ok && column >= 0 {
		return column
	}
	return t.columnOf(name)
}

// rowEnv is what `where` sees: the cells of a row, and then what a param sees.
type rowEnv struct {
	ev    *Evaluation
	table *Table
	vars  *Vars
	row   table.Row
	read  []int // the columns, in the order in which they were read
}

func (e *rowEnv) Lookup(name string) (any, error) {
	if v, ok := e.vars.Lookup(name); ok {
		return v, nil
	}
	t := e.table
	if column := t.columnNamed(name); column >= 0 {
		e.read = append(e.read, column)
		return e.cell(column)
	}
	if v, found, err := e.ev.Global(name); found {
		return v, err
	}
	if w := t.Misshapen(); w != nil {
		return nil, &formula.Error{Undefined: true, Message: "unknown name " + name, Hint: w.Hint}
	}
	hint := "where sees the params declared so far, and the columns: " + text.List(t.keys(), "and")
	return nil, (&formula.Error{Undefined: true, Message: "unknown name " + name, Hint: hint}).Suggest(name, slices.Concat(t.keys(), e.ev.ParamNames()))
}

// cell returns a cell so that it can be compared with a text, whatever else it is.
func (e *rowEnv) cell(column int) (any, error) {
	switch c := e.table.Cell(e.row, column); {
	case c.Kind == table.Empty && e.ev.Machine.Probing():
		return nil, nil
	case c.Kind == table.Empty:
		return formula.Cell{Kind: formula.BlankCell}, nil
	case c.Kind == table.Number || c.Kind == table.Bool:
		return formula.Cell{Kind: formula.NumberCell, Text: c.Text, Number: c.Number}, nil
	case c.Temporal:
		return e.table.temporal(e.row, column, e.ev.Clock()), nil
	}
	return e.table.value(e.row, column, e.ev.Clock())
}

func (e *rowEnv) Seed() (uint64, error) { return e.ev.Seed("row", strconv.Itoa(e.row.Index)) }

// holds evaluates a condition, and places an error at the cell that caused it.
func (e *rowEnv) holds(where Formula) (bool, error) {
	holds := false
	v, err := e.ev.Machine.Run(where.Source, e)
	if err == nil {
		holds, err = formula.Truth(v)
	}
	fault, ok := errors.AsType[*formula.Error](err)
	if !ok {
		return holds, err
	}
	t := e.table
	for _, column := range slices.Backward(e.read) {
		switch {
		case fault.Text == nil || *fault.Text != e.row.Text(column):
		case *fault.Text == "":
			return false, t.errorf(e.row.Number, column, "the cell is empty, but where needs its value").
				WithHint(fmt.Sprintf(`test it first, as in: %s != "" and …`, t.Columns[column].Key))
		case t.Cell(e.row, column).Kind == table.Text:
			return false, t.fault(e.row, column, e.ev.Clock())
		}
	}
	worded := *fault
	if !fault.Undefined {
		worded.Message += fmt.Sprintf(" (in %s of %s)", t.RowName(e.row.Number), t.File)
	}
	return false, e.ev.Diagnose(&worded, dsl.Pos(where.At))
}

// checkRows returns an error for the first row that can be no job.
func (t *Table) checkRows() *dsl.Diagnostic {
	for _, row := range t.Rows {
		if row.Misfit != nil {
			return TableError(t.File, row.Misfit)
		}
		for _, column := range []int{t.name, t.agent, t.after} {
			if column >= 0 && row.Broken(column) {
				return t.fault(row, column, nil)
			}
		}
	}
	return nil
}

// hiddenRows returns a warning that counts the rows that the workbook does not show, or nil. fate says what becomes of them.
func (s Sheet) hiddenRows(fate string) *dsl.Diagnostic {
	hidden := slices.DeleteFunc(slices.Clone(s.Rows), func(row table.Row) bool { return !row.Hidden })
	if len(hidden) == 0 {
		return nil
	}
	noun, _, _ := strings.Cut(s.RowName(1), " ")
	return s.errorf(hidden[0].Number, -1, "the workbook hides or filters out %s, beginning with this one; hidden %ss are still %s", text.Count(len(hidden), noun), noun, fate).
		WithHint("to leave them out, write visible after the file's name")
}

// metPrecs returns a test for an `after` that names a row which was left out, and no job.
func (m *Model) metPrecs() func(*Prec) bool {
	var tables []*Table
	for j := range m.jobs.all() {
		if j.Table != nil && len(j.Table.leftOut) > 0 && !slices.Contains(tables, j.Table) {
			tables = append(tables, j.Table)
		}
	}
	return func(p *Prec) bool {
		return p.From != nil && m.Job(p.Before.Text) == nil && slices.ContainsFunc(tables, func(t *Table) bool { return t.leftOut[p.Before.Text] })
	}
}
