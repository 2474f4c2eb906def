package shop

import (
	"cmp"
	"container/heap"
	"slices"
)

// JobsBy returns all jobs, sorted by key.
func JobsBy[K cmp.Ordered](key []K) []int32 {
	jobs := make([]int32, 0, len(key))
	if len(key) == 0 {
		return jobs
	}
	// Jobs without a limit share the largest key, and are often most. They need no sorting.
	largest := slices.Max(key)
	for j, k := range key {
		if k != largest {
			jobs = append(jobs, int32(j))
		}
	}
	slices.SortFunc(jobs, func(i, j int32) int {
		if key[i] != key[j] {
			return cmp.Compare(key[i], key[j])
		}
		return int(i - j)
	})
	for j, k := range key {
		if k == largest {
			jobs = append(jobs, int32(j))
		}
	}
	return jobs
}

// Queue is a priority queue of jobs.
type Queue struct {
	Before func(i, j int32) bool
	jobs   []int32
}

// Len returns the number of jobs.
func (q *Queue) Len() int { return len(q.jobs) }

// First returns the job that is before all others.
func (q *Queue) First() int32 { return q.jobs[0] }

// Push adds a job.
func (q *Queue) Push(j int32) {
	q.jobs = append(q.jobs, j)
	heap.Fix((*jobHeap)(q), len(q.jobs)-1)
}

// Pop removes the first job and returns it.
func (q *Queue) Pop() int32 {
	first, last := q.jobs[0], len(q.jobs)-1
	q.jobs[0] = q.jobs[last]
	if q.jobs = q.jobs[:last]; last > 0 {
		heap.Fix((*jobHeap)(q), 0)
	}
	return first
}

// jobHeap is a queue as package heap needs it. The queue calls only heap.Fix, which boxes no job.
type jobHeap Queue

func (h *jobHeap) Len() int           { return len(h.jobs) }
func (h *jobHeap) Less(i, j int) bool { return h.Before(h.jobs[i], h.jobs[j]) }
func (h *jobHeap) Swap(i, j int)      { h.jobs[i], h.jobs[j] = h.jobs[j], h.jobs[i] }
func (h *jobHeap) Push(j any)         { h.jobs = append(h.jobs, j.(int32)) }

func (h *jobHeap) Pop() any {
	j := h.jobs[len(h.jobs)-1]
	h.jobs = h.jobs[:len(h.jobs)-1]
	return j
}
