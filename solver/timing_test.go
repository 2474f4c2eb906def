package solver_test

import (
	"math/rand/v2"
	"slices"
	"strings"
	"testing"

	"github.com/paretosched/sched/solver"
)

// stepped is the schedule of some batches, tick by tick. It stops before one that fits nowhere.
func stepped(p *solver.Problem, batches [][]int) []solver.Slot {
	var slots []solver.Slot
	var t int64
	for b, batch := range batches {
		slot := solver.Slot{Batch: b}
		switch class := p.Jobs[batch[0]].Class; {
		case p.Batching != nil:
			slot.Setup = p.Batching.Setup
		case p.Setups != nil && b > 0:
			slot.Setup = p.Setups.Between[p.Jobs[batches[b-1][0]].Class][class]
		case p.Setups != nil && p.Setups.First != nil:
			slot.Setup = p.Setups.First[class]
		}
		slot.SetupStart, slot.SetupEnd, _ = work(p.Calendar, t, slot.Setup, false)
		ready, length, unbroken := slot.SetupEnd, int64(0), false
		for _, j := range batch {
			job := p.Jobs[j]
			if ready, unbroken = max(ready, job.Release), unbroken || job.Unbroken; p.Batching != nil && p.Batching.Parallel {
				length = max(length, job.P)
			} else {
				length += job.P
			}
		}
		var fits bool
		if slot.Start, slot.End, fits = work(p.Calendar, ready, length, unbroken); !fits {
			break
		}
		if t = slot.End; slot.Setup == 0 {
			slot.SetupStart, slot.SetupEnd = slot.Start, slot.Start
		}
		for _, j := range batch {
			slot.Job = j
			slots = append(slots, slot)
		}
	}
	return slots
}

// addSetups gives a problem changeovers that need not obey the triangle inequality.
func addSetups(rng *rand.Rand, p *solver.Problem) {
	classes, longest := 1+rng.IntN(len(p.Jobs)+1), 1+rng.Int64N(12)
	times := func() []int64 {
		row := make([]int64, classes)
		for i := range row {
			row[i] = rng.Int64N(longest) * rng.Int64N(2)
		}
		return row
	}
	p.Setups = &solver.Setups{First: [][]int64{nil, times()}[rng.IntN(2)]}
	for range classes {
		p.Setups.Between = append(p.Setups.Between, times())
	}
	for j := range p.Jobs {
		p.Jobs[j].Class = rng.IntN(classes)
	}
}

func TestSchedulesEqualSteppingThroughTime(t *testing.T) {
	t.Parallel()
	seeded(t, 20000, func(t *testing.T, rng *rand.Rand) {
		c := anyClass(rng)
		c.calendar = rng.IntN(8) > 0
		p := c.random(rng, 1+rng.IntN(8), false)
		switch rng.IntN(3) {
		case 0:
			addSetups(rng, p)
		case 1:
			p.Batching = &solver.Batching{Parallel: rng.IntN(2) == 0, Setup: rng.Int64N(3)}
		}
		var batches [][]int
		for k, j := range rng.Perm(len(p.Jobs)) {
			if k == 0 || p.Batching == nil || rng.IntN(2) == 0 {
				batches = append(batches, nil)
			}
			batches[len(batches)-1] = append(batches[len(batches)-1], j)
		}
		timing, err := solver.NewTiming(p)
		if err != nil {
			t.Fatal(err)
		}
		got, broken, err := timing.Schedule(batches)
		if want := stepped(p, batches); err != nil || !slices.Equal(got, want) {
			t.Fatalf("%v of %+v:\n got %+v, %v\nwant %+v", batches, p, got, err, want)
		}
		if unfit := slices.ContainsFunc(broken, func(c solver.Constraint) bool { return c.Kind == solver.KindUnbroken }); unfit != (len(got) < len(p.Jobs)) {
			t.Fatalf("%v of %+v has %d slots and breaks %v", batches, p, len(got), broken)
		}
		for _, s := range got {
			first, last := timing.Range(s.Job)
			late := slices.Contains(broken, solver.Constraint{Kind: solver.KindDeadline, Index: s.Job})
			if deadline := p.Jobs[s.Job].Deadline; s.End < first || s.End > timing.Horizon() || late != (s.End > last) || late != (deadline != 0 && s.End > deadline) {
				t.Fatalf("%v of %+v: %+v has the range %d to %d, the horizon is %d, and it breaks %v", batches, p, s, first, last, timing.Horizon(), broken)
			}
		}
		if _, ok := score(p, slices.Concat(batches...)); p.Setups == nil && p.Batching == nil && ok != (len(broken) == 0) {
			t.Fatalf("%v of %+v breaks %v", batches, p, broken)
		}
		closed := slices.Collect(timing.Closed(3, 60))
		for tick := int64(3); tick < 60; tick++ {
			if isOpen(solver.Calendar{Closed: closed}, tick) != isOpen(p.Calendar, tick) {
				t.Fatalf("%+v is closed in %v", p.Calendar, closed)
			}
		}
	})
}

func TestScheduleRefusesWhatIsNoOrder(t *testing.T) {
	timing, err := solver.NewTiming(&solver.Problem{Jobs: []solver.Job{{P: 1}, {P: 2}}})
	if err != nil {
		t.Fatal(err)
	}
	for want, batches := range map[string][][]int{
		"job 1 is not listed": {{0}}, "job 0 does not exist or is listed twice": {{0}, {0}}, "job 2 does not exist": {{2}}, "a batch must have one job": {{0, 1}},
	} {
		if _, _, err := timing.Schedule(batches); err == nil || !strings.Contains(err.Error(), want) {
			t.Errorf("%v: got %v, want %q", batches, err, want)
		}
	}
}
