package report

import (
	"fmt"
	"io"
	"math"
	"slices"
	"strings"
	"testing"

	"github.com/paretosched/sched/internal/num"
	"github.com/paretosched/sched/internal/text"
)

func TestPlotShadesBetweenThePointsAndTheBound(t *testing.T) {
	r := halfProven(front())
	got := written(t, "bound.txt", func(w io.Writer) error { return r.Plot(w, Screen{Width: 50}, nil) })
	const want = `approximate: 3 points, 1 proven, gap 20% (exact)
  B (max)
  10 ┤●1              ░░░░░░░░░
     │                ░░░░░░░░░
   8 ┤                ░░░░░░░░░
     │                ░░░░░░░░░
   6 ┤                ░░░░░░░░○2░░░░░░░░░░░░░░░
     │                ░░░░░░░░░░░░░░░░░░░░░░░░░
   4 ┤                ░░░░░░░░░░░░░░░░░░░░░░░░░
     │                                    ░░░░░
   2 ┤                                    ░░░░░
     │                                    ░░░░░
   0 ┤                                    ░░░░○3
     └┬───────┬───────┬───────┬───────┬───────┬
      0       2       4       6       8      10
                                        A (sum)
  ● proven best  ○ not proven
  ░ better schedules may lie here
`
	if got != want {
		t.Errorf("got:\n%s\nwant:\n%s", got, want)
	}

	r = halfProven(small(t))
	svg := written(t, "bound.svg", r.SVG)
	written(t, "bound.html", func(w io.Writer) error { return r.HTML(t.Context(), w, 1) })
	wantAll(t, strings.Join(svgWords(t, svg), "\n"), provenWords, unprovenWords, shadeWords)
	for part, count := range map[string]int{`<path class="shade"`: 2, `fill="#fff" stroke="#1763a6" stroke-width`: 2} { // the key has a shade too
		if strings.Count(svg, part) != count {
			t.Errorf("%s stands %d times, want %d", part, strings.Count(svg, part), count)
		}
	}
	if optimal := written(t, "small.svg", small(t).SVG); strings.Contains(optimal, `class="shade"`) || strings.Contains(optimal, unprovenWords) {
		t.Error("an optimal front is drawn with doubts")
	}
}

func TestBoundInTextAndJSON(t *testing.T) {
	r := halfProven(oven(t))
	wantAll(t, written(t, "bound-table.txt", func(w io.Writer) error { return r.Text(w, Screen{Width: 80}, false) }),
		"approximate: 3 points, 1 proven, gap 20% (exact)\n", "  *1 ", "   2 ", "* is proven best")
	wantAll(t, written(t, "bound.json", func(w io.Writer) error { return r.JSON(t.Context(), w, false) }),
		`"bound":[[4,4],`, `"gap":0.2,"points":[{"values":[0,10],"proven":true},{"values":[6,6]},`)
	for share, want := range map[float64]string{0.0002: "0.02%", 0.000201: "0.021%", 0.07: "7%", 0.1234: "13%", 1.5: "150%"} {
		if got := num.Percent(share); got != want {
			t.Errorf("%g is %s, want %s", share, got, want)
		}
	}
}

func TestOverlays(t *testing.T) {
	swapped := front([]float64{1, 12}, []float64{8, 2})
	slices.Reverse(swapped.Agents)
	fronts := []Named{{"plain", front([]float64{0, 10}, []float64{3, 3})}, {"<b>harsh</b>", halfProven(front())}, {"swapped", swapped}, {"none", front()}}
	if got := newPlane(fronts...).series[2].points; got[0] != (mark{2, 8, 1, true}) || got[1] != (mark{12, 1, 0, true}) {
		t.Errorf("a front with the agents the other way round lies at %v", got)
	}
	legend := []string{"plain (2 points)", "<b>harsh</b> (3 points, approximate, gap 20%)", "swapped (2 points)", "none (0 points)"}
	plot := written(t, "overlay.txt", func(w io.Writer) error { return PlotFronts(w, Screen{Width: 60}, fronts) })
	wantAll(t, plot, "● "+legend[0], "▲ "+legend[1], "■ "+legend[2], "10 ┤*", "* points of several fronts")
	wantAll(t, strings.Join(svgWords(t, written(t, "overlay.svg", func(w io.Writer) error { return FrontsSVG(w, fronts) })), "\n"), legend...)
	page := written(t, "overlay.html", func(w io.Writer) error { return FrontsHTML(w, fronts) })
	if wantAll(t, page, "&lt;b&gt;harsh&lt;/b&gt; (3 points", "<td>2 to 12</td><td>1 to 8</td>"); strings.Contains(page, "<b>") {
		t.Error("a name became markup")
	}
}

func TestOverlaysOfManyLongFrontsFit(t *testing.T) {
	var fronts []Named
	for k := range 9 {
		var points [][]float64
		for i := range 1000 {
			points = append(points, []float64{float64(i) * 977, math.Round(float64(k+4) * 1e7 / float64(i+100))})
		}
		fronts = append(fronts, Named{fmt.Sprint(strings.Repeat("長", 5*k), k), front(points...)})
	}
	svgWords(t, written(t, "many.svg", func(w io.Writer) error { return FrontsSVG(w, fronts) }))
	for line := range strings.Lines(written(t, "many.txt", func(w io.Writer) error { return PlotFronts(w, Screen{Width: 44}, fronts) })) {
		if text.Width(line) > 44 {
			t.Errorf("%q is too wide", line)
		}
	}
}
