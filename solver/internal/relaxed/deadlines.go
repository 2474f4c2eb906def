package relaxed

import (
	"slices"

	"github.com/paretosched/sched/solver/internal/shop"
)

// Deadlines tests whether jobs could still meet theirs, and their due indices. It belongs to one goroutine.
type Deadlines struct {
	*Machine
	By                []int64 // by job
	byDeadline, byDue []int32
	counted           Set
	loads             []load // by first job of a family
}

// load is what some jobs of one family put into batches.
type load struct {
	size, large, batches int64
}

// NewDeadlines returns the test for a deadline on each job.
func NewDeadlines(m *Machine, by []int64) *Deadlines {
	return &Deadlines{
		Machine: m, By: by, byDeadline: shop.JobsBy(by), counted: All(m.N), loads: make([]load, m.N),
		byDue: slices.DeleteFunc(shop.JobsBy(m.Due), func(j int32) bool { return m.Due[j] == m.N }),
	}
}

// Possible reports whether the test allows a schedule of all jobs. It also tries those alone that are released late.
func (d *Deadlines) Possible() bool {
	left := All(d.N)
	if _, ok := d.Fit(left, 0, shop.None, 0); !ok {
		return false
	}
	if !d.Released && d.Start == 0 {
		return true
	}
	const trials = 32
	var lead int64 // the most that Fit counts for a setup, which may run before a release
	for _, j := range d.Kinds {
		lead = max(lead, d.enter[j])
	}
	if d.Batching != nil {
		lead = d.Batching.Setup
	}
	for k, j := range shop.JobsBy(d.Release) {
		if k%(1+d.N/trials) == 0 {
			if _, ok := d.busy(left, shop.None, d.Release[j]-lead); !ok {
				return false
			}
		}
		left.Flip(j)
	}
	return true
}

// Fit returns a time before which the jobs left cannot all be done after job
// last, which ended at t in that position. It reports false if they cannot meet their limits.
func (d *Deadlines) Fit(left Set, position int, last int32, t int64) (int64, bool) {
	for _, j := range d.byDue {
		if left.Has(j) {
			if position++; position > d.Due[j] {
				return 0, false
			}
		}
	}
	for _, j := range d.byDeadline {
		if d.By[j] >= d.Latest && d.Unbroken == nil {
			break
		}
		if left.Has(j) && d.Soonest(last, j, t) > d.By[j] {
			return 0, false
		}
	}
	return d.busy(left, last, t)
}

// busy adds up, deadline by deadline, the least time that the jobs up to it take.
func (d *Deadlines) busy(left Set, last int32, t int64) (int64, bool) {
	clear(d.counted)
	switch {
	case d.Batching == nil:
		return d.busyWithSetups(left, last, t)
	case d.Batching.Parallel:
		return d.busyInParallel(left, t)
	}
	for _, kin := range d.Kinds {
		d.loads[kin] = load{}
	}
	for _, j := range d.byDeadline {
		if left.Has(j) {
			if t += d.P[j] + d.Batching.Setup*d.add(&d.loads[d.Kin[j]], j); t > d.By[j] {
				return 0, false
			}
		}
	}
	return t, true
}

func (d *Deadlines) busyWithSetups(left Set, last int32, t int64) (int64, bool) {
	if last != shop.None {
		d.counted.Flip(d.Kin[last])
	}
	var spared int64 // by the one class that comes first of all
	for _, j := range d.byDeadline {
		if !left.Has(j) {
			continue
		}
		kin := d.Kin[j]
		setup := d.least[kin]
		if !d.counted.Has(kin) {
			d.counted.Flip(kin)
			if setup = d.enter[kin]; last == shop.None {
				spared = max(spared, setup-d.Setup(shop.None, j))
			}
		}
		if t += setup + d.P[j]; t-spared > d.By[j] {
			return 0, false
		}
	}
	return t - spared, true
}

// add puts job j into a load, and returns by how many batches that raises the
// least that hold it: by the sum of the sizes, or by the jobs that take over half of one.
func (d *Deadlines) add(l *load, j int32) int64 {
	before, size, capacity := l.batches, d.Spec.Jobs[j].Size, d.Batching.Capacity
	if capacity == 0 {
		l.batches = 1
		return 1 - before
	}
	if l.size += size; 2*size > capacity { // l.size is what exceeds the batches so far, which cannot overflow
		l.large++
	}
	if l.size > 0 || l.large > l.batches || l.batches == 0 {
		l.batches, l.size = l.batches+1, l.size-capacity
	}
	return l.batches - before
}

func (d *Deadlines) busyInParallel(left Set, t int64) (int64, bool) {
	most, since := t, 0 // most is what the count could come to, so that it is made only when it could fail
	for _, j := range d.byDeadline {
		if !left.Has(j) {
			continue
		}
		d.counted.Flip(j)
		if most, since = most+d.Batching.Setup+d.P[j], since+1; most > d.By[j] && since > d.N/256 {
			if most, since = t+d.parallelTime(), 0; most > d.By[j] {
				return 0, false
			}
		}
	}
	return t + d.parallelTime(), true
}

// parallelTime is the least that batches of the counted jobs take. If the jobs down to some length need k batches, k are that long.
func (d *Deadlines) parallelTime() (total int64) {
	kin, l := shop.None, load{}
	for _, j := range d.longestFirst {
		if d.counted.Has(j) {
			if d.Kin[j] != kin {
				kin, l = d.Kin[j], load{}
			}
			total += d.add(&l, j) * (d.Batching.Setup + d.P[j])
		}
	}
	return total
}
