package query

import (
	"math"
	"math/rand/v2"
	"slices"
	"testing"

	"github.com/paretosched/sched/internal/seeds"
)

func staircase(rng *rand.Rand) [][]float64 {
	a, b := float64(rng.IntN(60)-30), float64(rng.IntN(200))
	var points [][]float64
	for range 1 + rng.IntN(25) {
		a, b = a+float64(1+rng.IntN(9)), b-float64(1+rng.IntN(20))
		points = append(points, []float64{a, b})
	}
	return points
}

// Gap bisects the points. The definition tries each.
func TestGapOfLongFronts(t *testing.T) {
	for seed := range seeds.Range(t, 2000) {
		rng := rand.New(rand.NewPCG(seed, 1))
		points, bound := staircase(rng), staircase(rng)
		scaleA, scaleB := 1.0, 1.0
		for _, v := range slices.Concat(points, bound) {
			scaleA, scaleB = max(scaleA, math.Abs(v[0])), max(scaleB, math.Abs(v[1]))
		}
		want := leastGap
		for _, entry := range bound {
			least := math.Inf(1)
			for _, p := range points {
				least = min(least, max((p[0]-entry[0])/scaleA, (p[1]-entry[1])/scaleB))
			}
			want = max(want, least)
		}
		if got, ok := new(Query).Gap(points, bound); !ok || got != want {
			t.Fatalf("seed %d: got %v, want %v, for %v and the bound %v", seed, got, want, points, bound)
		}
	}
}
