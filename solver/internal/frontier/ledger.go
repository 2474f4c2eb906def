package frontier

import (
	"math"
	"slices"
	"sort"

	"github.com/paretosched/sched/solver/internal/shop"
)

// Ledger is a proof in the making: the schedules that were found, and the
// corners that are excluded. A corner is excluded if no schedule within the caps
// is better than it for both sides. The front is proven once every corner between two neighbouring schedules is.
type Ledger struct {
	Found *Archive

	req      *Request
	floors   shop.Pair
	excluded []shop.Pair // by rising first value and falling second
}

// NewLedger returns a ledger that knows only that no schedule is below the floors.
func NewLedger(req *Request, found *Archive, floors shop.Pair) *Ledger {
	return &Ledger{Found: found, req: req, floors: floors}
}

// Clone returns a copy, for another goroutine.
func (l *Ledger) Clone() *Ledger {
	return &Ledger{l.Found.Clone(), l.req, l.floors, slices.Clone(l.excluded)}
}

// Merge adds what another ledger knows.
func (l *Ledger) Merge(other *Ledger) {
	l.Found.Merge(other.Found)
	l.Found.Dropped = l.Found.Dropped || other.Found.Dropped
	for _, c := range other.excluded {
		l.Exclude(c)
	}
}

// Least returns a value that side i is not below, in any schedule that is better than limit for the other side.
func (l *Ledger) Least(i int, limit float64) float64 {
	other := 1 - i
	if l.floors[other] >= min(l.Found.sides[other].Under(limit), l.req.Caps[other]) {
		return math.Inf(1)
	}
	k := sort.Search(len(l.excluded), func(k int) bool { return l.excluded[k][other] >= limit == (i == 1) })
	if k += i - 1; k < 0 || k == len(l.excluded) {
		return l.floors[i]
	}
	return max(l.floors[i], l.excluded[k][i])
}

// Excluded reports whether a corner is.
func (l *Ledger) Excluded(c shop.Pair) bool {
	least := l.Least(0, c[1])
	return least >= c[0] || least >= l.req.Caps[0] || l.floors[0] >= l.Found.sides[0].Under(c[0])
}

// Exclude records a proof that no schedule within the caps is better than c for both sides.
func (l *Ledger) Exclude(c shop.Pair) {
	for i := range c {
		if c[i] >= l.req.Caps[i] && l.Found.sides[i].Under(c[i]) >= l.req.Caps[i] {
			c[i] = math.Inf(1)
		}
	}
	if l.Excluded(c) {
		return
	}
	to := sort.Search(len(l.excluded), func(k int) bool { return l.excluded[k][0] > c[0] })
	from := sort.Search(to, func(k int) bool { return l.excluded[k][1] <= c[1] })
	l.excluded = slices.Replace(l.excluded, from, to, c)
}

// Points returns the values of the schedules within the caps.
func (l *Ledger) Points() []shop.Pair {
	return slices.DeleteFunc(l.Found.Values(), func(v shop.Pair) bool { return !l.req.Allows(v) })
}

// Open returns the corners that have yet to be excluded for the request's goal, by rising first value.
func (l *Ledger) Open() []shop.Pair {
	points, corners := l.Points(), []shop.Pair{NoCaps}
	switch i := l.req.Goal.Agent(); {
	case len(points) == 0:
	case l.req.AnyPoint:
		return nil
	case l.req.Goal == WholeFront:
		for _, v := range points {
			corners[len(corners)-1][0] = v[0]
			corners = append(corners, shop.Pair{math.Inf(1), v[1]})
		}
	default:
		// Nothing may be better for side i, nor as good for it and better for the other.
		tie := points[i*(len(points)-1)]
		corners[0][i], tie[i] = tie[i], l.Found.sides[i].Past(tie[i])
		corners = slices.Insert(corners, 1-i, tie)
	}
	return slices.DeleteFunc(corners, l.Excluded)
}

// Bound returns the staircase above the excluded corners.
func (l *Ledger) Bound() []shop.Pair {
	bound, first := make([]shop.Pair, 0, len(l.excluded)+1), l.floors[0]
	for _, c := range l.excluded {
		bound, first = append(bound, shop.Pair{first, c[1]}), c[0]
	}
	return Staircase(slices.DeleteFunc(append(bound, shop.Pair{first, l.floors[1]}), func(c shop.Pair) bool { return !l.req.Allows(c) }))
}

// Report tells the meter how far the proof is, and returns the share of the points that are proven.
func (l *Ledger) Report() float64 {
	points, bound := l.Points(), l.Bound()
	if len(points) == 0 || len(bound) == 0 {
		return 0
	}
	gap, proven, open := Gap(points, bound), 0, slices.DeleteFunc(bound, l.Found.Covers)
	for _, v := range points {
		if !threatened(l.Found.sides, open, v) {
			proven++
		}
	}
	if l.req.Goal == WholeFront {
		l.req.Meter.SetPoints(len(points))
		l.req.Meter.SetProof(proven, gap)
	}
	return float64(proven) / float64(len(points))
}
