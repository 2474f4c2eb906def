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
	from, to = k, k+1
	for w.order[from]&shop.Joined != 0 {
		from--
	}
	for to < len(w.order) && w.order[to]&shop.Joined != 0 {
		to++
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
	m, k := &w.batches, w.below(len(w.order))
	far := k + w.reach(len(w.order))*(2*w.below(2)-1)
	if far < 0 || far >= len(w.order) {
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
	case !w.aim.sums && (w.below(4) > 0 && !w.Released || w.below(4) == 0):
		w.try(w.mergeByDeadline(a, b, c, d), w.allowance())
		return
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

// firstDeadline is that of some jobs, or Never.
func (w *worker) firstDeadline(jobs []int32) int64 {
	first := int64(shop.Never)
	for _, j := range jobs {
		first = min(first, w.aim.deadlines[j&^shop.Joined])
	}
	return first
}

// mergeByDeadline makes the part by taking out the batches from a to b and from c to d, and putting
// the new ones in among the others by their first deadlines. It returns where the part begins.
func (w *worker) mergeByDeadline(a, b, c, d int) int {
	m := &w.batches
	batches := [3][]int32{m.source, m.target, m.opened}
	if a == c {
		batches[1] = nil
	}
	keys := [3]int64{w.firstDeadline(batches[0]), w.firstDeadline(batches[1]), w.firstDeadline(batches[2])}
	for _, i := range [...]int{0, 1, 0} {
		if keys[i] > keys[i+1] {
			keys[i], keys[i+1], batches[i], batches[i+1] = keys[i+1], keys[i], batches[i+1], batches[i]
		}
	}
	from, next := min(a, c), 0
	for from > 0 {
		earlier, _ := w.batchAt(from - 1)
		if w.firstDeadline(w.order[earlier:from]) <= keys[0] {
			break
		}
		from = earlier
	}
	for k := from; k < len(w.order) && (k < max(b, d) || next < len(keys) && keys[next] < shop.Never); {
		_, to := w.batchAt(k)
		if k != a && k != c {
			for key := w.firstDeadline(w.order[k:to]); next < len(keys) && keys[next] <= key; next++ {
				w.put(batches[next])
			}
			w.part = append(w.part, w.order[k:to]...)
		}
		k = to
	}
	w.put(batches[next:]...)
	return from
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
