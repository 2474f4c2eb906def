package solver

import (
	"slices"
	"testing"
)

// prepare returns a search on which no round has run, or nil if p is plainly infeasible.
func prepare(t *testing.T, p *Problem) *search {
	t.Helper()
	in, err := newInstance(p)
	if err != nil {
		t.Fatal(err)
	}
	r := &run{instance: in, Options: Options{Memory: DefaultMemory}, caps: pair{inf, inf}, meter: &meter{}}
	var v verdict
	if r.witness, v = in.feasible(t.Context(), quickNodes); v == no {
		return nil
	}
	s := newSearch(t.Context(), r)
	for _, tb := range s.tables {
		if !tb.empty() && tb.cells == nil {
			tb.fill(t.Context())
		}
	}
	return s
}

// ProveUnaided runs the exact method with all its rules, however small the problem, and no known schedule.
func ProveUnaided(t *testing.T, p *Problem) [][2]float64 {
	t.Helper()
	s := prepare(t, p)
	if s == nil {
		return nil
	}
	found := newArchive(s.instance, DefaultMemory)
	if err := prove(t.Context(), s.run, s.tables, s.floors, found); err != nil {
		t.Fatal(err)
	}
	var front [][2]float64
	for _, e := range found.entries {
		front = append(front, e.values)
	}
	return front
}

// SearchUntil searches until it has the wanted front, counting rounds instead of time.
func SearchUntil(t *testing.T, p *Problem, want [][2]float64, rounds int) *Result {
	t.Helper()
	s := prepare(t, p)
	w := s.newSearcher()
	for round := range rounds {
		if want != nil && slices.EqualFunc(w.mine.entries, want, func(e entry, v [2]float64) bool { return e.values == v }) {
			break
		}
		w.round(t.Context(), round)
	}
	res := &Result{Method: Search}
	s.finish(res, w.mine, false)
	return res
}
