package solver

import (
	"context"
	"slices"
	"sync"
)

// Front is a list of points, each with a schedule, sorted by the first agent's value.
// It is safe for concurrent use.
type Front struct {
	agents int
	points []point
	// redo finds again an order that was not kept.
	redo func(values pair) []int32
}

type point struct {
	values pair
	order  stored
}

// Len returns the number of points.
func (f *Front) Len() int { return len(f.points) }

// Value returns an agent's value at point i.
func (f *Front) Value(i, agent int) float64 { return f.points[i].values[:f.agents][agent] + 0 }

// Order returns a schedule with the values of point i: every job, from first to last.
func (f *Front) Order(i int) []int {
	var jobs []int32
	if pt := f.points[i]; pt.order.page != nil {
		jobs = pt.order.jobs()
	} else {
		jobs = f.redo(pt.values)
	}
	order := make([]int, len(jobs))
	for k, j := range jobs {
		order[k] = int(j)
	}
	return order
}

// page is an order and the changes that followed it. Neighbouring points
// differ in a few positions, so a page holds hundreds in the space of a few.
type page struct {
	base    []int32
	changes []change
}

type change struct{ position, job int32 }

// stored is a page's order after its first so many changes.
type stored struct {
	page    *page
	changes int
}

func store(order []int32) stored { return stored{page: &page{base: order}} }

func (s stored) jobs() []int32 {
	order := slices.Clone(s.page.base)
	for _, c := range s.page.changes[:s.changes] {
		order[c.position] = c.job
	}
	return order
}

// trace follows a schedule as a method changes it. A nil trace keeps nothing.
type trace struct {
	order []int32
	page  *page
	bytes int64 // taken since the owner last cleared it
}

func newTrace(n int) *trace { return &trace{order: make([]int32, n)} }

func (t *trace) set(position int, job int32) {
	if t == nil || t.order[position] == job {
		return
	}
	t.order[position] = job
	if t.page == nil {
		return
	}
	if len(t.page.changes) == cap(t.page.changes) {
		t.page = nil
		return
	}
	t.page.changes = append(t.page.changes, change{int32(position), job})
}

// mark returns the schedule as it is now.
func (t *trace) mark() stored {
	if t == nil {
		return stored{}
	}
	if t.page == nil {
		n := len(t.order)
		t.page = &page{base: slices.Clone(t.order), changes: make([]change, 0, 4*n)}
		t.bytes += int64(4*n + 8*cap(t.page.changes))
	}
	return stored{t.page, len(t.page.changes)}
}

// redoer returns the redo function of a front that a polynomial method made.
func redoer(m method) func(pair) []int32 {
	var (
		mu  sync.Mutex
		st  stepper
		log *trace
	)
	return func(values pair) []int32 {
		mu.Lock()
		defer mu.Unlock()
		if st == nil {
			st, log = m.newStepper(m.newMatching()), newTrace(m.a.n)
		}
		// The only error would be the context's.
		_, _ = st.under(context.Background(), m.b.above(values[1-m.first]), log)
		return slices.Clone(log.order)
	}
}
