package eval_test

import (
	"errors"
	"fmt"
	"math"
	"math/big"
	"math/rand/v2"
	"slices"
	"strconv"
	"testing"

	"github.com/paretosched/sched/eval"
	"github.com/paretosched/sched/internal/seeds"
	"github.com/paretosched/sched/solver"
)

// These tests hold the whole path from text to front to exhaustive search in exact rationals.

func randomExact(rng *rand.Rand) *exactModel {
	m := &exactModel{unit: []int64{1, 10, 10, 20, 3, 60, 1000}[rng.IntN(7)], spell: (*big.Rat).RatString}
	// A late start makes t and d large, and their difference small.
	start := m.unit * []int64{0, 0, 700, 50000}[rng.IntN(4)]
	if start == 0 && rng.IntN(2) == 0 {
		m.spell = asInACell
	}
	m.randomJobs(rng, start, 4)
	end := start
	for _, j := range m.jobs {
		end += j.p
	}
	for i, isMax := range []bool{rng.IntN(4) == 0, rng.IntN(4) > 0} {
		m.agents[i] = m.randomAgent(rng, isMax, []int64{0, 0, 0, end, end - 1 - rng.Int64N(2)}[rng.IntN(5)])
	}
	return m
}

// sameValue allows for the digits that are shown.
func (m *exactModel) sameValue(agent int, got, want float64) bool {
	slack := 2e-13 * math.Abs(want)
	if m.agents[agent].factor != 1 {
		slack += 1e-11 // for terms of both signs
	}
	return math.Abs(got-want) <= slack && (got != 0 || !math.Signbit(got))
}

func (m *exactModel) samePoint(got, want []float64) bool {
	return m.sameValue(0, got[0], want[0]) && m.sameValue(1, got[1], want[1])
}

// blurred reports whether a point pays a penalty so huge that the values next to it may count as the same.
func (m *exactModel) blurred(point []float64) bool {
	grain := 1 / float64(60*m.unit*m.unit)
	for _, value := range point {
		if math.Abs(value)*1e-12 > grain {
			return true
		}
	}
	return false
}

// judge returns what is wrong with a result, given the true front.
func (m *exactModel) judge(res *eval.Result, want [][]float64) error {
	for _, p := range res.Points {
		var prefix exactPrefix
		for _, slot := range p.Schedule() {
			i, _ := strconv.Atoi(slot.Job[1:])
			var ok bool
			if prefix, ok = m.then(prefix, i); !ok {
				return fmt.Errorf("the order %v breaks a constraint at %s", p.Order(), slot.Job)
			}
			if unit := float64(m.unit); math.Abs(slot.Start*unit-float64(prefix.start))+math.Abs(slot.End*unit-float64(prefix.end)) > 1e-3 {
				return fmt.Errorf("in the order %v, %+v should run from tick %d to %d", p.Order(), slot, prefix.start, prefix.end)
			}
		}
		if values := m.floats(prefix.values); prefix.count < len(m.jobs) || !m.samePoint(p.Values, values) {
			return fmt.Errorf("the order %v has the values %v", p.Order(), values)
		}
	}
	got := valuesOf(res)
	switch {
	case res.Method == solver.Search && (res.Status == solver.Approximate || res.Status == solver.Unknown):
		return nil
	case res.Status != map[bool]solver.Status{true: solver.Optimal, false: solver.Infeasible}[len(want) > 0]:
		return errors.New("the status is wrong")
	case !slices.ContainsFunc(want, m.blurred) && !slices.EqualFunc(got, want, m.samePoint):
		return errors.New("the front is wrong")
	}
	for _, w := range want {
		asGood := func(g []float64) bool { return m.samePoint([]float64{max(g[0], w[0]), max(g[1], w[1])}, w) }
		if !slices.ContainsFunc(got, func(g []float64) bool { return m.samePoint(g, w) || (m.blurred(g) || m.blurred(w)) && asGood(g) }) {
			return fmt.Errorf("%v is missing", w)
		}
	}
	return nil
}

// holdToOracle solves a model as it would be, with a bound, and with each method forced. It counts the methods that gave a front.
func holdToOracle(t *testing.T, seed uint64, m *exactModel, used map[solver.Method]int) {
	t.Helper()
	script, want := m.script(), m.front()
	in := eval.New()
	exec := func(text string) (*eval.Result, error) { return in.Exec(t.Context(), eval.Source{Text: text}) }
	for _, method := range append([]solver.Method{solver.Auto}, solver.Methods()...) {
		statement := "solve using " + string(method)
		switch {
		case method == solver.Auto:
			statement = script + "solve"
		case method == solver.Search && seed%16 != 0:
			continue // it runs for all the time that it has
		case method == solver.Search:
			statement += " within 0.003s"
		}
		res, err := exec(statement)
		if _, refused := errors.AsType[*solver.Obstacle](err); refused && method != solver.Auto {
			continue
		} else if err != nil {
			t.Fatalf("seed %d, method %q:\n%s%v", seed, method, script, err)
		}
		if err := m.judge(res, want); err != nil {
			t.Fatalf("seed %d, method %q: %v\n%sgot  %s %v\nwant %v", seed, res.Method, err, script, res.Status, valuesOf(res), want)
		}
		if len(res.Points) > 0 && method != solver.Auto {
			used[method]++
		}
	}
	if len(want) == 0 || slices.ContainsFunc(want, m.blurred) || m.agents[1].factor != 1 {
		return
	}
	// A bound that is exactly a point's value must keep that point, on whichever side its constants stand.
	at := want[len(want)/2]
	where := fmt.Sprintf([]string{"B <= %v", "B + 1.1 * 3 <= 3.3 + %v", "0.1 * B - 0.1 * %v <= 0", "(B - %v) / 3 + 700.1 - 700 <= 0.1"}[seed%4], at[1])
	got, err := exec("solve minimize A where " + where)
	if err != nil {
		t.Fatalf("seed %d:\n%swhere %s: %v", seed, script, where, err)
	}
	if len(got.Points) != 1 || !m.samePoint(got.Points[0].Values, at) {
		t.Fatalf("seed %d:\n%swhere %s: got %s %v", seed, script, where, got.Status, valuesOf(got))
	}
}

func requireEveryMethod(t *testing.T, used map[solver.Method]int) {
	t.Helper()
	for _, m := range []solver.Method{solver.Lawler, solver.Smith, solver.Moore, solver.Sweep, solver.Paper, solver.Exact} {
		if used[m] < 5 && seeds.Usual() {
			t.Errorf("too few models for %s: %v", m, used)
		}
	}
}

func TestEveryMethodRefusesOrEqualsExactRationals(t *testing.T) {
	t.Parallel()
	used := map[solver.Method]int{}
	for seed := range seeds.Range(t, 1000) {
		holdToOracle(t, seed, randomExact(rand.New(rand.NewPCG(seed, 5))), used)
	}
	requireEveryMethod(t, used)
}

// Six points of this model differ by less than their rounding error from one to the next, but not from first to last.
func TestValuesThatCountAsOneDoNotFormAChain(t *testing.T) {
	const seed = 122309
	holdToOracle(t, seed, randomExact(rand.New(rand.NewPCG(seed, 5))), map[solver.Method]int{})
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
	for _, cost := range []string{
		"w * max(0, t - d)", "w * (t - d)", "w * max(0, t - d) ^ 2 / unit", "w * max(0, t - d) + 1e9 * unit * (t > d + 6000 * unit)",
		// The values within reach of these have too many grains to count, or none.
		"w * max(0, t - d) + 1e9 * max(0, t - d - 9000 * unit)", "exp(log(w)) * max(0, t - d) + 1e12 * max(0, t - horizon)",
	} {
		script := jobs + "agent A minimize sum(" + cost + ")"
		whole, scaled := run(t, script, eval.WithParam("unit", 1)), run(t, script, eval.WithParam("unit", 0.001))
		if !slices.EqualFunc(whole.Points, scaled.Points, func(w, r eval.Point) bool {
			return math.Abs(w.Values[0]-1000*r.Values[0]) < 0.01 && math.Abs(w.Values[1]-1000*r.Values[1]) < 0.01
		}) {
			t.Errorf("%s: %d points in whole numbers, and %d others in thousandths", cost, len(whole.Points), len(scaled.Points))
		}
	}
}
