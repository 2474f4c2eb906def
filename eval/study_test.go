package eval_test

import (
	"context"
	"errors"
	"fmt"
	"io/fs"
	"math/rand/v2"
	"os"
	"path/filepath"
	"runtime"
	"slices"
	"strings"
	"testing"

	"github.com/paretosched/sched/dsl"
	"github.com/paretosched/sched/eval"
	"github.com/paretosched/sched/internal/seeds"
)

func mustExec(t *testing.T, in *eval.Interpreter, script string) {
	t.Helper()
	if _, err := in.Exec(t.Context(), eval.Source{Text: script}); err != nil {
		t.Fatalf("%v\nin:\n%s", err, script)
	}
}

// regretRow is what compare should say of some orders under a shop.
func regretRow(shop smallShop, orders [][]int) string {
	all, onFront, infeasible, losses := shop.all(), 0, 0, [2]int{}
	for _, order := range orders {
		values, feasible := shop.score(order)
		if !feasible {
			infeasible++
			continue
		}
		if slices.Contains(shop.front(), values) {
			onFront++
		}
		for _, other := range all {
			for a := range losses {
				if other[1-a] <= values[1-a] {
					losses[a] = max(losses[a], values[a]-other[a])
				}
			}
		}
	}
	row := fmt.Sprintf("old %d of %d", onFront, len(orders))
	switch infeasible {
	case 0:
	case len(orders):
		return fmt.Sprintf("%s %d - -", row, infeasible)
	default:
		row += fmt.Sprintf(" %d", infeasible)
	}
	return fmt.Sprintf("%s %g %d", row, float64(losses[0])/10, losses[1])
}

func TestScoresAndRegretsAgreeWithEnumeration(t *testing.T) {
	losing := 0
	for seed := range seeds.Range(t, 300) {
		rng := rand.New(rand.NewPCG(seed, 16))
		var out strings.Builder
		shop, in := newSmallShop(rng), eval.New(eval.WithOutput(&out, eval.Text))
		script := shop.script([2]int{10, 1}) + "solve; keep old\n"
		shop.power, shop.jobs[0].w, shop.jobs[1].deadline = 3-shop.power, 1+rng.IntN(9), 1+rng.IntN(30)
		script += fmt.Sprintf("set shape = power%d; set j0.w = %d; set j1.deadline = %d; compare old", shop.power, shop.jobs[0].w, shop.jobs[1].deadline)
		mustExec(t, in, script)
		var orders [][]int
		for _, point := range in.Kept("old").Points {
			orders = append(orders, indexesOf(point.Order()))
			want, feasible := shop.score(indexesOf(point.Order()))
			got, err := in.Score(t.Context(), point.Order())
			if err != nil || got.Feasible != feasible || !slices.Equal(got.Values, []float64{float64(want[0]) / 10, float64(want[1])}) {
				t.Fatalf("seed %d: %v scores %+v (%v), want %v and %t, in:\n%s", seed, point.Order(), got, err, want, feasible, script)
			}
		}
		lines := strings.Split(strings.TrimSpace(out.String()), "\n")
		want := regretRow(shop, orders)
		if got := strings.Join(strings.Fields(lines[len(lines)-1]), " "); got != want {
			t.Fatalf("seed %d: got %q, want %q, in:\n%s", seed, got, want, script)
		}
		if !strings.HasSuffix(want, " 0 0") && !strings.HasSuffix(want, "-") {
			losing++
		}
	}
	if seeds.Usual() && losing < 20 {
		t.Errorf("only %d models lose anything", losing)
	}
}

func TestAPointScoresItsOwnValuesInEveryKindOfShop(t *testing.T) {
	const jobs = `agent A minimize sum(w * max(0, t - d)); agent B minimize max(t - d)
		default: p = rand(1, 4) / 2, w = rand(1, 9) / 10, d = rand(1, 9), kind = rand(1, 2), release = rand(0, 2)
		for i in 1..3 { job a[i] in A; job b[i] in B }`
	for _, rules := range []string{
		"", "closed 2 to 4.5", "closed 3 to 4; unbroken where kind == 1", "setup abs(prev.kind - next.kind) / 2; first setup 1; closed 5 to 6",
		"batch parallel: capacity = 2, family = kind", "batch serial: setup = 1; closed 4 to 5",
	} {
		for seed := range seeds.Range(t, 4) {
			var out strings.Builder
			script := fmt.Sprintf(`param seed = %d; %s; %s; solve; keep all
				for x in front { for order in [x.batches ?? x.order] {
					assert score(order) == {A: x.A, B: x.B, feasible: true, schedule: x.schedule}
					check (order)
				} }
				compare all`, seed, jobs, rules)
			n := len(run(t, script, eval.WithOutput(&out, eval.Text)).Points)
			if n == 0 || strings.Count(out.String(), "it is on the front") != n || !strings.Contains(out.String(), fmt.Sprintf(" %d of %[1]d ", n)) {
				t.Errorf("%s\ngives:\n%s", script, &out)
			}
		}
	}
}

func TestAKeptResultOutlivesItsModel(t *testing.T) {
	in := eval.New(eval.WithValuesOnly())
	// The loop in this cost keeps it on the VM, which must hold on to the function that it was solved with.
	mustExec(t, in, `fn steps(x) = sum([0, 1], max(0, x - #)); fn apply(f, x) = f(x); param shape = steps
		agent A minimize sum(shape(t) + apply(steps, t)); agent B minimize max(t); job a in A: p = 50000; job b in B: p = 70000; solve; keep run[1]`)
	mustExec(t, in, "fn steps(x) = 0")
	if _, err := in.Exec(t.Context(), eval.Source{Text: "print front"}); err == nil || !strings.Contains(err.Error(), "the model has changed") {
		t.Errorf("after the function changed: got %v", err)
	}
	if _, err := in.Exec(t.Context(), eval.Source{Text: "for i in [1] { solve; keep run[1]; keep run[2]; assert false }"}); err == nil || !strings.Contains(err.Error(), "assertion failed") {
		t.Fatal(err)
	}
	if _, err := in.Load(t.Context()); err != nil {
		t.Fatal(err)
	}
	res := in.Kept("run[1]")
	if got := fmt.Sprint(in.Names().Kept, res.Ideal, res.Nadir, res.Points[1].Schedule()[1].Costs); got != "[run[1]] [199998 70000] [479998 120000] map[A:479998]" || res.Elapsed <= 0 {
		t.Errorf("got %s in %v", got, res.Elapsed)
	}
	if in.Kept("run") != nil {
		t.Error("a name without its index is a result")
	}
}

func TestACallFollowsWhatItsNameHolds(t *testing.T) {
	in := eval.New(eval.WithFunc("triple", func(x ...float64) (float64, error) { return 3 * x[0], nil }))
	mustExec(t, in, "fn late(x) = x; param late = 0; agent A minimize sum(late(t)); job a: p = late(2); solve; assert ideal.A == 2")
	mustExec(t, in, "set late = triple; solve; assert ideal.A == 18")
	mustExec(t, in, "set late = 0; solve; assert ideal.A == 2")
	in.Undo()
	mustExec(t, in, "solve; assert ideal.A == 18")
}

func TestScoreNamesTheFaultOfAnOrder(t *testing.T) {
	in := eval.New()
	mustExec(t, in, model)
	_, err := in.Score(t.Context(), []string{"a1", "b1"})
	if d, ok := errors.AsType[*dsl.Diagnostic](err); !ok || d.Message != "this order lacks a2" {
		t.Errorf("got %v", err)
	}
}

func TestRecordNeedsLeaveAndKeepsTheRowsOfAStoppedStudy(t *testing.T) {
	path := filepath.Join(t.TempDir(), "rows.csv")
	script := fmt.Sprintf("for i in 1..9 { record %q: i = stop(i) }", path)
	ctx, cancel := context.WithCancel(t.Context())
	defer cancel()
	stop := eval.WithFunc("stop", func(i ...float64) (float64, error) {
		if i[0] == 3 {
			cancel()
		}
		return i[0], nil
	})
	if _, err := eval.Run(ctx, script, stop); !errors.Is(err, fs.ErrPermission) {
		t.Errorf("without leave: got %v", err)
	}
	_, err := eval.Run(ctx, script, stop, eval.WithDisk())
	if data, _ := os.ReadFile(path); !errors.Is(err, context.Canceled) || string(data) != "\ufeffi\r\n1\r\n2\r\n3\r\n" {
		t.Errorf("got %q (%v)", data, err)
	}
}

func TestAStudyReportsItsTurnsAndHoldsNoMemory(t *testing.T) {
	var heap []uint64
	var reports []eval.LoopProgress
	run(t, `param seed = 0; agent A minimize sum(w * t); agent B minimize max(t); default: w = rand(1, 9)
		for s in 1..400 {
			drop jobs; set seed = s
			for i in 1..20 { job a[s][i] in A: p = 2; job b[i] in B: p = rand(1, 9) }
			prec b[1] -> b[2]
			solve minimize B; keep last
			if s % 200 == 0 { assert score(last.front[0].order).feasible and weigh(s) }
		}`,
		eval.WithLoopProgress(func(p eval.LoopProgress) { reports = append(reports, p) }),
		eval.WithFunc("weigh", func(...float64) (float64, error) {
			var stats runtime.MemStats
			runtime.GC()
			runtime.ReadMemStats(&stats)
			heap = append(heap, stats.HeapAlloc)
			return 1, nil
		}))
	// The 200 models between would take several megabytes.
	if heap[1] > heap[0]+500_000 {
		t.Errorf("the heap grew from %d to %d bytes", heap[0], heap[1])
	}
	if first, last := reports[0], reports[len(reports)-1]; first.Turn != 1 || first.Done != 0 || first.Finished || last.Turn != 400 || last.Turns != 400 || !last.Finished {
		t.Errorf("the reports go from %+v to %+v", first, last)
	}
}
