package beam

import (
	"slices"

	"github.com/paretosched/sched/solver/internal/relaxed"
	"github.com/paretosched/sched/solver/internal/shop"
)

// layer is the states that have one number of jobs done, each with its nondominated labels.
type layer struct {
	words  int
	sets   []uint64 // state after state, the jobs left
	states []state
	slots  []int32 // a hash table of states, counted from 1
	labels []label
}

type state struct {
	last  int32 // a job of the class that ran last, or None
	first int32 // its first label
}

// label is one way to reach a state.
type label struct {
	sums   shop.Pair // 0 for a side that does not count
	time   int64
	parent int32 // in the trail
	next   int32 // of the same state, or -1
}

func (l *label) covers(o *label) bool {
	return l.time <= o.time && l.sums[0] <= o.sums[0] && l.sums[1] <= o.sums[1]
}

func (y *layer) left(state int32) relaxed.Set { return y.sets[int(state)*y.words:][:y.words] }

func (y *layer) bytes() int64 {
	return 8*int64(cap(y.sets)+cap(y.states)) + 4*int64(cap(y.slots)) + 32*int64(cap(y.labels))
}

// emptied returns a layer without states that has the same storage.
func (y *layer) emptied() layer {
	clear(y.slots)
	return layer{y.words, y.sets[:0], y.states[:0], y.slots, y.labels[:0]}
}

// find returns the slot that holds a state, or the empty one that would.
func (y *layer) find(left relaxed.Set, last int32) *int32 {
	hash := uint64(last) * 0xD6E8FEB86659FD93
	for _, word := range left {
		hash = (hash ^ hash>>32 ^ word) * 0x9E3779B97F4A7C15
	}
	hash = (hash ^ hash>>32) * 0x9E3779B97F4A7C15
	for at := hash >> 32; ; at++ {
		slot := &y.slots[at&uint64(len(y.slots)-1)]
		if *slot == 0 || y.states[*slot-1].last == last && slices.Equal(y.left(*slot-1), left) {
			return slot
		}
	}
}

// add gives a state a label, unless it has one that is as good.
func (y *layer) add(left relaxed.Set, last int32, l label) {
	if 2*len(y.states) >= len(y.slots) {
		y.slots = make([]int32, max(16, 2*len(y.slots)))
		for i, s := range y.states {
			*y.find(y.left(int32(i)), s.last) = int32(i + 1)
		}
	}
	slot := y.find(left, last)
	if *slot == 0 {
		y.sets, y.states = append(y.sets, left...), append(y.states, state{last, -1})
		*slot = int32(len(y.states))
	}
	first, free := &y.states[*slot-1].first, int32(-1)
	for link := first; *link >= 0; {
		switch old := &y.labels[*link]; {
		case old.covers(&l):
			return
		case l.covers(old):
			free, *link = *link, old.next
		default:
			link = &old.next
		}
	}
	if l.next = *first; free < 0 {
		*first, y.labels = int32(len(y.labels)), append(y.labels, l)
	} else {
		*first, y.labels[free] = free, l
	}
}

// trail remembers the labels that were extended, so that a schedule can be read back from its last.
type trail struct {
	sets    []uint64
	parents []int32
}

func (t *trail) add(left relaxed.Set, parent int32) int32 {
	t.sets, t.parents = append(t.sets, left...), append(t.parents, parent)
	return int32(len(t.parents) - 1)
}

func (t *trail) bytes() int64 { return 8*int64(cap(t.sets)) + 4*int64(cap(t.parents)) }

// order returns the schedule whose last step did all that was left at an entry. Each batch is sorted by due index.
func (t *trail) order(s *shop.Shop, at int32) []int32 {
	order, byDue := make([]int32, 0, s.N), shop.JobsBy(s.Due)
	after := make(relaxed.Set, (s.N+63)/64)
	for ; at >= 0; at = t.parents[at] {
		before := relaxed.Set(t.sets[int(at)*len(after):][:len(after)])
		for _, j := range slices.Backward(byDue) {
			if before.Has(j) && !after.Has(j) {
				order = append(order, j|shop.Joined)
			}
		}
		order[len(order)-1] &^= shop.Joined
		after = before
	}
	slices.Reverse(order)
	return order
}
