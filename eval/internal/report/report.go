// Package report writes a result as text, JSON, CSV, a workbook, SVG or HTML.
//
// It only presents. A [Result] is handed its values, each point's slots and the
// closed time, and nothing here or in the page works out when a job ends.
//
// There are two pictures, each laid out once and drawn in three media. A plane
// (plane.go) is fronts on common axes; a schedule (schedule.go) is a point's jobs
// in time. plot.go and bars.go draw them on a terminal, svgfront.go and
// svgchart.go as SVG, and page/ in a browser, with the same styles as the SVG.
// sheet.go has the rows that CSV and workbooks share.
//
// Users' names stay text: every writer escapes them for its own medium.
package report

import (
	"fmt"
	"iter"
	"math"
	"strings"

	"github.com/paretosched/sched/dsl"
	"github.com/paretosched/sched/eval/internal/clock"
	"github.com/paretosched/sched/internal/num"
	"github.com/paretosched/sched/internal/text"
	"github.com/paretosched/sched/solver"
)

// Result is the answer to one solve.
type Result struct {
	Status  solver.Status
	Method  string
	Problem string // in three-field notation
	Agents  []Agent
	Jobs    []Job
	Scale   int64 // ticks in one unit of time
	// Clock turns times into dates. It may be nil.
	Clock *clock.Clock

	Points int
	Value  func(point, agent int) float64
	Order  func(point int) []int
	Slots  func(point int) []solver.Slot

	// Setups and Batched say that the model has them.
	Setups, Batched bool
	// Closed yields the closed time between two ticks, in order. It may be nil.
	Closed func(from, to int64) iter.Seq[solver.Span]
	// Columns are the user's own, from the tables that the jobs came from. It may be nil.
	Columns func() []Column

	// These say how far off an approximate or partial result can be. Each may be nil.
	Proven func(point int) bool // it is known to be on the front
	Bound  [][]float64          // no schedule is better than each of these lists of values
	Gap    *float64             // a share, so 0.01 is 1%

	Conflict []Clash
	Minimal  bool
	// Stopped is why the answer is incomplete, or "".
	Stopped string
	// Sampled says that a cost is not proven regular.
	Sampled bool
	// Notes are lines for people: why there is no schedule, or how to get more.
	Notes []string
}

// Agent is an agent.
type Agent struct {
	Name string
	Max  bool
	// Cost is what one of its jobs costs if it ends at a tick.
	Cost func(job int, tick int64) float64
	// Due is the time until which a job's cost is flat, if it then rises. It may be nil.
	Due func(job int) (float64, bool)
	// Formula is the cost as the user wrote it, and OwnCosts counts the jobs that have another.
	Formula  string
	OwnCosts int
}

// Job is a job.
type Job struct {
	Name     string
	In       [2]bool // by agent
	Release  int64   // in ticks
	Deadline float64 // in units of time; NaN for none
}

// Clash is one constraint of a conflict.
type Clash struct {
	Kind string   `json:"kind"`
	Jobs []string `json:"jobs"`
	At   string   `json:"at"`
	Text string   `json:"text"`
}

// AgentNames returns the agents' names, in order.
func (r *Result) AgentNames() []string {
	var names []string
	for _, a := range r.Agents {
		names = append(names, a.Name)
	}
	return names
}

// Time converts ticks.
func (r *Result) Time(ticks int64) float64 { return float64(ticks) / float64(r.Scale) }

// kind is 0 or 1 for a job of that agent alone, and 2 for a job of both.
func (j *Job) kind() int { return int(num.Bool(j.In[1]) + num.Bool(j.In[0] && j.In[1])) }

// owners names a job's agents.
func (r *Result) owners(j *Job) []string {
	var names []string
	for i, a := range r.Agents {
		if j.In[i] {
			names = append(names, a.Name)
		}
	}
	return names
}

func (a Agent) objective() string {
	if a.Max {
		return "max"
	}
	return "sum"
}

// Name returns a job's or an agent's name as one would type it, safe for a terminal.
func Name(name string) string { return text.Safe(dsl.Quote(name)) }

// brief writes a number in at most about ten digits, where its last ones do not matter.
func brief(x float64) string { return num.Format(num.Tidy(x, min(math.Abs(x)*1e-9, 0.001))) }

// Values writes a point as "A = 3, B = 6".
func (r *Result) Values(point int) string {
	parts := make([]string, len(r.Agents))
	for i, a := range r.Agents {
		parts[i] = text.CutName(Name(a.Name), 20) + " = " + num.Format(r.Value(point, i))
	}
	return strings.Join(parts, ", ")
}

// Headline says what was found and how far it can be trusted.
func (r *Result) Headline() string {
	points, gap := text.Count(r.Points, "point"), ""
	if r.Gap != nil {
		gap = ", gap " + num.Percent(*r.Gap)
	}
	switch r.Status {
	case solver.Partial:
		return fmt.Sprintf("partial: %s, each proven best, but others are missing%s (%s)", points, gap, r.Method)
	case solver.Approximate:
		trust := "not proven best"
		if n := r.provenCount(); n > 0 {
			trust = fmt.Sprintf("%d proven", n)
		}
		return fmt.Sprintf("approximate: %s, %s%s (%s)", points, trust, gap, r.Method)
	case solver.Infeasible:
		return "infeasible: no schedule exists"
	case solver.Unknown:
		return "unknown: no schedule was found, and none was ruled out"
	}
	if r.Sampled {
		return fmt.Sprintf("optimal if the sampled costs never fall: %s (%s)", points, r.Method)
	}
	return fmt.Sprintf("optimal: %s (%s)", points, r.Method)
}

// IsProven reports whether a point is known to be on the front.
func (r *Result) IsProven(point int) bool {
	return r.Status != solver.Approximate || r.Proven != nil && r.Proven(point)
}

func (r *Result) provenCount() int {
	n := 0
	for i := range r.Points {
		if r.IsProven(i) {
			n++
		}
	}
	return n
}
