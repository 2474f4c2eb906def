package report

import (
	"fmt"
	"io"
	"math"
	"slices"
	"strconv"
	"strings"

	"github.com/paretosched/sched/internal/text"
)

// longSchedule is the most jobs that a terminal gets in full.
const longSchedule = 60

// Caption describes a point.
func (r *Result) Caption(point int) string {
	caption := fmt.Sprintf("point %d of %d: %s", point+1, r.Points, r.Values(point))
	if !r.IsProven(point) {
		caption += " (not proven best)"
	}
	return caption
}

// Show writes a point's jobs as a table and as a Gantt chart.
func (r *Result) Show(w io.Writer, s Screen, point int) error {
	slots := r.Schedule(point)
	out := s.Wrap(r.Caption(point))
	if len(slots) > 0 {
		out += r.slotTable(s, slots) + "\n" + r.bars(s, slots)
	}
	if s.shortens(slots) {
		out += s.Wrap(fmt.Sprintf("for all %d jobs, use export %d \"plan.html\" or \"plan.csv\"", len(slots), point+1))
	}
	_, err := io.WriteString(w, out)
	return err
}

func (s Screen) shortens(slots []Slot) bool { return s.Terminal && len(slots) > longSchedule }

// The columns of the table. Those from batch to late stand only if they have something to say.
const (
	colPosition = iota
	colBatch
	colJob
	colAgent
	colSetup
	colStart
	colEnd
	colDue
	colLate
	colCost
	colSlack
	colMark
	columnCount
)

func (r *Result) slotTable(s Screen, slots []Slot) string {
	g := r.slotGrid(s, slots, r.moment)
	if s.Terminal && g.width() > s.Width {
		g = r.slotGrid(s, slots, r.shortMoment)
		fitTable(g, s.Width)
	}
	return g.lines(s)
}

func (r *Result) slotGrid(s Screen, slots []Slot, moment func(float64) string) grid {
	g := grid{rows: [][]string{{"#", "batch", "job", "agent", "setup", "start", "end", "due", "late", "cost", "slack", ""}}, left: []int{colJob, colAgent, colMark}}
	const ends = 12
	marked := 0
	for k, slot := range slots {
		if s.shortens(slots) && k >= ends && k < len(slots)-ends {
			if !slot.setsAMax() || marked == ends {
				if g.rows[len(g.rows)-1] != nil {
					g.rows = append(g.rows, nil)
				}
				continue
			}
			marked++
		}
		g.rows = append(g.rows, r.slotRow(k, slot, moment))
	}
	for _, column := range []int{colBatch, colSetup, colDue, colLate} {
		if !slices.ContainsFunc(g.rows[1:], func(row []string) bool { return row != nil && row[column] != "-" }) {
			g.clear(column)
		}
	}
	return g
}

func (r *Result) slotRow(k int, slot Slot, moment func(float64) string) []string {
	row := slices.Repeat([]string{"-"}, columnCount)
	var owners, costs, marks []string
	for i, a := range r.Agents {
		if slot.In[i] {
			owners, costs = append(owners, text.CutName(Name(a.Name), 12)), append(costs, brief(slot.Costs[i]))
		}
		if slot.SetsMax[i] {
			marks = append(marks, text.CutName(Name(a.Name), 12))
		}
	}
	row[colPosition], row[colJob], row[colAgent] = strconv.Itoa(k+1), Name(slot.Name), strings.Join(owners, ", ")
	row[colStart], row[colEnd], row[colCost], row[colMark] = moment(slot.Start), moment(slot.End), strings.Join(costs, ", "), ""
	if r.Batched {
		row[colBatch] = strconv.Itoa(slot.Batch + 1)
	}
	if slot.Setup > 0 {
		row[colSetup] = r.length(slot.Setup)
	}
	if due := r.due(slot.Index); !math.IsNaN(due) {
		row[colDue] = r.limit(due, moment)
	}
	if late, ok := r.lateness(slot); ok {
		row[colLate] = r.length(late)
	}
	if slack, ok := slot.Slack(); ok {
		row[colSlack] = r.length(slack)
	}
	if len(marks) > 0 {
		row[colMark] = "← max of " + strings.Join(marks, ", ")
	}
	return row
}

// fitTable gives up what matters least, or what the chart shows as well, until the table fits.
func fitTable(g grid, width int) {
	drop := func(columns ...int) {
		for _, column := range columns {
			if g.width() > width {
				g.clear(column)
			}
		}
	}
	if g.width() > width {
		for _, row := range g.rows {
			if row != nil && row[colMark] != "" {
				row[colMark] = "← max"
			}
		}
	}
	if !slices.ContainsFunc(g.rows[1:], func(row []string) bool { return row != nil && row[colSlack] != "-" }) {
		drop(colSlack)
	}
	drop(colDue)
	g.squeeze(colJob, width, 20)
	drop(colAgent, colSlack, colSetup)
	g.squeeze(colJob, width, 12)
	drop(colLate, colStart)
	g.squeeze(colJob, width, 6)
	drop(colCost, colPosition)
}
