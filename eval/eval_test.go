package eval_test

import (
	"context"
	"encoding/json"
	"errors"
	"fmt"
	"io/fs"
	"os"
	"path/filepath"
	"slices"
	"strings"
	"sync"
	"testing"
	"testing/fstest"
	"time"

	"github.com/google/go-cmp/cmp"
	"github.com/paretosched/sched/dsl"
	"github.com/paretosched/sched/eval"
	"github.com/paretosched/sched/internal/family"
	"github.com/paretosched/sched/solver"
	"golang.org/x/text/encoding/charmap"
	"golang.org/x/text/encoding/unicode"
)

func run(t *testing.T, script string, opts ...eval.Option) *eval.Result {
	t.Helper()
	res, err := eval.Run(t.Context(), script, opts...)
	if err != nil {
		t.Fatalf("%v\nin:\n%.2000s", err, script)
	}
	return res
}

func valuesOf(res *eval.Result) [][]float64 {
	var values [][]float64
	for _, p := range res.Points {
		values = append(values, p.Values)
	}
	return values
}

func TestAnInterpreterHasNoFilesUnlessGivenThem(t *testing.T) {
	dir := t.TempDir()
	path := filepath.Join(dir, "m.sched")
	if err := os.WriteFile(path, []byte(model), 0o600); err != nil {
		t.Fatal(err)
	}
	export := fmt.Sprintf("%sexport %q", model, filepath.Join(dir, "out.json"))
	for _, script := range []string{fmt.Sprintf("include %q", path), fmt.Sprintf("jobs from %q", path), export} {
		if _, err := eval.Run(t.Context(), script); !errors.Is(err, fs.ErrPermission) {
			t.Errorf("%s: got %v", script, err)
		}
	}
	if _, err := eval.Run(t.Context(), export, eval.WithFS(os.DirFS(dir))); !errors.Is(err, fs.ErrPermission) {
		t.Errorf("export with a read-only tree: got %v", err)
	}
	if entries, _ := os.ReadDir(dir); len(entries) != 1 {
		t.Errorf("the folder now has %v", entries)
	}
}

func TestInterpretersRunConcurrently(t *testing.T) {
	t.Parallel()
	script := family.Sweeps[3].Model(320, 1)
	want := valuesOf(run(t, script, eval.WithWorkers(1)))
	var group sync.WaitGroup
	for workers := range 4 {
		group.Go(func() {
			res, err := eval.Run(t.Context(), script, eval.WithWorkers(workers+1), eval.WithValuesOnly())
			if err != nil || !cmp.Equal(valuesOf(res), want) {
				t.Errorf("%d workers give another front (%v)", workers+1, err)
			}
		})
	}
	group.Wait()
}

func TestRealValuesDoNotDependOnTheWorkers(t *testing.T) {
	t.Parallel()
	script := family.Family{A: "sum(w * sqrt(max(0, t - d)))", B: "max(w / 7 * max(0, t - d))"}.Model(300, 1)
	if diff := cmp.Diff(valuesOf(run(t, script, eval.WithWorkers(1))), valuesOf(run(t, script, eval.WithWorkers(3)))); diff != "" {
		t.Error(diff)
	}
}

func TestCancellingKeepsWhatIsProven(t *testing.T) {
	t.Parallel()
	ctx, cancel := context.WithCancel(t.Context())
	defer cancel()
	script := family.Endless()
	res, err := eval.Run(ctx, script, eval.WithMethod(solver.Paper), eval.WithProgress(func(p eval.Progress) {
		if p.Points > 0 {
			cancel()
		}
	}))
	if !errors.Is(err, context.Canceled) || !errors.Is(res.Stopped, context.Canceled) || res.Status != solver.Partial {
		t.Fatalf("got %v, %v", res, err)
	}
	if diff := cmp.Diff(valuesOf(run(t, script))[:len(res.Points)], valuesOf(res)); diff != "" {
		t.Error(diff)
	}
}

func TestGoFunctions(t *testing.T) {
	const script = "agent A minimize sum(f(t))\njob a: p = 3, deadline = 5\njob b: p = 2\njob c: p = 9, release = 4\n"
	broken := errors.New("no tariff")
	fails := eval.WithFunc("f", func(...float64) (float64, error) { return 0, broken })
	if _, err := eval.Run(t.Context(), script, fails); !errors.Is(err, broken) || !strings.HasPrefix(err.Error(), "<script>:1:22: error: f: no tariff") {
		t.Errorf("an error: got %v", err)
	}
	panics := eval.WithFunc("f", func(x ...float64) (float64, error) { return x[1], nil })
	if _, err := eval.Run(t.Context(), script, panics); err == nil || !strings.Contains(err.Error(), "f: panic") {
		t.Errorf("a panic: got %v", err)
	}
	bounded := eval.WithFunc("f", func(x ...float64) (float64, error) {
		if x[1] == 3 && x[0] > 5 || x[1] == 9 && x[0] < 13 {
			t.Errorf("the job of length %v was priced at %v", x[1], x[0])
		}
		return x[0], nil
	})
	res := run(t, strings.Replace(script, "f(t)", "f(t, p)", 1)+"check c, b, a; solve where A < 21", bounded)
	if res.Status != solver.Infeasible || res.Minimal {
		t.Errorf("got %+v", res)
	}
}

// A cost that runs on the VM is evaluated again when a schedule is read.
func TestAResultOutlivesItsModel(t *testing.T) {
	t.Parallel()
	in := eval.New()
	res, err := in.Exec(t.Context(), eval.Source{Text: "param k = 2; fn f(x) = sum([1], k * x)\nagent A minimize max(f(t)); job a: p = 1e7; job b: p = 1e7; solve"})
	if err != nil || !res.Sampled || len(res.Warnings) != 1 {
		t.Fatalf("got %+v, %v", res, err)
	}
	if _, err := in.Exec(t.Context(), eval.Source{Text: "set k = 5; fn f(x) = 0"}); err != nil {
		t.Fatal(err)
	}
	if got := res.Points[0].Schedule()[1].Costs["A"]; got != 4e7 {
		t.Errorf("the last job costs %v", got)
	}
}

func TestChangingAResultDoesNotReachTheScript(t *testing.T) {
	in := eval.New()
	res, err := in.Run(t.Context(), eval.Source{Text: model})
	if err != nil {
		t.Fatal(err)
	}
	res.Points[0].Values[0], res.Agents[0], res.Status = -1, "X", solver.Unknown
	res.Points = res.Points[:1]
	if _, err := in.Exec(t.Context(), eval.Source{Text: `assert len(front) == 3 and front[0].A == 4 and status == "optimal"`}); err != nil {
		t.Error(err)
	}
}

func TestAResultMarshalsAsTheCommandWritesIt(t *testing.T) {
	var out strings.Builder
	if got, err := json.Marshal(run(t, model, eval.WithOutput(&out, eval.JSON))); err != nil || string(got)+"\n" != out.String() {
		t.Errorf("got %s (%v), want %s", got, err, &out)
	}
}

func TestWrongOptionsAreErrors(t *testing.T) {
	for want, opt := range map[string]eval.Option{
		"New was given nil":                        nil,
		"WithFS was given nil":                     eval.WithFS(nil),
		"WithOutput was given nil":                 eval.WithOutput(nil, eval.Text),
		"WithDiagnostics was given nil":            eval.WithDiagnostics(nil),
		"WithFunc was given nil":                   eval.WithFunc("f", nil),
		"the time limit cannot be negative":        eval.WithTimeLimit(-time.Second),
		"the number of workers cannot be negative": eval.WithWorkers(-1),
		`unknown method "best"`:                    eval.WithMethod("best"),
		"a limit cannot be negative":               eval.WithLimits(eval.Limits{Jobs: -1}),
	} {
		if _, err := eval.Run(t.Context(), model, opt); err == nil || !strings.Contains(err.Error(), want) {
			t.Errorf("got %v, want %s", err, want)
		}
	}
}

func TestAPointMarshalsWithItsOrder(t *testing.T) {
	var got struct {
		Values []float64
		Order  []string
	}
	data, err := json.Marshal(run(t, model).Points[0])
	if err = errors.Join(err, json.Unmarshal(data, &got)); err != nil || fmt.Sprint(got) != "{[4 3] [a2 a1 b1]}" || !strings.Contains(string(data), `"Values":`) {
		t.Errorf("got %s (%v)", data, err)
	}
	if data, err := json.Marshal(eval.Point{Values: []float64{1}}); err != nil || !strings.HasPrefix(string(data), `{"Values":[1]`) {
		t.Errorf("a point of the caller's own: got %s (%v)", data, err)
	}
}

func TestSolverErrorsKeepTheirTypes(t *testing.T) {
	if _, err := eval.Run(t.Context(), model, eval.WithMethod(solver.Moore)); !errors.As(err, new(*solver.Obstacle)) {
		t.Errorf("a method that does not apply: got %v", err)
	}
	if _, err := eval.Run(t.Context(), family.Sweeps[0].Model(100, 1), eval.WithLimits(eval.Limits{Memory: 100})); !errors.As(err, new(*solver.MemoryError)) {
		t.Errorf("too little memory: got %v", err)
	}
}

func TestParams(t *testing.T) {
	const script = "agent A minimize sum(rate[tier] * ws[1] * t); job a: p = 2, tier = kind"
	given := []eval.Option{eval.WithParam("rate", map[string]float64{"gold": 1.5}), eval.WithParam("ws", []int{1, 4}), eval.WithParam("kind", "gold")}
	if got := run(t, script, given...).Points[0].Values[0]; got != 12 {
		t.Errorf("got %v", got)
	}
	if _, err := eval.Run(t.Context(), model, eval.WithParam("rsuh", 2)); err == nil || !strings.Contains(err.Error(), "neither declares nor uses the param rsuh") {
		t.Errorf("a misspelt param: got %v", err)
	}
}

func TestLimits(t *testing.T) {
	t.Parallel()
	files := fstest.MapFS{"big": {Data: []byte(strings.Repeat("#", 5000))}, "rows": {Data: []byte("p" + strings.Repeat("\n1", 501))}}
	for i := range 20 {
		files[fmt.Sprint(i)] = &fstest.MapFile{Data: fmt.Appendf(nil, `include "%d"`, i+1)}
	}
	doubling := "fn f0(x) = x + 1\n"
	for i := range 40 {
		doubling += fmt.Sprintf("fn f%d(x) = f%d(x) + f%[2]d(x)\n", i+1, i)
	}
	limits := eval.WithLimits(eval.Limits{FileBytes: 4000, Nesting: 10, Jobs: 500, ScriptSteps: 5000, ExprSteps: 100_000, Memory: 10_000})
	for _, script := range []string{
		`include "big"`, `include "0"`, strings.Repeat(" ", 4001), `jobs from "rows"`,
		"print " + strings.Repeat("(", 11) + "1" + strings.Repeat(")", 11), strings.Repeat("if true {", 11) + strings.Repeat("}", 11),
		"for i in 1..501 { job j[i] }", "for i in 1..100 { for k in 1..100 { } }",
		doubling + "print f40(1)", doubling + "agent A minimize sum(f40(t)); job a: p = 1", doubling + "agent A minimize sum(f11(t)); job a: p = 9",
		"print count(1..1000, count(1..1000, # > 0) > 0)", "print 1..1e12",
		`print reduce(1..60, #acc + #acc, "ab")`, "print reduce(1..45, [#acc, #acc], 1)", "print len(uniq(map(1..5000, [#])))",
		"agent A minimize sum(w * t ^ 2); for i in 1..100 { job j[i]: p = 1, w = i }",
	} {
		if _, err := eval.Run(t.Context(), script, limits, eval.WithFS(files)); !errors.Is(err, eval.ErrLimit) || !errors.As(err, new(*dsl.Diagnostic)) {
			t.Errorf("%.60q: got %v", script, err)
		}
	}
}

func TestScriptsAreReadInAnyEncoding(t *testing.T) {
	const script = "agent A minimize sum(w * (t – 1))\njob “Größe 1”: p = 2,\n\u00a0 w = 3 × 2\njob b: p = 1, w = 1 # é\n"
	utf16, _ := unicode.UTF16(unicode.LittleEndian, unicode.UseBOM).NewEncoder().String(script)
	windows, _ := charmap.Windows1252.NewEncoder().String(script)
	for _, form := range []string{script, "\ufeff" + script, utf16, windows, strings.ReplaceAll(script, "\n", "\r\n"), strings.ReplaceAll(script, "\n", "\r")} {
		if p := run(t, form).Points[0]; p.Values[0] != 8 || !slices.Equal(p.Order(), []string{"Größe 1", "b"}) {
			t.Errorf("%q: got %v %v", form, p.Values, p.Order())
		}
	}
}

func TestScriptGivesTheSameFront(t *testing.T) {
	files := fstest.MapFS{
		"t.csv":     {Data: []byte("Name;Agent;P;W;Note;After\nx y;a;90;2;1,500;\n7;b;30;1,5;ok;\nprec;B;60;3;;7\n")},
		"inc.sched": {Data: []byte("fn twice(i) = 2 * i")},
	}
	scripts := []string{
		`include "inc.sched"; agent A minimize sum(W * t); agent B minimize max(twice(t) * W)
		 jobs from "t.csv": p = p / 60; set 7.p = 1 / 3; drop "x y".w; default: W = 0.1 + 0.2`,
		`agent A minimize sum(t); agent B minimize max(t)
		 for i in [-1, 2] { for m in [{k: "a\"b"}] { job j[i][m.k] in A, B: p = i ^ 2 + len(m.k) + (let i = 1; i), # note
		   deadline = nil }
		 job k[i] in A: p = 2, cost = t * (3 - i) + sum(i..3, #) }`,
	}
	for _, name := range []string{"random", "rig", "hard", "gallery"} {
		data, err := os.ReadFile("../examples/" + name + ".sched")
		if err != nil {
			t.Fatal(err)
		}
		scripts = append(scripts, string(data))
	}
	for _, script := range scripts {
		in := eval.New(eval.WithFS(files))
		want, err := in.Exec(t.Context(), eval.Source{Text: script + "\nsolve"})
		if err != nil {
			t.Fatal(err)
		}
		saved, err := in.Script()
		if err != nil {
			t.Fatal(err)
		}
		if got := run(t, saved); !cmp.Equal(valuesOf(got), valuesOf(want)) || !slices.Equal(got.Points[0].Order(), want.Points[0].Order()) {
			t.Errorf("%s\ngives %v, want %v", saved, valuesOf(got), valuesOf(want))
		}
	}
}
