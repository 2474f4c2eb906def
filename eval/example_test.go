package eval_test

import (
	"context"
	"errors"
	"fmt"
	"log"
	"math"
	"testing/fstest"

	"github.com/paretosched/sched/dsl"
	"github.com/paretosched/sched/eval"
)

const model = `
param rush = 1
agent A minimize sum(t)
agent B minimize max(rush * max(0, t - 3))
job a1 in A: p = 2
job a2 in A: p = 1
job b1 in B: p = 3
`

func ExampleRun() {
	res, err := eval.Run(context.Background(), model, eval.WithParam("rush", 10))
	if err != nil {
		log.Fatal(err)
	}
	for _, point := range res.Points {
		fmt.Println(point.Values, point.Order())
	}
	// Output:
	// [4 30] [a2 a1 b1]
	// [7 10] [a2 b1 a1]
	// [10 0] [b1 a2 a1]
}

func ExampleWithFunc() {
	shifts := func(args ...float64) (float64, error) { return math.Ceil(args[0] / 8), nil }
	res, err := eval.Run(context.Background(), "agent A minimize sum(shifts(t)); job x: p = 9; job y: p = 5", eval.WithFunc("shifts", shifts))
	if err != nil {
		log.Fatal(err)
	}
	fmt.Println(res.Status, res.Points[0].Schedule())
	// Output: optimal [{y 0 5 map[A:1]} {x 5 14 map[A:2]}]
}

func ExampleWithFS() {
	files := fstest.MapFS{"jobs.csv": {Data: []byte("name,p\nlong,5\nshort,1\n")}}
	res, err := eval.Run(context.Background(), `agent A minimize sum(t); jobs from "jobs.csv"`, eval.WithFS(files))
	if err != nil {
		log.Fatal(err)
	}
	fmt.Println(res.Points[0].Order())
	// Output: [short long]
}

func ExampleInterpreter_Exec() {
	in := eval.New()
	for _, script := range []string{model + "solve minimize A + B", "set rush = 10; solve minimize A + B"} {
		res, err := in.Exec(context.Background(), eval.Source{Name: "plan.sched", Text: script})
		if err != nil {
			log.Fatal(err)
		}
		fmt.Println(res.Points[0].Values)
	}
	// Output:
	// [4 3]
	// [10 0]
}

func Example_errors() {
	_, err := eval.Run(context.Background(), "agent A minimize sum(wieght * t)\njob a: p = 1, weight = 2")
	if d, ok := errors.AsType[*dsl.Diagnostic](err); ok {
		fmt.Println(d.Line, d.Column, d.Message+":", d.Hint)
	}
	// Output: 1 22 unknown name wieght: did you mean weight?
}
