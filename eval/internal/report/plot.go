package report

import (
	"io"
	"math"
	"slices"
	"strconv"
	"strings"

	"github.com/paretosched/sched/internal/text"
)

const (
	plotRows = 16
	// numbered is the most points that get their numbers beside them.
	numbered = 12
)

// Plot draws the front of two agents, over an earlier one unless that is nil.
func (r *Result) Plot(w io.Writer, s Screen, old *Result) error {
	x, y := newAxis(extent(0, r, old)), newAxis(extent(1, r, old))
	rows := plotRows
	if span := y.hi - y.lo; span < plotRows && span == math.Floor(span) { // whole values then fall on rows
		rows = int(math.Floor((plotRows-1)/span)*span) + 1
	}
	row := func(v float64) int { return int(math.Round((1 - y.at(v)) * float64(rows-1))) }
	labels, margin := make([]string, rows), 0
	for _, v := range y.ticks(rows / 2) {
		labels[row(v)], margin = brief(v), max(margin, len(brief(v)))
	}
	columns := max(min(s.Width, 100)-margin-7, 8)
	cells := make([][]string, rows)
	for i := range cells {
		cells[i] = slices.Repeat([]string{" "}, columns+3)
	}
	place := func(r *Result, i int) ([]string, int) {
		return cells[row(r.Value(i, 1))], int(math.Round(x.at(r.Value(i, 0)) * float64(columns-1)))
	}
	now, before := s.paint(hues[0], "●"), s.paint(faint, "·")
	for i := 0; old != nil && i < old.Points; i++ {
		line, c := place(old, i)
		line[c] = before
	}
	for i := range r.Points {
		line, c := place(r, i)
		line[c] = now
	}
	for i := 0; i < r.Points && r.Points <= numbered; i++ {
		line, c := place(r, i)
		if digits := strings.Split(strconv.Itoa(i+1), ""); strings.TrimSpace(strings.Join(line[c+1:c+2+len(digits)], "")) == "" {
			copy(line[c+1:], digits)
		}
	}

	title := func(a Agent) string {
		return text.CutName(Name(a.Name), max(columns-8, 4)) + " (" + a.objective() + ")"
	}
	out := s.Wrap(r.Headline()) + "  " + title(r.Agents[1]) + "\n"
	for i, line := range cells {
		edge := " │"
		if labels[i] != "" {
			edge = " ┤"
		}
		out += "  " + text.PadLeft(labels[i], margin) + edge + strings.TrimRight(strings.Join(line, ""), " ") + "\n"
	}
	out += ruler(x, columns, margin+4, "└") + text.PadLeft(title(r.Agents[0]), margin+4+columns) + "\n"
	if old != nil {
		out += "  " + now + " now  " + before + " before\n"
	}
	_, err := io.WriteString(w, out)
	return err
}
