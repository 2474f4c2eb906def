package relaxed

import (
	"slices"

	"github.com/paretosched/sched/solver/internal/shop"
)

// Urgent says how late the machine may come free for a few urgent jobs to meet their deadlines, by
// trying all their orders. Between two of them it counts the quickest way, which may lead through other jobs.
type Urgent struct {
	*Machine
	Bits  []uint32 // by job, its bit in a set of the urgent jobs, or 0
	All   bool     // no other job has a deadline
	times []int64  // set after set, by the class of the job before
}

// The most urgent jobs, and the most classes.
const (
	mostUrgent = 16
	mostKinds  = 128
)

// NewUrgent takes as many jobs as so much work allows. It returns nil if the shop has no setups or too many classes, or no job is urgent.
func NewUrgent(d *Deadlines, work int64) *Urgent {
	kinds := len(d.Kinds)
	count := slices.IndexFunc(d.byDeadline, func(j int32) bool { return d.By[j] >= d.Latest })
	if count < 0 {
		count = d.N
	}
	pressed := count
	count = min(count, mostUrgent)
	for count > 0 && int64(kinds*count)<<count > work {
		count--
	}
	if count < 2 || d.Batching != nil || kinds > mostKinds {
		return nil
	}
	urgent, quickest := d.byDeadline[:count], d.quickestWays()
	l := &Urgent{Machine: d.Machine, All: count == pressed, Bits: make([]uint32, d.N), times: make([]int64, kinds<<count)}
	for i, j := range urgent {
		l.Bits[j] = 1 << i
	}
	for set := range uint32(1) << count {
		times := l.times[int(set)*kinds:][:kinds]
		for from := range times {
			if times[from] = -shop.Never; set == 0 {
				times[from] = shop.Never
			}
		}
		for _, j := range urgent {
			if set&l.Bits[j] != 0 {
				start := min(d.By[j], l.After(set&^l.Bits[j], j)) - d.P[j]
				for from, way := range quickest[d.kind[j]] {
					times[from] = max(times[from], start-way)
				}
			}
		}
	}
	return l
}

// After is the latest time at which job last may end if a set of the urgent jobs is left.
func (l *Urgent) After(set uint32, last int32) int64 {
	return l.times[int(set)*len(l.Kinds)+int(l.kind[last])]
}

// quickestWays returns the least time between two jobs: by the class of the later, and then of the earlier.
func (m *Machine) quickestWays() [][]int64 {
	m.waysOnce.Do(func() {
		shortest := slices.Repeat([]int64{shop.Never}, len(m.Kinds))
		for j, p := range m.P {
			shortest[m.kind[j]] = min(shortest[m.kind[j]], p)
		}
		for _, to := range m.Kinds {
			row := make([]int64, len(m.Kinds))
			for k, from := range m.Kinds {
				row[k] = m.Setup(from, to)
			}
			m.ways = append(m.ways, row)
		}
		for via, p := range shortest {
			for _, row := range m.ways {
				for from := range row {
					row[from] = min(row[from], m.ways[via][from]+p+row[via])
				}
			}
		}
	})
	return m.ways
}
