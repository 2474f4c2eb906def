package solver

import (
	"math"
	"sync"
	"sync/atomic"
	"time"
)

// Progress is the state of a running solve.
type Progress struct {
	Method Method
	Points int     // found so far
	Done   float64 // a rough share of the work, from 0 to 1
}

// pointBytes allows for a point's share of a growing slice and of its final copy.
const pointBytes = 96

// meter counts a run's progress and memory, for all its goroutines.
type meter struct {
	limit        int64
	used, points atomic.Int64
	done         atomic.Int64 // in billionths
}

// found counts one more point, with what log took to store it.
func (m *meter) found(log *trace) error {
	m.points.Add(1)
	bytes := int64(pointBytes)
	if log != nil {
		bytes, log.bytes = bytes+log.bytes, 0
	}
	if used := m.used.Add(bytes); used > m.limit {
		return &MemoryError{Need: used, Limit: m.limit}
	}
	return nil
}

// share returns a function to call with ever lower values, which does that share of the work as they near last.
func (m *meter) share(share, last float64) func(float64) {
	first, counted := math.NaN(), int64(0)
	return func(v float64) {
		if math.IsNaN(first) {
			first = v
		} else if now := int64(1e9 * share * (first - v) / (first - last)); now > counted+1e6 {
			m.done.Add(now - counted)
			counted = now
		}
	}
}

func (m *meter) setDone(share float64) { m.done.Store(int64(1e9 * share)) }

// watch calls report ten times a second until the returned function is called.
func (m *meter) watch(method Method, report func(Progress)) (stop func()) {
	if report == nil {
		return func() {}
	}
	quit := make(chan struct{})
	var running sync.WaitGroup
	running.Go(func() {
		ticker := time.NewTicker(100 * time.Millisecond)
		defer ticker.Stop()
		for {
			select {
			case <-quit:
				return
			case <-ticker.C:
				report(Progress{Method: method, Points: int(m.points.Load()), Done: min(1, float64(m.done.Load())/1e9)})
			}
		}
	})
	return func() {
		close(quit)
		running.Wait()
	}
}
