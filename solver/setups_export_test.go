package solver

import (
	"testing"

	"github.com/paretosched/sched/solver/internal/shop"
)

// Checked returns a problem in the form that the engines for setups and batches take, or nil if some job can never end in time.
func Checked(t *testing.T, p *Problem) *shop.Instance {
	t.Helper()
	in, err := p.instance()
	if err != nil {
		t.Fatal(err)
	}
	for j := range int32(in.N) {
		if in.End(j, 0) > in.Deadline[j] {
			return nil
		}
	}
	if in.Waits()&withSetups == 0 {
		return nil
	}
	return in
}
