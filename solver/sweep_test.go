package solver_test

import (
	"math/rand/v2"
	"slices"
	"testing"

	"github.com/paretosched/sched/solver"
)

// summing returns the agent that sums.
func summing(p *solver.Problem) *solver.Agent {
	return &p.Agents[slices.IndexFunc(p.Agents, func(a solver.Agent) bool { return a.Objective == solver.Sum })]
}

// Costs that are straight lines take a sort if no limit is in the way, and else an assignment.
func TestSweepOfStraightLinesEqualsAssignment(t *testing.T) {
	t.Parallel()
	seeded(t, 300, func(t *testing.T, rng *rand.Rand) {
		c := classes[solver.Sweep]
		c.limitsOnA, c.shared = rng.IntN(4) == 0, rng.IntN(4) == 0
		p := c.random(rng, 2+rng.IntN(60), true)
		a, lines := summing(p), make([][2]int64, len(p.Jobs))
		for j := range lines {
			lines[j] = [2]int64{rng.Int64N(6), rng.Int64N(99) - 50}
		}
		a.NewRow, a.Cost = nil, func(j int, t int64) float64 { return float64(lines[j][0]*t + lines[j][1]) }
		want := rescored(t, p, solve(t, p, solver.Options{Method: solver.Sweep}))
		a.Linear = true
		expectAll(t, rng, p, solver.Options{Method: solver.Sweep}, want)
	})
}

func TestSweepIsTheSameWithoutAMatrix(t *testing.T) {
	t.Parallel()
	seeded(t, 40, func(t *testing.T, rng *rand.Rand) {
		p := classes[solver.Sweep].random(rng, 40+rng.IntN(160), true)
		opts := solver.Options{Method: solver.Sweep, Workers: 1 + rng.IntN(3)}
		kept := solve(t, p, opts)
		summing(p).QuickRows = true
		lean := solve(t, p, opts)
		if !slices.Equal(rescored(t, p, lean), rescored(t, p, kept)) {
			t.Fatal("the fronts differ")
		}
		for i := range kept.Front.Len() {
			if !slices.Equal(lean.Front.Order(i), kept.Front.Order(i)) {
				t.Fatalf("the orders of point %d differ", i)
			}
		}
	})
}

// Slow costs get a matrix only where there is room for one.
func TestSweepFitsWhereAMatrixWouldNot(t *testing.T) {
	const n = 600
	p := &solver.Problem{Agents: []solver.Agent{{Whole: true, Cost: func(j int, t int64) float64 { return float64(int64(1+j%7) * max(0, t-int64(j*31%n))) }}}}
	for j := range n {
		p.Jobs, p.Agents[0].Jobs = append(p.Jobs, solver.Job{P: 2}), append(p.Agents[0].Jobs, j)
	}
	want := rescored(t, p, solve(t, p, solver.Options{Method: solver.Paper}))
	expect(t, p, solver.Options{Method: solver.Sweep, Memory: 8 * n * n / 3}, want)
}
