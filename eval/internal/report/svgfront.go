package report

import (
	"fmt"
	"html"
	"io"
	"math"
	"strconv"
	"strings"

	"github.com/paretosched/sched/internal/num"
	"github.com/paretosched/sched/internal/text"
	"github.com/paretosched/sched/solver"
)

// dots is the most points that are drawn one by one.
const dots = 200

var (
	frontInks = [...]string{inks[0], "#d9730d", "#2b8a6a", "#a347a0", "#c62828", "#52606d", "#8a6d1b"}
	// frontShapes are outlines around the origin: a circle, a triangle, a square, a diamond and a triangle on its tip.
	frontShapes = [...]string{"M-1 0a1 1 0 1 0 2 0a1 1 0 1 0-2 0z", "M0-1.3L1.2.85H-1.2z", "M-.9-.9H.9V.9H-.9z", "M0-1.3L1.3 0 0 1.3-1.3 0z", "M0 1.3L1.2-.85H-1.2z"}
)

// FrontsSVG draws fronts of two agents over each other, with a legend.
func FrontsSVG(w io.Writer, fronts []Named) error {
	f := &figure{width: figureWidth}
	f.heading(frontsTitle(fronts))
	newPlane(fronts...).draw(f, -1)
	return f.writeTo(w, frontsTitle(fronts))
}

func frontsTitle(fronts []Named) string {
	var names []string
	for _, front := range fronts {
		names = append(names, text.CutName(text.Safe(front.Name), 30))
	}
	return "Trade-offs of " + text.List(names, "and")
}

// projection places a plane in a figure.
type projection struct {
	axes                     [2]axis
	left, right, top, bottom float64
}

// inset keeps points off the frame.
const inset = 14

func (v projection) x(value float64) float64 {
	return v.left + inset + v.axes[0].at(value)*(v.right-v.left-2*inset)
}

func (v projection) y(value float64) float64 {
	return v.bottom - inset - v.axes[1].at(value)*(v.bottom-v.top-2*inset)
}

// staircase bounds what the marks dominate. Steps too small to see are left out.
func (v projection) staircase(marks []mark) string {
	var b strings.Builder
	px, py := v.x(marks[0].x), v.y(marks[0].y)
	fmt.Fprintf(&b, "M%.1f %.1f", px, py)
	for i, m := range marks[1:] {
		if x, y := v.x(m.x), v.y(m.y); math.Hypot(x-px, y-py) >= 0.5 || i == len(marks)-2 {
			px, py = x, y
			fmt.Fprintf(&b, "H%.1fV%.1f", x, y)
		}
	}
	return b.String()
}

// dominated is the outline of all that the marks dominate, up to the frame.
func (v projection) dominated(marks []mark) string {
	return fmt.Sprintf("%sH%.1fV%.1fH%.1fz", v.staircase(marks), v.right, v.top, v.x(marks[0].x))
}

// draw draws the fronts and their legend. It rings that point of the first, unless it is -1.
func (p *plane) draw(f *figure, ringed int) {
	v := p.drawAxes(f)
	for i, s := range p.series {
		if len(s.bound) > 0 {
			f.path(class("shade")+" "+filled(frontInks[i%len(frontInks)]), v.dominated(s.bound)+v.dominated(s.points))
		}
	}
	var key []entry
	for i, s := range p.series {
		// Earlier fronts are drawn larger, so that one does not vanish under an equal one.
		s.draw(f, v, i, 1+0.6*float64(len(p.series)-1-i)/float64(max(len(p.series)-1, 1)))
		if s.Name != "" {
			key = append(key, markerEntry(fit(s.Name, f.width/3)+s.summary(), i, s.Result.Points == 0 || s.Result.provenCount() > 0))
		}
	}
	if points := p.series[0].points; ringed >= 0 {
		f.path(class("outline"), ring(v.x(points[ringed].x), v.y(points[ringed].y), 8))
		for i := 0; i < len(points) && len(points) <= numbered; i++ {
			if x, y := v.x(points[i].x), v.y(points[i].y); i == 0 || math.Hypot(x-v.x(points[i-1].x), y-v.y(points[i-1].y)) > 14 {
				f.text(x+8, y-8, "start", "quiet", strconv.Itoa(i+1))
			}
		}
	}
	f.legend(key)
	f.legend(p.trustEntries())
}

func ring(x, y, radius float64) string {
	return fmt.Sprintf("M%.1f %.1fa%[3]g %[3]g 0 1 0 %[4]g 0a%[3]g %[3]g 0 1 0-%[4]g 0z", x-radius, y, radius, 2*radius)
}

func (p *plane) drawAxes(f *figure) projection {
	xs, ys := p.axes[0], p.axes[1]
	label := float64(xs.widest()) * 0.64 * fontSize
	v := projection{p.axes, pad + 30 + float64(ys.widest())*0.64*fontSize, f.width - pad - max(label/2-inset, 8), f.y, f.y + min(340, f.width*0.8)}
	grid := ""
	for _, x := range xs.ticks(min(10, int((v.right-v.left)/(label+24)))) {
		grid += segment(v.x(x), v.top, v.x(x), v.bottom+4)
		f.text(v.x(x), v.bottom+18, "middle", "quiet", brief(x))
	}
	for _, y := range ys.ticks(8) {
		grid += segment(v.left-4, v.y(y), v.right, v.y(y))
		f.text(v.left-8, v.y(y)+4, "end", "quiet", brief(y))
	}
	f.path(class("grid"), grid)
	f.path(class("frame"), fmt.Sprintf("M%.1f %.1fV%.1fH%.1f", v.left, v.top, v.bottom, v.right))
	title := func(i int, room float64) string {
		return fit(p.title(i, func(name string) string { return fit(name, room-60) }), room)
	}
	f.text((v.left+v.right)/2, v.bottom+38, "middle", "", title(0, v.right-v.left))
	fmt.Fprintf(f, "<text transform=\"translate(%d %.1f) rotate(-90)\" text-anchor=\"middle\">%s</text>\n", pad+10, (v.top+v.bottom)/2, html.EscapeString(title(1, v.bottom-v.top)))
	f.y = v.bottom + 50
	return v
}

// draw draws the front-th front, with its line and markers enlarged by a factor.
func (s series) draw(f *figure, v projection, front int, factor float64) {
	if len(s.points) == 0 {
		return
	}
	many, stroke := len(s.points) > dots, factor
	if many && s.Result.Status == solver.Optimal {
		stroke += 0.7
	}
	f.path(fmt.Sprintf(`fill="none" stroke="%s" stroke-width="%.1f"`, frontInks[front%len(frontInks)], stroke), v.staircase(s.points))
	// Of many points, only enough are marked to tell fronts apart and to show what is proven.
	apart := 0.0
	switch {
	case many && s.Result.Status != solver.Optimal:
		apart = 8
	case many && s.Name != "":
		apart = 40
	case many:
		return
	}
	last := map[bool]mark{}
	for _, m := range s.points {
		if before, ok := last[m.proven]; !ok || math.Hypot(v.x(m.x)-v.x(before.x), v.y(m.y)-v.y(before.y)) >= apart {
			last[m.proven] = m
			tip := strings.TrimSpace(text.Safe(s.Name) + " point " + strconv.Itoa(m.index+1) + ": " + s.Result.Values(m.index))
			f.marker(v.x(m.x), v.y(m.y), factor*max(2.5, 4-float64(len(s.points))/50), front, m.proven, tip)
		}
	}
}

// marker draws a point, hollow unless it is proven.
func (f *figure) marker(x, y, radius float64, front int, proven bool, tip string) {
	ink, fill := frontInks[front%len(frontInks)], "#fff"
	if proven {
		fill = ink
	}
	fmt.Fprintf(f, `<path transform="translate(%.1f %.1f) scale(%s)" d="%s" fill="%s" stroke="%s" stroke-width="%.2f"><title>%s</title></path>`+"\n",
		x, y, num.Format(num.Tidy(radius, 0.05)), frontShapes[front%len(frontShapes)], fill, ink, 1.2/radius, html.EscapeString(tip))
}

func markerEntry(words string, front int, proven bool) entry {
	return entry{words, func(f *figure) { f.marker(0, 0, 4.5, front, proven, words) }}
}

func (p *plane) trustEntries() []entry {
	var key []entry
	ink := frontInks[0]
	if len(p.series) > 1 {
		ink = "#52606d"
	}
	if p.has(false) && p.has(true) {
		key = append(key, sample(provenWords, filled(ink), ring(0, 0, 4.5)))
	}
	if p.has(false) {
		key = append(key, sample(unprovenWords, `fill="#fff" stroke="`+ink+`"`, ring(0, 0, 4)))
	}
	if p.bounded() {
		key = append(key, swatch(shadeWords, class("shade")+" "+filled(ink)))
	}
	return key
}
