package solver

import (
	"context"
	"slices"

	"github.com/paretosched/sched/internal/vec"
	"github.com/paretosched/sched/solver/internal/assign"
)

// sweep is the method for any sum over jobs of one length. The pass leaves
// slots for A, and an assignment gives them to its jobs. Both are kept from
// one bound to the next: a slot only ever moves later, which is one changed
// row of the assignment. Slot 0 is the last.
type sweep struct {
	*pass
	rows    *rows
	match   *assign.Matching
	started bool
	slots   []slot
	// shared holds, by slot, what its job costs B. It is nil if no job is both sides'.
	shared []float64
}

type slot struct {
	step int
	end  int64
}

// newSlotPass returns a pass in which A's i-th job stands for slot i.
func newSlotPass(a, b *side) *pass {
	p := newPass(a, b)
	p.slots = true
	p.rule = func(k int, _ int64) (int32, float64) {
		if p.cold && p.taken < len(a.Jobs) {
			return int32(a.Jobs[p.taken]), -inf
		}
		if i := slices.IndexFunc(p.order[k:], a.has); i >= 0 {
			return p.order[k+i], -inf
		}
		return -1, inf
	}
	return p
}

func newSweep(a, b *side, match *assign.Matching) *sweep {
	n := len(a.Jobs)
	s := &sweep{pass: newSlotPass(a, b), rows: newRows(a), match: match, slots: make([]slot, n)}
	if sharedJob(a, b) >= 0 {
		s.shared = make([]float64, n)
	}
	return s
}

func (s *sweep) under(ctx context.Context, bound float64, log *trace) (trial, error) {
	if ok, err := s.pass.under(ctx, bound); !ok {
		return trial{}, err
	}
	if err := s.moveSlots(ctx, log); err != nil {
		s.valid, s.started = false, false
		return trial{}, err
	}
	for {
		sum, err := s.match.Solve(ctx)
		if err != nil || sum == inf {
			s.valid = false
			return trial{}, err
		}
		for _, r := range s.match.TakeMoved() {
			s.settle(r, log)
		}
		for _, k := range s.touched.list {
			if j := s.order[k]; s.a.has(j) {
				s.settle(int(s.a.local[j]), log)
			}
		}
		s.touched.clear()
		if !s.evict() {
			worst := s.b.total(s.cost)
			return trial{ok: true, a: sum, b: max(worst, vec.Max(s.shared))}, nil
		}
	}
}

// moveSlots brings the assignment's rows up to date with the pass.
func (s *sweep) moveSlots(ctx context.Context, log *trace) error {
	afresh := !s.started || s.cold && s.shared != nil
	if afresh && s.shared != nil {
		s.rows.loosen()
		for _, j := range s.a.Jobs {
			if s.b.has(int32(j)) {
				s.rows.tighten(int32(j), s.b.lastUnder(int32(j), s.bound))
			}
		}
	}
	for _, k := range s.touched.list {
		if ctx.Err() != nil {
			return ctx.Err()
		}
		j := s.order[k]
		if !s.a.has(j) {
			log.set(s.n-1-int(k), j)
			continue
		}
		r, now := int(s.a.local[j]), slot{int(k), s.end[k]}
		if now == s.slots[r] && !afresh {
			continue
		}
		s.slots[r] = now
		s.rows.fill(s.match.Row(r), now.end, s.n-now.step)
		switch {
		case afresh:
		case s.cold:
			s.match.Replaced(r)
		default:
			s.match.Raised(r)
		}
	}
	if afresh {
		s.started = true
		return s.match.Guess(ctx)
	}
	return nil
}

// settle records the job that slot r now has.
func (s *sweep) settle(r int, log *trace) {
	j := int32(s.a.Jobs[s.match.Column(r)])
	log.set(s.n-1-s.slots[r].step, j)
	if s.shared != nil {
		s.shared[r] = s.costToB(j, s.slots[r].end)
	}
}

// evict bars each shared job that breaks the bound from every slot where it
// would, and reports whether there was one. Entries are barred only once the
// assignment uses one, which spares most of the work.
func (s *sweep) evict() bool {
	var evicted []int
	for r := 0; ; r++ {
		skip := vec.IndexWithin(s.shared[r:], s.bound, inf)
		if skip < 0 {
			break
		}
		r += skip
		column := s.match.Column(r)
		j := int32(s.a.Jobs[column])
		barred, last := int64(s.rows.ends[column]), min(s.slots[r].end-1, s.b.lastUnder(j, s.bound))
		s.rows.tighten(j, last)
		first := r
		for first > 0 && s.slots[first-1].end <= barred {
			first--
		}
		for i := first; i < len(s.slots) && s.slots[i].end > last; i++ {
			s.match.Row(i)[column] = inf
		}
		evicted = append(evicted, r)
	}
	for _, r := range evicted {
		s.match.Raised(r)
	}
	return len(evicted) > 0
}
