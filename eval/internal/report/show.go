package report

import (
	"fmt"
	"io"
	"math"
	"slices"
	"strconv"
	"strings"

	"github.com/paretosched/sched/internal/text"
	"github.com/paretosched/sched/solver"
)

const (
	// longSchedule is the most jobs that a terminal's table lists in full.
	longSchedule = 60
	// rowJobs is the most jobs that each get a row of a Gantt chart. With more, each agent gets one.
	rowJobs = 40
)

// Caption describes a point.
func (r *Result) Caption(point int) string {
	caption := fmt.Sprintf("point %d of %d: %s", point+1, r.Points, r.Values(point))
	if r.Status == solver.Approximate {
		caption += " (not proven best)"
	}
	return caption
}

// Show writes a point's jobs as a table and as a Gantt chart.
func (r *Result) Show(w io.Writer, s Screen, point int) error {
	slots := r.Schedule(point)
	out := s.Wrap(r.Caption(point))
	if len(slots) > 0 {
		out += r.slotTable(s, slots, point) + "\n" + r.gantt(s, slots)
	}
	_, err := io.WriteString(w, out)
	return err
}

func (r *Result) slotTable(s Screen, slots []Slot, point int) string {
	g := grid{rows: [][]string{{"#", "job", "agent", "start", "end", "cost", "slack", ""}}, left: []int{1, 2, 7}}
	const ends = 12
	short := s.Terminal && len(slots) > longSchedule
	for k, slot := range slots {
		if short && k >= ends && k < len(slots)-ends && slot.SetsMax == [2]bool{} {
			if g.rows[len(g.rows)-1] != nil {
				g.rows = append(g.rows, nil)
			}
			continue
		}
		var owners, costs, marks []string
		for i, a := range r.Agents {
			if slot.In[i] {
				owners, costs = append(owners, text.CutName(Name(a.Name), 12)), append(costs, brief(slot.Costs[i]))
			}
			if slot.SetsMax[i] {
				marks = append(marks, text.CutName(Name(a.Name), 12))
			}
		}
		slack, mark := "-", ""
		if x, ok := slot.Slack(); ok {
			slack = brief(x)
		}
		if len(marks) > 0 {
			mark = "← max of " + strings.Join(marks, ", ")
		}
		g.rows = append(g.rows, []string{
			strconv.Itoa(k + 1), Name(slot.Name), strings.Join(owners, ", "), brief(slot.Start), brief(slot.End), strings.Join(costs, ", "), slack, mark,
		})
	}
	if s.Terminal {
		if g.width() > s.Width {
			for _, row := range g.rows {
				if row != nil && row[7] != "" {
					row[7] = "← max"
				}
			}
		}
		g.squeeze(1, s.Width)
		g.squeeze(2, s.Width)
		for _, column := range []int{2, 3, 6} { // the chart shows the first two as well
			for k := 0; k < len(g.rows) && (k > 0 || g.width() > s.Width); k++ {
				if g.rows[k] != nil {
					g.rows[k][column] = ""
				}
			}
		}
	}
	if short {
		return g.lines(s) + s.Wrap(fmt.Sprintf("for all %d jobs, use export %d \"plan.csv\"", len(slots), point+1))
	}
	return g.lines(s)
}

// fills tell the agents apart without colour. They are by [Job.kind].
var fills = [...]string{"█", "▒", "▓"}

func (r *Result) gantt(s Screen, slots []Slot) string {
	var labels []string
	if len(slots) <= rowJobs {
		for _, slot := range slots {
			labels = append(labels, Name(slot.Name))
		}
	} else {
		for _, a := range r.Agents {
			labels = append(labels, Name(a.Name))
		}
	}
	margin := 0
	for i, label := range labels {
		labels[i] = text.CutName(label, max(s.Width/4, 4))
		margin = max(margin, text.Width(labels[i]))
	}
	end := slots[len(slots)-1].End
	cells := max(min(s.Width, 120)-margin-6, 8)
	if per := math.Floor(float64(cells-1) / end); per >= 1 && end == math.Floor(end) { // equal jobs then get equal bars
		cells = int(per*end) + 1
	}
	time := axis{0, end}
	var b strings.Builder
	for i, label := range labels {
		b.WriteString("  " + text.PadRight(label, margin) + " ")
		if len(slots) <= rowJobs {
			b.WriteString(s.bar(slots[i], time, cells-1))
		} else {
			b.WriteString(s.lane(slots, i, time, cells-1, margin+3))
		}
		b.WriteByte('\n')
	}
	b.WriteString(ruler(time, cells, margin+3, ""))
	if len(slots) > rowJobs {
		b.WriteString(s.Wrap("  darker means more of the machine's time"))
	} else if len(r.Agents) == 2 {
		key := "  "
		for kind, name := range []string{Name(r.Agents[0].Name), Name(r.Agents[1].Name), "both"} {
			if slices.ContainsFunc(slots, func(slot Slot) bool { return slot.kind() == kind }) {
				key += s.paint(hues[kind], fills[kind]) + " " + text.CutName(name, max(s.Width/4, 4)) + "  "
			}
		}
		b.WriteString(strings.TrimRight(key, " ") + "\n")
	}
	return b.String()
}

func (s Screen) bar(slot Slot, time axis, cells int) string {
	from := min(int(math.Round(time.at(slot.Start)*float64(cells))), cells-1)
	to := max(int(math.Round(time.at(slot.End)*float64(cells))), from+1)
	bar := strings.Repeat(" ", from) + s.paint(hues[slot.kind()], strings.Repeat(fills[slot.kind()], to-from))
	if slot.SetsMax != [2]bool{} {
		bar += " ←"
	}
	return bar
}

// lane shades each cell by how much of it the agent has, and points at the job that sets its max.
func (s Screen) lane(slots []Slot, agent int, time axis, cells, indent int) string {
	share, pointer := make([]float64, cells), ""
	for _, slot := range slots {
		from, to := time.at(slot.Start)*float64(cells), time.at(slot.End)*float64(cells)
		for c := int(from); slot.In[agent] && c < cells && float64(c) < to; c++ {
			share[c] += min(to, float64(c+1)) - max(from, float64(c))
		}
		if at := min(int((from+to)/2), cells-1); slot.SetsMax[agent] {
			words := text.CutName(Name(slot.Name), max(cells/2-16, 4)) + " sets the max"
			if pointer = strings.Repeat(" ", at) + "↑ " + words; at > cells/2 {
				pointer = text.PadLeft(words+" ↑", at+1)
			}
			pointer = "\n" + strings.Repeat(" ", indent) + pointer
		}
	}
	var b strings.Builder
	for _, x := range share {
		b.WriteString([]string{" ", "░", "▒", "▓", "█"}[min(int(math.Ceil(x*3.2-1e-9)), 4)])
	}
	return s.paint(hues[agent], strings.TrimRight(b.String(), " ")) + pointer
}

// ruler draws an axis of so many cells after an indent, with a label under each tick that has room.
func ruler(a axis, cells, indent int, corner string) string {
	line, labels := slices.Repeat([]string{"─"}, cells), ""
	for _, x := range a.ticks(cells / (a.widest() + 5)) {
		at, label := int(math.Round(a.at(x)*float64(cells-1))), brief(x)
		from := max(0, min(indent+at-len(label)/2, indent+cells-len(label)))
		if labels == "" || from > len(labels) {
			line[at], labels = "┬", text.PadRight(labels, from)+label
		}
	}
	return text.PadLeft(corner, indent) + strings.Join(line, "") + "\n" + labels + "\n"
}
