package eval_test

import (
	"strings"
	"testing"

	"github.com/paretosched/sched/eval"
)

// .ci/run repeats this where an int has 32 bits.
func TestLargeWholeNumbersDoNotWrap(t *testing.T) {
	var out strings.Builder
	_, err := eval.Run(t.Context(), `
		param big = 100000 * 100000
		agent A minimize sum(big * t); agent B minimize max(t)
		job a in A: p = 1; job b in B: p = 3000
		print big, 2 ^ 31, -big / 2, big % 7, floor(big + 0.5), sum([2e9, 2e9]), max([big, 1])
		for i in [1] { solve }; print map(front, [#.A, #.B])
		agent A minimize sum(t); set b.p = 3e9
		for i in [1] { solve }; print map(front, [#.A, #.B])`, eval.WithOutput(&out, eval.Text))
	const want = `10000000000 2147483648 -5000000000 4 10000000000 4000000000 10000000000
[[10000000000, 3001], [30010000000000, 3000]]
[[1, 3000000001], [3000000001, 3000000000]]
`
	if err != nil || out.String() != want {
		t.Errorf("got (%v):\n%s\nwant:\n%s", err, &out, want)
	}
}
