package main

import (
	"fmt"
	"log"

	"github.com/paretosched/sched/internal/family"
	"github.com/paretosched/sched/solver"
)

// large continues growth, within the default memory limit.
func large() {
	header("family", "jobs", "time", "points")
	for _, f := range family.Sweeps {
		sizes := []int{6000}
		if f.Name == "tardiness" {
			sizes = append(sizes, 10_000, 20_000)
		}
		for _, n := range sizes {
			res, t := solve(f.Model(n, 1))
			if res.Status != solver.Optimal {
				log.Fatalf("%s with %d jobs is %s: %v", f.Name, n, res.Status, res.Stopped)
			}
			row(f.Name, fmt.Sprint(n), t.String(), fmt.Sprint(len(res.Points)))
		}
	}
}
