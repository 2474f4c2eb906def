package solver

import "container/heap"

// queue is a priority queue of jobs.
type queue struct {
	jobs   []int32
	before func(i, j int32) bool
}

func (q *queue) push(j int32) {
	q.jobs = append(q.jobs, j)
	heap.Fix(q, len(q.jobs)-1)
}

func (q *queue) pop() int32 {
	first, last := q.jobs[0], len(q.jobs)-1
	q.jobs[0] = q.jobs[last]
	if q.jobs = q.jobs[:last]; last > 0 {
		heap.Fix(q, 0)
	}
	return first
}

func (q *queue) Len() int           { return len(q.jobs) }
func (q *queue) Less(i, j int) bool { return q.before(q.jobs[i], q.jobs[j]) }
func (q *queue) Swap(i, j int)      { q.jobs[i], q.jobs[j] = q.jobs[j], q.jobs[i] }

// Push and Pop complete heap.Interface. Unlike push and pop, they box each job.
func (q *queue) Push(j any) { q.jobs = append(q.jobs, j.(int32)) }

func (q *queue) Pop() any {
	j := q.jobs[len(q.jobs)-1]
	q.jobs = q.jobs[:len(q.jobs)-1]
	return j
}
