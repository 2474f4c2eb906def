package solver

import "context"

// newLawler returns the method for two maxima: of A's available jobs, the
// cheapest goes last.
func newLawler(a, b *side) *greedy {
	g := newGreedy(a, b)
	g.own = newPool(a)
	g.rule = func(k int, t int64) (int32, float64) {
		g.own.fill(g.own.keys, t, g.n-k)
		return g.pick(k, t)
	}
	return g
}

// leastMax returns the least value that a max side can have, which the paper
// calls G_min, and an order that has it. The problem must be feasible.
func leastMax(ctx context.Context, b *side) (float64, []int32, error) {
	p := newPass(newSide(Agent{}, b.shop), b)
	p.rule = func(int, int64) (int32, float64) { return -1, inf }
	if _, err := p.under(ctx, inf); err != nil {
		return 0, nil, err
	}
	return b.total(p.cost), p.forward(), nil
}
