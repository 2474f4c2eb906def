// Package solver finds the Pareto front of one machine shared by two agents.
// It takes numbers and Go functions, and knows nothing of the language.
//
// The polynomial methods all answer one question: what is the least value for
// one agent, called A, while every cost of the other, B, stays below a bound?
// One outer loop (walk.go) lowers that bound, and one backward pass (pass.go)
// repairs the schedule each time. [Exact] and [Search] take every other problem.
package solver

import (
	"math"

	"github.com/paretosched/sched/internal/num"
)

// Problem is one machine that runs every job once, without interruption, each
// as early as its order allows, from time 0. Times are whole ticks.
type Problem struct {
	Jobs   []Job
	Agents []Agent // one or two
	Prec   []Prec  // without cycles
}

// Job is a piece of work. Other types refer to it by its index in [Problem.Jobs].
type Job struct {
	P        int64 // processing time, above 0
	Release  int64 // earliest start
	Deadline int64 // latest end; 0 means none, and one below 0 cannot be met
	DueIndex int   // latest position, from 1; 0 means none
}

// Prec says that job Before ends before job After starts.
type Prec struct{ Before, After int }

// Objective is how an agent combines the costs of its jobs.
type Objective int

// The objectives.
const (
	Sum Objective = iota
	Max
)

func (o Objective) String() string {
	if o == Max {
		return "max"
	}
	return "sum"
}

// Agent is a party with jobs and a value to minimize. With no jobs its value is 0.
type Agent struct {
	Objective Objective
	Jobs      []int // a job may belong to both agents

	// Cost is what the job costs if it ends at time t. It is called from several
	// goroutines, and only for t in the job's range: from Release+P to its
	// deadline, or to the largest Release plus the sum of all P. There it must
	// never fall as t grows, and the agent's value must stay within ±10^15.
	Cost func(job int, t int64) float64

	// The other fields are optional.

	// NewRow makes a function, for the use of one goroutine, that sets out[i] to
	// Cost(Jobs[i], t) faster than that many calls would. It may write anything
	// for a job whose range excludes t.
	NewRow func() func(t int64, out []float64)
	// Noise bounds the rounding error in a value of the agent, beyond one part in
	// 10^13. Values closer than that count as one. Distinct whole numbers never do.
	Noise func(value float64) float64
	// Whole promises that every cost is a whole number.
	Whole bool
	// Linear promises that each job's cost is a straight line in t. [Smith] needs it.
	Linear bool
	// Extends promises that Cost, and the promises above, also hold without the
	// releases and deadlines. [FindConflict] needs it to try dropping those.
	Extends bool
}

// Tolerance is how far one of the agent's values may be from v and still count as v.
func (a *Agent) Tolerance(v float64) float64 {
	if a.Whole {
		return 0
	}
	slack := math.Abs(v) * num.NearLarge
	if a.Noise != nil {
		slack += a.Noise(v)
	}
	return min(slack, 0.25)
}
