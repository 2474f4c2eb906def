package report

import (
	"context"
	"embed"
	"encoding/json"
	"fmt"
	"html/template"
	"io"
	"math"
	"strings"

	"github.com/paretosched/sched/internal/num"
	"github.com/paretosched/sched/internal/text"
	"github.com/paretosched/sched/solver"
)

//go:embed page
var pageFiles embed.FS

// asset returns files of page/, joined.
func asset(names ...string) string {
	var b strings.Builder
	for _, name := range names {
		data, _ := pageFiles.ReadFile("page/" + name) // they are compiled in
		b.Write(data)
	}
	return b.String()
}

// pageData is what the page's scripts draw, but for the schedules, which are streamed.
type pageData struct {
	Title    string      `json:"title"`
	Trust    string      `json:"trust"`
	Footer   string      `json:"footer"`
	Agents   []pageAgent `json:"agents"`
	Jobs     []pageJob   `json:"jobs"`
	Scale    int64       `json:"scale"`
	Clock    *pageClock  `json:"clock"`
	Batched  bool        `json:"batched"`
	Setups   bool        `json:"setups"`
	Inks     [3]string   `json:"inks"`
	Chosen   int         `json:"chosen"`
	Values   []float64   `json:"values"`   // point after point
	Unproven []int       `json:"unproven"` // points
	Bound    []float64   `json:"bound"`    // from left to right, entry after entry
	Optimal  bool        `json:"optimal"`

	ClosedShare float64 `json:"closedShare"`
	PanelJobs   int     `json:"panelJobs"`
	RowJobs     int     `json:"rowJobs"`
}

type pageAgent struct {
	Name     string `json:"name"`
	Max      bool   `json:"max"`
	Meaning  string `json:"meaning"`
	Formula  string `json:"formula"`
	OwnCosts int    `json:"ownCosts"`
}

type pageJob struct {
	Name     string   `json:"name"`
	Kind     int      `json:"kind"`
	Release  float64  `json:"release,omitempty"`
	Deadline *float64 `json:"deadline,omitempty"`
	Due      *float64 `json:"due,omitempty"`
}

type pageClock struct {
	Origin int64      `json:"origin"` // in seconds from 1970
	Unit   int64      `json:"unit"`   // in seconds
	Steps  []dateStep `json:"steps"`
}

func known(x float64) *float64 {
	if !num.IsFinite(x) {
		return nil
	}
	return &x
}

func (r *Result) pageData(chosen int) pageData {
	data := pageData{
		Title: r.title(), Trust: r.trust(), Footer: r.Headline() + " · " + text.Safe(r.Problem), Scale: r.Scale, Batched: r.Batched, Setups: r.Setups,
		Inks: inks, Chosen: chosen, Optimal: r.Status == solver.Optimal,
		ClosedShare: closedShare, PanelJobs: panelJobs, RowJobs: rowJobs, Jobs: []pageJob{}, Unproven: []int{}, Bound: []float64{},
	}
	if r.Clock != nil {
		data.Clock = &pageClock{r.Clock.Origin.Unix(), int64(r.Clock.Unit), dateSteps()}
	}
	for i, a := range r.Agents {
		data.Agents = append(data.Agents, pageAgent{text.Safe(a.Name), a.Max, r.meaning(i), text.Safe(a.Formula), a.OwnCosts})
	}
	for j, job := range r.Jobs {
		data.Jobs = append(data.Jobs, pageJob{text.Safe(job.Name), job.kind(), r.Time(job.Release), known(job.Deadline), known(r.due(j))})
	}
	for i := range r.Points {
		for a := range r.Agents {
			data.Values = append(data.Values, r.Value(i, a))
		}
		if !r.IsProven(i) {
			data.Unproven = append(data.Unproven, i)
		}
	}
	if len(r.Agents) == 2 {
		for _, m := range newSeries(Named{Result: r}, 0).bound {
			data.Bound = append(data.Bound, m.x, m.y)
		}
	}
	return data
}

// HTML writes one page that needs no network, with a point chosen to begin with.
func (r *Result) HTML(ctx context.Context, w io.Writer, chosen int) error {
	encoded, err := json.Marshal(r.pageData(chosen)) // this escapes <, so no name can end the script
	if err != nil {
		return err
	}
	page := strings.NewReplacer(
		"/*STYLE*/", asset("page.css", "chart.css"),
		"/*SCRIPT*/", asset("data.js", "draw.js", "front.js", "timeline.js", "chart.js", "page.js"),
	).Replace(asset("page.html"))
	before, after, _ := strings.Cut(page, "/*DATA*/")
	b := append([]byte(before+strings.TrimSuffix(string(encoded), "}")), `,"changes":[`...)
	log := newSlotLog(r)
	for i := range r.Points {
		if b = log.appendChanges(b, r.Slots(i)); i < r.Points-1 {
			b = append(b, ',')
		}
		if len(b) > 1<<16 {
			if err := write(ctx, w, b); err != nil {
				return err
			}
			b = b[:0]
		}
	}
	closed, drawn := r.closedTime(0, log.latest, math.MaxUint16)
	b = append(log.appendShapes(append(b, `],"shapes":[`...)), `],"closed":`...)
	if encoded, err = json.Marshal(closed); err != nil {
		return err
	}
	return write(ctx, w, fmt.Appendf(append(b, encoded...), `,"closedTooFine":%t}%s`, !drawn, after))
}

// FrontsHTML writes a page with fronts of two agents over each other, and a table of each one's ends.
func FrontsHTML(w io.Writer, fronts []Named) error {
	type row struct {
		Name, Status string
		Points       int
		Ranges       [2]string
	}
	p := newPlane(fronts...)
	data := struct {
		Title        string
		Style        template.CSS
		Wide, Narrow template.HTML
		Axes         [2]string
		Rows         []row
	}{Title: frontsTitle(fronts), Style: template.CSS(asset("page.css")), Axes: [2]string{p.title(0, text.Safe), p.title(1, text.Safe)}}
	picture := func(width float64) template.HTML {
		var out strings.Builder
		f := &figure{width: width, y: 8}
		p.draw(f, -1)
		_ = f.writeTo(&out, data.Title)    // a Builder does not fail
		return template.HTML(out.String()) // a figure escapes its words
	}
	data.Wide, data.Narrow = picture(figureWidth), picture(380)
	for _, s := range p.series {
		line := row{Name: text.Safe(s.Name), Status: string(s.Result.Status), Points: len(s.points)}
		if len(s.points) > 0 {
			first, last := s.points[0], s.points[len(s.points)-1]
			line.Ranges = [2]string{brief(first.x) + " to " + brief(last.x), brief(last.y) + " to " + brief(first.y)}
		}
		data.Rows = append(data.Rows, line)
	}
	page, err := template.ParseFS(pageFiles, "page/fronts.html")
	if err != nil {
		return err
	}
	return page.Execute(w, data)
}
