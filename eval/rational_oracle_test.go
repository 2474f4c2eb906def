package eval_test

import (
	"fmt"
	"math"
	"math/big"
	"math/rand/v2"
	"slices"
	"strconv"
	"strings"
)

// An exactModel is written as a script, and solved by trying every order in exact rationals.

type rat = *big.Rat

func add(a, b rat) rat { return new(big.Rat).Add(a, b) }
func sub(a, b rat) rat { return new(big.Rat).Sub(a, b) }
func mul(a, b rat) rat { return new(big.Rat).Mul(a, b) }

func positive(a rat) rat {
	if a.Sign() < 0 {
		return new(big.Rat)
	}
	return a
}

func ceil(a rat) rat {
	down := new(big.Int).Div(new(big.Int).Neg(a.Num()), a.Denom())
	return new(big.Rat).SetInt(down.Neg(down))
}

// exactJob has its times in ticks.
type exactJob struct {
	in                      [2]bool
	p, d, release, deadline int64 // 0 is no deadline
	w                       rat
	dueIndex                int
	unbroken                bool
}

// exactCost is an expression of w, d and t, and its value.
type exactCost struct {
	text  string
	value func(w, d, t rat) rat
}

var tenth = big.NewRat(1, 10)

var exactCosts = []exactCost{
	{"w * max(0, t - d)", func(w, d, t rat) rat { return mul(w, positive(sub(t, d))) }},
	{"w * t", func(w, _, t rat) rat { return mul(w, t) }},
	{"t / 10 + w", func(w, _, t rat) rat { return add(mul(t, tenth), w) }},
	{"w * (t - d)", func(w, d, t rat) rat { return mul(w, sub(t, d)) }},
	{"(3 * t - 3 * d) / w", func(w, d, t rat) rat { return new(big.Rat).Quo(mul(big.NewRat(3, 1), sub(t, d)), w) }},
	{"w * (t > d)", func(w, d, t rat) rat { return mul(w, big.NewRat(int64(max(0, t.Cmp(d))), 1)) }},
	{"t > d", func(_, d, t rat) rat { return big.NewRat(int64(max(0, t.Cmp(d))), 1) }},
	{"t - d >= 0.1 ? 0.3 : 0.1", func(_, d, t rat) rat { return big.NewRat(1+2*int64(min(1, sub(t, d).Cmp(tenth)+1)), 10) }},
	{"w * max(0, t - d) ^ 2", func(w, d, t rat) rat { return mul(w, mul(positive(sub(t, d)), sub(t, d))) }},
	{"w * ceil((t - d) / 0.1)", func(w, d, t rat) rat { return mul(w, ceil(mul(sub(t, d), big.NewRat(10, 1)))) }},
	{"0.1*t - 0.1*max(0, t - d)", func(_, d, t rat) rat { return mul(tenth, sub(t, positive(sub(t, d)))) }},
	{"w * (abs(t - d) + t - d) / 2", func(w, d, t rat) rat { return mul(w, positive(sub(t, d))) }},
	{"t - t % 0.5", func(_, _, t rat) rat { return mul(big.NewRat(-1, 2), ceil(mul(t, big.NewRat(-2, 1)))) }},
	{"w * [0.1, 1/3][int(t > d)]", func(w, d, t rat) rat { return mul(w, []rat{tenth, big.NewRat(1, 3)}[max(0, t.Cmp(d))]) }},
	{"sum([0, 0.1], w * max(0, t - d - #))", func(w, d, t rat) rat {
		return mul(w, add(positive(sub(t, d)), positive(sub(sub(t, d), tenth))))
	}},
}

type exactAgent struct {
	exactCost
	max bool
	// factor multiplies the agent's values. One that is irrational leaves them without a grain.
	factor float64
}

type exactModel struct {
	unit   int64 // ticks in one unit of time
	jobs   []exactJob
	agents [2]exactAgent
	prec   [][2]int
	spell  func(rat) string
	// open says whether the machine works in the tick that begins at t. It may be nil, for always.
	open func(t int64) bool
	// patience is how long an unbroken job may wait before it is certain to wait for ever.
	patience int64
	rules    string // the statements for open
}

func (m *exactModel) time(ticks int64) rat { return big.NewRat(ticks, m.unit) }

// randomJobs gives the model a few jobs, with lengths of up to so many ticks, from a start.
func (m *exactModel) randomJobs(rng *rand.Rand, start, longest int64) {
	equal, released, constrained := rng.IntN(2) == 0, rng.IntN(6) == 0, rng.IntN(3) > 0
	common, lopsided := 1+rng.Int64N(longest), rng.IntN(12) == 0
	for i := range 3 + rng.IntN(4) {
		j := exactJob{p: 1 + rng.Int64N(longest), w: big.NewRat(1+rng.Int64N(6), []int64{10, 3}[rng.IntN(2)]), d: start + 1 + rng.Int64N(3*longest), release: start}
		if j.in[i%2] = true; lopsided {
			j.in = [2]bool{false, true}
		} else if rng.IntN(30) == 0 {
			j.in = [2]bool{true, true}
		}
		if equal && j.in[0] {
			j.p = common
		}
		if released {
			j.release += rng.Int64N(2 * longest)
		}
		if constrained && rng.IntN(5) == 0 {
			j.deadline = start + 1 + rng.Int64N(4*longest)
		}
		if constrained && rng.IntN(12) == 0 {
			j.dueIndex = 1 + rng.IntN(4)
		}
		if constrained && i > 1 && rng.IntN(10) == 0 {
			m.prec = append(m.prec, [2]int{i - 1 - rng.IntN(2), i})
		}
		m.jobs = append(m.jobs, j)
	}
}

// randomAgent draws a cost. It may have a huge penalty after a time, be irrational, and run on the VM.
func (m *exactModel) randomAgent(rng *rand.Rand, isMax bool, penaltyAfter int64) exactAgent {
	a := exactAgent{exactCost: exactCosts[rng.IntN(len(exactCosts))], max: isMax, factor: 1}
	if penaltyAfter > 0 {
		plain, after, rate := a.value, m.time(penaltyAfter), big.NewRat([]int64{1e6, 1e9, 1e12}[rng.IntN(3)], 1)
		a.text = fmt.Sprintf("(%s) + %s * max(0, t - %s)", a.text, rate.RatString(), m.spell(after))
		a.value = func(w, d, t rat) rat { return add(plain(w, d, t), mul(rate, positive(sub(t, after)))) }
	}
	if rng.IntN(5) == 0 {
		a.text, a.factor = "sqrt(2) * ("+a.text+")", math.Sqrt2
	}
	if rng.IntN(5) == 0 {
		a.text = "sum([1], # * (" + a.text + "))"
	}
	return a
}

// asInACell spells a number as a spreadsheet shows it, in nine digits.
func asInACell(x rat) string {
	f, _ := x.Float64()
	return strconv.FormatFloat(f, 'g', 9, 64)
}

func (m *exactModel) script() string {
	var b strings.Builder
	b.WriteString(m.rules)
	for i, a := range m.agents {
		fmt.Fprintf(&b, "agent %c minimize %s(%s)\n", "AB"[i], map[bool]string{true: "max", false: "sum"}[a.max], a.text)
	}
	for i, j := range m.jobs {
		owners := map[[2]bool]string{{true, false}: "A", {false, true}: "B", {true, true}: "A, B"}[j.in]
		fmt.Fprintf(&b, "job j%d in %s: p = %s, w = %s, d = %s, release = %s", i, owners, m.spell(m.time(j.p)), m.spell(j.w), m.spell(m.time(j.d)), m.spell(m.time(j.release)))
		if j.deadline != 0 {
			fmt.Fprintf(&b, ", deadline = %s", m.spell(m.time(j.deadline)))
		}
		if j.dueIndex != 0 {
			fmt.Fprintf(&b, ", due_index = %d", j.dueIndex)
		}
		if j.unbroken {
			b.WriteString(", hot = true")
		}
		b.WriteString("\n")
	}
	for _, e := range m.prec {
		fmt.Fprintf(&b, "prec j%d -> j%d\n", e[0], e[1])
	}
	return b.String()
}

// run steps through time from t until the job has had its length. It fails if an unbroken one never does.
func (m *exactModel) run(j exactJob, t int64) (start, end int64, ok bool) {
	t = max(t, j.release)
	for from, done := t, int64(0); done < j.p; t++ {
		switch {
		case m.open == nil || m.open(t):
			if done++; done == 1 {
				start = t
			}
		case j.unbroken && t > from+m.patience:
			return 0, 0, false
		case j.unbroken:
			done = 0
		}
	}
	return start, t, true
}

// exactPrefix is the beginning of an order.
type exactPrefix struct {
	done, count int    // a set of jobs, and its size
	start, end  int64  // of the last of them
	values      [2]rat // nil until the agent has a job
}

// then adds a job, unless that breaks a constraint.
func (m *exactModel) then(p exactPrefix, i int) (exactPrefix, bool) {
	j := m.jobs[i]
	if p.done>>i&1 == 1 || j.dueIndex != 0 && p.count >= j.dueIndex || slices.ContainsFunc(m.prec, func(e [2]int) bool { return e[1] == i && p.done>>e[0]&1 == 0 }) {
		return p, false
	}
	start, end, ok := m.run(j, p.end)
	if !ok || j.deadline != 0 && end > j.deadline {
		return p, false
	}
	next := exactPrefix{p.done | 1<<i, p.count + 1, start, end, p.values}
	for k, a := range m.agents {
		if !j.in[k] {
			continue
		}
		switch cost, before := a.value(j.w, m.time(j.d), m.time(end)), p.values[k]; {
		case before == nil, a.max && cost.Cmp(before) > 0:
			next.values[k] = cost
		case !a.max:
			next.values[k] = add(before, cost)
		}
	}
	return next, true
}

// floats returns values as the script would have them.
func (m *exactModel) floats(values [2]rat) []float64 {
	floats := make([]float64, 2)
	for k, v := range values {
		if v != nil {
			floats[k], _ = v.Float64()
		}
		floats[k] *= m.agents[k].factor
	}
	return floats
}

// front tries every order, but goes on only from the best prefixes of the same jobs that end at the same time.
func (m *exactModel) front() [][]float64 {
	type state struct {
		done int
		end  int64
	}
	covers := func(a, b [2]rat) bool {
		return (a[0] == nil || a[0].Cmp(b[0]) <= 0) && (a[1] == nil || a[1].Cmp(b[1]) <= 0)
	}
	best, all := map[state][][2]rat{}, state{done: 1<<len(m.jobs) - 1}
	var extend func(p exactPrefix)
	extend = func(p exactPrefix) {
		at := state{p.done, p.end}
		if p.done == all.done {
			at = all
		}
		if slices.ContainsFunc(best[at], func(o [2]rat) bool { return covers(o, p.values) }) {
			return
		}
		best[at] = append(slices.DeleteFunc(best[at], func(o [2]rat) bool { return covers(p.values, o) }), p.values)
		for i := range m.jobs {
			if next, ok := m.then(p, i); ok {
				extend(next)
			}
		}
	}
	extend(exactPrefix{})
	var front [][]float64
	for _, values := range best[all] {
		front = append(front, m.floats(values))
	}
	slices.SortFunc(front, slices.Compare)
	return front
}
