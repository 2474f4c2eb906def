package eval_test

import (
	"fmt"
	"path/filepath"
	"strconv"
	"strings"
	"testing"
	"time"

	"github.com/paretosched/sched/eval"
)

// BenchmarkStudy runs one study, with a model of 200 jobs for each iteration, and reports two shares of its time:
// in solve statements, which also work the formulas out, and in the solver alone.
func BenchmarkStudy(b *testing.B) {
	script := fmt.Sprintf(`param seed = 1; param solving = 0
		agent A minimize sum(w * max(0, t - d)); agent B minimize max(w * max(0, t - d))
		default: w = rand(1, 10), d = rand(floor(0.1 * horizon), floor(0.7 * horizon))
		for s in 1..%d {
			drop jobs; set seed = s
			for i in 1..100 { job a[i] in A: p = 50; job b[i] in B: p = rand(1, 100) }
			solve
			set solving = solving + seconds
			record %q: seed = s, points = len(front), best = ideal.A, seconds = seconds
		}
		print solving`, b.N, filepath.Join(b.TempDir(), "study.csv"))
	var out strings.Builder
	var inSolves time.Duration
	clock := eval.WithProgress(func(p eval.Progress) {
		if p.Finished {
			inSolves += p.Elapsed
		}
	})
	if _, err := eval.Run(b.Context(), script, clock, eval.WithDisk(), eval.WithOutput(&out, eval.Text)); err != nil {
		b.Fatal(err)
	}
	solving, err := strconv.ParseFloat(strings.TrimSpace(out.String()), 64)
	if err != nil {
		b.Fatal(err)
	}
	b.ReportMetric(100*inSolves.Seconds()/b.Elapsed().Seconds(), "%solve")
	b.ReportMetric(100*solving/b.Elapsed().Seconds(), "%solver")
}
