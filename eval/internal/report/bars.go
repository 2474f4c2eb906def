package report

import (
	"fmt"
	"math"
	"slices"
	"strings"

	"github.com/paretosched/sched/internal/text"
)

// fills tell the agents apart without colour. They are by [Job.kind].
var fills = [...]string{"█", "▒", "▓"}

// sign is a mark in a terminal's Gantt chart, other than a job's bar.
type sign struct{ glyph, style, words string }

var (
	signSetup    = sign{"░", "", "setup"}
	signClosed   = sign{"·", faint, "closed"}
	signPaused   = sign{"═", faint, "paused"}
	signRelease  = sign{"[", "", "release"}
	signDeadline = sign{"]", "", "deadline"}
	signDue      = sign{"◇", "", "due"}
	signLate     = sign{"─", "31", "late"}
)

// barChart is a Gantt chart on a terminal.
type barChart struct {
	strings.Builder
	r      *Result
	screen Screen
	margin int // the width of the names
	used   map[sign]bool
}

func (r *Result) bars(s Screen, slots []Slot) string {
	c := &barChart{r: r, screen: s, used: map[sign]bool{}}
	if s.shortens(slots) || len(slots) > rowJobs {
		c.lanes(r.newPanel(slots, 0, len(slots)))
		return c.String() + s.Wrap("  darker means more of the machine's time")
	}
	for _, slot := range slots {
		c.margin = max(c.margin, text.Width(c.label(slot.Name)))
	}
	panels := []panel{r.newPanel(slots, 0, len(slots))}
	if len(slots) > longSchedule {
		panels = r.panels(slots)
	}
	for _, p := range panels {
		c.rows(p)
	}
	var key []string
	for kind, name := range r.kinds(slots, c.label) {
		if len(r.Agents) == 2 {
			key = append(key, s.paint(hues[kind], fills[kind])+" "+name)
		}
	}
	for _, g := range []sign{signSetup, signClosed, signPaused, signRelease, signDeadline, signDue, signLate} {
		if c.used[g] {
			if g == signClosed && slices.ContainsFunc(panels, func(p panel) bool { return p.time.shrink > 0 }) {
				g.words += " (drawn short)"
			}
			key = append(key, s.paint(g.style, g.glyph)+" "+g.words)
		}
	}
	return c.String() + s.key(key)
}

func (c *barChart) label(name string) string {
	return text.CutName(Name(name), max(c.screen.Width/4, 4))
}

// track is the cells of a panel's rows.
type track struct {
	panel
	cells int
	open  []float64 // by cell, the share of it that is not closed
}

func (c *barChart) newTrack(p panel) track {
	t := track{panel: p, cells: max(min(c.screen.Width, 120)-c.margin-7, 7)}
	span := p.time.hi - p.time.lo
	if per := math.Floor(float64(t.cells) / span); per >= 1 && p.time.shrink == 0 && span == math.Floor(span) { // equal jobs then get equal bars
		t.cells = int(per * span)
	}
	t.open = make([]float64, t.cells)
	for _, closed := range p.time.closed {
		t.cover(t.open, closed[0], closed[1])
	}
	for i, closed := range t.open {
		t.open[i] = 1 - closed
	}
	return t
}

// cover adds to each cell the share of it that lies between two times.
func (t track) cover(shares []float64, from, to float64) {
	from, to = t.time.at(from)*float64(t.cells), t.time.at(to)*float64(t.cells)
	for i := int(from); i < t.cells && float64(i) < to; i++ {
		shares[i] += min(to, float64(i+1)) - max(from, float64(i))
	}
}

// edge returns the cell that begins nearest to a time.
func (t track) edge(time float64) int {
	return int(math.Round(t.time.at(time) * float64(t.cells)))
}

// span returns the cells between two times, at least one.
func (t track) span(start, end float64) (from, to int) {
	from = min(t.edge(start), t.cells-1)
	return from, max(t.edge(end), from+1)
}

func (t track) isClosed(cell int) bool { return cell < t.cells && t.open[cell] < 0.4 }

func (c *barChart) rows(p panel) {
	t := c.newTrack(p)
	for _, slot := range p.slots {
		line := ""
		for row := c.row(t, slot); len(row) > 0; { // one change of colour for each run
			n := 1
			for n < len(row) && row[n] == row[0] {
				n++
			}
			c.used[row[0]] = true
			line, row = line+c.screen.paint(row[0].style, strings.Repeat(row[0].glyph, n)), row[n:]
		}
		c.WriteString("  " + text.PadRight(c.label(slot.Name), c.margin) + " " + strings.TrimRight(line, " ") + "\n")
	}
	c.ruler(t)
}

// row returns a job's cells. The later a thing is drawn, the more it matters.
func (c *barChart) row(t track, slot Slot) []sign {
	row := slices.Repeat([]sign{{glyph: " "}}, t.cells+3)
	for i := range row {
		if t.isClosed(i) {
			row[i] = signClosed
		}
	}
	from, to := t.span(slot.Start, slot.End)
	due := c.r.due(slot.Index)
	_, late := c.r.lateness(slot)
	if late {
		for i := t.edge(due); i < from; i++ {
			row[i] = signLate
		}
	}
	if slot.Setup > 0 {
		first, last := t.span(slot.SetupStart, slot.SetupEnd)
		for i := max(min(first, from-1), 0); i < last; i++ {
			if !t.isClosed(i) || last-first == 1 {
				row[i] = signSetup
			}
		}
	}
	work := sign{glyph: fills[slot.kind()], style: hues[slot.kind()]}
	for i := from; i < to; i++ {
		if row[i] = work; t.isClosed(i) && i > from && i < to-1 {
			row[i] = signPaused
		}
	}
	if release := c.r.Time(slot.Release); release > 0 && t.time.shows(release) && from > 0 {
		row[max(min(t.edge(release), from)-1, 0)] = signRelease
	}
	switch at := t.edge(due); {
	case !t.time.shows(due):
	case !late:
		row[max(at, to)] = signDue
	case at > from && to-from > 2: // a bar keeps its two ends
		row[min(at, to-2)] = signDue
	case from > 0 && at <= from+1:
		row[min(at, from-1)] = signDue
	}
	if t.time.shows(slot.Deadline) {
		row[max(t.edge(slot.Deadline), to)] = signDeadline
	}
	if slot.setsAMax() {
		at := to + 1
		for row[at] == signDue || row[at] == signDeadline {
			at++
		}
		row[at] = sign{glyph: "←"}
	}
	return row
}

func (c *barChart) ruler(t track) {
	c.WriteString(tickRuler(t.time.at, c.r.timeTicks(t.time, t.cells+1), t.cells+1, c.margin+3, ""))
}

// lanes gives each agent a row, shaded by how much of each cell it has.
func (c *barChart) lanes(p panel) {
	for _, a := range c.r.Agents {
		c.margin = max(c.margin, text.Width(c.label(a.Name)))
	}
	t := c.newTrack(p)
	for i, a := range c.r.Agents {
		shares, lane := make([]float64, t.cells), ""
		for k, slot := range p.slots {
			if slot.In[i] && (k == 0 || !p.slots[k-1].In[i] || p.slots[k-1].Batch != slot.Batch) {
				t.cover(shares, slot.Start, slot.End)
			}
		}
		for cell, x := range shares {
			lane += []string{" ", "░", "▒", "▓", "█"}[min(int(math.Ceil(min(x, t.open[cell])*3.2-1e-9)), 4)]
		}
		fmt.Fprintf(c, "  %s %s\n", text.PadRight(c.label(a.Name), c.margin), c.screen.paint(hues[i], strings.TrimRight(lane, " ")))
		c.pointAtMax(t, i)
	}
	c.ruler(t)
}

// pointAtMax puts an arrow under each job that sets an agent's max, and names them beside or under the arrows.
func (c *barChart) pointAtMax(t track, agent int) {
	arrows, count := slices.Repeat([]string{" "}, t.cells), 0
	for _, slot := range t.slots {
		if slot.SetsMax[agent] {
			arrows[min(int(t.time.at((slot.Start+slot.End)/2)*float64(t.cells)), t.cells-1)] = "↑"
			count++
		}
	}
	if count == 0 {
		return
	}
	words := text.Count(count, "job") + " tie for the max"
	if count == 1 {
		words = maxSetters(t.slots, agent, 1, func(name string) string { return text.CutName(Name(name), max(t.cells/2-16, 4)) }) + " sets the max"
	}
	indent, line := strings.Repeat(" ", c.margin+3), strings.TrimRight(strings.Join(arrows, ""), " ")
	switch before := slices.Index(arrows, "↑"); {
	case text.Width(line+" "+words) <= t.cells:
		line += " " + words
	case text.Width(words) < before:
		line = text.PadLeft(words+" ", before) + line[before:]
	default:
		line += "\n" + indent + text.Cut(words, t.cells+3)
	}
	c.WriteString(indent + line + "\n")
}

// ruler draws an axis of numbers, of so many cells after an indent.
func ruler(a axis, cells, indent int, corner string) string {
	return tickRuler(a.at, a.numberTicks(cells/(a.widest()+5)), cells, indent, corner)
}

// tickRuler draws an axis, with a label under each tick that has room, and its context under that.
func tickRuler(place func(float64) float64, ticks []tick, cells, indent int, corner string) string {
	line, labels, contexts := slices.Repeat([]string{"─"}, cells), "", ""
	put := func(row *string, at int, words string, begins bool) bool {
		if !begins {
			at -= len(words) / 2
		}
		from := max(0, min(indent+at, indent+cells-len(words)))
		fits := words != "" && (*row == "" || from > len(*row))
		if fits {
			*row = text.PadRight(*row, from) + words
		}
		return fits
	}
	context := "" // the last one written
	for _, t := range ticks {
		if at := int(math.Round(min(max(place(t.at), 0), 1) * float64(cells-1))); put(&labels, at, t.label, t.begins) {
			if line[at] = "┬"; t.context != context && put(&contexts, at, t.context, t.begins) {
				context = t.context
			}
		}
	}
	if contexts != "" {
		labels += "\n" + contexts
	}
	return text.PadLeft(corner, indent) + strings.Join(line, "") + "\n" + labels + "\n"
}
