package eval_test

import (
	"fmt"
	"math"
	"math/big"
	"math/rand/v2"
	"slices"
	"strings"
	"testing"

	"github.com/paretosched/sched/eval"
	"github.com/paretosched/sched/solver"
)

// These tests hold the whole path from text to front to exhaustive search in exact rationals.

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

type exactJob struct {
	agent                      int
	p, w, d, release, deadline rat // deadline may be nil
}

var tenth = big.NewRat(1, 10)

var exactCosts = []struct {
	text  string
	value func(j exactJob, t rat) rat
}{
	{"w * max(0, t - d)", func(j exactJob, t rat) rat { return mul(j.w, positive(sub(t, j.d))) }},
	{"w * t", func(j exactJob, t rat) rat { return mul(j.w, t) }},
	{"t / 10 + w", func(j exactJob, t rat) rat { return add(mul(t, tenth), j.w) }},
	{"w * (t - d)", func(j exactJob, t rat) rat { return mul(j.w, sub(t, j.d)) }},
	{"w * (t > d)", func(j exactJob, t rat) rat { return mul(j.w, big.NewRat(int64(max(0, t.Cmp(j.d))), 1)) }},
	{"t - d >= 0.1 ? 0.3 : 0.1", func(j exactJob, t rat) rat { return big.NewRat(1+2*int64(min(1, sub(t, j.d).Cmp(tenth)+1)), 10) }},
	{"w * max(0, t - d) ^ 2", func(j exactJob, t rat) rat { return mul(j.w, mul(positive(sub(t, j.d)), sub(t, j.d))) }},
	{"w * ceil((t - d) / 0.1)", func(j exactJob, t rat) rat { return mul(j.w, ceil(mul(sub(t, j.d), big.NewRat(10, 1)))) }},
	{"0.1*t - 0.1*max(0, t - d)", func(j exactJob, t rat) rat { return mul(tenth, sub(t, positive(sub(t, j.d)))) }},
	{"sum([0, 0.1], w * max(0, t - d - #))", func(j exactJob, t rat) rat {
		return mul(j.w, add(positive(sub(t, j.d)), positive(sub(sub(t, j.d), tenth))))
	}},
}

type exactModel struct {
	jobs  []exactJob
	costs [2]int
	max   [2]bool
}

func randomExact(rng *rand.Rand) (exactModel, string) {
	m := exactModel{costs: [2]int{rng.IntN(len(exactCosts)), rng.IntN(len(exactCosts))}, max: [2]bool{rng.IntN(4) == 0, rng.IntN(4) > 0}}
	var b strings.Builder
	for i, name := range []string{"A", "B"} {
		fmt.Fprintf(&b, "agent %s minimize %s(%s)\n", name, map[bool]string{true: "max", false: "sum"}[m.max[i]], exactCosts[m.costs[i]].text)
	}
	unit, equal, released := []int64{10, 10, 20, 3, 60}[rng.IntN(5)], rng.IntN(2) == 0, rng.IntN(6) == 0
	// A late start makes t and d large, and their difference small.
	offset := big.NewRat([]int64{0, 0, 1000, 50000}[rng.IntN(4)], 1)
	time := func(most int64) rat { return big.NewRat(1+rng.Int64N(most), unit) }
	common := time(3)
	for i := range 3 + rng.IntN(4) {
		j := exactJob{agent: i % 2, p: time(4), w: big.NewRat(1+rng.Int64N(6), []int64{10, 3}[rng.IntN(2)]), d: add(offset, time(12)), release: offset}
		if equal && j.agent == 0 {
			j.p = common
		}
		if released {
			j.release = add(offset, time(6))
		}
		fmt.Fprintf(&b, "job j%d in %c: p = %v, w = %v, d = %v, release = %v", i, "AB"[j.agent], j.p, j.w, j.d, j.release)
		if rng.IntN(6) == 0 {
			j.deadline = add(offset, time(14))
			fmt.Fprintf(&b, ", deadline = %v", j.deadline)
		}
		b.WriteString("\n")
		m.jobs = append(m.jobs, j)
	}
	return m, b.String()
}

// front tries every order.
func (m exactModel) front() [][2]rat {
	var front [][2]rat
	covers := func(a, b [2]rat) bool { return a[0].Cmp(b[0]) <= 0 && a[1].Cmp(b[1]) <= 0 }
	var extend func(done int, t rat, v [2]rat)
	extend = func(done int, t rat, v [2]rat) {
		if done == 1<<len(m.jobs)-1 && !slices.ContainsFunc(front, func(o [2]rat) bool { return covers(o, v) }) {
			front = append(slices.DeleteFunc(front, func(o [2]rat) bool { return covers(v, o) }), v)
		}
		for i, j := range m.jobs {
			if done>>i&1 == 1 {
				continue
			}
			end, next := add(add(t, positive(sub(j.release, t))), j.p), v
			if j.deadline != nil && end.Cmp(j.deadline) > 0 {
				continue
			}
			switch cost := exactCosts[m.costs[j.agent]].value(j, end); {
			case v[j.agent] == nil, m.max[j.agent] && cost.Cmp(v[j.agent]) > 0:
				next[j.agent] = cost
			case !m.max[j.agent]:
				next[j.agent] = add(v[j.agent], cost)
			}
			extend(done|1<<i, end, next)
		}
	}
	extend(0, new(big.Rat), [2]rat{})
	slices.SortFunc(front, func(a, b [2]rat) int { return a[0].Cmp(b[0]) })
	return front
}

func TestRealCostsAndDecimalTimesEqualExactRationals(t *testing.T) {
	t.Parallel()
	methods := map[solver.Method]int{}
	for seed := range uint64(1500) {
		m, script := randomExact(rand.New(rand.NewPCG(seed, 5)))
		want := m.front()
		res := run(t, script)
		methods[res.Method]++
		near := func(p eval.Point, v [2]rat) bool {
			a, _ := v[0].Float64()
			b, _ := v[1].Float64()
			return math.Abs(p.Values[0]-a) < 1e-8 && math.Abs(p.Values[1]-b) < 1e-8 && !slices.ContainsFunc(p.Values, func(x float64) bool { return x == 0 && math.Signbit(x) })
		}
		if !slices.EqualFunc(res.Points, want, near) || (res.Status == solver.Optimal) != (len(want) > 0) {
			t.Fatalf("seed %d:\n%sgot %s %v\nwant %v", seed, script, res.Status, valuesOf(res), want)
		}
		if len(want) == 0 {
			continue
		}
		// A bound that is exactly a point's value must keep that point.
		at := want[len(want)/2]
		if got := run(t, fmt.Sprintf("%ssolve minimize A where B <= %v", script, at[1])); len(got.Points) != 1 || !near(got.Points[0], at) {
			t.Fatalf("seed %d:\n%swith B <= %v: got %v", seed, script, at[1], valuesOf(got))
		}
	}
	for _, m := range []solver.Method{solver.Sweep, solver.Lawler, solver.Smith, solver.Moore, solver.Exact} {
		if methods[m] < 20 {
			t.Errorf("too few models for %s: %v", m, methods)
		}
	}
}

func TestAHugePenaltyDoesNotBlurSmallValues(t *testing.T) {
	for small, want := range map[string][][]float64{
		"t / 1000":           {{0.2005, 100.4}, {0.2006, 100.3}, {0.2007, 100.2}},
		"(t - 100.3) / 1000": {{-0.0001, 100.4}, {0, 100.3}, {0.0001, 100.2}},
	} {
		res := run(t, "agent A minimize sum(1e10 * max(0, t - 100.7) + "+small+`); agent B minimize max(t)
			default: release = 100.1, p = 0.1; job a1 in A; job a2 in A; job b in B; job last in B: p = 9.1, cost = 0`)
		if got := valuesOf(res); !slices.EqualFunc(got, want, slices.Equal) {
			t.Errorf("%s: got %v, want %v", small, got, want)
		}
	}
}

// Beyond exhaustive search, a model in whole numbers stands for exact arithmetic.
func TestLargeRealFrontsEqualTheirWholeTwins(t *testing.T) {
	t.Parallel()
	const jobs = `agent B minimize max(w * max(0, t - d))
		default: w = rand(1, 10), d = rand(1500, 10000) * unit
		for i in 1..150 { job a[i] in A: p = 50 * unit; job b[i] in B: p = rand(1, 100) * unit }
		`
	for _, cost := range []string{"w * max(0, t - d)", "w * (t - d)", "w * max(0, t - d) ^ 2 / unit", "w * max(0, t - d) + 1e9 * unit * (t > d + 6000 * unit)"} {
		script := jobs + "agent A minimize sum(" + cost + ")"
		whole, scaled := run(t, script, eval.WithParam("unit", 1)), run(t, script, eval.WithParam("unit", 0.001))
		if !slices.EqualFunc(whole.Points, scaled.Points, func(w, r eval.Point) bool {
			return math.Abs(w.Values[0]-1000*r.Values[0]) < 0.01 && math.Abs(w.Values[1]-1000*r.Values[1]) < 0.01
		}) {
			t.Errorf("%s: %d points in whole numbers, and %d others in thousandths", cost, len(whole.Points), len(scaled.Points))
		}
	}
}
