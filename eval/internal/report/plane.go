package report

import (
	"cmp"
	"math"
	"slices"
	"strings"

	"github.com/paretosched/sched/internal/num"
	"github.com/paretosched/sched/internal/text"
	"github.com/paretosched/sched/solver"
)

// Named is one of several results of two agents that are drawn together.
type Named struct {
	Name   string
	Result *Result
}

// plane is fronts on common axes, ready to be drawn in any medium.
type plane struct {
	series []series
	axes   [2]axis
	agents [2][]Agent // by axis, those of all the fronts
}

// series is one front. Its points and its bound go from left to right, and so downwards.
type series struct {
	Named
	points, bound []mark
}

type mark struct {
	x, y   float64
	index  int // among the result's points
	proven bool
}

func newPlane(fronts ...Named) *plane {
	p := &plane{}
	lo, hi := [2]float64{math.Inf(1), math.Inf(1)}, [2]float64{math.Inf(-1), math.Inf(-1)}
	for _, front := range fronts {
		// A later model may declare the same agents the other way round.
		first, agents, across := fronts[0].Result.Agents, front.Result.Agents, 0
		if agents[0].Name == first[1].Name || agents[1].Name == first[0].Name {
			across = 1
		}
		p.agents[0], p.agents[1] = append(p.agents[0], agents[across]), append(p.agents[1], agents[1-across])
		s := newSeries(front, across)
		for _, m := range slices.Concat(s.points, s.bound) {
			lo, hi = [2]float64{min(lo[0], m.x), min(lo[1], m.y)}, [2]float64{max(hi[0], m.x), max(hi[1], m.y)}
		}
		p.series = append(p.series, s)
	}
	for i := range p.axes {
		if p.axes[i] = (axis{0, 1}); lo[i] <= hi[i] {
			p.axes[i] = newAxis(lo[i], hi[i])
		}
	}
	return p
}

// newSeries puts the values of one agent across, and the other's up.
func newSeries(front Named, across int) series {
	r, s := front.Result, series{Named: front}
	for i := range r.Points {
		s.points = append(s.points, mark{r.Value(i, across), r.Value(i, 1-across), i, r.IsProven(i)})
	}
	if across == 1 {
		slices.Reverse(s.points)
	}
	if r.Points == 0 || r.Status == solver.Optimal {
		return s
	}
	var entries []mark
	for _, values := range r.Bound {
		entries = append(entries, mark{x: values[across], y: values[1-across]})
	}
	slices.SortFunc(entries, func(a, b mark) int { return cmp.Or(cmp.Compare(a.x, b.x), cmp.Compare(a.y, b.y)) })
	for _, m := range entries {
		if len(s.bound) == 0 || m.y < s.bound[len(s.bound)-1].y {
			s.bound = append(s.bound, m)
		}
	}
	return s
}

// floor returns the least y among the marks at or left of x.
func floor(marks []mark, x float64) float64 {
	n, found := slices.BinarySearchFunc(marks, x, func(m mark, x float64) int { return cmp.Compare(m.x, x) })
	if found {
		n++
	}
	if n == 0 {
		return math.Inf(1)
	}
	return marks[n-1].y
}

// title names an axis, with each agent's name made to fit.
func (p *plane) title(i int, fit func(name string) string) string {
	var titles []string
	for _, a := range p.agents[i] {
		if title := fit(a.Name) + " (" + a.objective() + ")"; !slices.Contains(titles, title) {
			titles = append(titles, title)
		}
	}
	return strings.Join(titles, " / ")
}

// has reports whether some front has a point that is proven, or else one that is not.
func (p *plane) has(proven bool) bool {
	return slices.ContainsFunc(p.series, func(s series) bool {
		return slices.ContainsFunc(s.points, func(m mark) bool { return m.proven == proven })
	})
}

func (p *plane) bounded() bool {
	return slices.ContainsFunc(p.series, func(s series) bool { return len(s.bound) > 0 })
}

const (
	provenWords   = "proven best"
	unprovenWords = "not proven"
	shadeWords    = "better schedules may lie here"
)

// summary follows a front's name in a legend.
func (s series) summary() string {
	r := s.Result
	words := text.Count(r.Points, "point")
	if r.Status != solver.Optimal {
		words += ", " + string(r.Status)
	}
	if r.Status != solver.Optimal && r.Gap != nil {
		words += ", gap " + num.Percent(*r.Gap)
	}
	return " (" + words + ")"
}
