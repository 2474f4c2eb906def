package eval

import (
	"bytes"
	"context"
	"errors"
	"io"

	"github.com/paretosched/sched/dsl"
	"github.com/paretosched/sched/eval/internal/model"
	"github.com/paretosched/sched/eval/internal/report"
	"github.com/paretosched/sched/internal/num"
	"github.com/paretosched/sched/solver"
)

// Result is the answer to one solve. It stays as it is when the model changes, and is safe for concurrent use.
type Result struct {
	Status solver.Status
	Method solver.Method
	// Stopped is why the answer is incomplete: [context.Canceled],
	// [context.DeadlineExceeded] or a [*solver.MemoryError]. It may be nil.
	Stopped error
	// Problem is the model in three-field notation, for people to read.
	Problem string
	Agents  []string
	// Points is sorted by the first agent's value.
	Points []Point
	// Conflict lists clashing constraints if Status is [solver.Infeasible].
	Conflict []Constraint
	// Minimal says that without any one constraint of Conflict, the rest can be met.
	Minimal bool
	// Sampled says that the result rests on a cost that is not proven regular.
	Sampled bool
	// Warnings holds those that the same call gave up to this solve.
	Warnings []*dsl.Diagnostic

	// The caller may change the fields above, so the interpreter reads only these.
	view    *report.Result
	request request
	version int   // of the model
	list    []any // the value of `front`
}

// MarshalJSON returns what --format json writes for the result, orders included.
func (res *Result) MarshalJSON() ([]byte, error) {
	if res.view == nil {
		return nil, errors.New("eval: this Result is not that of a solve")
	}
	var out bytes.Buffer
	err := res.view.JSON(context.Background(), &out, true)
	return out.Bytes(), err
}

// Point is one best trade-off.
type Point struct {
	Values []float64 // by agent

	view  *report.Result
	index int
}

// ScheduledJob is a job's place in a schedule.
type ScheduledJob struct {
	Job        string
	Start, End float64
	Costs      map[string]float64 // by the name of each of its agents
}

// Constraint is one constraint of a conflict.
type Constraint struct {
	Kind solver.Kind
	Jobs []string
	At   dsl.Position
	Text string // in words
}

// Order returns the names of all jobs, first to last, in a schedule that has the point's values.
func (p Point) Order() []string {
	order := p.view.Order(p.index)
	names := make([]string, len(order))
	for k, j := range order {
		names[k] = p.view.Jobs[j].Name
	}
	return names
}

// Schedule is [Point.Order] with times and costs.
func (p Point) Schedule() []ScheduledJob {
	var slots []ScheduledJob
	for _, s := range p.view.Schedule(p.index) {
		slot := ScheduledJob{Job: s.Name, Start: s.Start, End: s.End, Costs: map[string]float64{}}
		for i, a := range p.view.Agents {
			if s.In[i] {
				slot.Costs[a.Name] = s.Costs[i]
			}
		}
		slots = append(slots, slot)
	}
	return slots
}

// tidy takes the rounding error out of one of an agent's values.
func tidy(a *solver.Agent, x float64) float64 { return num.Tidy(x, a.Tolerance(x)/2) }

// newView describes a model, with no points yet.
func newView(inst *model.Instance) *report.Result {
	view := &report.Result{Scale: inst.Scale, Jobs: make([]report.Job, len(inst.Jobs)), Sampled: inst.Sampled()}
	for j, job := range inst.Problem.Jobs {
		view.Jobs[j] = report.Job{Name: inst.Jobs[j].Name.Text, P: job.P, Release: job.Release, Deadline: inst.Deadlines[j]}
	}
	for i, a := range inst.Problem.Agents {
		for _, j := range a.Jobs {
			view.Jobs[j].In[i] = true
		}
		view.Agents = append(view.Agents, report.Agent{
			Name: inst.Agents[i].Name.Text, Max: a.Objective == solver.Max,
			Cost: func(job int, tick int64) float64 { return tidy(&a, a.Cost(job, tick)) },
		})
	}
	return view
}

// frontValues returns a front's tidy values, point after point.
func frontValues(p *solver.Problem, front *solver.Front) []float64 {
	values := make([]float64, 0, front.Len()*len(p.Agents))
	for i := range front.Len() {
		for a := range p.Agents {
			values = append(values, tidy(&p.Agents[a], front.Value(i, a)))
		}
	}
	return values
}

// setPoints makes the chosen points of a front the result's.
func (res *Result) setPoints(front *solver.Front, values []float64, chosen []int) {
	view, n := res.view, len(res.Agents)
	view.Points = len(chosen)
	view.Value = func(point, agent int) float64 { return values[chosen[point]*n+agent] }
	view.Order = func(point int) []int { return front.Order(chosen[point]) }
	res.Points = make([]Point, len(chosen))
	own := append([]float64(nil), values...) // the caller may change these
	for k, i := range chosen {
		res.Points[k] = Point{Values: own[i*n : (i+1)*n : (i+1)*n], view: view, index: k}
	}
}

// emit writes a result in the interpreter's format.
func (r *run) emit(res *Result, p place) error {
	view := res.view
	quiet := r.format == Text && p.vars != nil
	if res.Status != solver.Optimal && (quiet || r.format != Text) {
		lead := ""
		if s := res.request.statement; s != nil {
			lead = lineOf(r.model.Sources.Position(s.Pos())) + ": "
		}
		r.remark(report.Screen{}.Wrap(lead + view.Headline()))
		for _, note := range view.Notes {
			r.remark(report.Screen{}.Wrap(note))
		}
	}
	// What was found is written whole, also after an interruption.
	ctx := context.WithoutCancel(r.ctx)
	switch {
	case quiet || r.out == io.Discard:
		return nil
	case r.format == JSON:
		return view.JSON(ctx, r.out, !r.valuesOnly)
	case r.format == CSV:
		return view.CSV(ctx, r.out, !r.valuesOnly, false)
	}
	return view.Text(r.out, r.screen(), !r.valuesOnly)
}

func (in *Interpreter) screen() report.Screen {
	if in.width == nil {
		return report.Screen{Width: 100}
	}
	return report.Screen{Width: max(in.width(), 20), Color: in.color, Terminal: true}
}
