package eval_test

import (
	"fmt"
	"math/rand/v2"
	"slices"
	"strings"
)

// smallShop is a model in whole numbers, small enough to try every order. A sums weighted lateness to a power; B has the greatest lateness.
type smallShop struct {
	jobs  []smallJob
	power int
}

type smallJob struct{ agent, p, w, d, deadline int }

func newSmallShop(rng *rand.Rand) smallShop {
	s := smallShop{power: 1 + rng.IntN(2)}
	for j := range 2 + rng.IntN(5) {
		s.jobs = append(s.jobs, smallJob{agent: j % 2, p: 1 + rng.IntN(4), w: 1 + rng.IntN(3), d: rng.IntN(9)})
	}
	return s
}

// script declares the shop, with each agent's values divided by a number.
func (s smallShop) script(divisors [2]int) string {
	var b strings.Builder
	fmt.Fprintf(&b, "fn power1(x) = x; fn power2(x) = x * x; param shape = power%d\n", s.power)
	fmt.Fprintf(&b, "agent A minimize sum(w * shape(max(0, t - d)) / %d); agent B minimize max((t - d) / %d)\n", divisors[0], divisors[1])
	for j, job := range s.jobs {
		fmt.Fprintf(&b, "job j%d in %c: p = %d, w = %d, d = %d\n", j, 'A'+job.agent, job.p, job.w, job.d)
	}
	return b.String()
}

func (s smallShop) score(order []int) (values [2]int, feasible bool) {
	values[1], feasible = -1000, true
	t := 0
	for _, j := range order {
		job := s.jobs[j]
		t += job.p
		if late := max(0, t-job.d); job.agent == 1 {
			values[1] = max(values[1], t-job.d)
		} else if s.power == 1 {
			values[0] += job.w * late
		} else {
			values[0] += job.w * late * late
		}
		feasible = feasible && (job.deadline == 0 || t <= job.deadline)
	}
	return values, feasible
}

// all returns the values of every feasible order, sorted.
func (s smallShop) all() [][2]int {
	var all [][2]int
	var extend func(order []int)
	extend = func(order []int) {
		if values, feasible := s.score(order); feasible && len(order) == len(s.jobs) {
			all = append(all, values)
		}
		for j := range s.jobs {
			if !slices.Contains(order, j) {
				extend(append(order, j))
			}
		}
	}
	extend(nil)
	slices.SortFunc(all, func(a, b [2]int) int { return slices.Compare(a[:], b[:]) })
	return slices.Compact(all)
}

func (s smallShop) front() [][2]int {
	var front [][2]int
	for _, values := range s.all() {
		if len(front) == 0 || values[1] < front[len(front)-1][1] {
			front = append(front, values)
		}
	}
	return front
}

// indexesOf converts the names j0, j1, ….
func indexesOf(names []string) []int {
	order := make([]int, len(names))
	for k, name := range names {
		order[k] = int(name[1] - '0')
	}
	return order
}
