package solver

import (
	"fmt"
	"math"
	"slices"

	"github.com/paretosched/sched/internal/num"
)

// Method names a way to solve. The manual has what each needs and costs.
type Method string

// The methods.
const (
	Auto   Method = ""       // the best that applies
	Lawler Method = "lawler" // maxima only
	Smith  Method = "smith"  // total completion time against a maximum, or weighted and alone
	Moore  Method = "moore"  // the number of late jobs, against a maximum
	Sweep  Method = "sweep"  // any sum over jobs of one length, against a maximum
	Paper  Method = "paper"  // the same, by the published algorithm
	Exact  Method = "exact"  // anything small, by dynamic programming
	Search Method = "search" // anything, without proof
)

// Methods lists every method but [Auto].
func Methods() []Method { return []Method{Lawler, Smith, Moore, Sweep, Paper, Exact, Search} }

// Shape is what a sum agent's costs amount to.
type Shape int

// The shapes, each up to one factor for all jobs and a constant for each job.
const (
	ShapeGeneral    Shape = iota
	ShapeCompletion       // the job's completion time
	ShapeWeighted         // the job's completion time times a weight of its own
	ShapeLateCount        // 1 if the job ends after some time, else 0
)

// Plan is how a problem would be solved.
type Plan struct {
	Method Method
	Shapes []Shape // by agent
	// Hard is what rules out the polynomial methods, or nil if one applies.
	Hard *Obstacle

	first int // the side in A's role
}

// Obstacle is a feature of a problem that rules out a method.
type Obstacle struct {
	Method  Method
	Feature Feature
	Agent   int   // the agent concerned, if any
	Jobs    []int // the jobs concerned, the offending one first
}

func (o *Obstacle) Error() string {
	return fmt.Sprintf("solver: method %s does not apply: %s (agent %d, jobs %v)", o.Method, o.Feature, o.Agent, o.Jobs)
}

// Feature is a kind of [Obstacle].
type Feature string

// The features.
const (
	HasRelease     Feature = "a release date"
	HasSum         Feature = "a sum"
	NoSum          Feature = "no sum"
	TwoSums        Feature = "two sums"
	UnequalLengths Feature = "unequal lengths"       // Jobs: an odd one and a usual one
	SumPrecedence  Feature = "precedence on the sum" // Jobs: before and after
	SumDeadline    Feature = "a deadline on the sum"
	HasDueIndex    Feature = "a due index"
	SharedJob      Feature = "a job in both agents"
	WrongShape     Feature = "costs of another shape"
	TooManyJobs    Feature = "too many jobs"
)

// Choose says how [Solve] would go about a problem. If the method is not
// [Auto] and does not apply, the error is an [*Obstacle].
func Choose(p *Problem, m Method) (Plan, error) {
	in, err := newInstance(p)
	if err != nil {
		return Plan{}, err
	}
	return in.choose(m)
}

func (in *instance) choose(m Method) (Plan, error) {
	if m != Auto && !slices.Contains(Methods(), m) {
		return Plan{}, fmt.Errorf("solver: unknown method %q", m)
	}
	plan := Plan{Method: m}
	for _, a := range in.sides[:in.agents] {
		plan.Shapes = append(plan.Shapes, a.shape())
	}
	// A is the side that sums; failing that, the first that has jobs.
	if one, two := in.sides[0], in.sides[1]; !one.sums() && (two.sums() || one.empty() && in.agents == 2) {
		plan.first = 1
	}
	best := in.best(&plan)
	if m == Auto {
		plan.Method = best
		return plan, nil
	}
	if m != Lawler && in.sides[plan.first].Objective == Max && in.sides[1-plan.first].Objective == Sum {
		plan.first = 1 - plan.first // a sum without jobs
	}
	if o := in.obstacle(m, plan); o != nil {
		return Plan{}, o
	}
	return plan, nil
}

// best returns the cheapest method that applies, and sets plan.Hard.
func (in *instance) best(plan *Plan) Method {
	for _, m := range []Method{Lawler, Smith, Moore, Sweep} {
		if in.obstacle(m, *plan) == nil {
			return m
		}
	}
	nearest := map[Shape]Method{ShapeGeneral: Sweep, ShapeWeighted: Sweep, ShapeCompletion: Smith, ShapeLateCount: Moore}[plan.Shapes[plan.first]]
	if plan.Hard = in.obstacle(nearest, *plan); in.n > exactJobs {
		return Search
	}
	return Exact
}

// obstacle returns what rules out method m, or nil.
func (in *instance) obstacle(m Method, plan Plan) *Obstacle {
	a, b := in.sides[plan.first], in.sides[1-plan.first]
	found := func(f Feature, jobs ...int) *Obstacle {
		return &Obstacle{Method: m, Feature: f, Agent: plan.first, Jobs: jobs}
	}
	switch {
	case m == Exact && in.n > exactJobs:
		return found(TooManyJobs)
	case m == Exact || m == Search:
		return nil
	case in.released:
		return found(HasRelease, slices.IndexFunc(in.release, func(r int64) bool { return r > in.start }))
	case m == Lawler && a.sums():
		return found(HasSum)
	case m == Lawler:
		return nil
	case a.Objective != Sum:
		return found(NoSum)
	case b.sums():
		return found(TwoSums)
	case a.empty():
		return nil
	case m == Smith && a.Linear && b.empty() && in.unconstrained():
		return nil
	case m == Smith && plan.Shapes[plan.first] != ShapeCompletion, m == Moore && !a.counts():
		return found(WrongShape)
	}
	if odd, usual := a.oddLength(); odd >= 0 && (m == Sweep || m == Paper) {
		return found(UnequalLengths, odd, usual)
	}
	for _, j := range a.Jobs {
		switch {
		case len(in.succs[j]) > 0:
			return found(SumPrecedence, j, int(in.succs[j][0]))
		case len(in.preds[j]) > 0:
			return found(SumPrecedence, int(in.preds[j][0]), j)
		case b.has(int32(j)) && (m == Paper || m == Moore):
			return found(SharedJob, j)
		case m == Moore && in.deadline[j] < in.latest:
			return found(SumDeadline, j)
		}
	}
	if m == Moore && in.hasDue {
		return found(HasDueIndex, slices.IndexFunc(in.due, func(k int) bool { return k < in.n }))
	}
	return nil
}

func (s *shop) unconstrained() bool {
	return !s.released && !s.hasPrec && !s.hasDue && !slices.ContainsFunc(s.deadline, func(d int64) bool { return d < s.latest })
}

// sharedJob returns a job of both sides, or -1.
func sharedJob(a, b *side) int {
	return slices.IndexFunc(a.Jobs, func(j int) bool { return b.has(int32(j)) })
}

// oddLength returns a job whose length is not the side's commonest, and one whose length is; or -1.
func (a *side) oddLength() (odd, usual int) {
	count := map[int64]int{}
	usual = a.Jobs[0]
	for _, j := range a.Jobs {
		if count[a.p[j]]++; count[a.p[j]] > count[a.p[usual]] {
			usual = j
		}
	}
	for _, j := range a.Jobs {
		if a.p[j] != a.p[usual] {
			return j, usual
		}
	}
	return -1, usual
}

func (a *side) shape() Shape {
	switch {
	case !a.sums():
		return ShapeGeneral
	case a.Linear && a.sameRise(func(j int32) (float64, bool) { return a.slope(j), true }):
		return ShapeCompletion
	case a.counts():
		return ShapeLateCount
	case a.Linear:
		return ShapeWeighted
	}
	return ShapeGeneral
}

// slope is how much job j's cost rises in a tick, on average over its range.
func (a *side) slope(j int32) float64 {
	lo, hi := a.earliest(j), a.deadline[j]
	return (a.at(j, hi) - a.at(j, lo)) / float64(max(hi-lo, 1))
}

// counts reports whether each cost is constant but for at most one step, all of one height.
func (a *side) counts() bool {
	return a.sameRise(func(j int32) (float64, bool) {
		last, height := a.step(j)
		if height == 0 {
			return 0, false
		}
		if a.at(j, last+1) < a.below(a.at(j, a.deadline[j])) {
			return math.NaN(), true // several steps, which equals no height
		}
		return height, true
	})
}

// step returns the last time at which job j has its least cost, and how much the cost rises in all.
func (a *side) step(j int32) (last int64, height float64) {
	least := a.at(j, a.earliest(j))
	if last = a.lastUnder(j, a.above(least)); last == a.deadline[j] {
		return last, 0
	}
	return last, a.at(j, a.deadline[j]) - least
}

// sameRise reports whether rise is the same number for all jobs for which it is defined.
func (a *side) sameRise(rise func(j int32) (float64, bool)) bool {
	first, seen := 0.0, false
	for _, j := range a.Jobs {
		if a.earliest(int32(j)) >= a.deadline[j] {
			continue
		}
		r, defined := rise(int32(j))
		if !defined {
			continue
		}
		if !seen {
			first, seen = r, true
		}
		if r != first && (a.Whole || !(math.Abs(r-first) <= min(math.Abs(first)*num.NearLarge, 0.25))) {
			return false
		}
	}
	return true
}
