package eval_test

import (
	"fmt"
	"math/big"
	"math/rand/v2"
	"slices"
	"testing"

	"github.com/paretosched/sched/internal/seeds"
)

// fairByDefinition returns the first best point by a rule, and whether another is as good.
func fairByDefinition(points [][2]int, nash bool) (best [2]int, tied bool) {
	ideal, nadir := points[0], points[0]
	for _, p := range points {
		for a := range p {
			ideal[a], nadir[a] = min(ideal[a], p[a]), max(nadir[a], p[a])
		}
	}
	var least *big.Rat
	for _, p := range points {
		badness := big.NewRat(-int64((nadir[0]-p[0])*(nadir[1]-p[1])), 1)
		if !nash {
			share := func(a int) *big.Rat { return big.NewRat(int64(p[a]-ideal[a]), int64(max(nadir[a]-ideal[a], 1))) }
			badness = slices.MaxFunc([]*big.Rat{share(0), share(1)}, (*big.Rat).Cmp)
		}
		if least == nil || badness.Cmp(least) < 0 {
			best, least, tied = p, badness, false
		} else if badness.Cmp(least) == 0 {
			tied = true
		}
	}
	return best, tied
}

// Neither rule depends on an agent's unit, so whole numbers also tell the answer for tenths, thirds and sevenths.
func TestFairPointsAgreeWithEnumeration(t *testing.T) {
	var alone, innerTies int
	for seed := range seeds.Range(t, 700) {
		rng := rand.New(rand.NewPCG(seed, 15))
		shop, units := newSmallShop(rng), []int{1, 1, 10, 3, 7, 1000}
		divisors := [2]int{units[rng.IntN(len(units))], units[rng.IntN(len(units))]}
		points, where := shop.front(), ""
		switch cut := points[rng.IntN(len(points))]; rng.IntN(4) {
		case 0:
			where = fmt.Sprintf("where A <= %d / %d", cut[0], divisors[0])
			points = slices.DeleteFunc(points, func(p [2]int) bool { return p[0] > cut[0] })
		case 1:
			where = fmt.Sprintf("where B != %d / %d or %t", cut[1], divisors[1], len(points) == 1)
			points = slices.DeleteFunc(points, func(p [2]int) bool { return p == cut && len(points) > 1 })
		}
		for _, rule := range []string{"fair", "fair nash"} {
			script := shop.script(divisors) + "solve " + rule + " " + where
			res := run(t, script)
			want, tied := fairByDefinition(points, rule != "fair")
			if got, _ := shop.score(indexesOf(res.Points[0].Order())); got != want || len(res.Points) != 1 || res.Status != "optimal" {
				t.Fatalf("seed %d: got %v (%s), want %v of %v in:\n%s", seed, got, res.Status, want, points, script)
			}
			if len(points) == 1 {
				alone++
			} else if tied && len(points) > 2 {
				innerTies++
			}
		}
	}
	if seeds.Usual() && (alone < 10 || innerTies < 10) {
		t.Errorf("only %d fronts of one point, and %d ties among three or more", alone, innerTies)
	}
}
