package anneal

import (
	"slices"

	"github.com/paretosched/sched/solver/internal/shop"
)

// batchMoves holds the two batches that a move changes, and one that it may open.
type batchMoves struct {
	source, target, opened []int32
}

// batchAt returns the positions of the batch around position k.
func (w *worker) batchAt(k int) (from, to int) {
	for from = k; w.order[from]&shop.Joined != 0; from-- {
	}
	for to = k + 1; to < w.N && w.order[to]&shop.Joined != 0; to++ {
	}
	w.work += int64(to-from) / 2
	return from, to
}

// members appends the jobs between two positions.
func (w *worker) members(jobs []int32, from, to int) []int32 {
	for _, j := range w.order[from:to] {
		jobs = append(jobs, j&^shop.Joined)
	}
	return jobs
}

// moveInBatches tries a change to the batch of one job, the source, and mostly to another batch, the target.
func (w *worker) moveInBatches() {
	m, k := &w.batches, w.below(w.N)
	far := k + w.reach(w.N)*(2*w.below(2)-1)
	if far < 0 || far >= w.N {
		return
	}
	a, b := w.batchAt(k)
	c, d := w.batchAt(far)
	j := w.order[k] &^ shop.Joined
	m.source, m.target, m.opened = w.members(m.source[:0], a, b), w.members(m.target[:0], c, d), m.opened[:0]
	leave := func(jobs []int32, at int) []int32 { return slices.Delete(jobs, at, at+1) }
	kind := w.below(16)
	switch {
	case a == c || kind == 0: // a split, into a batch next to the target
		m.source, m.opened = w.split(m.source, m.opened, j, far < k)
	case kind < 3:
		m.source, m.opened = leave(m.source, k-a), append(m.opened, j)
	case kind < 5:
		m.source, m.opened = m.opened, m.source
	case w.Spec.Jobs[j].Family != w.Spec.Jobs[m.target[0]].Family:
		m.source, m.target = m.target, m.source
	case kind == 5:
		m.source, m.target = m.source[:0], append(m.target, m.source...)
	case kind == 6:
		m.source, m.target = w.split(m.source, m.target, j, far < k)
	case kind < 12:
		m.source, m.target = leave(m.source, k-a), append(m.target, j)
		for w.overfull(m.target) { // the job takes the place of others
			at := w.below(len(m.target) - 1)
			if kind < 10 {
				m.source = append(m.source, m.target[at])
			} else {
				m.opened = append(m.opened, m.target[at])
			}
			m.target = leave(m.target, at)
		}
	default:
		m.source[k-a], m.target[far-c] = m.target[far-c], j
	}
	if w.overfull(m.source) || w.overfull(m.target) {
		return
	}
	w.part = w.part[:0]
	switch {
	case a == c && far < k:
		w.put(m.opened, m.source)
	case a == c:
		w.put(m.source, m.opened)
	case a < c:
		w.put(m.source)
		w.part = append(w.part, w.order[b:c]...)
		w.put(m.target, m.opened)
	default:
		w.put(m.opened, m.target)
		w.part = append(w.part, w.order[d:a]...)
		w.put(m.source)
	}
	w.try(min(a, c), w.allowance())
}

// split moves job j from one batch to another, and with it those that are shorter, or more urgent, if that one is earlier.
func (w *worker) split(from, to []int32, j int32, earlier bool) (_, _ []int32) {
	by, kept := w.below(3), from[:0]
	for _, i := range from {
		first := w.P[i] < w.P[j]
		if by == 1 {
			first = w.aim.deadlines[i] < w.aim.deadlines[j]
		}
		if i == j || by < 2 && first == earlier {
			to = append(to, i)
		} else {
			kept = append(kept, i)
		}
	}
	return kept, to
}

func (w *worker) overfull(jobs []int32) bool {
	room := w.Batching.Capacity
	for i := 0; i < len(jobs) && w.Batching.Capacity > 0 && room >= 0; i++ {
		room -= w.Spec.Jobs[jobs[i]].Size
	}
	return room < 0
}

// put appends batches to the part.
func (w *worker) put(batches ...[]int32) {
	for _, jobs := range batches {
		w.part = appendBatch(w.Shop, w.part, jobs)
	}
}

// appendBatch appends jobs to an order as one batch, sorted by due index.
func appendBatch(s *shop.Shop, order, jobs []int32) []int32 {
	if s.HasDue {
		slices.SortStableFunc(jobs, func(i, j int32) int { return s.Due[i] - s.Due[j] })
	}
	for k, j := range jobs {
		order = append(order, j|int32(min(k, 1))*shop.Joined)
	}
	return order
}
