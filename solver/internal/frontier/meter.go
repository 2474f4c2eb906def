package frontier

import (
	"fmt"
	"math"
	"sync"
	"sync/atomic"
	"time"
)

// Progress is the state of a running solve.
type Progress struct {
	Points, Proven int
	Done, Gap      float64
}

// MemoryError says that a method needs more memory than it may take.
type MemoryError struct{ Need, Limit int64 }

func (e *MemoryError) Error() string {
	return fmt.Sprintf("%d bytes are needed, of %d", e.Need, e.Limit)
}

// pointBytes allows for a point's share of a growing slice and of its final copy.
const pointBytes = 96

// Meter counts a run's progress and memory, for all its goroutines.
type Meter struct {
	Limit                int64
	used, points, proven atomic.Int64
	gap                  atomic.Uint64
	done                 atomic.Int64 // in billionths
}

// Found counts one more proven point, with what log took to store it.
func (m *Meter) Found(log *Trace) error {
	m.points.Add(1)
	m.proven.Add(1)
	bytes := int64(pointBytes)
	if log != nil {
		bytes, log.bytes = bytes+log.bytes, 0
	}
	if used := m.used.Add(bytes); used > m.Limit {
		return &MemoryError{Need: used, Limit: m.Limit}
	}
	return nil
}

// Share returns a function to call with ever lower values, which does that share of the work as they near last.
func (m *Meter) Share(share, last float64) func(float64) {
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

// Take counts memory that a method will hold.
func (m *Meter) Take(bytes int64) { m.used.Add(bytes) }

// SetPoints says how many points are known.
func (m *Meter) SetPoints(points int) { m.points.Store(int64(points)) }

// SetProof says how many points are proven, and how far off the rest can be.
func (m *Meter) SetProof(proven int, gap float64) {
	m.proven.Store(int64(proven))
	m.gap.Store(math.Float64bits(gap))
}

// SetDone says what share of the work is done.
func (m *Meter) SetDone(share float64) { m.done.Store(int64(1e9 * share)) }

// Watch calls report ten times a second until the returned function is called.
func (m *Meter) Watch(report func(Progress)) (stop func()) {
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
				report(Progress{Proven: int(m.proven.Load()), Gap: math.Float64frombits(m.gap.Load()), Points: int(m.points.Load()), Done: min(1, float64(m.done.Load())/1e9)})
			}
		}
	})
	return func() {
		close(quit)
		running.Wait()
	}
}
