package solver

import (
	"context"
	"slices"

	"github.com/paretosched/sched/internal/vec"
)

// pass fills a schedule from the back, keeping B's costs below a bound. At
// each step it takes a job that is not A's if one is available, since that
// makes all of A's earlier; otherwise the method's rule picks one of A's.
//
// When the bound falls, only the steps from an offending job onwards are
// decided again, and only until the jobs left are those that were left before.
// Everything is indexed by step: step 0 is the last job.
type pass struct {
	*shop
	a, b *side
	// rule returns the A-job for step k, which ends at t, and its cost to B; or -1.
	rule func(k int, t int64) (job int32, cost float64)
	// slots says that A's jobs only stand for slots of one length. Then no other
	// job ever moves later across one, so a repair need not look past the next.
	slots bool
	// stable keeps the jobs that are left in their order, for a rule that reads it.
	stable bool

	bound   float64
	valid   bool // the schedule is complete and meets bound
	cold    bool // the pass is starting from nothing
	taken   int  // how many A-jobs a cold pass has placed
	order   []int32
	step    []int32 // by job
	end     []int64
	cost    []float64 // to B; -Inf for a job that is not B's
	touched indexSet  // the steps decided since the method last cleared it

	own, rival *pool   // A's jobs, if the rule wants them, and the jobs that are B's alone
	rivals     int     // how many jobs are B's alone
	idle       []int32 // the jobs of neither side
}

func newPass(a, b *side) *pass {
	n := a.n
	p := &pass{
		shop: a.shop, a: a, b: b, rival: newPool(b), touched: newIndexSet(n),
		order: make([]int32, n), step: make([]int32, n), end: make([]int64, n), cost: make([]float64, n),
	}
	for j := range int32(n) {
		switch p.order[j] = j; {
		case a.has(j):
		case b.has(j):
			p.rivals++
		default:
			p.idle = append(p.idle, j)
		}
	}
	return p
}

// restarts reports whether under(bound) will start from nothing.
func (p *pass) restarts(bound float64) bool { return !p.valid || bound > p.bound }

// under makes the schedule meet the bound, and reports whether that is possible.
func (p *pass) under(ctx context.Context, bound float64) (bool, error) {
	p.cold, p.bound, p.valid = p.restarts(bound), bound, false
	if p.cold && p.n > 0 {
		for k, j := range p.order {
			p.place(j, k)
		}
		if p.own != nil {
			p.own.loosen()
		}
		p.end[0], p.taken = p.latest, 0
		next, err := p.repair(ctx, 0, p.n-1)
		p.valid = next >= 0
		return p.valid, err
	}
	for k := 0; ; {
		skip := vec.IndexWithin(p.cost[k:], bound, inf)
		if skip < 0 {
			p.valid = true
			return true, nil
		}
		var err error
		if k, err = p.repair(ctx, k+skip, k+skip); k < 0 {
			return false, err
		}
	}
}

// repair decides the steps from k to reach, and on until it has caught up with
// every job that it disturbed. It returns the next step, or -1 if it is stuck.
func (p *pass) repair(ctx context.Context, k, reach int) (int, error) {
	peak := -inf // the greatest cost since the last A-job
	for t := p.end[k]; k <= reach; k++ {
		if ctx.Err() != nil {
			return -1, ctx.Err()
		}
		j, cost := p.yielding(k, t, peak)
		if j >= 0 {
			peak = max(peak, cost)
		} else if j, cost = p.rule(k, t); j >= 0 {
			peak, p.taken = -inf, p.taken+1
		} else {
			return -1, nil
		}
		reach = max(reach, int(p.step[j]))
		p.bring(j, k)
		p.end[k], p.cost[k] = t, cost
		p.touched.add(k)
		t -= p.p[j]
	}
	return k, nil
}

// bring moves job j to step k.
func (p *pass) bring(j int32, k int) {
	from := int(p.step[j])
	if from == k {
		return
	}
	if p.cold && !p.stable {
		p.place(p.order[k], from)
	} else {
		for ; from > k; from-- {
			p.place(p.order[from-1], from)
		}
	}
	p.place(j, k)
}

func (p *pass) place(j int32, k int) {
	p.order[k], p.step[j] = j, int32(k)
	if i := p.a.local[j]; i >= 0 {
		if p.own != nil {
			p.own.step[i] = float64(k)
		}
	} else if i := p.b.local[j]; i >= 0 {
		p.rival.step[i] = float64(k)
	}
}

// fits reports whether job j's own limits let it take step k, which ends at t.
func (p *pass) fits(j int32, k int, t int64) bool { return p.deadline[j] >= t && p.due[j] >= p.n-k }

// free reports whether all of j's successors have steps before k.
func (p *pass) free(j int32, k int) bool {
	return !p.hasPrec || !slices.ContainsFunc(p.succs[j], func(next int32) bool { return int(p.step[next]) >= k })
}

// costToB is what job j costs B at time t.
func (p *pass) costToB(j int32, t int64) float64 {
	if !p.b.has(j) {
		return -inf
	}
	return p.b.Cost(int(j), t)
}

// yielding returns an available job that is not A's, and its cost; or -1.
// It takes the cheapest, but one that costs no more than peak is as good.
func (p *pass) yielding(k int, t int64, peak float64) (int32, float64) {
	// A few jobs are quicker to ask one by one than a whole row.
	few := 1
	if p.slots && !p.cold {
		few = 8 + len(p.b.Jobs)/32
	}
	best, least := int32(-1), p.bound
	for i, j := range p.order[k:] {
		if p.a.has(j) && p.slots && !p.cold {
			break
		}
		if i == few {
			return p.cheapest(k, t)
		}
		if p.a.has(j) || !p.fits(j, k, t) {
			continue
		}
		if cost := p.costToB(j, t); cost < least && p.free(j, k) {
			if best, least = j, cost; cost <= peak {
				break
			}
		}
	}
	return best, least
}

// cheapest is yielding over all the jobs that are left.
func (p *pass) cheapest(k int, t int64) (int32, float64) {
	for _, j := range p.idle {
		if int(p.step[j]) >= k && p.fits(j, k, t) && p.free(j, k) {
			return j, -inf
		}
	}
	if p.rivals > 0 {
		p.rival.fill(p.rival.keys, t, p.n-k)
		if j, cost := p.rival.least(p, k); cost < p.bound {
			return j, cost
		}
	}
	return -1, inf
}

// pick returns the available A-job with the least of p.own.keys, and its cost to B; or -1.
func (p *pass) pick(k int, t int64) (int32, float64) {
	for {
		j, _ := p.own.least(p, k)
		if j < 0 {
			return -1, inf
		}
		if cost := p.costToB(j, t); cost < p.bound {
			return j, cost
		}
		// The bound only falls, so this job need never again be tried so late.
		p.own.tighten(j, min(t-1, p.b.lastUnder(j, p.bound)))
		p.own.keys[p.a.local[j]] = inf
	}
}

// forward returns the schedule from its first job to its last.
func (p *pass) forward() []int32 {
	order := slices.Clone(p.order)
	slices.Reverse(order)
	return order
}

// indexSet is a set of small numbers that is quick to list and to clear.
type indexSet struct {
	list []int32
	in   []bool
}

func newIndexSet(n int) indexSet { return indexSet{in: make([]bool, n)} }

func (s *indexSet) add(i int) {
	if !s.in[i] {
		s.in[i], s.list = true, append(s.list, int32(i))
	}
}

func (s *indexSet) clear() {
	for _, i := range s.list {
		s.in[i] = false
	}
	s.list = s.list[:0]
}

// greedy is a method that consists of the pass and a rule.
type greedy struct {
	*pass
	costToA []float64
}

func newGreedy(a, b *side) *greedy {
	return &greedy{pass: newPass(a, b), costToA: make([]float64, a.n)}
}

func (g *greedy) under(ctx context.Context, bound float64, log *trace) (trial, error) {
	if ok, err := g.pass.under(ctx, bound); !ok {
		return trial{}, err
	}
	for _, k := range g.touched.list {
		g.costToA[k] = g.a.at(g.order[k], g.end[k])
		log.set(g.n-1-int(k), g.order[k])
	}
	g.touched.clear()
	return trial{ok: true, a: g.a.total(g.costToA), b: g.b.total(g.cost)}, nil
}
