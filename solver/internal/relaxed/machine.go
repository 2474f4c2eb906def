// Package relaxed bounds from below what the jobs that are left can still achieve
// on a machine with setups or batches.
//
// Setups need not obey the triangle inequality, so leaving a job out can make a
// schedule longer, and no bound here schedules a subset of the jobs. Each only
// counts time that some jobs take whatever runs between them: their lengths, the
// least setup into each of their classes, and the least number of batches that hold them.
package relaxed

import (
	"slices"
	"sync"

	"github.com/paretosched/sched/solver/internal/shop"
)

// Set has a bit for each job.
type Set []uint64

// All returns the set of n jobs.
func All(n int) Set {
	s := make(Set, (n+63)/64)
	for j := range int32(n) {
		s.Flip(j)
	}
	return s
}

// Has reports whether job j is in the set.
func (s Set) Has(j int32) bool { return s[j>>6]>>(j&63)&1 != 0 }

// Flip adds job j or takes it out.
func (s Set) Flip(j int32) { s[j>>6] ^= 1 << (j & 63) }

// Machine is what the bounds know of a shop. It is safe for concurrent use.
type Machine struct {
	*shop.Shop
	// Kin is, by job, the first job of its class, or with batches, of its family.
	Kin []int32
	// Kinds lists those first jobs.
	Kinds []int32
	kind  []int32 // by job, the index of its first job in Kinds
	// By first job, the least setup into its class: from another class, and from any job.
	enter, least []int64
	shortest     int64
	longestFirst []int32 // family after family

	waysOnce sync.Once
	ways     [][]int64
}

// NewMachine works out what the bounds need.
func NewMachine(s *shop.Shop) *Machine {
	m := &Machine{Shop: s, Kin: make([]int32, s.N), kind: make([]int32, s.N), enter: make([]int64, s.N), least: make([]int64, s.N), shortest: shop.Never}
	first, several := map[int]int32{}, make([]bool, s.N)
	for j, job := range s.Spec.Jobs {
		kind := job.Class
		if s.Batching != nil {
			kind = job.Family
		}
		if kin, seen := first[kind]; seen {
			several[kin], m.kind[j] = true, m.kind[kin]
		} else {
			first[kind], m.kind[j], m.Kinds = int32(j), int32(len(m.Kinds)), append(m.Kinds, int32(j))
		}
		m.Kin[j], m.shortest = first[kind], min(m.shortest, job.P)
	}
	if s.Batching != nil {
		m.longestFirst = shop.JobsBy(s.P)
		slices.Reverse(m.longestFirst)
		slices.SortStableFunc(m.longestFirst, func(i, j int32) int { return int(m.Kin[i] - m.Kin[j]) })
		return m
	}
	for _, to := range m.Kinds {
		m.enter[to] = s.Latest
	}
	for _, from := range m.Kinds {
		for _, to := range m.Kinds {
			if from != to {
				m.enter[to] = min(m.enter[to], s.Setup(from, to))
			}
		}
	}
	for _, to := range m.Kinds {
		if m.least[to] = m.enter[to]; several[to] {
			m.least[to] = min(m.least[to], s.Setup(to, to))
		}
	}
	return m
}

// Soonest is a time before which job j cannot end, at any place after job last, which ended at t.
func (m *Machine) Soonest(last, j int32, t int64) int64 {
	if m.Batching != nil {
		return m.BatchEnd(m.With(shop.Batch{}, j), t)
	}
	// The first job of j's class follows either last, or a job of another class.
	return m.End(j, t+min(m.Setup(last, j), m.shortest+m.enter[m.Kin[j]]))
}

// Work is a share of the machine's time that is job j's alone: the jobs that end by any moment have no more than that in all.
func (m *Machine) Work(j int32) float64 {
	b, p := m.Batching, float64(m.P[j])
	if b == nil {
		return p + float64(min(m.least[m.Kin[j]], m.Setup(shop.None, j)))
	}
	share := 0.0
	if b.Capacity > 0 {
		share = float64(m.Spec.Jobs[j].Size) / float64(b.Capacity)
	}
	if b.Parallel {
		return (p + float64(b.Setup)) * share
	}
	return p + float64(b.Setup)*share
}
