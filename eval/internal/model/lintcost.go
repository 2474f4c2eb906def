package model

import (
	"fmt"

	"github.com/paretosched/sched/dsl"
	"github.com/paretosched/sched/eval/internal/formula"
)

// lintCosts warns of costs that are legal, but probably slips.
func (b *builder) lintCosts() {
	ev, seen := b.ev, map[*formula.Expr]bool{}
	for i, a := range b.Problem.Agents {
		for _, j := range a.Jobs {
			f := b.CostOf(i, j)
			if seen[f.Expr] || len(b.Warnings) >= dsl.MaxErrors {
				continue
			}
			seen[f.Expr] = true
			b.lintLoneArguments(f.Source)
			// A job's own `cost = 0` says plainly that its time does not matter.
			if own := f.Source != b.Agents[i].Cost.Source; !f.Reads("t") && (!own || len(f.Refs) > 0) {
				b.warn(ev.Sources.Errorf(dsl.Pos(f.At), "this cost has no t in it, so it is the same in every schedule").
					WithHint("t is the time at which the job ends, as in w * t or max(0, t - d)"))
			}
		}
	}
	for f := range ev.funcs.all() {
		b.lintLoneArguments(f.Body.Source)
	}
}

// lintLoneArguments warns of a max or min of one number, which is that number.
func (b *builder) lintLoneArguments(src formula.Source) {
	for _, r := range src.Refs {
		if !r.Call || r.Name != "max" && r.Name != "min" || b.ev.Func(r.Name) != nil {
			continue
		}
		if argument, ok := formula.LoneNumber(r.Node); ok && len(b.Warnings) < dsl.MaxErrors {
			hint := fmt.Sprintf("to cut it off at 0, write max(0, %s)", argument)
			if r.Name == "min" {
				hint = fmt.Sprintf("to cap it, write min(LIMIT, %s)", argument)
			}
			b.warn(b.ev.Sources.Errorf(dsl.Pos(src.Pos(r.Node)), "this %s has only one number to choose from, so it does nothing", r.Name).WithHint(hint))
		}
	}
}
