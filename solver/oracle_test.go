package solver_test

import (
	"cmp"
	"fmt"
	"math"
	"math/rand/v2"
	"slices"
	"testing"

	"github.com/paretosched/sched/internal/seeds"
	"github.com/paretosched/sched/solver"
)

// This file is the independent judge: it tries every order, and shares no code with the solver.

type values = [2]float64

// isOpen reports whether the machine works in the tick that begins at t.
func isOpen(c solver.Calendar, t int64) bool {
	holds := func(spans []solver.Span, t int64) bool {
		return slices.ContainsFunc(spans, func(s solver.Span) bool { return s.From <= t && t < s.To })
	}
	return !holds(c.Closed, t) && (c.Period == 0 || holds(c.Open, t%c.Period))
}

// work steps through time from t until the machine has been open for so long. It
// returns when that began and ended, or reports that unbroken work fits nowhere.
func work(c solver.Calendar, t, length int64, unbroken bool) (start, end int64, ok bool) {
	if c.Period == 0 && len(c.Closed) == 0 {
		return t, t + length, true
	}
	hopeless := t
	for _, s := range c.Closed {
		hopeless = max(hopeless, s.To)
	}
	hopeless += 2*c.Period + length
	start = t
	for done := int64(0); done < length; t++ {
		switch {
		case unbroken && t > hopeless:
			return 0, 0, false
		case isOpen(c, t):
			done++
		case unbroken || done == 0:
			start, done = t+1, 0
		}
	}
	return start, t, true
}

// score returns an order's values, and whether it meets every constraint.
func score(p *solver.Problem, order []int) (values, bool) {
	var endBuffer [16]int64
	end := endBuffer[:]
	if len(order) > len(end) {
		end = make([]int64, len(order))
	}
	var t int64
	for k, j := range order {
		job := p.Jobs[j]
		var fits bool
		_, t, fits = work(p.Calendar, max(t, job.Release), job.P, job.Unbroken)
		if !fits || end[j] != 0 || job.Deadline != 0 && t > job.Deadline || job.DueIndex != 0 && k >= job.DueIndex {
			return values{}, false
		}
		end[j] = t
	}
	for _, e := range p.Prec {
		if end[e.Before] > end[e.After] {
			return values{}, false
		}
	}
	var v values
	for i, a := range p.Agents {
		for k, j := range a.Jobs {
			if cost := a.Cost(j, end[j]); a.Objective == solver.Sum {
				v[i] += cost
			} else if k == 0 || cost > v[i] {
				v[i] = cost
			}
		}
	}
	return v, len(order) == len(p.Jobs)
}

func exhaustive(p *solver.Problem) []values {
	var front []values
	order := make([]int, len(p.Jobs))
	for j := range order {
		order[j] = j
	}
	var permute func(k int)
	permute = func(k int) {
		if k == len(order) {
			v, ok := score(p, order)
			if ok && !slices.ContainsFunc(front, func(o values) bool { return o[0] <= v[0] && o[1] <= v[1] }) {
				front = append(slices.DeleteFunc(front, func(o values) bool { return v[0] <= o[0] && v[1] <= o[1] }), v)
			}
		}
		for i := k; i < len(order); i++ {
			order[k], order[i] = order[i], order[k]
			permute(k + 1)
			order[k], order[i] = order[i], order[k]
		}
	}
	permute(0)
	slices.SortFunc(front, func(a, b values) int { return cmp.Compare(a[0], b[0]) })
	return front
}

// rescored returns a result's values, after checking that each order is feasible and has them.
func rescored(t *testing.T, p *solver.Problem, res *solver.Result) []values {
	t.Helper()
	var front []values
	for i := range res.Front.Len() {
		var v values
		for a := range p.Agents {
			v[a] = res.Front.Value(i, a)
		}
		if got, ok := score(p, res.Front.Order(i)); !ok || got != v {
			t.Fatalf("%s: point %v has order %v, which scores %v (feasible: %v)", res.Method, v, res.Front.Order(i), got, ok)
		}
		front = append(front, v)
	}
	return front
}

// class is a kind of random problem.
type class struct {
	objectives   [2]solver.Objective // of A, then B
	shape        solver.Shape        // of A's costs
	equal        bool                // A's jobs have one length
	shared       bool                // jobs may be in both agents
	precOnA      bool
	limitsOnA    bool // deadlines on A, and due indices
	releases     bool
	calendar     bool  // the machine closes
	unbroken     bool  // and some jobs may not pause
	longest      int64 // of the lengths; 0 for up to 9
	unrestricted bool  // no constraints at all
}

var (
	sumMax = [2]solver.Objective{solver.Sum, solver.Max}
	maxMax = [2]solver.Objective{solver.Max, solver.Max}
	sumSum = [2]solver.Objective{solver.Sum, solver.Sum}

	classes = map[solver.Method]class{
		solver.Sweep:  {objectives: sumMax, equal: true, shared: true, limitsOnA: true},
		solver.Paper:  {objectives: sumMax, equal: true, limitsOnA: true},
		solver.Lawler: {objectives: maxMax, shared: true, precOnA: true, limitsOnA: true},
		solver.Smith:  {objectives: sumMax, shape: solver.ShapeCompletion, shared: true, limitsOnA: true},
		solver.Moore:  {objectives: sumMax, shape: solver.ShapeLateCount},
	}
)

func anyClass(rng *rand.Rand) class {
	return class{
		objectives: [][2]solver.Objective{sumMax, sumMax, maxMax, sumSum}[rng.IntN(4)],
		shared:     true, precOnA: true, limitsOnA: true, releases: rng.IntN(2) == 0,
		calendar: rng.IntN(3) == 0, unbroken: rng.IntN(2) == 0,
	}
}

// randomCost has ties, flat stretches, jumps and negative values.
func randomCost(rng *rand.Rand, horizon int64) func(int64) float64 {
	w, d, c := float64(rng.IntN(5)), rng.Int64N(horizon+1), float64(rng.IntN(3)*(rng.IntN(9)-6))
	switch rng.IntN(7) {
	case 0:
		return func(t int64) float64 { return w*float64(t) + c }
	case 1:
		return func(t int64) float64 { return float64(t - d) }
	case 2:
		return func(t int64) float64 { return c + 3*w*float64(min(1, max(0, t-d))) }
	case 3:
		return func(t int64) float64 { return w * math.Floor(float64(t)/3) }
	case 4:
		return func(t int64) float64 { return float64(max(0, t-d) * max(0, t-d)) }
	}
	return func(t int64) float64 { return w * float64(max(0, t-d)) }
}

// random returns a problem of the class. If feasible is set, a hidden order meets its constraints.
func (c class) random(rng *rand.Rand, n int, feasible bool) *solver.Problem {
	p := &solver.Problem{Jobs: make([]solver.Job, n), Agents: make([]solver.Agent, 2)}
	longest, common := cmp.Or(c.longest, 1+rng.Int64N(9)), 1+rng.Int64N(4)
	overlap := 0
	if c.shared {
		overlap = []int{0, 0, 3, 10}[rng.IntN(4)] // in tenths: disjoint, overlapping or identical
	}
	lone := rng.IntN(12) == 0
	inA := make([]bool, n)
	var horizon int64
	for j := range p.Jobs {
		both := rng.IntN(10) < overlap
		inA[j] = both || lone || rng.IntN(2) == 0
		if inA[j] {
			p.Agents[0].Jobs = append(p.Agents[0].Jobs, j)
		}
		if both || !inA[j] {
			p.Agents[1].Jobs = append(p.Agents[1].Jobs, j)
		}
		if p.Jobs[j].P = 1 + rng.Int64N(longest); c.equal && inA[j] {
			p.Jobs[j].P = common
		}
		horizon += p.Jobs[j].P
	}
	if c.calendar {
		p.Calendar = randomCalendar(rng, horizon)
		for j := range p.Jobs {
			_, _, fits := work(p.Calendar, 0, p.Jobs[j].P, true)
			_, _, fitsLate := work(p.Calendar, 10*horizon, p.Jobs[j].P, true)
			p.Jobs[j].Unbroken = c.unbroken && rng.IntN(2) == 0 && (fits && fitsLate || !feasible && rng.IntN(8) == 0)
		}
		_, horizon, _ = work(p.Calendar, 0, horizon, false)
	}
	if !c.unrestricted {
		c.constrain(rng, p, inA, horizon, feasible)
	}
	for i := range p.Agents {
		c.price(rng, p, i, horizon)
	}
	if lone && len(p.Agents[1].Jobs) == 0 {
		p.Agents = p.Agents[:1]
	} else if rng.IntN(2) == 0 {
		slices.Reverse(p.Agents)
	}
	return p
}

// randomCalendar has spans that touch, overlap and run across the end of the period.
func randomCalendar(rng *rand.Rand, horizon int64) solver.Calendar {
	var c solver.Calendar
	if rng.IntN(4) > 0 {
		c.Period = 2 + rng.Int64N(16)
		for range 1 + rng.IntN(3) {
			from := rng.Int64N(c.Period) * rng.Int64N(2)
			c.Open = append(c.Open, solver.Span{From: from, To: min(c.Period, from+1+rng.Int64N(c.Period))})
		}
	}
	for range rng.IntN(4) {
		from := rng.Int64N(2*horizon+4) - 3
		c.Closed = append(c.Closed, solver.Span{From: from, To: from + 1 + rng.Int64N(9)})
	}
	return c
}

func (c class) constrain(rng *rand.Rand, p *solver.Problem, inA []bool, horizon int64, feasible bool) {
	n, odds := len(p.Jobs), []int{0, 2, 4}[rng.IntN(3)]
	hidden := rng.Perm(n)
	var t, common int64
	if rng.IntN(8) == 0 {
		common = 3
	}
	for k, j := range hidden {
		job := &p.Jobs[j]
		if job.Release = common; c.releases && rng.IntN(2) == 0 {
			job.Release = rng.Int64N(horizon/2 + 1)
		}
		if _, end, fits := work(p.Calendar, max(t, job.Release), job.P, job.Unbroken); fits {
			t = end
		}
		end, position := t, k+1
		if !feasible {
			end, position = 1+rng.Int64N(max(t, 1)), 1+rng.IntN(k+1)
		}
		if rng.IntN(10) < odds && (c.limitsOnA || !inA[j]) {
			job.Deadline = end + rng.Int64N(horizon/2+1)
		}
		if rng.IntN(10) < odds && c.limitsOnA {
			job.DueIndex = position + rng.IntN(n/2+1)
		}
		if before := hidden[rng.IntN(k+1)]; before != j && rng.IntN(5) < odds && (c.precOnA || !inA[j] && !inA[before]) {
			p.Prec = append(p.Prec, solver.Prec{Before: before, After: j})
		}
	}
}

func (c class) price(rng *rand.Rand, p *solver.Problem, i int, horizon int64) {
	costs, factor := make([]func(int64) float64, len(p.Jobs)), float64(1+rng.IntN(3))
	latest := horizon
	for j, job := range p.Jobs {
		latest = max(latest, horizon+job.Release)
		d, constant := rng.Int64N(horizon+1), float64(rng.IntN(5)-2)
		switch costs[j] = randomCost(rng, horizon); {
		case i == 0 && c.shape == solver.ShapeCompletion:
			costs[j] = func(t int64) float64 { return factor*float64(t) + constant }
		case i == 0 && c.shape == solver.ShapeLateCount:
			costs[j] = func(t int64) float64 { return factor*float64(min(1, max(0, t-d))) + constant }
		}
	}
	a := &p.Agents[i]
	a.Objective, a.Whole, a.Linear = c.objectives[i], rng.IntN(2) == 0, i == 0 && c.shape == solver.ShapeCompletion
	a.Extends = rng.IntN(4) != 0
	if timing, err := solver.NewTiming(p); err == nil && c.calendar {
		latest = timing.Horizon()
	}
	jobs, extends := a.Jobs, a.Extends
	a.Cost = func(j int, t int64) float64 {
		if job := p.Jobs[j]; !extends && (t < job.Release+job.P || t > latest || job.Deadline != 0 && t > job.Deadline) {
			panic(fmt.Sprintf("job %d (%+v) was priced at %d, outside its range", j, job, t))
		}
		return costs[j](t)
	}
	if rng.IntN(2) == 0 {
		return
	}
	a.NewRow = func() func(int64, []float64) {
		return func(t int64, out []float64) {
			for k, j := range jobs {
				job := p.Jobs[j]
				if out[k] = costs[j](t); !extends && (t < job.P || job.Deadline != 0 && t > job.Deadline) {
					out[k] = math.NaN()
				}
			}
		}
	}
}

// seeded runs a property on so many seeds, and names the seed that fails.
func seeded(t *testing.T, count int, property func(t *testing.T, rng *rand.Rand)) {
	t.Helper()
	var seed uint64
	passed := false
	defer func() {
		if !passed {
			t.Logf("the seed was %d", seed)
		}
	}()
	for seed = range seeds.Range(t, uint64(count)) {
		property(t, rand.New(rand.NewPCG(seed, 1)))
	}
	passed = true
}

func solve(t *testing.T, p *solver.Problem, opts solver.Options) *solver.Result {
	t.Helper()
	res, err := solver.Solve(t.Context(), p, opts)
	if err != nil {
		t.Fatal(err)
	}
	return res
}

func expect(t *testing.T, p *solver.Problem, opts solver.Options, want []values) {
	t.Helper()
	res := solve(t, p, opts)
	status := solver.Optimal
	if len(want) == 0 {
		status = solver.Infeasible
	}
	if got := rescored(t, p, res); res.Status != status || !slices.Equal(got, want) {
		t.Fatalf("%+v on %+v:\n got %s %v\nwant %s %v", opts, p, res.Status, got, status, want)
	}
}

// expectAll checks the whole front, and then some part of it.
func expectAll(t *testing.T, rng *rand.Rand, p *solver.Problem, opts solver.Options, want []values) {
	t.Helper()
	opts.ValuesOnly = rng.IntN(4) == 0
	expect(t, p, opts, want)
	opts.Bounds, opts.Goal = randomBounds(rng, p, want), solver.Goal(rng.IntN(len(p.Agents)+1))
	want = within(want, opts.Bounds)
	if n := len(want); n > 0 && opts.Goal == solver.LeastFirst {
		want = want[:1]
	} else if n > 0 && opts.Goal == solver.LeastSecond {
		want = want[n-1:]
	}
	expect(t, p, opts, want)
}

func randomBounds(rng *rand.Rand, p *solver.Problem, front []values) []solver.Bound {
	var bounds []solver.Bound
	for a := range p.Agents {
		if len(front) > 0 && rng.IntN(2) == 0 {
			limit := front[rng.IntN(len(front))][a] + float64(rng.IntN(3)-1)
			bounds = append(bounds, solver.Bound{Agent: a, Limit: limit, Strict: rng.IntN(2) == 0})
		}
	}
	return bounds
}

func within(front []values, bounds []solver.Bound) []values {
	return slices.DeleteFunc(slices.Clone(front), func(v values) bool {
		return slices.ContainsFunc(bounds, func(b solver.Bound) bool { return v[b.Agent] > b.Limit || b.Strict && v[b.Agent] == b.Limit })
	})
}
