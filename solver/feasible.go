package solver

import (
	"cmp"
	"context"
	"slices"
)

// verdict is the answer to a question that there may be no time to settle.
type verdict int

const (
	unsure verdict = iota
	yes
	no
)

// quickNodes bounds the search for a first schedule under release dates.
const quickNodes = 20000

// feasible looks for an order that meets every constraint. Without release
// dates it always decides. With them it visits up to so many search nodes.
func (s *shop) feasible(ctx context.Context, nodes int) ([]int32, verdict) {
	if !s.released {
		if order := s.backwards(s.latest, nil); order != nil {
			return order, yes
		}
		return nil, no
	}
	total := s.start
	for _, p := range s.p {
		total += p
	}
	if s.backwards(total, nil) == nil { // as if every job were released at the start
		return nil, no
	}
	return newWindows(s).search(ctx, nodes)
}

// jobsBy returns all jobs, sorted by key.
func jobsBy[K cmp.Ordered](key []K) []int32 {
	jobs := make([]int32, len(key))
	for j := range jobs {
		jobs[j] = int32(j)
	}
	slices.SortFunc(jobs, func(i, j int32) int {
		if key[i] != key[j] {
			return cmp.Compare(key[i], key[j])
		}
		return int(i - j)
	})
	return jobs
}

// backwards fills an order back from time t with any job that is available, in
// O(n log n). An available job stays so, hence no choice is wrong: if it gets
// stuck, no order exists, and it returns nil. The jobs in slots only stand for
// slots, as in the sweep: the next of them is taken when no other job is available.
func (s *shop) backwards(t int64, slots []int) []int32 {
	// A job waits for its deadline, its due index and each of its successors.
	waiting, ready := make([]int32, s.n), make([]int32, 0, s.n)
	for j := range waiting {
		waiting[j] = 2 + int32(len(s.succs[j]))
	}
	for _, j := range slots {
		waiting[j] = -1
	}
	release := func(j int32) {
		if waiting[j]--; waiting[j] == 0 {
			ready = append(ready, j)
		}
	}
	byDeadline, byDue := jobsBy(s.deadline), jobsBy(s.due)
	for k, d, u := 0, s.n-1, s.n-1; k < s.n; k++ {
		for ; d >= 0 && s.deadline[byDeadline[d]] >= t; d-- {
			release(byDeadline[d])
		}
		for ; u >= 0 && s.due[byDue[u]] >= s.n-k; u-- {
			release(byDue[u])
		}
		if k == len(ready) {
			if len(slots) == 0 {
				return nil
			}
			ready, slots = append(ready, int32(slots[0])), slots[1:]
		}
		t -= s.p[ready[k]]
		for _, before := range s.preds[ready[k]] {
			release(before)
		}
	}
	slices.Reverse(ready)
	return ready
}
