package vec

import (
	"math/rand/v2"
	"testing"
)

// BenchmarkKernels gives each hot loop 1,024 entries, in Go and in its kernel. internal/bench/arm64.sh counts their instructions.
func BenchmarkKernels(b *testing.B) {
	const n, jobs = 1024, 1024 / StartBlock
	rng := rand.New(rand.NewPCG(1, 1))
	random := func() []float64 {
		x := make([]float64, n)
		for i := range x {
			x[i] = float64(rng.IntN(1000))
		}
		return x
	}
	dst, x, y, z, from, room := random(), random(), random(), random(), make([]int, n), make([]int32, n)
	starts, steps, next := Starts{random(), random(), make([]int64, n)}, make([]Step, jobs), make([]Successor, jobs)
	for j := range jobs {
		steps[j] = Step{Cell: j, Length: StartBlock + j, Job: int64(j)}
		next[j] = Successor{Cost: [StartBlock]float64(x[j:]), Rest: [StartBlock]float64(y[j:]), Cell: j, Length: 1 + j, Job: j}
	}
	for _, loop := range []struct {
		name string
		run  func()
	}{
		{"Ramp", func() { Ramp(dst, x, y, z, 500, 0) }},
		{"Apply", func() { Apply(Mul, dst, x, y) }},
		{"MinDiff", func() { MinDiff(x, y) }},
		{"Shorter", func() { Shorter(room, x, y, 900, z, 50) }}, // few are, as in a solve
		{"Lower", func() { Lower(dst, x, 1) }},
		{"Relax", func() { Relax(dst, from, x, y, 1, 1) }},
		{"SetBlock", func() { starts.SetBlock(0, x, steps) }},
		{"Follow", func() { Follow(new([StartBlock]float64(z)), x, Predecessor{Slack: y}, next, 1) }},
	} {
		for i, way := range []string{"go", "kernel"} {
			b.Run(loop.name+"/"+way, func(b *testing.B) {
				defer Use([]Level{Scalar, Best()}[i])()
				for b.Loop() {
					loop.run()
				}
			})
		}
	}
}
