package main

import (
	"fmt"
	"log"

	"github.com/paretosched/sched/internal/family"
	"github.com/paretosched/sched/solver"
)

// calendar times the tardiness family with weekly hours against the same costs without.
func calendar() {
	header("2,000 jobs", "time", "ratio", "points")
	const week = `open "Mon-Fri 08:00-12:00,12:30-16:00"` + "\n"
	const holidays = "for k in 1..100 { closed 4000 * k to 4000 * k + 24 }\n"
	model := family.Sweeps[0].Model(2000, 1)
	// With hours, the same due dates come early in the schedule. Stretching them keeps the share of late jobs.
	const stretch = "for j in jobs { set j.d = round(j.d * 168 / 37.5) }\n"
	var plain timing
	for i, c := range [][2]string{
		{"always open", ""},
		{"weekly hours, in minutes", `clock minutes from "2027-03-01 08:00"` + "\n" + week},
		{"weekly hours, in hours", `clock hours from "2027-03-01 08:00"` + "\n" + week},
		{"the same, due dates stretched", `clock hours from "2027-03-01 08:00"` + "\n" + week + stretch},
		{"the same, 100 closures", `clock hours from "2027-03-01 08:00"` + "\n" + week + stretch + holidays},
	} {
		res, t := solve(model + c[1])
		if res.Status != solver.Optimal || res.Method != solver.Sweep {
			log.Fatalf("%s is %s by %s", c[0], res.Status, res.Method)
		}
		if i == 0 {
			plain = t
		}
		row(c[0], t.String(), times(t, plain), fmt.Sprint(len(res.Points)))
	}
}
