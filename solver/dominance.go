package solver

import (
	"cmp"
	"context"
	"slices"
)

// beaten returns, by job j and time t, the jobs that j need not start before
// at t: wherever one of them came later, swapping the two would hurt neither
// side. It returns nil if there are release dates or no tables.
//
// A swap counts if it improves a sum, or brings forward a job of lower rank.
// So swapping cannot go round in circles, and some best order has none left.
func beaten(ctx context.Context, tables [2]*table, floors pair) [][]uint64 {
	s := tables[0].shop
	if s.released || slices.ContainsFunc(tables[:], func(tb *table) bool { return tb.cells == nil && !tb.empty() }) || s.n == 0 {
		return nil
	}
	urgency := make([]float64, s.n)
	for j := range int32(s.n) {
		for _, tb := range tables {
			if tb.has(j) {
				urgency[j] += tb.get(j, s.deadline[j])
			}
		}
	}
	sets := make([][]uint64, s.n)
	for j := range int32(s.n) {
		sets[j] = make([]uint64, s.latest+1)
		for i := range int32(s.n) {
			// The jobs between move no later, and no constraint of i or j may break.
			if i == j || s.p[i] > s.p[j] || s.deadline[i] > s.deadline[j] || s.due[i] > s.due[j] ||
				len(s.preds[i])+len(s.succs[j]) > 0 || ctx.Err() != nil {
				continue
			}
			outranks := cmp.Or(cmp.Compare(s.p[i], s.p[j]), cmp.Compare(urgency[j], urgency[i]), cmp.Compare(i, j)) < 0
			markSwaps(sets[j], tables, floors, i, j, outranks)
		}
	}
	return sets
}

// markSwaps adds i to set[t] for each t at which it may take j's place.
func markSwaps(set []uint64, tables [2]*table, floors pair, i, j int32, outranks bool) {
	s := tables[0].shop
	// By side, the worst that can happen at i's old end, over all the ends still possible.
	worst := pair{-inf, -inf}
	for end := s.deadline[i]; end >= s.start+s.p[i]+s.p[j]; end-- {
		t := end - s.p[i] - s.p[j]
		harmless, helps := true, outranks
		for k, tb := range tables {
			if tb.empty() {
				continue
			}
			was, becomes := tb.get(i, end), tb.get(j, end)
			if tb.Objective == Max {
				if becomes > was {
					worst[k] = max(worst[k], becomes)
				}
				harmless = harmless && worst[k] <= max(floors[k], tb.get(j, t+s.p[j]))
				continue
			}
			worst[k] = max(worst[k], becomes-was)
			gain := tb.get(j, t+s.p[j]) - tb.get(i, t+s.p[i]) - worst[k]
			harmless, helps = harmless && gain >= 0, helps || gain > tb.Tolerance(tb.get(j, s.deadline[j]))+tb.Tolerance(tb.get(i, s.deadline[i]))
		}
		if harmless && helps {
			set[t] |= 1 << i
		}
	}
}
