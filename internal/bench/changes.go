package main

import (
	"context"
	"log"

	"github.com/paretosched/sched/eval"
)

// changes times loops that change each of 20,000 jobs, against declaring those jobs.
func changes() {
	header("20,000 jobs", "time", "ratio")
	const jobs = "param total = 0\nfor i in 1..20000 { job j[i]: p = 1 + i % 7, w = 2 }\n"
	var alone timing
	for i, c := range [][2]string{
		{"declaring them", ""},
		{"and setting each `d` to `horizon / 2`", "for i in 1..20000 { set j[i].d = horizon / 2 }"},
		{"and keeping a total of `horizon`", "for x in jobs { set total = total + x.p / horizon }"},
		{"and chaining and dropping them", "for i in 2..20000 { prec j[i - 1] -> j[i] }; for i in 1..20000 { drop j[i] }"},
	} {
		t := measure(func() {
			if _, err := eval.New().Exec(context.Background(), eval.Source{Name: "changes", Text: jobs + c[1]}); err != nil {
				log.Fatal(err)
			}
		})
		if i == 0 {
			alone = t
		}
		row(c[0], t.String(), times(t, alone))
	}
}
