package table

import (
	"slices"
	"strings"

	"github.com/paretosched/sched/internal/num"
)

var (
	// totals name no job, wherever they stand.
	totals = []string{"total", "totals", "subtotal", "grand total", "zwischensumme", "gesamt"}
	// footers might, unless they stand under all the jobs.
	footers = []string{"sum", "summe", "average", "mean", "count"}
)

// label returns a row's first cell that is not empty, in lower case.
func (r Row) label() string {
	first := slices.IndexFunc(r.cells, func(cell string) bool { return cell != "" })
	if first < 0 {
		return ""
	}
	return strings.ToLower(strings.TrimRight(r.cells[first], ": "))
}

// mentionsTotal holds for "Total hours", but also for "Total knee replacement". Only the numbers tell them apart.
func (r Row) mentionsTotal() bool {
	for word := range strings.FieldsSeq(r.label()) {
		if slices.Contains(totals, word) {
			return true
		}
	}
	return false
}

// dropTotals leaves out the rows that sum up others, each with a warning.
func (t *Table) dropTotals() {
	end := len(t.Rows)
	for end > 1 && (slices.Contains(footers, t.Rows[end-1].label()) || slices.Contains(totals, t.Rows[end-1].label())) {
		end--
	}
	doubt := slices.ContainsFunc(t.Rows[:end], Row.mentionsTotal)
	jobs := t.Rows[:0]
	var all, group sums // of the jobs so far, and of those since the last total
	for i, row := range t.Rows {
		if i >= end || doubt && row.mentionsTotal() && (slices.Contains(totals, row.label()) || group.match(row) || all.match(row)) {
			w := t.Place(row.Number, -1)
			w.Message, w.Hint = "this "+t.rowNoun()+" looks like a total, so it is not read as a job", "if it is a job, give it another name"
			t.Warnings = append(t.Warnings, w)
			group = sums{}
			continue
		}
		if jobs = append(jobs, row); doubt {
			all.add(row)
			group.add(row)
		}
	}
	t.Rows = jobs
}

// sums adds up the columns of some rows.
type sums struct {
	rows    int
	columns []float64
}

func (s *sums) add(row Row) {
	s.rows++
	s.columns = append(s.columns, make([]float64, max(0, len(row.cells)-len(s.columns)))...)
	for i, cell := range row.cells {
		s.columns[i] += read(cell).value
	}
}

// match reports whether most of a row's numbers are these sums. Another may be a mean or a maximum.
func (s *sums) match(row Row) bool {
	votes := 0
	for i, cell := range row.cells[:min(len(row.cells), len(s.columns))] {
		switch r := read(cell); {
		case r.value == 0:
		case num.Sub(s.columns[i], r.value) == 0 || num.Sub(s.columns[i], r.grouped) == 0 && r.grouped != 0:
			votes++
		default:
			votes--
		}
	}
	return s.rows > 1 && votes > 0
}
