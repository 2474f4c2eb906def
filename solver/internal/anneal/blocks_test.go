package anneal

import (
	"math"
	"math/rand/v2"
	"slices"
	"testing"

	"github.com/paretosched/sched/internal/seeds"
	"github.com/paretosched/sched/solver/internal/box"
	"github.com/paretosched/sched/solver/internal/frontier"
	"github.com/paretosched/sched/solver/internal/shop"
)

// With linear costs the estimates are exact, so they must agree with package shop, also after moves have updated the sums.
func TestEstimatesEqualTheTimingOfShop(t *testing.T) {
	checked := 0
	for seed := range seeds.Range(t, 100) {
		rng := rand.New(rand.NewPCG(seed, 0))
		n, start := 3+rng.IntN(20), 4*rng.Int64N(2)
		row := func() []int64 { return []int64{rng.Int64N(9), rng.Int64N(9), 1 + rng.Int64N(9)} }
		spec, agent := shop.Spec{Setups: &shop.Setups{Between: [][]int64{row(), row(), row()}, First: row()}}, shop.Agent{Whole: true}
		for j := range n {
			spec.Jobs, agent.Jobs = append(spec.Jobs, shop.Job{P: 1 + rng.Int64N(9), Release: start, Class: (j + 2) % 3}), append(agent.Jobs, j)
		}
		agent.Cost = func(j int, t int64) float64 { return float64(int64(j%5) * t) }
		s, err := shop.New(spec)
		if err != nil {
			t.Fatal(err)
		}
		s.Latest, s.Deadline = 2*s.Latest, slices.Repeat([]int64{2 * s.Latest}, n) // so that no slope is cut off
		in, err := shop.NewInstance(s, []shop.Agent{agent})
		if err != nil {
			t.Fatal(err)
		}
		w := New(t.Context(), in, &frontier.Request{}, shop.NewTables(in), frontier.NewArchive(in, 0), nil).newWorker()
		w.aimAt(box.Box{Limits: shop.Pair{1e9, inf}})
		for w.temperature = 50; w.work < 3000; {
			w.moveBlocks()
		}
		a := rng.IntN(n)
		b := a + 1 + rng.IntN(n-a)
		w.exchanges = nil
		w.scanPlaces(a, b, n, inf)
		w.scanSwaps(a, b, 1+rng.IntN(3), n, inf)
		for _, x := range w.exchanges {
			order := slices.Concat(w.order[:x.a], w.order[x.c:x.d], w.order[x.b:x.c], w.order[x.a:x.b], w.order[x.d:])
			if checked++; math.Abs(in.Values(order)[0]-w.total[n]-x.rise) > 1e-6 {
				t.Fatalf("seed %d: %+v takes %v from %v to %v", seed, x, w.order, w.total[n], in.Values(order)[0])
			}
		}
	}
	if checked == 0 {
		t.Error("no move was proposed")
	}
}
