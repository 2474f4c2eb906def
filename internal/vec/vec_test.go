package vec

import (
	"math"
	"math/rand/v2"
	"slices"
	"testing"
)

// tricky returns numbers with ties, near ties and infinities.
func tricky(rng *rand.Rand, n int) []float64 {
	x := make([]float64, n)
	for i := range x {
		switch x[i] = float64(rng.IntN(9) - 4); rng.IntN(8) {
		case 0:
			x[i] = math.Inf(1)
		case 1, 2:
			x[i] += rng.NormFloat64() * 1e-9
		case 3:
			x[i] = 1e6 + rng.NormFloat64()*1e-7
		}
	}
	return x
}

// startBlocks works out three blocks of paths, from the last.
func startBlocks(rng *rand.Rand) []float64 {
	const times = 6 * StartBlock
	s := Starts{Best: tricky(rng, times), Second: tricky(rng, times), Job: make([]int64, times)}
	for t := range times {
		s.Job[t] = rng.Int64N(4)
	}
	costs, steps := tricky(rng, 2*times), make([]Step, rng.IntN(6))
	for i := range steps {
		steps[i] = Step{Cell: rng.IntN(times), Length: StartBlock + rng.IntN(2*StartBlock), Price: float64(rng.IntN(9)) / 3, Job: int64(i)}
	}
	for t := 2 * StartBlock; t >= 0; t -= StartBlock {
		s.SetBlock(t, costs, steps)
	}
	out := slices.Concat(s.Best, s.Second)
	for _, job := range s.Job {
		out = append(out, float64(job))
	}
	return out
}

// results runs every function on input made from the seed.
func results(seed uint64) []float64 {
	rng := rand.New(rand.NewPCG(seed, 0))
	n := rng.IntN(70)
	a, b, c := tricky(rng, n), tricky(rng, n), tricky(rng, n)
	finite := slices.Clone(b)
	for i := range finite {
		finite[i] = min(finite[i], 5.5)
	}
	dist, from, row := slices.Clone(c), make([]int, n), slices.Clone(a)
	Forbid(row, b, 1)
	out := []float64{Relax(dist, from, a, finite, 0.1, 7), MinDiff(a, finite), Max(finite), Sum(finite), float64(IndexWithin(a, 3.5, 4))}
	out = append(append(out, dist...), row...)
	for _, source := range from {
		out = append(out, float64(source))
	}
	for _, j := range Shorter(make([]int32, n), a, finite, 0.1, c, []float64{2, math.Inf(1)}[seed%2]) {
		out = append(out, float64(j))
	}
	Lower(row, c, -1.5)
	out = append(append(out, row...), startBlocks(rng)...)
	repeated := []float64{2, 2, 2, 2}
	for _, operands := range [][2][]float64{{finite, a}, {repeated, a}, {finite, repeated}} {
		Ramp(row, operands[0], finite, operands[1], 1.5, []float64{0, math.Inf(-1)}[seed%2])
		out = append(out, row...)
	}
	for i := range a {
		if rng.IntN(16) == 0 {
			a[i] = math.NaN()
		}
	}
	for _, operands := range [][2][]float64{{a, b}, {repeated, b}, {a, repeated}} {
		for op := range Op(len(scalar)) {
			Apply(op, row, operands[0], operands[1])
			out = append(out, row...)
		}
		Select(row, c, operands[0], operands[1])
		out = append(out, row...)
	}
	return out
}

func TestKernelsEqualGo(t *testing.T) {
	if Best() == Scalar {
		t.Skip("this build or processor has no kernels")
	}
	for seed := range uint64(2000) {
		restore := Use(Scalar)
		want := results(seed)
		for l := Vector; l <= Best(); l++ {
			Use(l)
			all := results(seed)
			if len(all) != len(want) {
				t.Fatalf("seed %d, %s: %d results, and %d in Go", seed, l, len(all), len(want))
			}
			for i, got := range all {
				if got != want[i] && !(math.IsNaN(got) && math.IsNaN(want[i])) {
					t.Fatalf("seed %d, %s: result %d is %v, and %v in Go", seed, l, i, got, want[i])
				}
			}
		}
		restore()
	}
}

func TestRelax(t *testing.T) {
	dist, from := []float64{5, 1, math.Inf(1)}, []int{0, 0, 0}
	least := Relax(dist, from, []float64{3, 3, 9}, []float64{1, 1, 1}, 1, 4)
	if least != 1 || !slices.Equal(dist, []float64{3, 1, 9}) || !slices.Equal(from, []int{4, 0, 4}) {
		t.Errorf("got %v, %v, %v", least, dist, from)
	}
}
