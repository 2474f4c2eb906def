package solver

import (
	"slices"
	"sort"
)

// archive holds schedules of which none dominates another, by rising first value.
type archive struct {
	sides   [2]*side
	entries []entry
	room    int // for entries
	added   int // how many entries it has ever taken
}

// entry is a feasible schedule. Its order is never changed.
type entry struct {
	values pair
	order  []int32
}

func newArchive(in *instance, bytes int64) *archive {
	return &archive{sides: in.sides, room: int(max(2, bytes/int64(4*in.n+pointBytes)))}
}

func (a *archive) clone() *archive {
	c := *a
	c.entries = slices.Clone(a.entries)
	return &c
}

// covers reports whether some entry is at least as good as v for both sides.
func (a *archive) covers(v pair) bool {
	first := v[0] + a.sides[0].Tolerance(v[0])
	lo, hi := 0, len(a.entries)
	for lo < hi { // spelt out, since this is the exact method's inner loop
		if mid := (lo + hi) / 2; a.entries[mid].values[0] <= first {
			lo = mid + 1
		} else {
			hi = mid
		}
	}
	return lo > 0 && a.entries[lo-1].values[1] <= v[1]+a.sides[1].Tolerance(v[1])
}

// offer adds a copy of a schedule unless it is covered.
func (a *archive) offer(v pair, order []int32) {
	if !a.covers(v) {
		a.add(entry{v, slices.Clone(order)})
	}
}

func (a *archive) add(e entry) {
	first, second := a.sides[0].below(e.values[0]), a.sides[1].below(e.values[1])
	from := sort.Search(len(a.entries), func(i int) bool { return a.entries[i].values[0] >= first })
	to := from
	for to < len(a.entries) && a.entries[to].values[1] >= second {
		to++
	}
	if from < to || len(a.entries) < a.room {
		a.entries, a.added = slices.Replace(a.entries, from, to, e), a.added+1
	}
}

func (a *archive) merge(other *archive) {
	for _, e := range other.entries {
		if !a.covers(e.values) {
			a.add(e)
		}
	}
}
