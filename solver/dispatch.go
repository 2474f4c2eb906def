package solver

import (
	"context"
	"slices"
	"sort"
)

// dispatcher is the priced pass for release dates. Every schedule that never
// waits without need is idle at the same times, so it plans on a clock that
// skips those. There releases and deadlines are only costly to break. The plan
// then ranks the jobs, and the machine takes the first that is ready.
type dispatcher struct {
	*dynasearch
	plan    *priced
	busy    []int64      // on the plan's clock, the ends of the jobs in order of release
	idle    []int64      // before each of those
	edges   [][2]float64 // by job, its cost at the start and the end of its range
	penalty float64      // for each tick outside that, and unit of length
}

func newDispatcher(d *dynasearch) *dispatcher {
	x := &dispatcher{dynasearch: d, edges: make([][2]float64, d.n)}
	var t, work int64
	for _, j := range jobsBy(d.release) {
		t, work = max(t, d.release[j])+d.p[j], work+d.p[j]
		x.busy, x.idle = append(x.busy, work), append(x.idle, t-work)
	}
	open := *d.shop
	open.release, open.deadline = make([]int64, d.n), slices.Repeat([]int64{work}, d.n)
	open.start, open.latest, open.released = 0, work, false
	all := d.blend()
	row := all.NewRow()
	all.Cost = func(j int, t int64) float64 {
		if t = x.clock(t); x.outside(int32(j), t) {
			return x.broken(int32(j), t)
		}
		return d.cost(int32(j), t)
	}
	all.NewRow = func() func(int64, []float64) {
		return func(t int64, out []float64) {
			t = x.clock(t)
			row(t, out)
			for j := range int32(d.n) {
				if x.outside(j, t) {
					out[j] = x.broken(j, t)
				}
			}
		}
	}
	x.plan = newPriced(newSide(all, &open), newSide(Agent{}, &open))
	return x
}

// clock turns a time of the plan into a real one.
func (x *dispatcher) clock(t int64) int64 {
	return t + x.idle[sort.Search(x.n-1, func(k int) bool { return x.busy[k] >= t })]
}

func (x *dispatcher) outside(j int32, t int64) bool { return t < x.earliest(j) || t > x.by[j] }

// broken is job j's cost at a time outside its range.
func (x *dispatcher) broken(j int32, t int64) float64 {
	if early := x.earliest(j) - t; early > 0 {
		return x.edges[j][0] + x.penalty*float64(early)*float64(x.p[j])
	}
	return x.edges[j][1] + x.penalty*float64(t-x.by[j])*float64(x.p[j])
}

// rebuild replaces a feasible order by one that may not be. It reports false if the context has ended.
func (x *dispatcher) rebuild(ctx context.Context, order []int32) bool {
	steepest := 0.0
	for j := range int32(x.n) {
		x.edges[j] = [2]float64{x.cost(j, x.earliest(j)), x.cost(j, max(x.by[j], x.earliest(j)))}
		steepest = max(steepest, (x.edges[j][1]-x.edges[j][0])/float64(x.p[j]))
	}
	x.penalty = max(steepest, 1) / float64(x.typical)
	if !x.plan.rebuild(ctx, x.rng, order, inf, x.plan.deadline) {
		return false
	}
	x.dispatch(order)
	return true
}

// latestStarts schedules the jobs that have a deadline on their own, as late as
// it can: from the back, each time the one that is released last.
func (x *dispatcher) latestStarts() []int64 {
	starts := slices.Repeat([]int64{x.latest}, x.n)
	due := slices.DeleteFunc(jobsBy(x.by), func(j int32) bool { return x.by[j] == x.latest })
	free := queue{before: func(i, j int32) bool { return x.release[i] > x.release[j] }}
	for t := x.latest; len(due)+free.Len() > 0; {
		for last := len(due) - 1; last >= 0 && (free.Len() == 0 || x.by[due[last]] >= t); last-- {
			free.push(due[last])
			t, due = min(t, x.by[due[last]]), due[:last]
		}
		j := free.pop()
		t -= x.p[j]
		starts[j] = t
	}
	return starts
}

// dispatch runs the first job of the order that is released and whose
// predecessors are done, unless that would keep another past its latest start.
func (x *dispatcher) dispatch(order []int32) {
	// A job waits for its release and each of its predecessors.
	const done = -1
	waiting, starts := make([]int, x.n), x.latestStarts()
	for k, j := range order {
		x.position[j], waiting[j] = int32(k), 1+len(x.preds[j])
	}
	ranked := queue{before: func(i, j int32) bool { return x.position[i] < x.position[j] }}
	urgent := queue{before: func(i, j int32) bool { return starts[i] < starts[j] }}
	ready := 0
	arrive := func(j int32) {
		if waiting[j]--; waiting[j] == 0 {
			ranked.push(j)
			urgent.push(j)
			ready++
		}
	}
	first := func(q *queue) int32 {
		for waiting[q.jobs[0]] == done {
			q.pop()
		}
		return q.jobs[0]
	}
	arrivals, t := jobsBy(x.release), x.start
	for k := range order {
		for ; len(arrivals) > 0 && (ready == 0 || x.release[arrivals[0]] <= t); arrivals = arrivals[1:] {
			arrive(arrivals[0])
			t = max(t, x.release[arrivals[0]])
		}
		j := first(&ranked)
		if other := first(&urgent); t+x.p[j] > starts[other] {
			j = other
		}
		order[k], waiting[j], t, ready = j, done, t+x.p[j], ready-1
		for _, next := range x.succs[j] {
			arrive(next)
		}
	}
}
