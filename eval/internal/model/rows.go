package model

import (
	"fmt"
	"slices"
	"strconv"
	"strings"

	"github.com/paretosched/sched/dsl"
	"github.com/paretosched/sched/eval/internal/formula"
	"github.com/paretosched/sched/eval/internal/table"
	"github.com/paretosched/sched/internal/text"
)

// Table is a file whose rows are jobs.
type Table struct {
	*table.Table
	File string
	// The columns with a meaning of their own, or -1.
	name, agent, after int
	attrs              map[string]int
}

// IsKnownColumn reports whether a column's key has a meaning in every model.
func IsKnownColumn(key string) bool {
	return isBuiltinAttr(key) || slices.Contains([]string{"name", "job", "id", "agent", "after"}, key)
}

func isBuiltinAttr(name string) bool {
	return name == "p" || name == "deadline" || name == "due_index" || name == "release" || name == "cost"
}

// NewTable gives the columns their meanings.
func NewTable(read *table.Table, file string) (*Table, []*dsl.Diagnostic, error) {
	t := &Table{Table: read, File: file, attrs: map[string]int{}}
	var warnings []*dsl.Diagnostic
	for _, w := range read.Warnings {
		warnings = append(warnings, TableError(file, w))
	}
	for i, c := range slices.Backward(t.Columns) {
		switch {
		case c.Key == "cost" || c.Key == "t" || c.Key == "horizon":
			t.attrs[c.Key+"_column"] = i
			w := t.errorf(t.HeaderRow, i, "%s has a meaning of its own, so this column is the attribute %s_column", c.Key, c.Key)
			warnings = append(warnings, w.WithHint(fmt.Sprintf("use it in formulas as %s_column, or rename it", c.Key)))
		case c.Key != "":
			t.attrs[c.Key] = i
		}
	}
	take := func(keys ...string) int {
		for _, key := range keys {
			if i, ok := t.attrs[key]; ok {
				delete(t.attrs, key)
				return i
			}
		}
		return -1
	}
	t.name, t.agent, t.after = take("name", "job", "id"), take("agent"), take("after")
	for _, i := range []int{t.name, t.agent, t.after} {
		if i >= 0 && t.Columns[i].Twin > 0 {
			return nil, nil, t.errorf(t.HeaderRow, i, "this column appears again as column %s", table.Letter(t.Columns[i].Twin)).WithHint("rename or remove one of them")
		}
	}
	if len(t.Rows) == 0 {
		warnings = append(warnings, t.errorf(t.HeaderRow, -1, "there are no rows under this header").WithHint("a table has a header row, then a row for each job"))
	}
	return t, warnings, nil
}

// TableError places a fault of a table in its file.
func TableError(file string, e *table.Error) *dsl.Diagnostic {
	return &dsl.Diagnostic{Position: dsl.Position{File: file, Line: e.Row, Column: e.Column}, Message: e.Message, Hint: e.Hint}
}

func (t *Table) errorf(row, column int, format string, args ...any) *dsl.Diagnostic {
	where := fmt.Sprintf("row %d", row)
	if column >= 0 {
		where += fmt.Sprintf(", column %s (%s)", table.Letter(column+1), t.Columns[column].Header)
	}
	return TableError(t.File, &table.Error{Row: row, Column: column + 1, Message: where + ": " + fmt.Sprintf(format, args...)})
}

// rowErrorf returns an error in a cell of the job's row, or with column -1 in the whole row.
func (j *Job) rowErrorf(column int, format string, args ...any) *dsl.Diagnostic {
	return j.Table.errorf(j.Table.Rows[j.Row].Number, column, format, args...)
}

// JobErrorf returns an error at the place where a job is declared.
func (m *Model) JobErrorf(j *Job, format string, args ...any) *dsl.Diagnostic {
	if j.Table != nil {
		return j.rowErrorf(-1, format, args...)
	}
	return m.Sources.Errorf(j.Name.At, format, args...)
}

// column returns the column that gives the job an attribute, or -1.
func (j *Job) column(name string) int {
	if j.Table == nil {
		return -1
	}
	i, ok := j.Table.attrs[name]
	if !ok {
		i, ok = j.Table.attrs[strings.ToLower(name)]
	}
	if !ok || j.Table.Rows[j.Row].Text(i) == "" && j.cell(i).Kind == table.Empty {
		return -1
	}
	return i
}

func (j *Job) cell(column int) table.Cell { return j.Table.Cell(j.Table.Rows[j.Row], column) }

func (j *Job) cellError(column int) *dsl.Diagnostic {
	c := j.cell(column)
	return j.rowErrorf(column, "%q %s", text.Cut(c.Text, 40), c.Cause).WithHint(c.Hint)
}

func (j *Job) cellValue(column int) (any, error) {
	switch c := j.cell(column); c.Kind {
	case table.Number:
		return formula.Num(c.Number), nil
	case table.Bool:
		return c.Number != 0, nil
	case table.Doubtful:
		return nil, j.cellError(column)
	default:
		return c.Text, nil
	}
}

// Jobs returns a job for each row. They are in the agents, unless their row names its own.
func (t *Table) Jobs(at dsl.Pos, agents []Name, attrs []Attr) []Job {
	jobs := make([]Job, len(t.Rows))
	named := map[string][]Name{"": agents}
	for i, row := range t.Rows {
		name, cell := row.Text(t.name), row.Text(t.agent)
		if name == "" {
			name = strconv.Itoa(i + 1)
		}
		if _, seen := named[cell]; !seen {
			named[cell] = []Name{{Text: cell}} // a name with no place is a cell, which may list two
		}
		jobs[i] = Job{Name: Name{name, at}, Agents: named[cell], Attrs: attrs, Table: t, Row: i}
	}
	return jobs
}

// Overrules returns a warning if a row names an agent other than those of the statement, or nil.
func (t *Table) Overrules(agents []Name) *dsl.Diagnostic {
	for _, row := range t.Rows {
		cell := row.Text(t.agent)
		if cell != "" && len(agents) == 1 && !strings.EqualFold(cell, agents[0].Text) {
			return t.errorf(row.Number, t.agent, "this row says %s, which counts in place of \"in %s\"", cell, agents[0].Text).
				WithHint("with an agent column, \"in\" is only for the rows that leave it empty")
		}
	}
	return nil
}

// Precs returns what the job's `after` cell says.
func (m *Model) Precs(j *Job) []*Prec {
	var precs []*Prec
	for _, name := range listed(j.Table.Rows[j.Row].Text(j.Table.after), func(name string) bool { return m.Job(name) != nil }) {
		precs = append(precs, &Prec{Before: Name{Text: name}, After: j.Name, From: j})
	}
	return precs
}

// listed splits a cell into names. A name may itself contain a comma or a space, so known ones stay whole.
func listed(cell string, known func(string) bool) []string {
	if known(cell) {
		return []string{cell}
	}
	var names []string
	for part := range strings.FieldsFuncSeq(cell, func(r rune) bool { return strings.ContainsRune(",;|\n", r) }) {
		part = strings.TrimSpace(part)
		if words := strings.Fields(part); !known(part) && (len(words) == 0 || slices.ContainsFunc(words, known)) {
			names = append(names, words...)
		} else {
			names = append(names, part)
		}
	}
	return names
}
