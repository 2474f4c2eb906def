// Package report writes a result as text, JSON, CSV, SVG or HTML. Users' names
// stay text in each: every writer escapes them for its own medium.
package report

import (
	"fmt"
	"math"
	"strings"

	"github.com/paretosched/sched/dsl"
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

	Points int
	Value  func(point, agent int) float64
	Order  func(point int) []int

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
}

// Job is a job.
type Job struct {
	Name       string
	In         [2]bool // by agent
	P, Release int64
	Deadline   float64 // in units of time; NaN for none
}

// Clash is one constraint of a conflict.
type Clash struct {
	Kind string   `json:"kind"`
	Jobs []string `json:"jobs"`
	At   string   `json:"at"`
	Text string   `json:"text"`
}

// Slot is a job's place in a schedule.
type Slot struct {
	*Job
	Start, End float64
	Costs      [2]float64 // by agent, if the job is in it
	SetsMax    [2]bool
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

// Schedule returns the slots of a point.
func (r *Result) Schedule(point int) []Slot {
	order := r.Order(point)
	slots := make([]Slot, len(order))
	worst := [2]int{-1, -1}
	var t int64
	for k, j := range order {
		job := &r.Jobs[j]
		t = max(t, job.Release) + job.P
		slots[k] = Slot{Job: job, Start: r.Time(t - job.P), End: r.Time(t)}
		for i, a := range r.Agents {
			if !job.In[i] {
				continue
			}
			if slots[k].Costs[i] = a.Cost(j, t); a.Max && (worst[i] < 0 || slots[k].Costs[i] > slots[worst[i]].Costs[i]) {
				worst[i] = k
			}
		}
	}
	for i, k := range worst {
		if k >= 0 {
			slots[k].SetsMax[i] = true
		}
	}
	return slots
}

// Slack returns the time from the job's end to its deadline, if it has one.
func (s Slot) Slack() (float64, bool) {
	return num.Tidy(s.Deadline-s.End, math.Abs(s.Deadline)*num.NearLarge), !math.IsNaN(s.Deadline)
}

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
	points := text.Count(r.Points, "point")
	switch r.Status {
	case solver.Partial:
		return fmt.Sprintf("partial: %s, each proven best, but others are missing (%s)", points, r.Method)
	case solver.Approximate:
		return fmt.Sprintf("approximate: %s, not proven best (%s)", points, r.Method)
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

// extent returns the least and the greatest value of an agent, over several results. It skips nil.
func extent(agent int, results ...*Result) (lo, hi float64) {
	lo, hi = math.Inf(1), math.Inf(-1)
	for _, r := range results {
		if r != nil && r.Points > 0 { // a front is sorted, so its ends are its extremes
			first, last := r.Value(0, agent), r.Value(r.Points-1, agent)
			lo, hi = min(lo, first, last), max(hi, first, last)
		}
	}
	return lo, hi
}

// axis maps values to places from 0 to 1.
type axis struct{ lo, hi float64 }

func newAxis(lo, hi float64) axis {
	if lo == hi {
		pad := max(1, math.Abs(lo)/10)
		return axis{lo - pad, hi + pad}
	}
	return axis{lo, hi}
}

func (a axis) at(x float64) float64 { return (x - a.lo) / (a.hi - a.lo) }

// ticks returns round values on the axis, at least 1/most of it apart.
func (a axis) ticks(most int) []float64 {
	least := (a.hi - a.lo) / float64(max(most, 1))
	step := math.Pow(10, math.Floor(math.Log10(least)))
	for _, factor := range []float64{1, 2, 5, 10} {
		if step*factor >= least {
			step *= factor
			break
		}
	}
	if num.IsWhole(a.lo) && num.IsWhole(a.hi) {
		step = max(step, 1)
	}
	var ticks []float64
	for k, first := 0.0, math.Ceil(a.lo/step-1e-9); k <= float64(most) && (first+k)*step <= a.hi+step*1e-9; k++ {
		ticks = append(ticks, num.Tidy((first+k)*step, step*1e-6))
	}
	if len(ticks) < 2 {
		return []float64{a.lo, a.hi}
	}
	return ticks
}

// widest returns the length of the longest label that the axis is likely to need.
func (a axis) widest() int {
	width := 0
	for _, x := range a.ticks(10) {
		width = max(width, len(brief(x)))
	}
	return width
}
