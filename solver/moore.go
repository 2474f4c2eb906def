package solver

import (
	"cmp"
	"context"
	"slices"
)

// moore is the method for counting late jobs. The bound becomes deadlines for
// B, whose time is reserved as late as those allow; Moore and Hodgson's rule
// then fits as many of A's jobs as it can into the rest.
type moore struct {
	*instance
	a, b  *side
	topo  []int32
	by    []int64 // by job: A's last time at the lower cost, B's deadline under the bound
	own   []int32 // A's jobs, by due date
	other []int32 // the rest, by deadline
}

func newMoore(a, b *side) *moore {
	m := &moore{instance: &instance{shop: a.shop, sides: [2]*side{a, b}}, a: a, b: b, topo: a.topological(), by: make([]int64, a.n)}
	for j := range int32(a.n) {
		if a.has(j) {
			m.own = append(m.own, j)
			m.by[j], _ = a.step(j)
		} else {
			m.other = append(m.other, j)
		}
	}
	slices.SortStableFunc(m.own, m.earlier)
	return m
}

func (m *moore) earlier(i, j int32) int { return cmp.Compare(m.by[i], m.by[j]) }

func (m *moore) under(ctx context.Context, bound float64, log *trace) (trial, error) {
	if err := ctx.Err(); err != nil {
		return trial{}, err
	}
	reserved, ok := m.reserve(bound)
	if !ok {
		return trial{}, nil
	}
	late := m.lateJobs(reserved)
	order := slices.DeleteFunc(slices.Concat(m.own, m.other), func(j int32) bool { return late[j] })
	slices.SortStableFunc(order, m.earlier)
	for _, j := range m.own {
		if late[j] {
			order = append(order, j)
		}
	}
	for k, j := range order {
		log.set(k, j)
	}
	v := m.values(order)
	return trial{ok: true, a: v[0], b: v[1]}, nil
}

// reserve returns the latest start of each of m.other, if they can all meet the bound.
func (m *moore) reserve(bound float64) ([]int64, bool) {
	for _, j := range slices.Backward(m.topo) {
		if m.a.has(j) {
			continue
		}
		if m.by[j] = m.deadline[j]; m.b.has(j) {
			m.by[j] = m.b.lastUnder(j, bound)
		}
		for _, next := range m.succs[j] {
			m.by[j] = min(m.by[j], m.by[next]-m.p[next])
		}
	}
	slices.SortFunc(m.other, func(i, j int32) int { return cmp.Or(m.earlier(i, j), cmp.Compare(i, j)) })
	starts, t := make([]int64, len(m.other)), m.latest
	for i, j := range slices.Backward(m.other) {
		t = min(t, m.by[j]) - m.p[j]
		starts[i] = t
	}
	return starts, t >= m.start
}

// lateJobs returns a smallest set of A's jobs without which the others are on time.
func (m *moore) lateJobs(reserved []int64) []bool {
	late := make([]bool, m.n)
	longest := queue{before: func(i, j int32) bool { return m.p[i] > m.p[j] }}
	busy, next := m.start, 0 // busy counts the on-time jobs and the reservations before next
	for _, j := range m.own {
		due := m.by[j]
		for ; next < len(reserved) && reserved[next]+m.p[m.other[next]] <= due; next++ {
			busy += m.p[m.other[next]]
		}
		if next < len(reserved) {
			due = min(due, reserved[next])
		}
		longest.push(j)
		if busy += m.p[j]; busy > due {
			dropped := longest.pop()
			late[dropped], busy = true, busy-m.p[dropped]
		}
	}
	return late
}
