// Embed shows a Go program that runs a model, with a param and a cost function of its own.
package main

import (
	"context"
	"fmt"
	"log"
	"math"

	"github.com/paretosched/sched/eval"
)

const model = `
agent A minimize sum(w * fee(t - d))
agent B minimize max(rush * max(0, t - d))
default in A: p = 2
job a1 in A: w = 1, d = 2
job a2 in A: w = 2, d = 4
job b1 in B: p = 3, d = 3
`

// fee charges 10 for each started hour of delay.
func fee(late ...float64) (float64, error) { return 10 * math.Ceil(max(0, late[0])), nil }

func main() {
	res, err := eval.Run(context.Background(), model, eval.WithParam("rush", 2), eval.WithFunc("fee", fee))
	if err != nil {
		log.Fatal(err)
	}
	if res == nil {
		log.Fatal("the script has no jobs, so nothing was solved")
	}
	for _, point := range res.Points {
		fmt.Println(point.Values, point.Order())
	}
}
