package assign

import (
	"context"
	"slices"

	"github.com/paretosched/sched/internal/vec"
)

// Guess is a [Matching.Reset] for rows that are times, latest first, and
// columns whose costs rise with time. Any prices are a valid start; these are
// close to the final ones, so the paths that remain are few and short.
//
// Each row takes the column that would gain least from the next row, and the
// prices make that column just as good there. If costs are w·h(t), this sorts
// by w and is already optimal.
func (m *Matching) Guess(ctx context.Context) error {
	left := make([]int, m.n)
	for c := range left {
		left[c] = c
	}
	choice, level := make([]int, m.n), 0.0
	for r := range m.n {
		if err := ctx.Err(); err != nil {
			return err
		}
		row, next := m.row(r), m.row(min(r+1, m.n-1))
		at, gain := -1, inf
		for i, c := range left {
			if g := row[c] - next[c]; row[c] < inf && next[c] < inf && g < gain {
				at, gain = i, g
			}
		}
		if at < 0 {
			m.Reset()
			return nil
		}
		choice[r] = left[at]
		m.price[choice[r]] = row[choice[r]] - level
		left, level = slices.Delete(left, at, at+1), level-gain
	}
	m.unmatch(true)
	for r, c := range choice {
		if row := m.row(r); row[c]-m.price[c] <= vec.MinDiff(row, m.price) {
			m.match(r, c)
		}
	}
	m.freeRows = slices.DeleteFunc(m.freeRows, func(r int) bool { return m.colOf[r] >= 0 })
	m.freeCols = slices.DeleteFunc(m.freeCols, func(c int) bool { return m.rowOf[c] >= 0 })
	return nil
}
