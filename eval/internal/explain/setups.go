package explain

import (
	"slices"

	"github.com/paretosched/sched/solver"
)

// hasSetups reports whether some setup between jobs is above 0.
func hasSetups(p *solver.Problem) bool {
	above := func(row []int64) bool { return slices.ContainsFunc(row, func(t int64) bool { return t > 0 }) }
	return p.Setups != nil && (above(p.Setups.First) || slices.ContainsFunc(p.Setups.Between, above))
}

// batchFeatures returns the notation for a problem's batches: b<n is a limit on their jobs, v_j are sizes and s is the setup.
func batchFeatures(p *solver.Problem) []string {
	b := p.Batching
	if b == nil {
		return nil
	}
	features := []string{"s-batch"}
	if b.Parallel {
		features[0] = "p-batch"
	}
	switch {
	case b.Capacity == 0:
	case slices.ContainsFunc(p.Jobs, func(j solver.Job) bool { return j.Size != p.Jobs[0].Size }):
		features = append(features, "v_j")
	default:
		features = append(features, "b<n")
	}
	if slices.ContainsFunc(p.Jobs, func(j solver.Job) bool { return j.Family != p.Jobs[0].Family }) {
		features = append(features, "fmls")
	}
	if b.Setup > 0 {
		features = append(features, "s")
	}
	return features
}
