package solver_test

import (
	"context"
	"fmt"
	"math/rand/v2"
	"slices"
	"sync/atomic"
	"testing"
	"time"

	"github.com/paretosched/sched/internal/seeds"
	"github.com/paretosched/sched/solver"
)

// onShops runs a property on random problems with setups, and on as many with batches.
func onShops(t *testing.T, count uint64, property func(t *testing.T, rng *rand.Rand, batches bool)) {
	t.Helper()
	t.Parallel()
	for name, batches := range map[string]bool{"setups": false, "batches": true} {
		t.Run(name, func(t *testing.T) {
			t.Parallel()
			var seed uint64
			passed := false
			defer func() {
				if !passed {
					t.Logf("the seed was %d", seed)
				}
			}()
			for seed = range seeds.Range(t, count) {
				property(t, rand.New(rand.NewPCG(seed, 14)), batches)
			}
			passed = true
		})
	}
}

func describe(p *solver.Problem) string { return fmt.Sprintf("%+v %+v %+v", p, p.Setups, p.Batching) }

// nearlyWithin returns the points within some bounds, where a value that is at a limit but for rounding counts as at it.
func nearlyWithin(front []values, bounds []solver.Bound) []values {
	bounds = slices.Clone(bounds)
	for i, b := range bounds {
		if bounds[i].Limit += rounding; b.Strict {
			bounds[i].Limit = b.Limit - rounding
		}
	}
	return within(front, bounds)
}

// randomPart returns options that ask for some part of a front, and that part.
func randomPart(rng *rand.Rand, p *solver.Problem, front []values) (solver.Options, []values) {
	opts := solver.Options{Bounds: randomBounds(rng, p, front), Goal: solver.Goal(rng.IntN(len(p.Agents) + 1))}
	want := nearlyWithin(front, opts.Bounds)
	if n := len(want); n > 0 && opts.Goal == solver.LeastFirst {
		want = want[:1]
	} else if n > 0 && opts.Goal == solver.LeastSecond {
		want = want[n-1:]
	}
	return opts, want
}

func expectBatches(t *testing.T, p *solver.Problem, opts solver.Options, want []values) {
	t.Helper()
	res, status := solve(t, p, opts), solver.Optimal
	if len(want) == 0 {
		status = solver.Infeasible
	}
	if got := rescoredBatches(t, p, res); res.Status != status || !slices.EqualFunc(got, want, nearPoints) {
		t.Fatalf("%+v on %+v:\n got %s %v\nwant %s %v", opts, describe(p), res.Status, got, status, want)
	}
}

func TestSetupsAndBatchesEqualEverySchedule(t *testing.T) {
	onShops(t, 1500, func(t *testing.T, rng *rand.Rand, batches bool) {
		p := randomShop(rng, 1+rng.IntN(5), batches)
		front := everySchedule(p)
		if bySubsets := everySubset(p); !slices.EqualFunc(front, bySubsets, nearPoints) {
			t.Fatalf("the two judges give %v and %v for %+v", front, bySubsets, describe(p))
		}
		expectBatches(t, p, solver.Options{}, front)
		opts, want := randomPart(rng, p, front)
		opts.Method = solver.Exact
		expectBatches(t, p, opts, want)
	})
}

// mediumShop is large enough for the search, the rules and the prices to be at work.
func mediumShop(rng *rand.Rand, batches bool) *solver.Problem {
	if batches {
		return randomShop(rng, 6+rng.IntN(4), true)
	}
	return randomShop(rng, 6+rng.IntN(5), false)
}

func TestSetupsAndBatchesEqualEverySubset(t *testing.T) {
	onShops(t, 60, func(t *testing.T, rng *rand.Rand, batches bool) {
		p := mediumShop(rng, batches)
		front := everySubset(p)
		expectBatches(t, p, solver.Options{Workers: 1 + rng.IntN(2)}, front)
		opts, want := randomPart(rng, p, front)
		expectBatches(t, p, opts, want)
	})
}

// expectHonest checks that a result claims nothing that the true front, within the options' bounds, belies.
func expectHonest(t *testing.T, p *solver.Problem, res *solver.Result, allowed, want []values) {
	t.Helper()
	got := rescoredBatches(t, p, res)
	if res.Status == solver.Optimal || res.Status == solver.Infeasible {
		if !slices.EqualFunc(got, want, nearPoints) {
			t.Fatalf("%+v: got %s %v, want %v", describe(p), res.Status, got, want)
		}
		return
	}
	for i, v := range got {
		if res.Front.Proven(i) && !slices.ContainsFunc(allowed, func(o values) bool { return nearPoints(o, v) }) {
			t.Fatalf("%+v: %v is called proven, but the front is %v", describe(p), v, allowed)
		}
	}
	for _, v := range allowed {
		if !slices.ContainsFunc(res.Front.Bound(), func(c []float64) bool { return atMost(c[0], v[0]) && atMost(c[len(c)-1], v[len(c)-1]) }) {
			t.Fatalf("%+v: %v beats the bound %v", describe(p), v, res.Front.Bound())
		}
	}
}

// stopsAfter is a context that ends once it has been asked so many times.
type stopsAfter struct {
	context.Context
	asks atomic.Int64
}

func (c *stopsAfter) Err() error {
	if c.asks.Add(-1) < 0 {
		return context.Canceled
	}
	return nil
}

func TestStoppedSetupsAndBatchesClaimOnlyWhatIsTrue(t *testing.T) {
	onShops(t, 60, func(t *testing.T, rng *rand.Rand, batches bool) {
		p := mediumShop(rng, batches)
		front := everySubset(p)
		for range 6 {
			opts, want := solver.Options{}, front
			if rng.IntN(2) == 0 {
				opts, want = randomPart(rng, p, front)
			}
			ctx := &stopsAfter{Context: t.Context()}
			ctx.asks.Store(rng.Int64N(4 << rng.IntN(10)))
			if opts.Method, opts.Memory = solver.Exact, rng.Int64N(2)*rng.Int64N(20000); rng.IntN(6) == 0 {
				opts.Method, opts.SearchTime = solver.Search, time.Millisecond
			}
			res, err := solver.Solve(ctx, p, opts)
			if err != nil {
				t.Fatal(err)
			}
			if opts.Method == solver.Search && res.Status == solver.Optimal {
				t.Fatalf("%+v: a search that was asked for claims a proof", describe(p))
			}
			expectHonest(t, p, res, nearlyWithin(front, opts.Bounds), want)
		}
	})
}

// only returns the problem with no constraints but the given ones, and the bounds that are among them.
func only(p *solver.Problem, bounds []solver.Bound, constraints []solver.Constraint) (*solver.Problem, []solver.Bound) {
	has := func(kind solver.Kind, i int) bool {
		return slices.Contains(constraints, solver.Constraint{Kind: kind, Index: i})
	}
	sub := &solver.Problem{Jobs: slices.Clone(p.Jobs), Agents: slices.Clone(p.Agents)}
	for j := range sub.Jobs {
		job := &sub.Jobs[j]
		job.Deadline, job.Release = keptIf(has(solver.KindDeadline, j), job.Deadline), keptIf(has(solver.KindRelease, j), job.Release)
		job.DueIndex, job.Family = keptIf(has(solver.KindDueIndex, j), job.DueIndex), keptIf(has(solver.KindFamily, 0), job.Family)
		job.Unbroken = has(solver.KindUnbroken, j)
	}
	if b := p.Batching; b != nil {
		sub.Batching = &solver.Batching{Parallel: b.Parallel, Capacity: keptIf(has(solver.KindCapacity, 0), b.Capacity), Setup: keptIf(has(solver.KindSetup, 0), b.Setup)}
	}
	sub.Setups = keptIf(has(solver.KindSetup, 0), p.Setups)
	sub.Calendar = keptIf(has(solver.KindOpen, 0), solver.Calendar{Period: p.Calendar.Period, Open: p.Calendar.Open})
	var kept []solver.Bound
	for _, c := range constraints {
		switch c.Kind {
		case solver.KindPrec:
			sub.Prec = append(sub.Prec, p.Prec[c.Index])
		case solver.KindClosed:
			sub.Calendar.Closed = append(sub.Calendar.Closed, p.Calendar.Closed[c.Index])
		case solver.KindBound:
			kept = append(kept, bounds[c.Index])
		}
	}
	for i := range sub.Agents {
		if !slices.ContainsFunc(kept, func(b solver.Bound) bool { return b.Agent == i }) {
			sub.Agents[i].Jobs = nil
		}
	}
	return sub, kept
}

func keptIf[T any](keep bool, x T) (kept T) {
	if keep {
		return x
	}
	return kept
}

func TestConflictsWithSetupsAndBatchesAreInfeasibleAndMinimal(t *testing.T) {
	var setups, capacities, families atomic.Int64
	counts := map[solver.Kind]*atomic.Int64{solver.KindSetup: &setups, solver.KindCapacity: &capacities, solver.KindFamily: &families}
	t.Cleanup(func() {
		for kind, count := range counts {
			if seeds.Usual() && count.Load() < 10 {
				t.Errorf("only %d conflicts had a %s", count.Load(), kind)
			}
		}
	})
	onShops(t, 1500, func(t *testing.T, rng *rand.Rand, batches bool) {
		p := randomShop(rng, 1+rng.IntN(6), batches)
		front := everySubset(p)
		bounds := randomBounds(rng, p, front)
		if len(nearlyWithin(front, bounds)) > 0 {
			return
		}
		met := func(constraints []solver.Constraint) bool {
			sub, kept := only(p, bounds, constraints)
			return len(nearlyWithin(everySubset(sub), kept)) > 0
		}
		conflict, err := solver.FindConflict(t.Context(), p, bounds)
		if err != nil || met(conflict.Constraints) {
			t.Fatalf("%+v of %+v, %+v can be met (%v)", conflict, describe(p), bounds, err)
		}
		if !conflict.Minimal && !slices.ContainsFunc(bounds, func(b solver.Bound) bool { return !p.Agents[b.Agent].Extends }) {
			t.Fatalf("%+v of %+v is not called minimal", conflict, describe(p))
		}
		for i, c := range keptIf(conflict.Minimal, conflict.Constraints) {
			if !met(slices.Delete(slices.Clone(conflict.Constraints), i, i+1)) {
				t.Fatalf("%+v of %+v, %+v clashes without %v", conflict, describe(p), bounds, c)
			}
			if count := counts[c.Kind]; count != nil {
				count.Add(1)
			}
		}
	})
}
