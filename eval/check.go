package eval

import (
	"github.com/paretosched/sched/dsl"
	"github.com/paretosched/sched/eval/internal/model"
	"github.com/paretosched/sched/internal/text"
)

// check scores an order of the user's. It leaves the last result as it is.
func (r *run) check(s *dsl.Check, p place) error {
	inst, err := r.engine.Build(r.ctx, s.Pos())
	if err != nil {
		return err
	}
	order, err := r.order(s, inst, p)
	if err != nil {
		return err
	}
	if _, err := r.engine.Plan(inst, r.settings(), s.Pos()); err != nil || r.vetting {
		return err
	}
	lines, err := r.engine.Check(r.ctx, r.settings(), inst, s.Pos(), order)
	if err != nil {
		return err
	}
	if err := r.sayLines(lines...); err != nil {
		return err
	}
	return r.ctx.Err()
}

// order reads a list that has every job once.
func (r *run) order(s *dsl.Check, inst *model.Instance, p place) ([]int, error) {
	var order []int
	listed := make([]bool, len(inst.Jobs))
	for _, name := range s.Order {
		job, err := r.existing(name, p)
		if err != nil {
			return nil, err
		}
		j := inst.Index(job.Name.Text)
		if listed[j] {
			return nil, r.errorf(name.At, "%s is in this order twice", dsl.Quote(job.Name.Text)).WithCode(dsl.CodeDuplicate).WithHint("list every job once")
		}
		order, listed[j] = append(order, j), true
	}
	var missing []string
	for j, job := range inst.Jobs {
		if !listed[j] {
			missing = append(missing, dsl.Quote(job.Name.Text))
		}
	}
	if len(missing) > 0 {
		return nil, r.errorf(s.Pos(), "this order lacks %s", text.List(missing, "and")).WithHint("list every job once")
	}
	return order, nil
}
