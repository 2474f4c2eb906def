package report

import (
	"context"
	_ "embed"
	"encoding/json"
	"io"
	"math"
	"strings"

	"github.com/paretosched/sched/internal/num"
	"github.com/paretosched/sched/internal/text"
)

var (
	//go:embed page.html
	pageHTML string
	//go:embed page.js
	pageJS string
)

// pageData is what page.js draws, but for the changes from point to point, which are streamed.
type pageData struct {
	Headline string      `json:"headline"`
	Problem  string      `json:"problem"`
	Agents   []pageAgent `json:"agents"`
	Jobs     []pageJob   `json:"jobs"`
	Scale    int64       `json:"scale"`
	Inks     [3]string   `json:"inks"`
	Chosen   int         `json:"chosen"`
	Values   []float64   `json:"values"` // point after point
}

type pageAgent struct {
	Name string `json:"name"`
	Max  bool   `json:"max"`
}

type pageJob struct {
	Name     string   `json:"name"`
	Kind     int      `json:"kind"`
	P        int64    `json:"p"`
	Release  int64    `json:"release,omitempty"`
	Deadline *float64 `json:"deadline,omitempty"`
}

// HTML writes one page that needs no network, with a point chosen to begin with.
func (r *Result) HTML(ctx context.Context, w io.Writer, chosen int) error {
	data := pageData{Headline: r.Headline(), Problem: r.Problem, Scale: r.Scale, Inks: inks, Chosen: chosen, Jobs: []pageJob{}}
	for _, a := range r.Agents {
		data.Agents = append(data.Agents, pageAgent{text.Safe(a.Name), a.Max})
	}
	for _, j := range r.Jobs {
		job := pageJob{Name: text.Safe(j.Name), Kind: j.kind(), P: j.P, Release: j.Release}
		if !math.IsNaN(j.Deadline) {
			job.Deadline = &j.Deadline
		}
		data.Jobs = append(data.Jobs, job)
	}
	for i := range r.Points {
		for a := range r.Agents {
			data.Values = append(data.Values, r.Value(i, a))
		}
	}
	encoded, err := json.Marshal(data) // this escapes <, so no name can end the script
	if err != nil {
		return err
	}
	before, after, _ := strings.Cut(strings.Replace(pageHTML, "/*SCRIPT*/", pageJS, 1), "/*DATA*/")
	b := append([]byte(before+strings.TrimSuffix(string(encoded), "}")), `,"changes":[`...)
	jobs, ends := make([]int, len(r.Jobs)), make([]int64, len(r.Jobs))
	for i := range r.Points {
		if b = r.appendChanges(b, r.Order(i), jobs, ends); i < r.Points-1 {
			b = append(b, ',')
		}
		if len(b) > 1<<16 {
			if err := write(ctx, w, b); err != nil {
				return err
			}
			b = b[:0]
		}
	}
	return write(ctx, w, append(b, "]}"+after...))
}

// appendChanges lists the positions whose job or end differs from those given,
// and updates them. For each it has how far on it is from the last one listed,
// the job, and its cost to each of its agents. A 0 ends the list.
func (r *Result) appendChanges(b []byte, order, jobs []int, ends []int64) []byte {
	var t int64
	last := -1
	for k, j := range order {
		job := &r.Jobs[j]
		if t = max(t, job.Release) + job.P; jobs[k] == j && ends[k] == t {
			continue
		}
		b = append(num.Append(append(num.Append(b, float64(k-last)), ','), float64(j)), ',')
		for i, a := range r.Agents {
			if job.In[i] {
				b = append(num.Append(b, a.Cost(j, t)), ',')
			}
		}
		jobs[k], ends[k], last = j, t, k
	}
	return append(b, '0')
}
