package model

import (
	"fmt"
	"math"
	"slices"
	"strings"
	"time"

	"github.com/paretosched/sched/dsl"
	"github.com/paretosched/sched/eval/internal/clock"
	"github.com/paretosched/sched/eval/internal/formula"
	"github.com/paretosched/sched/eval/internal/table"
)

// limitFor returns what a column's key suggests that it holds: a constraint's attribute, "setup", or "".
func limitFor(key string) string {
	words := strings.Split(key, "_")
	is := func(list ...string) bool {
		return slices.ContainsFunc(words, func(word string) bool { return slices.Contains(list, word) })
	}
	has := func(stems ...string) bool { // a header such as StartDate has lost the border between its words
		return slices.ContainsFunc(stems, func(stem string) bool { return strings.Contains(key, stem) })
	}
	starts := has("start", "begin", "earliest", "not_before", "available", "arriv") || is("ready")
	ends := has("finish", "cutoff", "cut_off", "enddate", "endtime", "later_than") || is("end", "ends") || is("by") && is("complete", "completed", "done", "ship", "deliver", "needed", "required")
	switch meant := constraintFor(key); {
	case has("setup", "set_up", "changeover", "change_over"):
		return "setup"
	case meant == "due_index":
		return meant
	case starts && has("latest", "must", "_by") && !has("earliest"), ends && has("earliest"):
		return "derived"
	case meant != "":
		return meant
	case starts:
		return "release"
	case ends:
		return "deadline"
	}
	return ""
}

func limitHint(meant, key string, ends bool) string {
	rename := fmt.Sprintf("rename it %s, or add \": %[1]s = %s\" after the file's name", meant, key)
	switch {
	case meant == "after":
		return "if it lists each job's predecessors, " + rename
	case meant == "setup":
		return "if it is the time before each job, write: setup next." + key
	case meant == "derived" && ends:
		return fmt.Sprintf("if no job may end sooner, add \": release = %s - p\" after the file's name", key)
	case meant == "derived":
		return fmt.Sprintf("if no job may start later, add \": deadline = %s + p\" after the file's name", key)
	}
	return rename
}

// inUse reports whether the model reads a column.
func (m *Model) inUse(t *Table, column int) bool {
	key := t.Columns[column].Key
	at, isAttr := t.attrs[key]
	return t.filters[column] || isAttr && at == column && (isBuiltinAttr(key) || m.Uses(key) || m.ReadsMember(key))
}

// ReadsMember reports whether a formula of the model reads the name after a dot, in any letter case.
func (m *Model) ReadsMember(key string) bool {
	reads := func(f Formula) bool {
		return slices.ContainsFunc(f.Members, func(name string) bool { return strings.EqualFold(name, key) })
	}
	for _, f := range m.Now().jobFormulas() {
		if reads(f) {
			return true
		}
	}
	for f := range m.funcs.all() {
		if reads(f.Body) {
			return true
		}
	}
	return false
}

func (b *builder) lintColumns(t *Table) {
	globals := slices.DeleteFunc(slices.Concat(b.ev.ParamNames(), b.ev.RuleNames(KindTable)), func(name string) bool { return !b.ev.usedNames()[name] })
	for i, c := range t.Columns {
		if at, isAttr := t.attrs[c.Key]; !isAttr || at != i || len(b.Warnings) >= 2*dsl.MaxErrors {
			continue
		}
		for _, name := range globals {
			if what := map[bool]string{false: "param", true: "table"}[b.ev.namedValue(name) != nil]; strings.ToLower(name) == c.Key && !isBuiltinAttr(c.Key) {
				b.warn(t.errorf(t.HeaderRow, i, "this column hides the %s %s", what, name).WithCode(dsl.CodeHides).WithHint("rename one of them; a header matches in any letter case"))
			}
		}
		if meant := limitFor(c.Key); meant != "" && i != t.after && i != t.name && i != t.agent && !b.ev.inUse(t, i) {
			hint := limitHint(meant, c.Key, strings.Contains(c.Key, "earliest"))
			b.warn(t.errorf(t.HeaderRow, i, "this column looks like a constraint, but nothing uses it").WithCode(dsl.CodeUnused).WithHint(hint))
		} else if b.Clock != nil && b.ev.inUse(t, i) {
			b.lintDates(t, i)
		}
	}
}

// lintDates warns of a column whose dates may have been spoilt before they reached the model.
func (b *builder) lintDates(t *Table, column int) {
	if w := t.Swapped(column); w != nil {
		b.warn(TableError(t.File, w))
	}
	key, filled := t.Columns[column].Key, slices.DeleteFunc(slices.Clone(t.Rows), func(row table.Row) bool { return row.Text(column) == "" })
	b.lintMidnights(t, column, filled)
	today := float64(b.Clock.Origin.Unix())/float64(clock.Days) + daysTo1970
	all := func(test func(table.Cell) bool) bool {
		return (len(filled) > 2 || len(filled) > 0 && isMoment(key)) && !slices.ContainsFunc(filled, func(row table.Row) bool {
			c := t.Cell(row, column)
			return c.Kind != table.Number || !test(c)
		})
	}
	warn := func(hint string) {
		b.warn(t.errorf(filled[0].Number, column, "%s looks like a date, but is read as a plain number", filled[0].Text(column)).WithHint(hint))
	}
	near := func(days float64) bool { return math.Abs(days-today) < 2*365 }
	if all(func(c table.Cell) bool { return near(c.Number) }) {
		warn("format the column as dates in the spreadsheet, and save again")
	} else if !b.ev.converts(key) && all(func(c table.Cell) bool {
		date, bad := clock.ParseDate(c.Text, clock.Unknown)
		return bad == nil && near(float64(date.Time.Unix())/float64(clock.Days)+daysTo1970)
	}) {
		warn(fmt.Sprintf("to read it as a date, write date(%s)", key))
	}
}

// lintMidnights warns of due dates that a program has written with the time 00:00, which makes them a day too early.
func (b *builder) lintMidnights(t *Table, column int, filled []table.Row) {
	key := t.Columns[column].Key
	if len(filled) < 3 || !strings.Contains(key, "due") && limitFor(key) != "deadline" || b.ev.converts(key) {
		return
	}
	for _, row := range filled {
		if date, bad := t.Date(row, column); bad != nil || !date.Timed || !date.Time.Equal(date.Time.Truncate(24*time.Hour)) {
			return
		}
	}
	b.warn(t.errorf(filled[0].Number, column, "every date in this column has the time 00:00, so each is the start of its day").
		WithHint(fmt.Sprintf("if the whole day is meant, save them without a time, or write: %s = %[1]s + duration(\"24h\")", key)))
}

// converts reports whether the formula of an attribute reads the name, and calls date or duration.
func (ev *Evaluation) converts(name string) bool {
	for attr, f := range ev.jobFormulas() {
		if attr != "cost" && f.Reads(name) && slices.ContainsFunc(f.Refs, func(r formula.Ref) bool { return r.Call && (r.Name == "date" || r.Name == "duration") }) {
			return true
		}
	}
	return false
}

// daysTo1970 is the number that a spreadsheet stores for 1 January 1970.
const daysTo1970 = 25569

// isMoment reports whether a column's key suggests points in time.
func isMoment(key string) bool {
	meant := limitFor(key)
	return key == "d" || strings.Contains(key, "due") || strings.Contains(key, "date") || meant == "deadline" || meant == "release"
}
