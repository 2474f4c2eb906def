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
	shade    = "░"
	overlap  = "*"
)

// symbol is how a front's points look on a terminal.
type symbol struct{ proven, unproven, hue string }

// symbolOf tells fronts apart without colour too: by shape, and after those by letter.
func symbolOf(front int) symbol {
	shapes := []symbol{{"●", "○", "34"}, {"▲", "△", "33"}, {"■", "□", "32"}, {"◆", "◇", "35"}, {"▼", "▽", "36"}, {"★", "☆", "31"}}
	if front < len(shapes) {
		return shapes[front]
	}
	letter := string(rune('A' + (front-len(shapes))%26))
	return symbol{letter, strings.ToLower(letter), shapes[front%len(shapes)].hue}
}

func (y symbol) on(s Screen, proven bool) string {
	if proven {
		return s.paint(y.hue, y.proven)
	}
	return s.paint(y.hue, y.unproven)
}

// Plot draws the front of two agents, over an earlier one unless that is nil.
func (r *Result) Plot(w io.Writer, s Screen, old *Result) error {
	fronts := []Named{{Result: r}}
	if old != nil {
		unbounded := *old
		unbounded.Bound, unbounded.Agents = nil, r.Agents
		fronts = append(fronts, Named{Result: &unbounded})
	}
	c, now := newCanvas(s, newPlane(fronts...)), symbolOf(0)
	var key []string
	if old != nil {
		for _, m := range c.plane.series[1].points {
			*c.cell(m) = s.paint(faint, "·")
		}
		key, c.plane.series = []string{now.on(s, r.provenCount() > 0) + " now", s.paint(faint, "·") + " before"}, c.plane.series[:1]
	}
	points := c.plane.series[0].points
	c.scatter(points, now)
	for i := 0; i < len(points) && len(points) <= numbered; i++ {
		c.number(points[i])
	}
	_, err := io.WriteString(w, s.Wrap(r.Headline())+c.String()+s.key(append(key, c.trustKey()...)))
	return err
}

// PlotFronts draws fronts of two agents over each other, with a legend.
func PlotFronts(w io.Writer, s Screen, fronts []Named) error {
	c := newCanvas(s, newPlane(fronts...))
	owners, shared, legend := map[*string]int{}, map[*string]bool{}, ""
	for i, front := range c.plane.series {
		c.scatter(front.points, symbolOf(i))
		for _, m := range front.points {
			if owner, taken := owners[c.cell(m)]; taken && owner != i {
				shared[c.cell(m)] = true
			}
			owners[c.cell(m)] = i
		}
		words := text.CutName(text.Safe(front.Name), s.Width/2) + front.summary()
		legend += "  " + symbolOf(i).on(s, front.Result.Points == 0 || front.Result.provenCount() > 0) + " " + text.Cut(words, s.Width-4) + "\n"
	}
	var key []string
	for cell := range shared {
		*cell, key = overlap, []string{overlap + " points of several fronts"}
	}
	_, err := io.WriteString(w, c.String()+legend+s.key(append(key, c.trustKey()...)))
	return err
}

// canvas is a plane as terminal cells.
type canvas struct {
	screen          Screen
	plane           *plane
	cells           [][]string
	labels          []string // by row
	margin, columns int
}

// newCanvas returns one that is empty but for the shade.
func newCanvas(s Screen, p *plane) *canvas {
	rows, y := plotRows, p.axes[1]
	if span := y.hi - y.lo; span < plotRows && span == math.Floor(span) { // whole values then fall on rows
		rows = int(math.Floor((plotRows-1)/span)*span) + 1
	}
	c := &canvas{screen: s, plane: p, cells: make([][]string, rows), labels: make([]string, rows)}
	for _, v := range y.ticks(rows / 2) {
		c.labels[c.row(v)], c.margin = brief(v), max(c.margin, len(brief(v)))
	}
	c.columns = max(min(s.Width, 100)-c.margin-7, 8)
	for i := range c.cells {
		c.cells[i] = slices.Repeat([]string{" "}, c.columns+3)
	}
	for _, front := range p.series {
		c.shade(front)
	}
	return c
}

func (c *canvas) row(y float64) int {
	return int(math.Round((1 - c.plane.axes[1].at(y)) * float64(len(c.cells)-1)))
}

func (c *canvas) column(x float64) int {
	return int(math.Round(c.plane.axes[0].at(x) * float64(c.columns-1)))
}

func (c *canvas) cell(m mark) *string { return &c.cells[c.row(m.y)][c.column(m.x)] }

// shade fills what the bound reaches and the points do not. Both are level from one mark to the next.
func (c *canvas) shade(s series) {
	edges := []float64{c.plane.axes[0].hi}
	for _, m := range slices.Concat(s.bound, s.points) {
		edges = append(edges, m.x)
	}
	slices.Sort(edges)
	for i, x := range edges {
		low, high := floor(s.bound, x), floor(s.points, x)
		if low >= high {
			continue
		}
		for row := c.row(min(high, c.plane.axes[1].hi)); row <= c.row(low); row++ {
			for column := c.column(x); column <= c.column(edges[min(i+1, len(edges)-1)]); column++ {
				c.cells[row][column] = c.screen.paint(faint, shade)
			}
		}
	}
}

// scatter draws points. A cell counts as proven only if all its points are.
func (c *canvas) scatter(points []mark, y symbol) {
	for _, proven := range []bool{true, false} {
		glyph := y.on(c.screen, proven)
		for _, m := range points {
			if m.proven == proven {
				*c.cell(m) = glyph
			}
		}
	}
}

// number writes a point's number after it, if there is room.
func (c *canvas) number(m mark) {
	digits := strings.Split(strconv.Itoa(m.index+1), "")
	room := c.cells[c.row(m.y)][c.column(m.x)+1:][:len(digits)+1]
	if !slices.ContainsFunc(room, func(cell string) bool { return cell != " " && cell != c.screen.paint(faint, shade) }) {
		copy(room, digits)
	}
}

func (c *canvas) trustKey() []string {
	var key []string
	if c.plane.has(false) && c.plane.has(true) {
		key = append(key, "● "+provenWords)
	}
	if c.plane.has(false) {
		key = append(key, "○ "+unprovenWords)
	}
	if c.plane.bounded() {
		key = append(key, c.screen.paint(faint, shade)+" "+shadeWords)
	}
	return key
}

func (c *canvas) String() string {
	title := func(i int) string {
		return text.Cut(c.plane.title(i, func(name string) string { return text.CutName(Name(name), max(c.columns-8, 4)) }), c.columns+c.margin+2)
	}
	out := "  " + title(1) + "\n"
	for i, line := range c.cells {
		edge := " │"
		if c.labels[i] != "" {
			edge = " ┤"
		}
		out += "  " + text.PadLeft(c.labels[i], c.margin) + edge + strings.TrimRight(strings.Join(line, ""), " ") + "\n"
	}
	return out + ruler(c.plane.axes[0], c.columns, c.margin+4, "└") + text.PadLeft(title(0), c.margin+4+c.columns) + "\n"
}

// key lays out the entries of a legend, in as few lines as fit. Each is one painted cell, a space and words.
func (s Screen) key(entries []string) string {
	out, used := "", 0
	for _, entry := range entries {
		_, words, _ := strings.Cut(entry, " ")
		width := text.Width(words) + 4
		if used > 0 && used+width > s.Width {
			out, used = out+"\n", 0
		}
		out, used = out+"  "+entry, used+width
	}
	if out == "" {
		return ""
	}
	return out + "\n"
}
