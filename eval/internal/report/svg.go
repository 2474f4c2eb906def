package report

import (
	"fmt"
	"html"
	"io"
	"math"
	"slices"
	"strings"

	"github.com/paretosched/sched/internal/text"
)

const (
	figureWidth = 720
	fontSize    = 12
	// dots is the most points that are drawn one by one.
	dots = 200
)

// inks are by [Job.kind]. They differ in lightness too, for print and for colour-blind readers.
var inks = [...]string{"#0b5394", "#f0a030", "#5aa58c"}

// figure is a drawing that grows downwards.
type figure struct {
	strings.Builder
	y float64
}

// textWidth errs on the wide side, since the reader's font is unknown.
func textWidth(s string) float64 {
	width := 0.0
	for _, r := range s {
		switch {
		case text.Width(string(r)) == 2 || strings.ContainsRune("mwMW@%…", r):
			width += 1.05
		case r >= 'A' && r <= 'Z' || r > 0x7f || strings.ContainsRune("<>&=+#", r):
			width += 0.84
		default:
			width += 0.65
		}
	}
	return width * fontSize
}

// fit cuts a name to a width in pixels.
func fit(name string, width float64) string {
	name = text.Safe(name)
	cut := name
	for cells := int(width) / 6; textWidth(cut) > width && cells > 0; cells-- {
		cut = text.CutName(name, cells)
	}
	return cut
}

func (f *figure) text(x, y float64, anchor, words string) {
	fmt.Fprintf(f, "<text x=\"%.1f\" y=\"%.1f\" text-anchor=\"%s\">%s</text>\n", x, y, anchor, html.EscapeString(words))
}

func (f *figure) line(x1, y1, x2, y2 float64, stroke string) {
	fmt.Fprintf(f, "<path d=\"M%.1f %.1fL%.1f %.1f\" stroke=\"%s\"/>\n", x1, y1, x2, y2, stroke)
}

func (f *figure) box(x, y, width, height float64, style string) {
	fmt.Fprintf(f, "<rect x=\"%.2f\" y=\"%.1f\" width=\"%.2f\" height=\"%.1f\" %s/>\n", x, y, width, height, style)
}

// heading starts a panel.
func (f *figure) heading(words string) {
	cells := text.Width(words)
	if width := textWidth(words); width > figureWidth-32 {
		cells = int(float64(cells) * (figureWidth - 120) / width)
	}
	for line := range strings.Lines(text.Wrap(words, "", cells)) {
		f.text(16, f.y+24, "start", strings.TrimSpace(line))
		f.y += 16
	}
	f.y += 24
}

// horizontal draws an axis and its grid under a panel, and returns the map from values to pixels.
func (f *figure) horizontal(a axis, left, top, inset float64, title string) func(float64) float64 {
	label := float64(a.widest()) * 0.65 * fontSize
	right := figureWidth - 16 - label/2
	at := func(v float64) float64 { return left + inset + a.at(v)*(right-left-2*inset) }
	for _, v := range a.ticks(min(10, int((right-left)/(label+30)))) {
		f.line(at(v), top, at(v), f.y, "#e4e4e4")
		f.line(at(v), f.y, at(v), f.y+4, "#333")
		f.text(at(v), f.y+18, "middle", brief(v))
	}
	f.line(left, f.y, right, f.y, "#333")
	f.text((left+right)/2, f.y+38, "middle", title)
	f.y += 48
	return at
}

// SVG draws the front, if there are two agents, above the Gantt chart of its first point.
func (r *Result) SVG(w io.Writer) error {
	var f figure
	if len(r.Agents) == 2 {
		r.drawFront(&f)
	}
	r.drawGantt(&f, 0)
	return f.writeTo(w, r.Headline())
}

// PointSVG draws a point's Gantt chart.
func (r *Result) PointSVG(w io.Writer, point int) error {
	var f figure
	r.drawGantt(&f, point)
	return f.writeTo(w, r.Caption(point))
}

func (f *figure) writeTo(w io.Writer, title string) error {
	_, err := fmt.Fprintf(w, `<svg xmlns="http://www.w3.org/2000/svg" width="%[1]d" height="%[2]d" viewBox="0 0 %[1]d %[2]d" role="img" font-family="Helvetica, Arial, sans-serif" font-size="%[3]d">
<title>%[4]s</title>
<rect width="%[1]d" height="%[2]d" fill="#fff"/>
%[5]s</svg>
`, figureWidth, int(f.y)+8, fontSize, html.EscapeString(title), f.String())
	return err
}

func (a Agent) title(width float64) string { return fit(a.Name, width) + " (" + a.objective() + ")" }

func (r *Result) drawFront(f *figure) {
	const height, inset = 300, 14
	f.heading(r.Headline())
	xs, ys := newAxis(extent(0, r)), newAxis(extent(1, r))
	left, top := 48+float64(ys.widest())*0.65*fontSize, f.y
	f.y += height
	x := f.horizontal(xs, left, top, inset, r.Agents[0].title(400))
	y := func(v float64) float64 { return top + inset + (1-ys.at(v))*(height-2*inset) }
	for _, v := range ys.ticks(7) {
		f.line(left, y(v), x(xs.hi)+inset, y(v), "#e4e4e4")
		f.line(left-4, y(v), left, y(v), "#333")
		f.text(left-8, y(v)+4, "end", brief(v))
	}
	f.line(left, top, left, top+height, "#333")
	fmt.Fprintf(f, "<text transform=\"translate(24 %.1f) rotate(-90)\" text-anchor=\"middle\">%s</text>\n", top+height/2, html.EscapeString(r.Agents[1].title(240)))

	// The staircase bounds what is dominated. Steps too small to see are left out.
	px, py := x(r.Value(0, 0)), y(r.Value(0, 1))
	stroke := 1
	if r.Points > dots {
		stroke = 2
	}
	fmt.Fprintf(f, `<path fill="none" stroke="%s" stroke-width="%d" d="M%.1f %.1f`, inks[0], stroke, px, py)
	for i := 1; i < r.Points; i++ {
		if nx, ny := x(r.Value(i, 0)), y(r.Value(i, 1)); math.Hypot(nx-px, ny-py) >= 0.5 || i == r.Points-1 {
			px, py = nx, ny
			fmt.Fprintf(f, "H%.1fV%.1f", px, py)
		}
	}
	f.WriteString("\"/>\n")
	for i := 0; i < r.Points && r.Points <= dots; i++ {
		fmt.Fprintf(f, "<circle cx=\"%.1f\" cy=\"%.1f\" r=\"%.1f\" fill=\"%s\"/>\n", x(r.Value(i, 0)), y(r.Value(i, 1)), max(2, 4-float64(r.Points)/40), inks[0])
	}
	fmt.Fprintf(f, "<circle cx=\"%.1f\" cy=\"%.1f\" r=\"8\" fill=\"none\" stroke=\"#000\"/>\n", x(r.Value(0, 0)), y(r.Value(0, 1)))
}

func (r *Result) drawGantt(f *figure, point int) {
	f.heading(r.Caption(point))
	slots := r.Schedule(point)
	if len(slots) == 0 {
		return
	}
	byJob := len(slots) <= rowJobs
	var labels []string
	pitch := 36.0
	if byJob {
		pitch = min(22, 15+100/float64(len(slots)))
		for _, s := range slots {
			labels = append(labels, fit(s.Name, 180))
		}
	} else {
		for _, a := range r.Agents {
			labels = append(labels, fit(a.Name, 180))
		}
	}
	left, top := 0.0, f.y
	for _, label := range labels {
		left = max(left, 24+textWidth(label))
	}
	for i, label := range labels {
		f.text(left-8, top+(float64(i)+0.5)*pitch+4, "end", label)
	}
	f.y += float64(len(labels))*pitch + 6
	x := f.horizontal(axis{0, slots[len(slots)-1].End}, left, top, 0, "time")
	bar := func(from, to float64, row int, style string) {
		f.box(x(from), top+float64(row)*pitch+2, max(x(to)-x(from), 0.05), pitch-4, style)
	}
	for k, s := range slots {
		if byJob {
			bar(s.Start, s.End, k, `fill="`+inks[s.kind()]+`"`)
		}
	}
	for i := 0; i < len(r.Agents) && !byJob; i++ {
		for k := 0; k < len(slots); k++ { // jobs that follow each other make one bar
			first := slots[k]
			for first.In[i] && k+1 < len(slots) && slots[k+1].In == first.In && slots[k+1].Start == slots[k].End {
				k++
			}
			if first.In[i] {
				bar(first.Start, slots[k].End, i, `fill="`+inks[first.kind()]+`"`)
			}
		}
	}
	var setters []string
	for k, s := range slots {
		for i := range r.Agents {
			if s.SetsMax[i] {
				row := i
				if byJob {
					row = k
				}
				bar(s.Start, s.End, row, outline)
				setters = append(setters, fit(s.Name, 180))
			}
		}
	}
	r.drawKey(f, slots, slices.Compact(setters))
}

const outline = `fill="none" stroke="#000" stroke-width="1.5"`

func (r *Result) drawKey(f *figure, slots []Slot, setters []string) {
	x := 16.0
	entry := func(style, words string) {
		if x+18+textWidth(words) > figureWidth-16 {
			x, f.y = 16, f.y+18
		}
		f.box(x, f.y+2, 12, 12, style)
		f.text(x+18, f.y+12, "start", words)
		x += 36 + textWidth(words)
	}
	for kind := range inks {
		if i := slices.IndexFunc(slots, func(s Slot) bool { return s.kind() == kind }); i >= 0 && kind < 2 {
			entry(`fill="`+inks[kind]+`"`, fit(r.Agents[kind].Name, 240))
		} else if i >= 0 {
			entry(`fill="`+inks[kind]+`"`, "both")
		}
	}
	if len(setters) > 0 {
		entry(outline, "sets the max: "+strings.Join(setters, ", "))
	}
	f.y += 20
}
