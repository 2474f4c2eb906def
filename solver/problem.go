// Package solver finds the Pareto front of one machine shared by two agents.
// It takes numbers and Go functions, and knows nothing of the language.
//
// This package is the API and the choice of method. It checks a [Problem] into
// the form of internal/shop, which owns all timing, and lists its features. Each
// method declares the features that it is proven for, and the cheapest that
// declares them all is used: one of internal/poly, or else internal/exact with
// internal/local beside it. What they find, and what they have proven about the
// rest, comes back as a [Front].
package solver

import "github.com/paretosched/sched/solver/internal/shop"

// Problem is one machine that runs every job once, with no other between, each
// as early as its order allows, from time 0. Times are whole ticks.
type Problem struct {
	Jobs   []Job
	Agents []Agent // one or two
	Prec   []Prec  // without cycles

	Calendar Calendar
	// A problem may have one of these two.
	Setups   *Setups
	Batching *Batching
}

// Job is a piece of work. Other types refer to it by its index in [Problem.Jobs].
type Job struct {
	P        int64 // processing time, above 0
	Release  int64 // earliest start
	Deadline int64 // latest end; 0 means none, and one below 0 cannot be met
	DueIndex int   // latest position, from 1; 0 means none

	Unbroken bool  // it may not pause, and waits for an open stretch that is long enough
	Class    int   // its index in [Setups]
	Size     int64 // against [Batching.Capacity]
	Family   int   // only jobs of one family share a batch
}

// Span is the time from From up to To.
type Span struct{ From, To int64 }

// Calendar says when the machine works. The zero value is always open. P and
// setups are working time: work pauses while the machine is closed, and ends at
// the first moment by which it has had its time. All other times count closed time too.
type Calendar struct {
	// Open lies between 0 and Period, and repeats for ever. With neither, all time is open. Spans may touch and overlap.
	Period int64
	Open   []Span
	Closed []Span // these beat Open
}

// Setups are the times between jobs, by their [Job.Class]. A setup may run before
// its job's release. They are 0 or more, and need not obey the triangle inequality.
type Setups struct {
	Between [][]int64 // by the class of the job before, then that of the job after
	First   []int64   // before the first job; nil means 0
}

// Batching lets jobs run together. A batch starts at the later of its setup's
// end and its jobs' releases, and all its jobs end when it does. It may pause
// unless it holds an unbroken job. A [Prec] puts its jobs in different batches.
type Batching struct {
	Parallel bool  // a batch takes its longest P, not their sum
	Capacity int64 // the most that the sizes in a batch add up to; 0 means no limit
	Setup    int64 // before every batch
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
	// goroutines, and only for t in the job's [Timing.Range]. In a plain problem that is from
	// Release+P to its deadline, or to the largest Release plus the sum of all P. There it must
	// never fall as t grows, and the agent's value must stay within ±10^15.
	Cost func(job int, t int64) float64

	// The other fields are optional.

	// NewRow makes a function, for the use of one goroutine, that sets out[i] to
	// Cost(Jobs[i], t) faster than that many calls would. It may write anything
	// for a job whose range excludes t.
	NewRow func() func(t int64, out []float64)
	// QuickRows says that NewRow takes only a nanosecond or so for a job. [Sweep]
	// then works rows out anew, and does not keep a matrix even if there is room.
	QuickRows bool
	// Noise bounds the rounding error in a value of the agent, beyond one part in
	// 10^13. Values closer than that count as one. Distinct whole numbers never do.
	Noise func(value float64) float64
	// Whole promises that every cost is a whole number.
	Whole bool
	// Linear promises that each job's cost is a straight line in t. [Smith] needs it.
	Linear bool
	// Extends promises that Cost, and the promises above, also hold without the
	// releases, deadlines and closed time: from P to [Timing.Horizon]. [FindConflict] needs it to try dropping those.
	Extends bool
}

// Tolerance is how far one of the agent's values may be from v and still count as v.
func (a *Agent) Tolerance(v float64) float64 {
	internal := shop.Agent{Whole: a.Whole, Noise: a.Noise}
	return internal.Tolerance(v)
}
