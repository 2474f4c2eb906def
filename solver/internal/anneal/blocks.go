package anneal

import (
	"cmp"
	"slices"

	"github.com/paretosched/sched/solver/internal/shop"
)

// exchange is a move that swaps the blocks from a to b and from c to d. If b is c, one passes the other.
type exchange struct {
	a, b, c, d int
	rise       float64 // of the energy, as estimated
}

// gap is the time before the job at some position.
type gap struct {
	opens, closes int64
	setups        []int64 // after the job before it, by class
	class         int     // of the job after it
}

// newGaps returns the gaps of a shop, with the first filled in as far as it never changes.
func newGaps(s *shop.Shop) []gap {
	gaps := make([]gap, s.N+1)
	if s.Setups != nil {
		gaps[0].setups = make([]int64, len(s.Setups.Between))
		for j, job := range s.Spec.Jobs {
			gaps[0].setups[job.Class] = max(s.Start, s.Setup(shop.None, int32(j)))
		}
	}
	return gaps
}

// longestBlock is the most jobs in a block that is not a run of one class.
const longestBlock = 12

// moveBlocks takes a block, and tries the best places for it by their estimates, or else one place at random.
func (w *worker) moveBlocks() {
	n, kind := w.movable, w.below(16)
	a := w.below(n)
	b := a + w.blockLength()
	if kind&3 == 0 && len(w.Setups.Between) < w.N {
		a, b = w.run(a)
	}
	if b > n {
		return
	}
	allowed, reach := w.allowance(), max(64, w.reach(n))
	w.exchanges = w.exchanges[:0]
	switch {
	case kind < 2 || kind < 8 && (w.Released || w.Unbroken != nil || w.HasDue): // estimates know nothing of these
		w.anyExchange(a, b)
	case kind > 12:
		w.scanSwaps(a, b, w.blockLength(), reach, allowed)
	default:
		w.scanPlaces(a, b, reach, allowed)
	}
	slices.SortFunc(w.exchanges, func(x, y exchange) int { return cmp.Compare(x.rise, y.rise) })
	for _, x := range w.exchanges[:min(len(w.exchanges), 3)] {
		w.part = append(append(append(w.part[:0], w.order[x.c:x.d]...), w.order[x.b:x.c]...), w.order[x.a:x.b]...)
		if w.try(x.a, allowed) {
			return
		}
	}
}

func (w *worker) blockLength() int { return 1 + w.below(1+w.below(min(longestBlock, w.movable-1))) }

// run returns the run of one class around position k, or the part of it before or after k.
func (w *worker) run(k int) (from, to int) {
	part, class := w.below(4), w.gaps[k].class
	from, to = k, k+1
	for from > 0 && part != 0 && w.gaps[from-1].class == class {
		from--
	}
	for to < w.movable && part != 1 && w.gaps[to].class == class {
		to++
	}
	w.work += int64(to-from) / 2
	return from, to
}

// anyExchange proposes a move of a block at random.
func (w *worker) anyExchange(a, b int) {
	x, distance := exchange{a: a, b: b, c: b}, w.reach(len(w.order))
	switch x.d = b + distance; w.below(3) {
	case 0:
		x = exchange{a: a - distance, b: a, c: a, d: b}
	case 1:
		x.c = max(b, x.d-w.blockLength())
	}
	if x.a >= 0 && x.d <= w.movable {
		w.exchanges = append(w.exchanges, x)
	}
}

// The estimates rest on this: where the machine waits only for setups, a move
// shifts each stretch of jobs that stay together by one amount. The slopes of a
// stretch then give its rise in O(1), from below if the costs are convex. Only a
// move that passes that test has the true rise of its blocks worked out.

// shift is how much later the job at position to ends if it comes at a gap, the jobs before which are shifted by so much.
func (w *worker) shift(gap int, by int64, to int) int64 {
	g, next := &w.gaps[gap], &w.gaps[to]
	return g.opens + by + g.setups[next.class] - next.closes
}

// tail estimates the rise of the jobs from position from on, if they come at a gap.
func (w *worker) tail(gap int, by int64, from int) float64 {
	if from == len(w.order) {
		return float64(w.end[gap]+by-w.end[from]) * w.haste
	}
	return float64(w.shift(gap, by, from)) * (w.slopes[len(w.order)] - w.slopes[from] + w.haste + w.after.sooner)
}

// sloped estimates the rise of a stretch that is shifted.
func (w *worker) sloped(from, to int, by int64) float64 {
	return float64(by) * (w.slopes[to] - w.slopes[from])
}

// shifted is the rise of a stretch that is shifted.
func (w *worker) shifted(from, to int, by int64) float64 {
	rise := w.total[from] - w.total[to]
	for k := from; k < to; k++ {
		j := w.order[k]
		rise += w.energy(j, max(w.end[k+1]+by, w.Earliest(j)))
	}
	w.work += int64(to - from)
	return rise
}

// scanPlaces proposes the places within reach to which a block could move. The jobs that it passes all shift alike, wherever it goes.
func (w *worker) scanPlaces(a, b, reach int, allowed float64) {
	first, last := max(0, a-reach), min(w.movable, b+reach)
	if w.HasPrec {
		first, last = w.freedom(a, b, first, last)
	}
	w.work += int64(last-first) / 4
	passed, known, rise := w.shift(a, 0, b), b, 0.0 // rise is that of the passed jobs up to known
	for d := b + 1; d <= last; d++ {
		block := w.shift(d, passed, a)
		rest := w.tail(b, block, d)
		if rise+w.sloped(known, d, passed)+w.sloped(a, b, block)+rest > allowed {
			continue
		}
		rise, known = rise+w.shifted(known, d, passed), d
		if rest += rise; rest+w.sloped(a, b, block) <= allowed {
			w.propose(exchange{a, b, b, d, rest + w.shifted(a, b, block)}, allowed)
		}
	}
	// Backwards their shift depends on the two new setups, so it is priced for the block's length, and by the slopes from there.
	length := w.end[b] - w.gaps[a].closes
	known, rise = a, 0
	for to := a - 1; to >= first; to-- {
		block := w.shift(to, 0, a)
		passed = w.shift(b, block, to)
		rest := w.tail(a, passed, b)
		if rise+w.sloped(to, known, length)+w.sloped(to, a, passed-length)+w.sloped(a, b, block)+rest > allowed {
			continue
		}
		rise, known = rise+w.shifted(to, known, length), to
		if rest += rise + w.sloped(to, a, passed-length); rest+w.sloped(a, b, block) <= allowed {
			w.propose(exchange{to, a, a, b, rest + w.shifted(a, b, block)}, allowed)
		}
	}
}

// freedom narrows the positions between which a block may move to those that precedence allows.
func (w *worker) freedom(a, b, first, last int) (int, int) {
	w.mark++
	for _, j := range w.order[a:b] {
		for _, other := range w.Preds[j] {
			w.marks[other] = w.mark
		}
		for _, other := range w.Succs[j] {
			w.marks[other] = w.mark
		}
	}
	for a > first && w.marks[w.order[a-1]] != w.mark {
		a--
	}
	for b < last && w.marks[w.order[b]] != w.mark {
		b++
	}
	return a, b
}

// scanSwaps proposes the later blocks of a length, within reach, with which a block could change places.
func (w *worker) scanSwaps(a, b, length, reach int, allowed float64) {
	last := min(w.movable, b+reach)
	w.work += int64(last-b) / 3
	for c, d := b+1, b+1+length; d <= last; c, d = c+1, d+1 {
		second := w.shift(a, 0, c)
		between := w.shift(d, second, b)
		first := w.shift(c, between, a)
		rest := w.sloped(b, c, between) + w.tail(b, first, d)
		if rest+w.sloped(a, b, first)+w.sloped(c, d, second) > allowed {
			continue
		}
		if rest += w.shifted(c, d, second); rest+w.sloped(a, b, first) <= allowed {
			w.propose(exchange{a, b, c, d, rest + w.shifted(a, b, first)}, allowed)
		}
	}
}

func (w *worker) propose(x exchange, allowed float64) {
	if x.rise <= allowed {
		w.exchanges = append(w.exchanges, x)
	}
}
