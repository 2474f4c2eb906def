package eval_test

import (
	"cmp"
	"fmt"
	"math/rand/v2"
	"slices"
	"strings"
)

// line is a small model with changeovers or batches, in whole ticks, and an exhaustive search that steps through its time.
type line struct {
	unit  int // ticks in one unit of time, and steps in one unit of size
	jobs  []lineJob
	costs [2]int // into lineCosts
	max   [2]bool
	prec  [][2]int

	hours  bool     // open from 0 to 3 and from 4 to 9 of each 24 units
	closed [][2]int // from, to

	between func(a, b int) int // nil with batches
	first   func(b int) int

	batches, parallel bool
	capacity, setup   int // a capacity of 0 is none
}

type lineJob struct {
	agent, p, w, d, release int
	deadline, dueIndex      int // 0 for none
	colour, size, family    int
	unbroken                bool
}

// lineCosts give costs in ticks.
var lineCosts = []struct {
	text  string
	value func(j lineJob, t, unit int) int
}{
	{"w * max(0, t - d)", func(j lineJob, t, _ int) int { return j.w * max(0, t-j.d) }},
	{"w * t", func(j lineJob, t, _ int) int { return j.w * t }},
	{"t", func(_ lineJob, t, _ int) int { return t }},
	{"t - d", func(j lineJob, t, _ int) int { return t - j.d }},
	{"w * (t > d)", func(j lineJob, t, unit int) int { return j.w * unit * min(1, max(0, t-j.d)) }},
}

// number writes ticks as a decimal where there is one, and else as a fraction.
func (l *line) number(ticks int) string {
	if l.unit == 3 {
		return fmt.Sprintf("%d/3", ticks)
	}
	return fmt.Sprint(float64(ticks) / float64(l.unit))
}

func randomLine(rng *rand.Rand) (*line, string) {
	l := &line{unit: []int{1, 10, 4, 3}[rng.IntN(4)], batches: rng.IntN(2) == 0, max: [2]bool{rng.IntN(4) == 0, rng.IntN(4) > 0}}
	var b strings.Builder
	for i := range l.costs {
		l.costs[i] = rng.IntN(len(lineCosts))
		fmt.Fprintf(&b, "agent %c minimize %s(%s)\n", "AB"[i], map[bool]string{true: "max", false: "sum"}[l.max[i]], lineCosts[l.costs[i]].text)
	}
	time := func(most int) int { return 1 + rng.IntN(most*l.unit) }
	sometimes := func(often bool, x int) int { return x * map[bool]int{true: 1}[often && rng.IntN(3) == 0] }
	released, bound, indexed, calendar := rng.IntN(3) == 0, rng.IntN(3) == 0, rng.IntN(4) == 0, rng.IntN(3) == 0
	n := 2 + rng.IntN(5)
	for i := range n {
		j := lineJob{
			agent: i % 2, p: time(3), w: 1 + rng.IntN(4), d: time(12), release: sometimes(released, time(8)), deadline: sometimes(bound, time(20)),
			dueIndex: sometimes(indexed, 1+rng.IntN(n)), colour: rng.IntN(3), size: l.unit, unbroken: calendar && rng.IntN(4) == 0,
		}
		l.jobs = append(l.jobs, j)
		if before := rng.IntN(4 * n); before < i {
			l.prec = append(l.prec, [2]int{before, i})
			fmt.Fprintf(&b, "prec j%d -> j%d\n", before, i)
		}
	}
	if calendar {
		from := time(8)
		l.hours, l.closed = rng.IntN(2) == 0, [][2]int{{from, from + time(3)}}
		fmt.Fprintf(&b, "closed %s to %s\nunbroken where fragile\n", l.number(from), l.number(l.closed[0][1]))
	}
	if l.hours {
		b.WriteString("clock hours from \"2027-03-01 08:00\"\nopen \"Mon-Sun 08:00-11:00,12:00-17:00\"\n")
	}
	if l.batches {
		b.WriteString(l.randomBatches(rng))
	} else {
		b.WriteString(l.randomSetups(rng))
	}
	for i, j := range l.jobs {
		fmt.Fprintf(&b, "job j%d in %c: k = %[1]d, p = %[3]s, w = %d, d = %s, release = %s, colour = %d, room = %s, fragile = %t",
			i, "AB"[j.agent], l.number(j.p), j.w, l.number(j.d), l.number(j.release), j.colour, l.number(j.size), j.unbroken)
		if j.deadline > 0 {
			b.WriteString(", deadline = " + l.number(j.deadline))
		}
		if j.dueIndex > 0 {
			fmt.Fprintf(&b, ", due_index = %d", j.dueIndex)
		}
		b.WriteString("\n")
	}
	return l, b.String()
}

// randomSetups draws them without regard to the triangle inequality, and says them in one of several ways.
func (l *line) randomSetups(rng *rand.Rand) string {
	var matrix [6][6]int
	var rows []string
	for a := range matrix {
		var row []string
		for b := range matrix[a] {
			matrix[a][b] = rng.IntN(l.unit+1) * []int{0, 1, 1, 5}[rng.IntN(4)]
			row = append(row, l.number(matrix[a][b]))
		}
		rows = append(rows, "["+strings.Join(row, ", ")+"]")
	}
	colour := func(j int) int { return l.jobs[j].colour }
	ways := []struct {
		text  string
		value func(a, b int) int
	}{
		{"m[prev.k][next.k]", func(a, b int) int { return matrix[a][b] }},
		{"m[prev.colour][next.colour]", func(a, b int) int { return matrix[colour(a)][colour(b)] }},
		{"change(prev, next, \"colour\")", func(a, b int) int { return matrix[colour(a)][colour(b)] }},
		{"prev.colour == next.colour ? 0 : (next.w > 2 ? prev.p : m[prev.w][next.k])", func(a, b int) int {
			if colour(a) == colour(b) {
				return 0
			} else if l.jobs[b].w > 2 {
				return l.jobs[a].p
			}
			return matrix[l.jobs[a].w][b]
		}},
		{"prev.agent != next.agent", func(a, b int) int { return l.unit * (l.jobs[a].agent ^ l.jobs[b].agent) }},
		{"next.p + 0 / (prev.name != next.name)", func(_, b int) int { return l.jobs[b].p }},
		{"0", func(int, int) int { return 0 }},
	}
	way := ways[rng.IntN(len(ways))]
	l.between, l.first = way.value, func(int) int { return 0 }
	text := fmt.Sprintf("param m = [%s]\nfn change(a, b, key) = m[a[key]][b[key]]\nsetup %s\n", strings.Join(rows, ", "), way.text)
	if rng.IntN(2) == 0 {
		l.first = func(b int) int { return matrix[5][l.jobs[b].w] }
		text += "first setup m[5][next.w]\n"
	}
	return text
}

func (l *line) randomBatches(rng *rand.Rand) string {
	l.parallel, l.setup = rng.IntN(2) == 0, rng.IntN(2)*rng.IntN(2*l.unit+1)
	settings := []string{"setup = " + l.number(l.setup)}
	if rng.IntN(3) > 0 {
		l.capacity = l.unit + rng.IntN(2*l.unit+1)
		settings = append(settings, "capacity = "+l.number(l.capacity))
	}
	sized, family := l.capacity > 0 && rng.IntN(3) > 0, rng.IntN(4)
	for i := range l.jobs {
		j := &l.jobs[i]
		if j.family = []int{0, 0, j.agent, j.colour}[family]; sized {
			j.size = rng.IntN(l.capacity + 1)
		}
	}
	if sized {
		settings = append(settings, "size = room")
	}
	if family > 1 {
		settings = append(settings, "family = "+[]string{"agent", "colour / 10 + p - p"}[family-2])
	}
	return fmt.Sprintf("batch %s: %s\n", map[bool]string{true: "parallel", false: "serial"}[l.parallel], strings.Join(settings, ", "))
}

// open reports whether the machine works in the tick that begins at t.
func (l *line) open(t int) bool {
	hour := t / l.unit % 24
	return (!l.hours || hour < 9 && hour != 3) && !slices.ContainsFunc(l.closed, func(c [2]int) bool { return c[0] <= t && t < c[1] })
}

// work returns when work that may begin at t ends, or -1 if it never can.
func (l *line) work(t, length int, unbroken bool) int {
	for done, last := 0, t+100*l.unit; done < length; t++ {
		if l.open(t) {
			done++
		} else if unbroken && t > last {
			return -1
		} else if unbroken {
			done = 0
		}
	}
	return t
}

// lineState is a schedule so far.
type lineState struct {
	done, count, last int // a set of jobs, their number, and the last of them
	end, setup        int // of the last batch
	values            [2]int
	counted           [2]bool
}

// add runs a batch, or without batches one job, and reports whether that meets every constraint.
func (l *line) add(s lineState, batch []int) (lineState, bool) {
	length, release, size, unbroken, good := 0, 0, 0, false, true
	for _, i := range batch {
		j := l.jobs[i]
		if length += j.p; l.parallel {
			length = max(length-j.p, j.p)
		}
		release, size, unbroken = max(release, j.release), size+j.size, unbroken || j.unbroken
		waits := slices.ContainsFunc(l.prec, func(p [2]int) bool { return p[1] == i && s.done>>p[0]&1 == 0 })
		good = good && !waits && j.family == l.jobs[batch[0]].family
	}
	switch {
	case l.batches:
		s.setup = l.setup
	case s.count == 0:
		s.setup = l.first(batch[0])
	default:
		s.setup = l.between(s.last, batch[0])
	}
	s.end = l.work(max(l.work(s.end, s.setup, false), release), length, unbroken)
	for _, i := range batch {
		j := l.jobs[i]
		s.done, s.count, s.last = s.done|1<<i, s.count+1, i
		good = good && (j.deadline == 0 || s.end <= j.deadline) && (j.dueIndex == 0 || s.count <= j.dueIndex)
		if cost := lineCosts[l.costs[j.agent]].value(j, s.end, l.unit); !l.max[j.agent] {
			s.values[j.agent] += cost
		} else if !s.counted[j.agent] || cost > s.values[j.agent] {
			s.values[j.agent], s.counted[j.agent] = cost, true
		}
	}
	return s, good && s.end >= 0 && (l.capacity == 0 || size <= l.capacity)
}

// front tries every order, or every list of batches.
func (l *line) front() [][2]int {
	var front [][2]int
	covers := func(a, b [2]int) bool { return a[0] <= b[0] && a[1] <= b[1] }
	all := 1<<len(l.jobs) - 1
	batches := make([][]int, all+1)
	for set := range batches {
		for i := range l.jobs {
			if set>>i&1 == 1 {
				batches[set] = append(batches[set], i)
			}
		}
		// Within a batch only due indices care for the order, and the tightest go first.
		slices.SortFunc(batches[set], func(a, b int) int { return cmp.Or(l.jobs[a].dueIndex, 99) - cmp.Or(l.jobs[b].dueIndex, 99) })
	}
	var extend func(s lineState)
	extend = func(s lineState) {
		if s.done == all && !slices.ContainsFunc(front, func(o [2]int) bool { return covers(o, s.values) }) {
			front = append(slices.DeleteFunc(front, func(o [2]int) bool { return covers(s.values, o) }), s.values)
		}
		for set := all &^ s.done; set > 0; set = (set - 1) &^ s.done {
			if l.batches || len(batches[set]) == 1 {
				if next, good := l.add(s, batches[set]); good {
					extend(next)
				}
			}
		}
	}
	extend(lineState{})
	slices.SortFunc(front, func(a, b [2]int) int { return a[0] - b[0] })
	return front
}
