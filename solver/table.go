package solver

import "context"

// tableCells is the most costs that a table holds.
const tableCells = 1 << 22

// table gives a side's cost for any job at any time up to latest: neutral for
// a job that is not the side's, and +Inf outside the job's range.
type table struct {
	*side
	cells  []float64 // job after job; nil if there would be too many
	stride int
}

// newTables fills the tables if they are small enough and worth it. If the
// context ends meanwhile, they work without.
func newTables(ctx context.Context, in *instance) [2]*table {
	var tables [2]*table
	for i, a := range in.sides {
		tables[i] = &table{side: a}
		if !a.empty() && in.n > tinyJobs && in.latest < tableCells/int64(in.n) {
			tables[i].fill(ctx)
		}
	}
	return tables
}

func (tb *table) fill(ctx context.Context) {
	tb.stride = int(tb.latest) + 1
	cells := make([]float64, tb.n*tb.stride)
	for c := range cells {
		if c%16 == 0 && ctx.Err() != nil {
			return
		}
		cells[c] = tb.compute(int32(c/tb.stride), int64(c%tb.stride))
	}
	tb.cells = cells
}

func (tb *table) get(j int32, t int64) float64 {
	if c := int(j)*tb.stride + int(t); c < len(tb.cells) {
		return tb.cells[c]
	}
	return tb.compute(j, t)
}

func (tb *table) compute(j int32, t int64) float64 {
	if t < tb.earliest(j) || t > tb.deadline[j] {
		return inf
	}
	return tb.at(j, t)
}
