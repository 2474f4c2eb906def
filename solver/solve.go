package solver

import (
	"cmp"
	"context"
	"fmt"
	"math"
	"runtime"
	"time"
)

// Options say what to find and how. The zero value asks for the whole front.
type Options struct {
	Method Method
	Goal   Goal
	Bounds []Bound
	// Workers is the number of goroutines that compute; 0 means one for each core.
	Workers int
	// Memory is the most bytes that the method's tables and the front may take; 0 means [DefaultMemory].
	Memory int64
	// SearchTime limits [Search], and [Auto] on a hard problem; 0 means [DefaultSearchTime].
	SearchTime time.Duration
	// ValuesOnly spares the memory for the orders. [Front.Order] then solves for each one anew.
	ValuesOnly bool
	// Progress is called about ten times a second, on another goroutine, until Solve returns.
	Progress func(Progress)

	anyPoint bool // a search may stop at the first schedule within the bounds
}

// DefaultMemory is the default for [Options.Memory].
const DefaultMemory = 1 << 30

// Goal is the part of the front that is wanted.
type Goal int

// The goals. The last two cost much less than the first.
const (
	WholeFront  Goal = iota
	LeastFirst       // the point that is best for the first agent
	LeastSecond      // the point that is best for the second agent
)

func (g Goal) agent() int { return int(g - LeastFirst) }

// Bound keeps an agent's value at most Limit, or below it if Strict.
type Bound struct {
	Agent  int
	Limit  float64
	Strict bool
}

// Status says how much of a result is proven.
type Status string

// The statuses.
const (
	Optimal     Status = "optimal"     // the complete answer, proven
	Partial     Status = "partial"     // each point is proven nondominated, but others may be missing
	Approximate Status = "approximate" // feasible schedules, not proven best
	Infeasible  Status = "infeasible"  // no schedule exists; see [FindConflict]
	Unknown     Status = "unknown"     // stopped with no schedule and no proof
)

// Result is what [Solve] found.
type Result struct {
	Status Status
	Method Method // the one that gave the result
	Front  *Front // never nil
	// Stopped is why the answer is incomplete: the context's error, or a [*MemoryError].
	Stopped error
}

// MemoryError says that a method needs more than [Options.Memory].
type MemoryError struct{ Need, Limit int64 }

func (e *MemoryError) Error() string {
	return fmt.Sprintf("solver: at least %d MB are needed, and the limit is %d MB", e.Need>>20, e.Limit>>20)
}

// run is one call of Solve.
type run struct {
	*instance
	Options
	caps    pair    // each side's value must be below its cap
	witness []int32 // an order that meets the constraints, if one is known
	meter   *meter
}

// Solve finds the Pareto front of p, or the part of it that the options ask for.
//
// When the context ends, Solve returns what it has, with a status that says so
// and no error. An error means a malformed problem, a method that does not
// apply ([*Obstacle]) or one that cannot start ([*MemoryError]).
func Solve(ctx context.Context, p *Problem, opts Options) (*Result, error) {
	in, err := newInstance(p)
	if err != nil {
		return nil, err
	}
	plan, err := in.choose(opts.Method)
	if err != nil {
		return nil, err
	}
	if opts.Workers < 0 || opts.Memory < 0 || opts.SearchTime < 0 {
		return nil, fmt.Errorf("solver: none of Workers (%d), Memory (%d) and SearchTime (%v) may be negative", opts.Workers, opts.Memory, opts.SearchTime)
	}
	if opts.Goal < 0 || int(opts.Goal) > in.agents {
		return nil, fmt.Errorf("solver: Goal %d names an agent that the problem does not have", opts.Goal)
	}
	opts.Workers = cmp.Or(opts.Workers, runtime.GOMAXPROCS(0))
	opts.Memory = cmp.Or(opts.Memory, DefaultMemory)
	r := &run{instance: in, Options: opts, meter: &meter{limit: opts.Memory}}
	if r.caps, err = in.caps(opts.Bounds); err != nil {
		return nil, err
	}
	defer r.meter.watch(plan.Method, opts.Progress)()

	var feasible verdict
	r.witness, feasible = in.feasible(ctx, quickNodes)
	switch {
	case feasible == no:
		return &Result{Status: Infeasible, Method: plan.Method, Front: &Front{agents: in.agents}}, nil
	case plan.Method == Exact || plan.Method == Search:
		return r.hard(ctx, plan.Method), nil
	}
	return r.polynomial(ctx, newMethod(in, plan.Method, plan.first))
}

// caps turns bounds into an exclusive limit for each side.
func (in *instance) caps(bounds []Bound) (pair, error) {
	caps := pair{inf, inf}
	for _, b := range bounds {
		if b.Agent < 0 || b.Agent >= in.agents || math.IsNaN(b.Limit) {
			return caps, fmt.Errorf("solver: bad bound %+v", b)
		}
		caps[b.Agent] = min(caps[b.Agent], in.sides[b.Agent].limit(b))
	}
	return caps, nil
}

func (a *side) limit(b Bound) float64 {
	if b.Strict {
		return a.below(b.Limit)
	}
	return a.above(b.Limit)
}

func (r *run) allows(v pair) bool { return v[0] < r.caps[0] && v[1] < r.caps[1] }

// finish fills in a result from the schedules that were found, which are the whole front if proven.
func (r *run) finish(res *Result, found *archive, proven bool) {
	var points []point
	for _, e := range found.entries {
		if r.allows(e.values) {
			points = append(points, point{e.values, store(e.order)})
		}
	}
	if n := len(points); n > 0 && r.Goal == LeastFirst {
		points = points[:1]
	} else if n > 0 && r.Goal == LeastSecond {
		points = points[n-1:]
	}
	res.Front = &Front{agents: r.agents, points: points}
	switch {
	case proven && len(points) > 0:
		res.Status, res.Stopped = Optimal, nil
	case proven:
		res.Status, res.Stopped = Infeasible, nil
	case len(points) > 0:
		res.Status = Approximate
	default:
		res.Status = Unknown
	}
}
