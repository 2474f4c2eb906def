package eval_test

import (
	"encoding/json"
	"fmt"
	"math"
	"math/rand/v2"
	"slices"
	"testing"

	"github.com/google/go-cmp/cmp"
	"github.com/paretosched/sched/internal/seeds"
	"github.com/paretosched/sched/solver"
)

func gapByDefinition(points, bound [][]float64) float64 {
	scales := make([]float64, len(points[0]))
	for _, values := range slices.Concat(points, bound) {
		for a, v := range values {
			scales[a] = max(scales[a], math.Abs(v), 1e-300)
		}
	}
	gap := 0.0
	for _, entry := range bound {
		least := math.Inf(1)
		for _, point := range points {
			most := math.Inf(-1)
			for a := range point {
				most = max(most, (point[a]-entry[a])/scales[a])
			}
			least = min(least, most)
		}
		gap = max(gap, least)
	}
	return gap
}

func TestBoundsGapsAndMarksHoldFromTextToJSON(t *testing.T) {
	clauses := []struct {
		words     string
		objective func(a, b float64) float64
	}{
		{"", nil}, {"where A + B < 1000", nil}, {"fair", nil},
		{"minimize B", func(_, b float64) float64 { return b }},
		{"minimize 2 * A + B + 7", func(a, b float64) float64 { return 2*a + b + 7 }},
		{"minimize max(A, B) where A != 1000", math.Max},
	}
	open := 0
	for seed := range seeds.Range(t, 120) {
		rng := rand.New(rand.NewPCG(seed, 12))
		shop, clause, divisors := newSmallShop(rng), clauses[seed%6], [2]int{1 + 9*rng.IntN(2), 1 + 3*rng.IntN(2)}
		script := shop.script(divisors) + fmt.Sprintf("solve %s using search within 10ms", clause.words)
		res := run(t, script)
		if res.Status != solver.Approximate {
			continue // a busy machine may find nothing in that time
		}
		open++
		inUnits := func(v [2]int) []float64 {
			return []float64{float64(v[0]) / float64(divisors[0]), float64(v[1]) / float64(divisors[1])}
		}
		for _, v := range shop.all() {
			if v := inUnits(v); !slices.ContainsFunc(res.Bound, func(entry []float64) bool { return entry[0] <= v[0] && entry[1] <= v[1] }) {
				t.Fatalf("seed %d: the bound %v cuts off %v in:\n%s", seed, res.Bound, v, script)
			}
		}
		for _, point := range res.Points {
			if v, _ := shop.score(indexesOf(point.Order())); point.Proven() && !slices.Contains(shop.front(), v) {
				t.Fatalf("seed %d: %v is marked as proven in:\n%s", seed, point.Values, script)
			}
		}
		lists := [2][][]float64{valuesOf(res), slices.Clone(res.Bound)}
		for i := 0; i < len(lists) && clause.objective != nil; i++ {
			for k, v := range lists[i] {
				lists[i][k] = []float64{clause.objective(v[0], v[1])}
			}
		}
		if want := gapByDefinition(lists[0], lists[1]); res.Gap <= 0 || math.Abs(res.Gap-want) > 1e-9 {
			t.Fatalf("seed %d: the gap is %v, want %v and above 0, in:\n%s", seed, res.Gap, want, script)
		}
		var written struct {
			Bound [][]float64
			Gap   float64
		}
		data, err := json.Marshal(res)
		if err != nil || json.Unmarshal(data, &written) != nil || written.Gap != res.Gap || !cmp.Equal(written.Bound, res.Bound) {
			t.Fatalf("seed %d: %s (%v) lacks the gap %v or the bound %v", seed, data, err, res.Gap, res.Bound)
		}
	}
	if seeds.Usual() && open < 20 {
		t.Errorf("only %d results were approximate", open)
	}
}

func TestACompleteResultHasNoBound(t *testing.T) {
	if res := run(t, model); res.Gap != 0 || res.Bound != nil || !res.Points[0].Proven() {
		t.Errorf("optimal: gap %v, bound %v", res.Gap, res.Bound)
	}
	if res := run(t, model+"solve where A < 0"); res.Gap != -1 || res.Bound != nil || res.Ideal != nil {
		t.Errorf("infeasible: gap %v, bound %v, ideal %v", res.Gap, res.Bound, res.Ideal)
	}
}
