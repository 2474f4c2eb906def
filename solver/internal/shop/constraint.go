package shop

import (
	"cmp"
	"slices"
)

// Kind is a kind of constraint. Package solver documents each.
type Kind string

// The kinds.
const (
	KindDeadline Kind = "deadline"
	KindDueIndex Kind = "due_index"
	KindRelease  Kind = "release"
	KindPrec     Kind = "prec"
	KindBound    Kind = "where"
	KindUnbroken Kind = "unbroken"
	KindOpen     Kind = "open"
	KindClosed   Kind = "closed"
	KindSetup    Kind = "setup"
	KindCapacity Kind = "capacity"
	KindFamily   Kind = "family"
)

// Constraint names one constraint of a spec.
type Constraint struct {
	Kind  Kind
	Index int
}

// Constraints lists those of the spec: first those on the order alone, then
// those without which a job might end outside its cost's range. Within a kind,
// loose limits come before tight ones.
func (spec *Spec) Constraints() (onOrder, onTime []Constraint) {
	where := func(kind Kind, has func(Job) bool) (list []Constraint) {
		for j, job := range spec.Jobs {
			if has(job) {
				list = append(list, Constraint{kind, j})
			}
		}
		return list
	}
	some := func(kind Kind, count int) (list []Constraint) {
		for i := range count {
			list = append(list, Constraint{kind, i})
		}
		return list
	}
	once := func(kind Kind, has bool) []Constraint {
		if has {
			return some(kind, 1)
		}
		return nil
	}
	dues := where(KindDueIndex, func(j Job) bool { return j.DueIndex != 0 })
	deadlines := where(KindDeadline, func(j Job) bool { return j.Deadline != 0 })
	slices.SortStableFunc(dues, func(a, b Constraint) int { return spec.Jobs[b.Index].DueIndex - spec.Jobs[a.Index].DueIndex })
	slices.SortStableFunc(deadlines, func(a, b Constraint) int {
		return cmp.Compare(spec.Jobs[b.Index].Deadline, spec.Jobs[a.Index].Deadline)
	})
	b := spec.Batching
	onOrder = slices.Concat(
		once(KindSetup, spec.Setups != nil || b != nil && b.Setup > 0),
		once(KindCapacity, b != nil && b.Capacity > 0),
		once(KindFamily, b != nil && slices.ContainsFunc(spec.Jobs, func(j Job) bool { return j.Family != spec.Jobs[0].Family })),
		where(KindUnbroken, func(j Job) bool { return j.Unbroken }), some(KindPrec, len(spec.Prec)), dues)
	onTime = slices.Concat(some(KindClosed, len(spec.Calendar.Closed)), once(KindOpen, spec.Calendar.Period > 0),
		where(KindRelease, func(j Job) bool { return j.Release != 0 }), deadlines)
	return onOrder, onTime
}

// Only returns the shop with no constraints but the given ones. Dropping a constraint delays no job of any order.
func (s *Shop) Only(constraints []Constraint) (*Shop, error) {
	whole, sub := &s.Spec, Spec{Jobs: make([]Job, s.N), Horizon: s.Horizon()}
	for j, job := range whole.Jobs {
		sub.Jobs[j] = Job{P: job.P, Class: job.Class, Size: job.Size}
	}
	if whole.Batching != nil {
		sub.Batching = &Batching{Parallel: whole.Batching.Parallel}
	}
	for _, c := range constraints {
		switch i := c.Index; c.Kind {
		case KindDeadline:
			sub.Jobs[i].Deadline = whole.Jobs[i].Deadline
		case KindDueIndex:
			sub.Jobs[i].DueIndex = whole.Jobs[i].DueIndex
		case KindRelease:
			sub.Jobs[i].Release = whole.Jobs[i].Release
		case KindUnbroken:
			sub.Jobs[i].Unbroken = true
		case KindPrec:
			sub.Prec = append(sub.Prec, whole.Prec[i])
		case KindOpen:
			sub.Calendar.Period, sub.Calendar.Open = whole.Calendar.Period, whole.Calendar.Open
		case KindClosed:
			sub.Calendar.Closed = append(sub.Calendar.Closed, whole.Calendar.Closed[i])
		case KindSetup:
			if sub.Setups = whole.Setups; sub.Batching != nil {
				sub.Batching.Setup = whole.Batching.Setup
			}
		case KindCapacity:
			sub.Batching.Capacity = whole.Batching.Capacity
		case KindFamily:
			for j, job := range whole.Jobs {
				sub.Jobs[j].Family = job.Family
			}
		case KindBound:
		}
	}
	if s.Unfit() >= 0 {
		sub.Horizon = 0 // no order ever ends, so the horizon says nothing
	}
	return New(sub)
}

// Unfit returns an unbroken job for which no stretch is ever long enough, or -1.
func (s *Shop) Unfit() int {
	for j, unbroken := range s.Unbroken {
		if unbroken && s.End(int32(j), 0) == Never {
			return j
		}
	}
	return -1
}

// Broken returns the constraints that an order of all jobs breaks.
func (s *Shop) Broken(order []int32) []Constraint {
	var broken []Constraint
	breaks := func(kind Kind, index int, does bool) {
		if does {
			broken = append(broken, Constraint{kind, index})
		}
	}
	batchOf, batch := make([]int, s.N), 0
	for r := range s.Runs(order) {
		var all Batch
		mixed, first := false, s.Spec.Jobs[order[r.First]&^Joined]
		for k := r.First; k < r.First+r.Count; k++ {
			j := order[k] &^ Joined
			job := s.Spec.Jobs[j]
			batchOf[j], all, mixed = batch, s.With(all, j), mixed || job.Family != first.Family
			breaks(KindUnbroken, int(j), job.Unbroken && r.End == Never && r.Ready < Never)
			breaks(KindDeadline, int(j), job.Deadline != 0 && r.End > s.Deadline[j] && r.End < Never)
			breaks(KindDueIndex, int(j), k >= s.Due[j])
		}
		breaks(KindCapacity, batch, s.Batching != nil && s.Batching.Capacity > 0 && all.Size > s.Batching.Capacity)
		breaks(KindFamily, batch, mixed)
		batch++
	}
	for i, e := range s.Spec.Prec {
		breaks(KindPrec, i, batchOf[e.Before] >= batchOf[e.After])
	}
	return broken
}
