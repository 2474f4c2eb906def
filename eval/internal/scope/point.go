package scope

import (
	"slices"

	"github.com/paretosched/sched/eval/internal/formula"
	"github.com/paretosched/sched/eval/internal/report"
)

// pointObject is a point of the front as a script sees it.
type pointObject struct {
	view    *report.Result
	index   int
	machine *formula.Machine
}

func (o pointObject) Keys() []string {
	keys := append(o.view.AgentNames(), "order")
	if o.view.Batched && !slices.Contains(keys, "batches") {
		keys = append(keys, "batches")
	}
	return keys
}

func (o pointObject) Field(key string) (any, bool, error) {
	if i := slices.IndexFunc(o.view.Agents, func(a report.Agent) bool { return a.Name == key }); i >= 0 {
		return formula.Num(o.view.Value(o.index, i)), true, nil
	}
	if key == "batches" && o.view.Batched {
		batches, _ := formula.Import(BatchNames(o.view, o.index)) // strings are always values
		return batches, true, o.machine.Spend(len(o.view.Jobs))
	}
	if key != "order" {
		return nil, false, nil
	}
	order, _ := formula.Import(OrderNames(o.view, o.index)) // strings are always values
	return order, true, o.machine.Spend(len(o.view.Jobs))
}

// BatchNames is [OrderNames] cut into batches. In a model without them, each job is one.
func BatchNames(view *report.Result, point int) [][]string {
	if !view.Batched {
		return slices.Collect(slices.Chunk(OrderNames(view, point), 1))
	}
	var batches [][]string
	for _, batch := range view.Batches(point) {
		names := make([]string, len(batch))
		for k, j := range batch {
			names[k] = view.Jobs[j].Name
		}
		batches = append(batches, names)
	}
	return batches
}

// OrderNames returns the names of a point's jobs, first to last.
func OrderNames(view *report.Result, point int) []string {
	order := view.Order(point)
	names := make([]string, len(order))
	for k, j := range order {
		names[k] = view.Jobs[j].Name
	}
	return names
}
