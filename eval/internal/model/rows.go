package model

import (
	"fmt"
	"iter"
	"maps"
	"slices"
	"strconv"
	"strings"

	"github.com/paretosched/sched/dsl"
	"github.com/paretosched/sched/eval/internal/table"
	"github.com/paretosched/sched/internal/text"
)

// Table is a file whose rows are jobs.
type Table struct {
	Sheet
	// The columns with a meaning of their own, or -1.
	name, agent, after int
	attrs              map[string]int
	roles              Roles
	// computed holds, by role and by the index of a row, what a formula gives in the place of a column.
	computed map[string][]string
	// all holds every row of the file, leftOut the names of those that are no jobs, and filters the columns that the statement has read.
	all     []table.Row
	leftOut map[string]bool
	filters map[int]bool
	// replaced holds the attributes that the statement gives in the place of a column, without reading it.
	replaced map[string]bool
}

// IsKnownColumn reports whether a column's key has a meaning in every model.
func IsKnownColumn(key string) bool {
	return isBuiltinAttr(key) || IsRole(key) || key == "job" || key == "id"
}

func isBuiltinAttr(name string) bool { return name == "p" || name == "cost" || isConstraint(name) }

func isConstraint(name string) bool {
	return name == "deadline" || name == "due_index" || name == "release"
}

// NewTable gives the columns their meanings.
func NewTable(s Sheet, roles Roles) (*Table, []*dsl.Diagnostic, error) {
	t := &Table{Sheet: s, attrs: map[string]int{}, all: s.Rows, leftOut: map[string]bool{}, filters: map[int]bool{}, roles: roles, computed: map[string][]string{}}
	warnings := s.warnings()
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
	if err := t.assignRoles(); err != nil {
		return nil, nil, err
	}
	return t, warnings, nil
}

func (t *Table) columnOf(key string) int {
	return slices.IndexFunc(t.Columns, func(c table.Column) bool { return c.Key == key })
}

// listColumns names more than other lists do, since the user has no other way to learn the keys.
func listColumns(keys []string) string {
	const most = 60
	if len(keys) <= 2 {
		return text.List(keys, "and")
	}
	last := keys[len(keys)-1]
	if len(keys) > most {
		keys, last = keys[:most], fmt.Sprintf("%d more", len(keys)-most+1)
	}
	return strings.Join(keys[:len(keys)-1], ", ") + " and " + last
}

// columnHint helps with a column that is not there. The likeliest cause is a file of another shape.
func (t *Table) columnHint(more string) string {
	if w := t.Misshapen(); w != nil {
		return w.Hint
	}
	return "the columns are " + listColumns(slices.Sorted(maps.Keys(t.attrs))) + more
}

// keys returns those of all columns that have one.
func (t *Table) keys() []string {
	var keys []string
	for _, c := range t.Columns {
		if c.Key != "" {
			keys = append(keys, c.Key)
		}
	}
	return keys
}

// jobName returns the name in a row, or else its number among all the rows of jobs.
func (t *Table) jobName(row table.Row) string {
	if name := t.role(row, "name", t.name); name != "" {
		return name
	}
	return strconv.Itoa(row.Index + 1)
}

// unnamed returns a warning if jobs get numbers for names where that may be a surprise, or nil.
func (t *Table) unnamed() *dsl.Diagnostic {
	if t.name >= 0 || t.computed["name"] != nil {
		if i := slices.IndexFunc(t.Rows, func(row table.Row) bool { return t.role(row, "name", t.name) == "" }); i >= 0 {
			return t.errorf(t.Rows[i].Number, t.name, "this row has no name, so it is read as job %s", t.jobName(t.Rows[i])).WithHint("if it is a total or a note, remove it")
		}
		return nil
	}
	for i, c := range t.Columns {
		if len(t.Rows) > 0 && i == 0 && c.Header == "" && t.HeaderRow > 0 && t.Cell(t.Rows[0], 0).Kind == table.Text {
			return t.errorf(t.HeaderRow, i, "these cells have no header, so the jobs are numbered 1, 2, …").WithHint("if they are the jobs' names, write name in this cell")
		}
		first, _, _ := strings.Cut(c.Key, "_")
		if slices.Contains([]string{"task", "order", "item", "title", "job", "name", "no", "nr"}, first) && dsl.IsIdentifier(c.Key) {
			return t.errorf(t.HeaderRow, i, "there is no column name, job or id, so the jobs are numbered 1, 2, …").
				WithHint(fmt.Sprintf("to name them by this column, add \": name = %s\" after the file's name", c.Key))
		}
	}
	return nil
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
	if !ok && !isBuiltinAttr(name) { // those are asked for most, and are in lower case
		i, ok = j.Table.attrs[strings.ToLower(name)]
	}
	if !ok || j.Table.Rows[j.Row].Text(i) == "" && j.cell(i).Kind == table.Empty {
		return -1
	}
	return i
}

// Jobs returns a job for each row. They are in the agents, unless their row names its own.
func (t *Table) Jobs(at dsl.Pos, agents []Name, attrs []Attr) []Job {
	t.replaced = map[string]bool{}
	for _, a := range attrs {
		t.replaced[a.Name.Text] = a.Expr == nil || !a.Reads(a.Name.Text)
	}
	jobs := make([]Job, len(t.Rows))
	named := map[string][]Name{"": agents}
	for i, row := range t.Rows {
		name, cell := t.jobName(row), t.role(row, "agent", t.agent)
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
		cell := t.role(row, "agent", t.agent)
		if cell != "" && len(agents) == 1 && !strings.EqualFold(cell, agents[0].Text) {
			return t.errorf(row.Number, t.agent, "this row says %s, which counts in place of \"in %s\"", cell, agents[0].Text).
				WithHint("with an agent column, \"in\" is only for the rows that leave it empty")
		}
	}
	return nil
}

// Precs yields what the `after` cells of a table's jobs say. They hold names, or else entries of an id column.
func (m *Model) Precs(t *Table, jobs []Job) iter.Seq[*Prec] {
	byID := map[string]string{}
	if column, ok := t.attrs["id"]; ok && (t.after >= 0 || t.computed["after"] != nil) {
		for _, rows := range [][]table.Row{t.all, t.Rows} { // a job's id wins over that of a row that was left out
			for _, row := range slices.Backward(rows) {
				byID[row.Text(column)] = t.jobName(row)
			}
		}
		delete(byID, "")
	}
	isName := func(name string) bool { return m.Job(name) != nil || t.leftOut[name] }
	return func(yield func(*Prec) bool) {
		for i, row := range t.Rows {
			for _, name := range listed(t.role(row, "after", t.after), func(name string) bool { return isName(name) || byID[name] != "" }) {
				if !isName(name) && byID[name] != "" {
					name = byID[name]
				}
				if m.Job(name) == nil && strings.Trim(name, "-–—") == "" { // a dash for "none"
					continue
				}
				if !yield(&Prec{Before: Name{Text: name}, After: jobs[i].Name, From: &jobs[i]}) {
					return
				}
			}
		}
	}
}

// blank reports whether the job's table has the column, and its cell is empty.
func (j *Job) blank(name string) bool {
	if j.Table == nil {
		return false
	}
	_, ok := j.Table.attrs[strings.ToLower(name)]
	return ok && j.column(name) < 0
}

// void reports whether a formula only converts a cell that is empty, as `deadline = due_by / 60`
// or `p = p / 60` may. The attribute is then absent, like the cell. One that also reads a
// filled cell is not void: dropping it would lose what that cell says.
func (s *JobState) void(a *Attr) bool {
	if s.Table == nil || a.Expr == nil || strings.ContainsAny(a.Text, "?{") {
		return false
	}
	name, empty := a.Name.Text, false
	optional := isConstraint(name)
	for _, r := range a.Refs {
		switch _, bound := a.Vars.Lookup(r.Name); {
		case bound || r.Call:
		case s.column(r.Name) >= 0:
			return false
		case s.blank(r.Name):
			fallback, _ := s.fallback(r.Name)
			empty = empty || r.Name == name || optional && s.attr(r.Name) == nil && !fallback.found() && s.ev.Param(r.Name) == nil
		}
	}
	return empty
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
