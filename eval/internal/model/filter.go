package model

import (
	"maps"
	"slices"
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
		t.Table = t.Only(slices.DeleteFunc(slices.Clone(t.Rows), func(row table.Row) bool { return row.Hidden }))
	}
	if f.Where != nil && len(t.Rows) > 0 {
		if err := m.filter(t, *f.Where, note); err != nil {
			return warnings, err
		}
	}
	if err := t.checkRows(); err != nil {
		return warnings, err
	}
	if err := m.computeRoles(t); err != nil {
		return warnings, err
	}
	for _, role := range slices.Sorted(maps.Keys(t.roles)) {
		note(t.nearMiss(t.roles[role], role))
	}
	t.nameLeftOut()
	note(t.unnamed())
	note(t.hiddenRows("read as jobs"))
	return warnings, nil
}

// nameLeftOut notes the names of the rows that are no jobs.
func (t *Table) nameLeftOut() {
	kept := t.Rows
	for _, row := range t.all {
		if len(kept) > 0 && kept[0].Index == row.Index {
			kept = kept[1:]
		} else {
			t.leftOut[t.jobName(row)] = true
		}
	}
}

func (m *Model) filter(t *Table, where Formula, note func(*dsl.Diagnostic)) error {
	env := m.newRowEnv(t, where, "where")
	var kept []table.Row
	for _, row := range t.Rows {
		holds, err := runOnRow(env, row, where, formula.Truth)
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
	note(t.nearMiss(where, "where"))
	if t.Table = t.Only(kept); len(kept) == 0 {
		note(m.Sources.Errorf(dsl.Pos(where.At), "no row of %s meets this condition", t.File).WithHint("texts are compared letter by letter, and in their case"))
	}
	return nil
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
	var hidden []table.Row
	for _, row := range s.Rows {
		if row.Hidden {
			hidden = append(hidden, row)
		}
	}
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
