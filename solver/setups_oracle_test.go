package solver_test

import (
	"cmp"
	"math"
	"math/bits"
	"math/rand/v2"
	"slices"
	"testing"

	"github.com/paretosched/sched/solver"
)

// This file extends the independent judge to setups and batches, and makes random problems with them.

// mayRun reports whether a batch keeps capacity, families, precedence and due indices after the jobs that are done.
func mayRun(p *solver.Problem, batch []int, done func(job int) bool, position int) bool {
	var size int64
	for k, j := range batch {
		job := p.Jobs[j]
		if size += job.Size; done(j) || job.DueIndex != 0 && position+k >= job.DueIndex || job.Family != p.Jobs[batch[0]].Family ||
			slices.ContainsFunc(p.Prec, func(e solver.Prec) bool { return e.After == j && !done(e.Before) }) {
			return false
		}
	}
	if p.Batching == nil {
		return len(batch) == 1
	}
	return p.Batching.Capacity == 0 || size <= p.Batching.Capacity
}

// noCosts is the values of no jobs.
func noCosts(p *solver.Problem) (v values) {
	for i, a := range p.Agents {
		if a.Objective == solver.Max && len(a.Jobs) > 0 {
			v[i] = math.Inf(-1)
		}
	}
	return v
}

// charged adds the costs of a job that ends at t, or reports that this is past its deadline.
func charged(p *solver.Problem, v values, j int, t int64) (values, bool) {
	if deadline := p.Jobs[j].Deadline; deadline != 0 && t > deadline {
		return v, false
	}
	for i, a := range p.Agents {
		if !slices.Contains(a.Jobs, j) {
			continue
		}
		if cost := a.Cost(j, t); a.Objective == solver.Sum {
			v[i] += cost
		} else {
			v[i] = max(v[i], cost)
		}
	}
	return v, true
}

// scoreBatches returns the values of some batches, and whether they meet every constraint.
func scoreBatches(p *solver.Problem, batches [][]int) (values, bool) {
	done, position := make([]bool, len(p.Jobs)), 0
	for _, batch := range batches {
		if !mayRun(p, batch, func(j int) bool { return done[j] }, position) {
			return values{}, false
		}
		for _, j := range batch {
			done[j], position = true, position+1
		}
	}
	v, ok, slots := noCosts(p), true, stepped(p, batches)
	for i := 0; i < len(slots) && ok; i++ {
		v, ok = charged(p, v, slots[i].Job, slots[i].End)
	}
	return v, ok && len(slots) == len(p.Jobs) && !slices.Contains(done, false)
}

// eachBatch calls visit with each batch that may follow a set of jobs, sorted by due index.
func eachBatch(p *solver.Problem, done uint, visit func(batch []int, set uint)) {
	left := (uint(1)<<len(p.Jobs) - 1) &^ done
	for set := left; set != 0; set = (set - 1) & left {
		if p.Batching == nil && set&(set-1) != 0 {
			continue
		}
		var batch []int
		for rest := set; rest != 0; rest &= rest - 1 {
			batch = append(batch, bits.TrailingZeros(rest))
		}
		slices.SortFunc(batch, func(i, j int) int { return cmp.Or(p.Jobs[i].DueIndex, 99) - cmp.Or(p.Jobs[j].DueIndex, 99) })
		if mayRun(p, batch, func(j int) bool { return done>>j&1 != 0 }, bits.OnesCount(done)) {
			visit(batch, set)
		}
	}
}

// rounding is more than the error in any value, and less than any true difference.
const rounding = 1e-7

func atMost(x, y float64) bool {
	return x <= y || x-y <= max(rounding, 1e-14*math.Abs(y)) && !math.IsInf(y, 0)
}

func noWorse(v, w values) bool { return atMost(v[0], w[0]) && atMost(v[1], w[1]) }

func withPoint(front []values, v values) []values {
	if slices.ContainsFunc(front, func(o values) bool { return noWorse(o, v) }) {
		return front
	}
	front = append(slices.DeleteFunc(front, func(o values) bool { return noWorse(v, o) }), v)
	slices.SortFunc(front, func(a, b values) int { return cmp.Compare(a[0], b[0]) })
	return front
}

// everySchedule finds the front by scoring every order, and every way to batch it.
func everySchedule(p *solver.Problem) (front []values) {
	var extend func(batches [][]int, done uint)
	extend = func(batches [][]int, done uint) {
		if bits.OnesCount(done) < len(p.Jobs) {
			eachBatch(p, done, func(batch []int, set uint) { extend(append(batches, batch), done|set) })
		} else if v, ok := scoreBatches(p, batches); ok {
			front = withPoint(front, v)
		}
	}
	extend(nil, 0)
	return front
}

// everySubset finds the same front for more jobs. Its only short cut is to compare beginnings with the same jobs, last class and end.
func everySubset(p *solver.Problem) (front []values) {
	type ending struct {
		class int
		time  int64
	}
	reached := make([]map[ending][]values, 1<<len(p.Jobs))
	reached[0] = map[ending][]values{{-1, 0}: {noCosts(p)}}
	for done, endings := range reached {
		if endings == nil {
			continue
		}
		eachBatch(p, uint(done), func(batch []int, set uint) {
			for from, points := range endings {
				to := ending{class: p.Jobs[batch[0]].Class}
				var fits bool
				if to.time, fits = batchEnd(p, batch, from.class, from.time); !fits {
					continue
				}
				for _, v := range points {
					for i := 0; i < len(batch) && fits; i++ {
						v, fits = charged(p, v, batch[i], to.time)
					}
					if next := &reached[uint(done)|set]; fits {
						if *next == nil {
							*next = map[ending][]values{}
						}
						(*next)[to] = withPoint((*next)[to], v)
					}
				}
			}
		})
	}
	for _, points := range reached[len(reached)-1] {
		for _, v := range points {
			front = withPoint(front, v)
		}
	}
	return front
}

// batchEnd steps through one batch after a job of a class, or of none, that ended at t.
func batchEnd(p *solver.Problem, batch []int, class int, t int64) (int64, bool) {
	var setup, length int64
	switch next := p.Jobs[batch[0]].Class; {
	case p.Batching != nil:
		setup = p.Batching.Setup
	case p.Setups != nil && class >= 0:
		setup = p.Setups.Between[class][next]
	case p.Setups != nil && p.Setups.First != nil:
		setup = p.Setups.First[next]
	}
	_, t, _ = work(p.Calendar, t, setup, false)
	unbroken := false
	for _, j := range batch {
		job := p.Jobs[j]
		if t, unbroken = max(t, job.Release), unbroken || job.Unbroken; p.Batching != nil && p.Batching.Parallel {
			length = max(length, job.P)
		} else {
			length += job.P
		}
	}
	_, end, fits := work(p.Calendar, t, length, unbroken)
	return end, fits
}

func nearPoints(v, w values) bool { return noWorse(v, w) && noWorse(w, v) }

// rescoredBatches returns a result's values, after checking that each schedule is feasible and has them.
func rescoredBatches(t *testing.T, p *solver.Problem, res *solver.Result) (front []values) {
	t.Helper()
	for i := range res.Front.Len() {
		var v values
		for a := range p.Agents {
			v[a] = res.Front.Value(i, a)
		}
		if got, ok := scoreBatches(p, res.Front.Batches(i)); !ok || !nearPoints(got, v) {
			t.Fatalf("%s: point %v has batches %v, which score %v (feasible: %v)", res.Method, v, res.Front.Batches(i), got, ok)
		}
		front = append(front, v)
	}
	return front
}

// randomShop returns a problem with setups or batches. Each feature comes alone
// often enough for the rules that it would switch off to be tried with the others.
func randomShop(rng *rand.Rand, n int, batches bool) *solver.Problem {
	c := anyClass(rng)
	c.releases, c.equal, c.calendar = rng.IntN(4) == 0, rng.IntN(4) == 0, rng.IntN(4) == 0
	c.shape = []solver.Shape{solver.ShapeGeneral, solver.ShapeGeneral, solver.ShapeCompletion, solver.ShapeLateCount}[rng.IntN(4)]
	p := c.random(rng, n, rng.IntN(8) > 0)
	var horizon int64
	noDues, noDeadlines, slack := rng.IntN(3) > 0, rng.IntN(3) == 0, rng.Int64N(3)
	for j := range p.Jobs {
		job := &p.Jobs[j]
		if horizon += job.P; noDues {
			job.DueIndex = 0
		}
		if job.Deadline += job.Deadline * slack / 2; noDeadlines {
			job.Deadline = 0
		}
	}
	if rng.IntN(2) == 0 {
		p.Prec = nil
	}
	if batches {
		addBatching(rng, p)
	} else if addSetups(rng, p); rng.IntN(2) == 0 {
		addColours(rng, p)
	}
	if p.Batching != nil && p.Batching.Parallel {
		horizon /= 2
	}
	for i := range p.Agents {
		priceShop(rng, p, &p.Agents[i], horizon)
	}
	return p
}

// addColours leaves a problem few classes, with setups that mostly obey the triangle inequality.
func addColours(rng *rand.Rand, p *solver.Problem) {
	u, base := p.Setups, rng.Int64N(6)
	for from, row := range u.Between {
		for to := range row {
			if row[to] = base + rng.Int64N(base+2); from == to {
				row[to] = rng.Int64N(5) / 4
			}
		}
	}
	for j := range p.Jobs {
		p.Jobs[j].Class %= 3
	}
}

func addBatching(rng *rand.Rand, p *solver.Problem) {
	b := &solver.Batching{Parallel: rng.IntN(2) == 0, Setup: rng.Int64N(6), Capacity: rng.Int64N(2) * (1 + rng.Int64N(7))}
	families, unit := 1+rng.IntN(2)*rng.IntN(3), rng.IntN(2) == 0
	for j := range p.Jobs {
		if p.Jobs[j].Family, p.Jobs[j].Size = rng.IntN(families), 1; !unit {
			p.Jobs[j].Size = rng.Int64N(b.Capacity + 1)
		}
	}
	p.Batching = b
}

// priceShop gives an agent new costs, which panic outside their range.
func priceShop(rng *rand.Rand, p *solver.Problem, a *solver.Agent, horizon int64) {
	costs, kind, unit := make([]func(int64) float64, len(p.Jobs)), rng.IntN(6), 1.0
	if a.Whole = rng.IntN(3) > 0; !a.Whole {
		unit = []float64{0.1, 1.0 / 777}[rng.IntN(2)]
	}
	for j := range costs {
		w, d := float64(rng.IntN(4)), rng.Int64N(horizon+1)
		switch kind {
		case 0:
			costs[j] = func(t int64) float64 { return float64(t - d) }
		case 1:
			costs[j] = func(t int64) float64 { return w * float64(t) }
		case 2:
			costs[j] = func(t int64) float64 { return w * float64(max(0, t-d)) }
		default:
			costs[j] = randomCost(rng, horizon)
		}
	}
	timing, err := solver.NewTiming(p)
	if err != nil {
		panic(err)
	}
	first, last, extends := make([]int64, len(costs)), make([]int64, len(costs)), a.Extends
	for j := range costs {
		first[j], last[j] = timing.Range(j)
	}
	a.Linear, a.NewRow, a.Noise = kind < 2, nil, func(float64) float64 { return rounding / 1000 }
	a.Cost = func(j int, t int64) float64 {
		if !extends && (t < first[j] || t > last[j]) {
			panic("a job was priced outside its range")
		}
		return unit * costs[j](t)
	}
}
