package solver_test

import (
	"context"
	"fmt"
	"log"

	"github.com/paretosched/sched/solver"
)

func ExampleSolve() {
	weight, due := []int64{1, 2, 2, 2, 1, 3, 2}, []int64{6, 3, 4, 3, 2, 6, 1}
	tardiness := func(job int, t int64) float64 { return float64(weight[job] * max(0, t-due[job])) }
	res, err := solver.Solve(context.Background(), &solver.Problem{
		Jobs: []solver.Job{{P: 1}, {P: 1}, {P: 1}, {P: 1}, {P: 2}, {P: 1}, {P: 2}},
		Agents: []solver.Agent{
			{Objective: solver.Sum, Jobs: []int{0, 1, 2}, Cost: tardiness},
			{Objective: solver.Max, Jobs: []int{3, 4, 5, 6}, Cost: tardiness},
		},
	}, solver.Options{})
	if err != nil {
		log.Fatal(err)
	}
	for i := range res.Front.Len() {
		fmt.Println(res.Front.Value(i, 0), res.Front.Value(i, 1))
	}
	// Output:
	// 0 7
	// 3 6
	// 11 4
	// 17 3
}
