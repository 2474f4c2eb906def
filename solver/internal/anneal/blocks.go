package anneal

import "github.com/paretosched/sched/solver/internal/shop"

// blockMoves is how far the estimates of a round can be trusted.
//
// Where the machine waits only for setups, an exchange of blocks shifts each of
// four stretches by one amount. Their slopes then estimate it in O(1), from below
// if the costs are convex. Most moves end there. A few of those are tried all the
// same, and if too many of them prove good, the round does without.
type blockMoves struct {
	refused, taken, wronged int
}

// auditEvery is how many moves the estimates refuse for each that is tried anyway.
const auditEvery = 256

func (b *blockMoves) trust() { *b = blockMoves{} }

func (b *blockMoves) trusted() bool { return b.wronged*auditEvery <= 4*auditEvery+b.taken }

// estimates reports whether the walk needs slopes.
func (w *worker) estimates() bool { return w.Batching == nil && !w.Released && w.Unbroken == nil }

// longestBlock is the most jobs in a block that is not a run of one class.
const longestBlock = 12

// moveBlocks tries to exchange the blocks from a to b and from c to d. If b is c, that moves one past the other.
func (w *worker) moveBlocks() {
	var a, b, c, d int
	n, kind := w.N, w.below(16)
	length := func() int { return 1 + w.below(1+w.below(min(longestBlock, n-1))) }
	a = w.below(n)
	b = a + length()
	if kind < 4 {
		a, b = w.run(a)
	}
	far := w.below(n)
	if n > 64 || kind&1 == 0 {
		far = a + w.reach(n)*(2*w.below(2)-1)
	}
	if b > n || far < 0 || far >= n {
		return
	}
	if kind < 8 && w.Setups != nil && len(w.Setups.Between) < n {
		far = w.nearestOfClass(far, w.order[a])
	}
	switch {
	case kind >= 12 && far >= b: // a swap
		c, d = far, far+length()
	case kind == 3 && far >= b:
		c, d = w.run(far)
	case far >= b:
		c, d = b, far+1
	default:
		a, b, c, d = far, a, a, b
	}
	if a >= b || c < b || d > n {
		return
	}
	allowed, audit := w.allowance(), false
	if w.estimates() && !w.HasDue && w.blocks.trusted() && w.tooDear(a, b, c, d, allowed) {
		if w.blocks.refused++; w.blocks.refused%auditEvery != 0 {
			return
		}
		audit = true
	}
	w.part = append(append(append(w.part[:0], w.order[c:d]...), w.order[b:c]...), w.order[a:b]...)
	if w.try(a, allowed) {
		if w.blocks.taken++; audit {
			w.blocks.wronged++
		}
	}
}

func (w *worker) sameClass(i, j int32) bool { return w.Spec.Jobs[i].Class == w.Spec.Jobs[j].Class }

// run returns the run of one class around position k, or the part of it before or after k.
func (w *worker) run(k int) (from, to int) {
	part := w.below(4)
	for from = k; from > 0 && part != 0 && w.sameClass(w.order[from-1], w.order[k]); from-- {
	}
	for to = k + 1; to < w.N && part != 1 && w.sameClass(w.order[to], w.order[k]); to++ {
	}
	w.work += int64(to-from) / 2
	return from, to
}

// nearestOfClass returns a position near k that has a job of job j's class, or else k.
func (w *worker) nearestOfClass(k int, j int32) int {
	for step := range 16 {
		if k+step < w.N && w.sameClass(w.order[k+step], j) {
			return k + step
		}
		if k >= step && w.sameClass(w.order[k-step], j) {
			return k - step
		}
	}
	return k
}

// tooDear estimates whether an exchange of blocks raises the energy by more than is allowed.
func (w *worker) tooDear(a, b, c, d int, allowed float64) bool {
	stretches := [4]struct {
		from, to int
		shift    int64
	}{{from: c, to: d}, {from: b, to: c}, {from: a, to: b}, {from: d, to: w.N}}
	prev, t, rise := w.before(a), w.end[a], 0.0
	for i := range stretches {
		if s := &stretches[i]; s.from < s.to {
			s.shift = w.Next(prev, w.order[s.from], t) - w.end[s.from+1]
			prev, t = w.order[s.to-1], w.end[s.to]+s.shift
			rise += float64(s.shift) * (w.slopes[s.to] - w.slopes[s.from])
		}
	}
	// The short stretches move furthest, so their true energy is worth its price.
	for i := 0; i < 3 && rise <= allowed; i++ {
		if s := &stretches[i]; s.to-s.from <= longestBlock {
			rise -= float64(s.shift)*(w.slopes[s.to]-w.slopes[s.from]) + w.total[s.to] - w.total[s.from]
			for k := s.from; k < s.to; k++ {
				rise += w.energy(w.order[k]&^shop.Joined, w.end[k+1]+s.shift)
			}
			w.work += int64(s.to - s.from)
		}
	}
	return rise > allowed
}
