package num

import (
	"math"
	"math/big"
	"math/rand/v2"
	"testing"

	"github.com/paretosched/sched/internal/seeds"
)

func TestFraction(t *testing.T) {
	late, large := 50000.1, 1e10
	for x, want := range map[float64]Ratio{
		0: {0, 1}, -2.5: {-5, 2}, 0.1: {1, 10}, 1e-12: {1, 1e12}, 4.1234567: {41234567, 1e7}, 1700000000.12345: {34000000002469, 20000},
		1e12 + 0.1: {1e13 + 1, 10}, late - 50000: {1, 10}, 6.0 / 11: {6, 11}, large + 1.0/3: {3e10 + 1, 3}, 100 + 1.0/86400: {8640001, 86400},
		// As spreadsheets show fractions.
		0.333333333: {1, 3}, -2.33333333: {-7, 3}, 12.3333333: {37, 3}, 0.016666667: {1, 60}, 0.008333333: {1, 120}, 0.666666666666667: {2, 3},
		// These have too few digits for that, or the wrong last one.
		0.333333: {333333, 1e6}, 0.3333333: {3333333, 1e7}, 0.66666666: {33333333, 5e7}, 1.00000001: {100000001, 1e8},
		math.Sqrt2: {}, math.Pi: {}, 1e17: {}, math.Inf(1): {}, math.NaN(): {},
	} {
		if got := Fraction(x); got != want {
			t.Errorf("%v: got %v, want %v", x, got, want)
		}
	}
}

func TestRatiosAreExactOrUnknown(t *testing.T) {
	known := 0
	for seed := range seeds.Range(t, 20000) {
		rng := rand.New(rand.NewPCG(seed, 1))
		term := func() int64 { return 1 + rng.Int64N(1<<rng.IntN(52)) }
		a, b := NewRatio(term()-1000, term()), NewRatio(-term(), term())
		for op, apply := range map[byte]func(z, x, y *big.Rat) *big.Rat{'+': (*big.Rat).Add, '-': (*big.Rat).Sub, '*': (*big.Rat).Mul, '/': (*big.Rat).Quo} {
			got, want := a.apply(op, b), apply(new(big.Rat), big.NewRat(a.Num, a.Den), big.NewRat(b.Num, b.Den))
			if !got.Known() {
				continue
			}
			if known++; want.Num().Cmp(big.NewInt(got.Num)) != 0 || want.Denom().Cmp(big.NewInt(got.Den)) != 0 {
				t.Fatalf("%v %c %v: got %v, want %v", a, op, b, got, want)
			}
		}
	}
	if known < 10000 && seeds.Usual() {
		t.Errorf("only %d results were known", known)
	}
}
