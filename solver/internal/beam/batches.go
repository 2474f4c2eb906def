package beam

import (
	"cmp"
	"slices"

	"github.com/paretosched/sched/solver/internal/shop"
)

// batcher is the state of the search for each batch that may run next.
//
// Two rules thin them out. Where only deadlines count and batches can be put in
// any order, the next holds the job whose deadline is first, as in Jackson's rule.
// And a parallel batch leaves out no job that could join it without delaying it,
// since taking a job out of a later batch never delays that one. With due indices it may.
type batcher struct {
	ready   []int32 // the jobs that may open a batch
	choices []int32 // those of one family, and then those that its members make ready
	members []int32
	dues    []int
	full    bool // the second rule applies
	tries   int  // that are left
}

// partial is a batch that may grow.
type partial struct {
	shop.Batch
	end, deadline int64
	spare         int64 // the least size of a job that was left out though it would not delay the batch, or Never
}

// extendByBatches tries each batch next.
func (x *program) extendByBatches() {
	s, o, g := x.in.Shop, &x.from, &x.batch
	g.full, g.tries, g.ready = s.Batching.Parallel && !s.HasDue, 16*x.width+s.N, g.ready[:0]
	for _, j := range o.jobs {
		if x.ready(j) {
			g.ready = append(g.ready, j)
		}
	}
	slices.SortFunc(g.ready, func(i, j int32) int { return cmp.Or(cmp.Compare(s.P[j], s.P[i]), int(i-j)) })
	empty := partial{deadline: s.Latest, spare: shop.Never}
	if len(x.counted) == 0 && !s.Released && s.Unbroken == nil && !s.HasPrec && !s.HasDue {
		first := slices.MinFunc(g.ready, func(i, j int32) int { return cmp.Compare(x.deadlines.By[i], x.deadlines.By[j]) })
		x.choose(first)
		g.choices = slices.DeleteFunc(g.choices, func(j int32) bool { return j == first })
		x.include(empty, first, 0)
	} else {
		for _, kin := range x.machine.Kinds {
			x.choose(kin)
			x.grow(empty, 0)
		}
	}
	if g.tries < 0 {
		x.dropped = min(x.dropped, o.least)
	}
}

// choose makes the ready jobs of job j's family the choices.
func (x *program) choose(j int32) {
	g := &x.batch
	g.choices = g.choices[:0]
	for _, i := range g.ready {
		if x.machine.Kin[i] == x.machine.Kin[j] {
			g.choices = append(g.choices, i)
		}
	}
}

// grow tries every way to add some of the choices from one on.
func (x *program) grow(b partial, from int) {
	g, capacity := &x.batch, x.in.Batching.Capacity
	for k := from; k < len(g.choices) && g.tries >= 0; k++ {
		j := g.choices[k]
		if x.include(b, j, k+1); g.full && x.harmless(b, j) {
			if b.spare = min(b.spare, x.in.Spec.Jobs[j].Size); capacity == 0 || !x.canCrowdOut(b, k+1) {
				return
			}
		}
	}
}

// canCrowdOut reports whether the choices from one on might leave no room for the spare job.
func (x *program) canCrowdOut(b partial, from int) bool {
	room := x.in.Batching.Capacity - b.Size - b.spare
	for _, j := range x.batch.choices[from:] {
		if room -= x.in.Spec.Jobs[j].Size; room < 0 || len(x.rules.after[j]) > 0 {
			return true
		}
	}
	return room < 0
}

// harmless reports whether job j would delay neither the batch nor any that it grows into.
func (x *program) harmless(b partial, j int32) bool {
	with := x.in.With(b.Batch, j)
	return with.Length == b.Length && with.Unbroken == b.Unbroken && x.in.Release[j] <= b.end-b.Length
}

func (x *program) fits(b partial, j int32) bool {
	return x.in.Batching.Capacity == 0 || b.Size+x.in.Spec.Jobs[j].Size <= x.in.Batching.Capacity
}

// include adds job j to a batch, offers that, and grows it by the choices from one on.
func (x *program) include(b partial, j int32, from int) {
	o, g := &x.from, &x.batch
	if !x.fits(b, j) {
		return
	}
	b.Batch, b.deadline = x.in.With(b.Batch, j), min(b.deadline, x.deadlines.By[j])
	if b.end = x.in.BatchEnd(b.Batch, o.time); b.end > b.deadline {
		return
	}
	if g.tries--; !x.spend(len(g.choices) + len(g.members)) {
		g.tries = -1
	}
	choices := len(g.choices)
	o.left.Flip(j)
	g.members = append(g.members, j)
	for _, next := range x.rules.after[j] { // these have no precedence, and are of the same family
		if o.left.Has(next) && x.ready(next) {
			g.choices = append(g.choices, next)
		}
	}
	if !g.full || !slices.ContainsFunc(g.choices, func(i int32) bool { return o.left.Has(i) && x.fits(b, i) && x.harmless(b, i) }) {
		x.offer(b.end)
	}
	x.grow(b, from)
	g.members, g.choices = g.members[:len(g.members)-1], g.choices[:choices]
	o.left.Flip(j)
}

// offer extends the origin by the members, as a batch that ends at a time.
func (x *program) offer(end int64) {
	o, g := &x.from, &x.batch
	if x.in.HasDue {
		g.dues = g.dues[:0]
		for _, j := range g.members {
			g.dues = append(g.dues, x.in.Due[j])
		}
		slices.Sort(g.dues)
		for k, due := range g.dues {
			if o.done+k >= due {
				return
			}
		}
	}
	l := label{sums: o.sums, time: end, parent: o.self}
	for _, a := range x.counted {
		for _, j := range g.members {
			l.sums[a] += x.tables[a].Get(j, end)
		}
	}
	x.layers[o.done+len(g.members)].add(o.left, shop.None, l)
}
