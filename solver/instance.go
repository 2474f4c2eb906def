package solver

import (
	"errors"
	"fmt"
	"math"
	"sort"

	"github.com/paretosched/sched/internal/num"
	"github.com/paretosched/sched/internal/vec"
)

var inf = math.Inf(1)

// shop is the jobs and constraints of a problem, by column. A job without a
// deadline or due index has the loosest one that any schedule could need.
type shop struct {
	n                    int
	p, release, deadline []int64
	due                  []int
	preds, succs         [][]int32
	start, latest        int64 // the earliest start and the latest possible end
	released             bool  // some release is after start
	hasPrec, hasDue      bool
}

func newShop(jobs []Job, prec []Prec) *shop {
	n := len(jobs)
	s := &shop{
		n: n, p: make([]int64, n), release: make([]int64, n), deadline: make([]int64, n), due: make([]int, n),
		preds: make([][]int32, n), succs: make([][]int32, n), hasPrec: len(prec) > 0,
	}
	var last int64
	for j, job := range jobs {
		s.p[j], s.release[j] = job.P, job.Release
		if j == 0 || job.Release < s.start {
			s.start = job.Release
		}
		last = max(last, job.Release)
		s.latest += job.P
	}
	s.latest, s.released = s.latest+last, last > s.start
	for j, job := range jobs {
		s.deadline[j], s.due[j] = s.latest, n
		if job.Deadline != 0 {
			s.deadline[j] = min(job.Deadline, s.latest)
		}
		if job.DueIndex != 0 && job.DueIndex < n {
			s.due[j], s.hasDue = job.DueIndex, true
		}
	}
	for _, e := range prec {
		s.preds[e.After] = append(s.preds[e.After], int32(e.Before))
		s.succs[e.Before] = append(s.succs[e.Before], int32(e.After))
	}
	return s
}

// earliest is the start of job j's range.
func (s *shop) earliest(j int32) int64 { return s.release[j] + s.p[j] }

// topological returns the jobs with each after its predecessors. It leaves out those on or after a cycle.
func (s *shop) topological() []int32 {
	order, waiting := make([]int32, 0, s.n), make([]int, s.n)
	for j := range int32(s.n) {
		if waiting[j] = len(s.preds[j]); waiting[j] == 0 {
			order = append(order, j)
		}
	}
	for i := 0; i < len(order); i++ {
		for _, next := range s.succs[order[i]] {
			if waiting[next]--; waiting[next] == 0 {
				order = append(order, next)
			}
		}
	}
	return order
}

// instance is a checked problem. It always has two sides: a missing agent has no jobs.
type instance struct {
	*shop
	sides  [2]*side
	agents int
}

// pair holds a value for each side.
type pair [2]float64

// side is an agent, with an index of its jobs.
type side struct {
	Agent
	*shop
	local []int32 // by job, its index in Jobs, or -1
}

func newInstance(p *Problem) (*instance, error) {
	if err := p.validate(); err != nil {
		return nil, fmt.Errorf("solver: %w", err)
	}
	in := &instance{shop: newShop(p.Jobs, p.Prec), agents: len(p.Agents)}
	if len(in.topological()) < in.n {
		return nil, errors.New("solver: the precedence constraints have a cycle")
	}
	for i := range in.sides {
		agent := Agent{Objective: Max, Whole: true}
		if i < len(p.Agents) {
			agent = p.Agents[i]
		}
		in.sides[i] = newSide(agent, in.shop)
		if err := in.sides[i].validate(); err != nil {
			return nil, fmt.Errorf("solver: agent %d: %w", i, err)
		}
	}
	return in, nil
}

func (p *Problem) validate() error {
	if len(p.Agents) < 1 || len(p.Agents) > 2 {
		return fmt.Errorf("a problem has one or two agents, not %d", len(p.Agents))
	}
	var total int64
	for j, job := range p.Jobs {
		if job.P <= 0 || job.Release < 0 || job.DueIndex < 0 {
			return fmt.Errorf("job %d: P must be above 0, and Release and DueIndex at least 0", j)
		}
		if total += job.P; max(job.P, job.Release, total) > num.Limit {
			return fmt.Errorf("job %d: times must stay within 10^15 ticks", j)
		}
	}
	missing := func(j int) bool { return j < 0 || j >= len(p.Jobs) }
	for _, e := range p.Prec {
		if missing(e.Before) || missing(e.After) {
			return fmt.Errorf("precedence %d -> %d names a job that does not exist", e.Before, e.After)
		}
	}
	for i, agent := range p.Agents {
		if agent.Cost == nil && len(agent.Jobs) > 0 || agent.Objective != Sum && agent.Objective != Max {
			return fmt.Errorf("agent %d needs a Cost, and Sum or Max as its Objective", i)
		}
		seen := make([]bool, len(p.Jobs))
		for _, j := range agent.Jobs {
			if missing(j) || seen[j] {
				return fmt.Errorf("agent %d: job %d does not exist or is listed twice", i, j)
			}
			seen[j] = true
		}
	}
	return nil
}

func newSide(agent Agent, s *shop) *side {
	a := &side{Agent: agent, shop: s, local: make([]int32, s.n)}
	for j := range a.local {
		a.local[j] = -1
	}
	for i, j := range agent.Jobs {
		a.local[j] = int32(i)
	}
	return a
}

// validate checks each cost at both ends of its range.
func (a *side) validate() error {
	total := 0.0
	for _, j := range a.Jobs {
		lo, hi := a.earliest(int32(j)), a.deadline[j]
		if lo > hi {
			continue
		}
		first, last := a.Cost(j, lo), a.Cost(j, hi)
		size := max(math.Abs(first), math.Abs(last))
		if total = a.combine(total, size); !(total <= num.Limit) {
			return fmt.Errorf("job %d costs %v at t = %d and %v at t = %d: values must stay within 10^15", j, first, lo, last, hi)
		}
		if last < a.below(first) && num.Sub(last, first) < 0 {
			return fmt.Errorf("job %d's cost falls from %v at t = %d to %v at t = %d", j, first, lo, last, hi)
		}
	}
	return nil
}

func (a *side) has(j int32) bool { return a.local[j] >= 0 }
func (a *side) empty() bool      { return len(a.Jobs) == 0 }

// sums reports whether the side's value is a sum of at least one cost.
func (a *side) sums() bool { return a.Objective == Sum && !a.empty() }

// neutral is the cost that leaves the side's value as it is.
func (a *side) neutral() float64 {
	if a.Objective == Max && !a.empty() {
		return -inf
	}
	return 0
}

func (a *side) combine(x, y float64) float64 {
	if a.Objective == Max {
		return num.Max(x, y)
	}
	return x + y
}

// total combines costs, of which any number may be neutral.
func (a *side) total(costs []float64) float64 {
	switch {
	case a.empty():
		return 0
	case a.Objective == Max:
		return vec.Max(costs)
	}
	return vec.Sum(costs)
}

// at is job j's cost at time t, or the neutral cost if j is not the side's.
func (a *side) at(j int32, t int64) float64 {
	if !a.has(j) {
		return a.neutral()
	}
	return a.Cost(int(j), t)
}

// below and above turn a value into a bound. Bounds are exclusive: what is
// under below(v) is better than v, and what is under above(v) is no worse.
func (a *side) below(v float64) float64 { return v - a.Tolerance(v) }
func (a *side) above(v float64) float64 { return math.Nextafter(v+a.Tolerance(v), inf) }

// lastUnder returns the last time at which the side's job j may end and cost
// less than bound. If there is none, the time is before the job's range.
func (a *side) lastUnder(j int32, bound float64) int64 {
	lo, hi := a.earliest(j), a.deadline[j]
	if lo > hi || bound == inf {
		return hi
	}
	return lo - 1 + int64(sort.Search(int(hi-lo+1), func(i int) bool { return a.Cost(int(j), lo+int64(i)) >= bound }))
}

// values scores a feasible order.
func (in *instance) values(order []int32) pair {
	var v pair
	costs := make([]float64, len(order))
	for i, a := range in.sides {
		var t int64
		for k, j := range order {
			t = max(t, in.release[j]) + in.p[j]
			costs[k] = a.at(j, t)
		}
		v[i] = a.total(costs)
	}
	return v
}
