package vec

import (
	"math"
	"math/rand/v2"
	"testing"
)

func TestFollowEqualsScalar(t *testing.T) {
	rng, inf := rand.New(rand.NewPCG(3, 3)), math.Inf(1)
	value := func() float64 { return []float64{0, 0, 1, 2, 0.1, 0.2, 0.3, 7, inf}[rng.IntN(9)] }
	lowered := 0
	for range 2000 {
		cells, next := make([]float64, 100), make([]Successor, rng.IntN(6))
		for i := range cells {
			cells[i] = value()
		}
		p := Predecessor{Cell: rng.IntN(50), Start: rng.IntN(20) - 7, Slack: []float64{0, 0.5, inf, -inf}}
		var before [StartBlock]float64
		for x := range StartBlock {
			before[x] = value()
			for i := range next {
				next[i].Cost[x], next[i].Rest[x] = value(), value()-1
				next[i].Cell, next[i].Length, next[i].Job = 7+rng.IntN(50), rng.IntN(30), rng.IntN(len(p.Slack))
			}
		}
		got, want, factor := before, before, 1+float64(rng.IntN(2))*0x1p-50
		Follow(&got, cells, p, next, factor)
		restore := Use(Scalar)
		Follow(&want, cells, p, next, factor)
		if restore(); got != want {
			t.Fatalf("%+v after %+v: got %v, want %v", next, p, got, want)
		}
		if want != before {
			lowered++
		}
	}
	if lowered < 1000 {
		t.Errorf("only %d cases lowered anything", lowered)
	}
}
