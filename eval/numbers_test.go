package eval_test

import (
	"errors"
	"fmt"
	"math"
	"math/rand/v2"
	"slices"
	"strings"
	"testing"

	"github.com/paretosched/sched/eval"
	"github.com/paretosched/sched/internal/seeds"
	"github.com/paretosched/sched/solver"
)

func TestDecimalModelsAreExact(t *testing.T) {
	const penalty = `agent B minimize max(t); default in A: d = horizon
		job a1 in A: p = 10.1, w = 0.2; job a2 in A: p = 10.2, w = 0.2; job b in B: p = 0.1; agent A minimize `
	const tardy = "agent A minimize sum(max(0, t - d)); agent B minimize max(max(0, t - d)); "
	const third, twoThirds = 0.33333333333333, 0.6666666666667
	for name, c := range map[string]struct {
		script string
		want   [][]float64
	}{
		"a penalty that is never paid": {"agent A minimize sum(t); " + penalty + "sum(w * t + 1e12 * max(0, t - d))", [][]float64{{6.08, 20.4}, {6.1, 10.2}, {6.12, 0.1}}},
		"the same without a grain": {
			"agent A minimize sum(t); " + penalty + "sum(exp(log(w * t)) + 1e12 * max(0, t - d))", [][]float64{{6.08, 20.4}, {6.1, 10.2}, {6.12, 0.1}},
		},
		"a cost on the VM": {`fn late(x, steps) = sum(steps, max(0, x - #)); agent A minimize sum(w * late(t, [d])); agent B minimize max(t)
			default: release = 700; job a1 in A: p = 0.1, w = 2000, d = 700.2; job a2 in A: p = 0.3, w = 3000, d = 700.3; job b in B: p = 0.1`,
			[][]float64{{300, 700.5}, {600, 700.1}}},
		"a spreadsheet's thirds": {tardy + `job a1 in A: p = 1, d = 0.333333333; job a2 in A: p = 0.333333333, d = 2.33333333
			job b1 in B: p = 0.666666667, d = 0.666666667; job b2 in B: p = 1.33333333, d = 1`,
			[][]float64{{twoThirds, 2.3333333333333}, {1.6666666666667, 2}, {3, 1}}},
		"formulas of such thirds": {tardy + "default: p = 1.33333333, deadline = 3 * p, d = 2 * p; job a in A: d = 1; job b1 in B; job b2 in B",
			[][]float64{{third, 1.3333333333333}, {3, 0}}},
		"a constant across the comparison": {`param fixed = 1.1 * 3; agent A minimize sum(max(0, t - d)); agent B minimize max(t)
			job a in A: p = 1, d = 1; job b in B: p = 1; solve where A + fixed <= 3.3`, [][]float64{{0, 2}}},
		"eight decimals": {"agent A minimize sum(t); job a: p = 0.12345678; job b: p = 0.00000004", [][]float64{{0.12345686}}},
	} {
		if res := run(t, c.script); res.Status != solver.Optimal || !slices.EqualFunc(valuesOf(res), c.want, slices.Equal) || len(res.Warnings) > 0 {
			t.Errorf("%s: got %s %v %v, want %v", name, res.Status, valuesOf(res), res.Warnings, c.want)
		}
	}
}

func TestRoundingDoesNotDecideWhatIsFeasible(t *testing.T) {
	const pair = "job c: p = 1; default: p = sqrt(%d); job a; job b; agent A minimize sum(t); "
	for script, want := range map[string]solver.Status{
		`agent A minimize sum(t); job a: p = 6/11, deadline = 12/11; job b: p = 6/11, deadline = 12/11
			job c: p = 1/7; job e: p = 1/13, deadline = 4.1234567; job f: p = 5`: solver.Optimal,
		// The first of these roots is rounded up, and the second down.
		fmt.Sprintf(pair, 2) + "default: deadline = 2 * sqrt(2); set c.deadline = 9":                   solver.Optimal,
		fmt.Sprintf(pair, 2) + "default: deadline = 2 * sqrt(2) - 1e-8; set c.deadline = 9":            solver.Infeasible,
		fmt.Sprintf(pair, 7) + "default: deadline = 2 * sqrt(7); set c.deadline = 9":                   solver.Optimal,
		fmt.Sprintf(pair, 7) + "default: deadline = 2 * sqrt(7) - 1e-8; set c.deadline = 9":            solver.Infeasible,
		fmt.Sprintf(pair, 7) + "default: deadline = horizon":                                           solver.Optimal,
		fmt.Sprintf(pair, 2) + "solve where A <= 3 + 3 * sqrt(2)":                                      solver.Optimal,
		fmt.Sprintf(pair, 2) + "solve where A <= 3 + 3 * sqrt(2) - 1e-8":                               solver.Infeasible,
		"agent A minimize sum(t); default: p = 1.33333333, deadline = 3.99999999; job a; job b; job c": solver.Optimal,
	} {
		if res := run(t, script); res.Status != want {
			t.Errorf("%s: got %s, want %s", script, res.Status, want)
		}
	}
}

// Each deadline is the end of its job in one order, or just before that, so rounding would often decide.
func TestOddTimesMeetTheirDeadlinesAsGiven(t *testing.T) {
	t.Parallel()
	for seed := range seeds.Range(t, 300) {
		rng := rand.New(rand.NewPCG(seed, 6))
		lines, end, deadlines, lengths := []string{"agent A minimize sum(w * t)"}, 0.0, map[string]float64{}, map[string]float64{}
		count, short := 2+rng.IntN(5), rng.IntN(3) == 0
		for i := range count {
			n := float64(1 + rng.IntN(40))
			p, name := []float64{math.Sqrt(n + 0.5), n / float64(50+rng.IntN(900)), n / 7, n / 10}[rng.IntN(4)], fmt.Sprint("j", i)
			if end += p; short && i == count-1 {
				end -= 1e-8
			}
			lengths[name], deadlines[name] = p, end
			lines = append(lines, fmt.Sprintf("job %s: p = %v, w = %d, deadline = %v", name, p, 1+rng.IntN(9), end))
		}
		script := strings.Join(lines, "\n")
		res := run(t, script)
		if (res.Status == solver.Infeasible) != short {
			t.Fatalf("seed %d:\n%s\nis %s", seed, script, res.Status)
		}
		for _, point := range res.Points {
			var now float64
			for _, name := range point.Order() {
				if now += lengths[name]; now > deadlines[name]+2e-9 {
					t.Fatalf("seed %d:\n%s\n%s is late in %v", seed, script, name, point.Order())
				}
			}
		}
	}
}

func TestAFallingRemainderIsRefused(t *testing.T) {
	_, err := eval.Run(t.Context(), "agent A minimize sum(t + t % (t - t + 50)); job a: p = 40; job b: p = 15; job c: p = 10")
	if err == nil || !strings.Contains(err.Error(), "the cost of job a falls as t grows: it is 98 at t = 49, but 50 at t = 50") {
		t.Errorf("got %v", err)
	}
}

func TestAHugeTermHidesNoFall(t *testing.T) {
	_, err := eval.Run(t.Context(), "agent A minimize sum(1e12 * min(1, t - 700) - (t > 701.5) / 100); job a: p = 0.1, release = 700; job b: p = 2")
	if err == nil || !strings.Contains(err.Error(), "falls as t grows") {
		t.Errorf("got %v", err)
	}
}

func TestMooreHeedsADueIndex(t *testing.T) {
	res, err := eval.Run(t.Context(), `agent A minimize sum(t > d); agent B minimize max(t - d)
		job b1 in B: p = 1, d = 1; job b2 in B: p = 1, d = 2, due_index = 1`, eval.WithMethod(solver.Moore))
	if o, refused := errors.AsType[*solver.Obstacle](err); refused && o.Feature == solver.HasDueIndex {
		return
	}
	if err != nil || !slices.EqualFunc(valuesOf(res), [][]float64{{0, 1}}, slices.Equal) {
		t.Errorf("got %v, %v", res, err)
	}
}
