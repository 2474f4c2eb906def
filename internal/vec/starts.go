package vec

import "math"

// StartBlock is how many times [Starts.SetBlock] takes at once.
const StartBlock = 8

// Starts holds, for each time, the two cheapest paths from there that begin with different jobs.
type Starts struct {
	Best, Second []float64
	Job          []int64 // the first of the best path
}

// Step is a job with which a path may begin. From time t it costs
// costs[Cell+t] less Price, and leads to t+Length, where it may not come again.
// The kernels depend on the order and the size of the fields.
type Step struct {
	Cell, Length int
	Price        float64
	Job          int64
}

// Improve tries more steps at time t.
func (s *Starts) Improve(t int, costs []float64, steps []Step) {
	best, second, job := s.Best[t], s.Second[t], s.Job[t]
	for i := range steps {
		step := &steps[i]
		rest := s.Best[t+step.Length]
		if s.Job[t+step.Length] == step.Job {
			rest = s.Second[t+step.Length]
		}
		if cost := costs[step.Cell+t] - step.Price + rest; cost < best {
			best, second, job = cost, best, step.Job
		} else if cost < second {
			second = cost
		}
	}
	s.Best[t], s.Second[t], s.Job[t] = best, second, job
}

// SetBlock works out [StartBlock] times from t, from steps that are at least that long. The slices must reach past every step.
func (s *Starts) SetBlock(t int, costs []float64, steps []Step) {
	if level != Scalar && len(steps) > 0 {
		startBlockKernel(&s.Best[t], &s.Second[t], &s.Job[t], &costs[t], &steps[0], len(steps))
		return
	}
	for i := t; i < t+StartBlock; i++ {
		s.Best[i], s.Second[i], s.Job[i] = math.Inf(1), math.Inf(1), 0
		s.Improve(i, costs, steps)
	}
}
