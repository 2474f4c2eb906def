package cost

import (
	"slices"

	"github.com/paretosched/sched/internal/vec"
)

// ramp is a cost of the form weight * min(max(t - due, least), most), which is
// what lateness, tardiness and their capped kinds are. Both fast routes work it out in one go.
type ramp struct {
	weight, due, most []float64 // by member
	least             float64
}

// ramp returns the ramp that a node is, or nil. Its parts may be missing, but not all of them.
func (g *group) ramp(n *node) *ramp {
	inner, weight := g.peel(n, opMul)
	inner, most := g.peel(inner, opMin)
	inner, least := g.peel(inner, opMax)
	if inner == n || inner.op != opSub || inner.args[0].op != opTime || inner.args[1].op != opLeaf || !g.exact(inner) || !constant(least) {
		return nil
	}
	r := &ramp{weight: weight, due: g.columns[inner.args[1].leaf], most: most, least: -inf}
	if weight == nil {
		r.weight = slices.Repeat([]float64{1}, len(r.due))
	}
	if most == nil {
		r.most = slices.Repeat([]float64{inf}, len(r.due))
	}
	if least != nil {
		r.least = least[0]
	}
	return r
}

// peel returns the other argument and the leaf's column, if n applies op to a leaf. Else it returns n.
func (g *group) peel(n *node, op op) (*node, []float64) {
	for i, arg := range n.args {
		if n.op == op && arg.op == opLeaf {
			return n.args[1-i], g.columns[arg.leaf]
		}
	}
	return n, nil
}

func constant(column []float64) bool {
	return !slices.ContainsFunc(column, func(x float64) bool { return x != column[0] })
}

func (r *ramp) scalar() scalar {
	// A member's numbers lie together, as they are read together.
	members, least := make([]struct{ weight, due, most float64 }, len(r.due)), r.least
	for i := range members {
		members[i].weight, members[i].due, members[i].most = r.weight[i], r.due[i], r.most[i]
	}
	return func(i int, t float64) float64 {
		m := &members[i]
		return m.weight * min(max(t-m.due, least), m.most)
	}
}

func (r *ramp) vector() vector {
	weight, most := shortest(r.weight), shortest(r.most)
	return func(t float64, dst []float64) []float64 {
		vec.Ramp(dst, weight, r.due, most, t, r.least)
		return dst
	}
}

// shortest returns a column as an operand for package vec, where a repeated value takes less reading.
func shortest(column []float64) []float64 {
	if len(column) > vec.Lanes && constant(column) {
		return column[:vec.Lanes]
	}
	return column
}
