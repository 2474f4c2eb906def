package solver

import (
	"context"
	"math"
)

// stepper is a polynomial method.
type stepper interface {
	// under finds the least value of A while B stays below bound, and writes the
	// changes to its schedule to log. A bound a little below the last is cheap.
	under(ctx context.Context, bound float64, log *trace) (trial, error)
}

// trial is a stepper's answer.
type trial struct {
	ok    bool // a schedule exists
	a, b  float64
	order stored
}

// walker is the outer loop of all the polynomial methods.
type walker struct {
	method
	st    stepper
	log   *trace
	floor float64 // G_min
	meter *meter
	// best is the last trial worth returning if the walk is cut short.
	best trial
}

func (w *walker) try(ctx context.Context, bound float64) (trial, error) {
	if err := ctx.Err(); err != nil || bound <= w.floor {
		return trial{}, err
	}
	t, err := w.st.under(ctx, bound, w.log)
	if t.ok {
		t.order = w.log.mark()
	}
	return t, err
}

// front returns the points with stop <= B < bound and A < ceiling, from the
// least A. After an error it returns those that it had proven.
func (w *walker) front(ctx context.Context, bound, stop, ceiling float64, done func(b float64)) ([]point, error) {
	var points []point
	next, err := w.try(ctx, bound)
	stride := 0.0
	for err == nil && next.ok && next.a < ceiling && next.b >= stop {
		from := next.b
		if next, err = w.descend(ctx, next, w.a.above(next.a), stop, stride); err != nil || w.best.b < stop {
			break
		}
		points = append(points, w.point(w.best))
		stride = (from - w.best.b) / 2
		done(w.best.b)
		err = w.meter.found(w.log)
	}
	return points, err
}

// descend lowers B from a trial for as long as A stays under ceiling, or until
// B is under stop. It leaves the last such trial in w.best, and returns the one
// just below that. A point is proven only now: the next might have had its A.
//
// It steps from each B to the next, which is cheap, until that has gone on for
// long. Then it also leaps, ever further from stride up, and bisects once it
// has leapt too far.
func (w *walker) descend(ctx context.Context, from trial, ceiling, stop, stride float64) (trial, error) {
	w.best = from
	tooFar, overshot := w.floor, false
	for turn := 0; w.best.b >= stop; turn++ {
		step := w.b.below(w.best.b)
		leap := max(w.best.b-max(stride, from.b-w.best.b), (w.best.b+tooFar)/2)
		bound := step
		// Only a step can show that the end is reached, so some turns must be steps.
		if turn >= w.patience && turn%4 != 3 && leap < step && leap > tooFar && (!overshot || !w.b.Whole || step-tooFar > 1) {
			bound = leap
		}
		next, err := w.try(ctx, bound)
		switch {
		case err != nil:
			return next, err
		case next.ok && next.a < ceiling:
			w.best = next
		case bound == step:
			return next, nil
		default:
			tooFar, overshot = bound, true
		}
	}
	return trial{}, nil
}

// leastA returns the point with the least A among those with B < bound and A < ceiling.
func (w *walker) leastA(ctx context.Context, bound, ceiling float64) error {
	first, err := w.try(ctx, bound)
	if err == nil && first.ok && first.a < ceiling {
		_, err = w.descend(ctx, first, w.a.above(first.a), -inf, 0)
	}
	return err
}

// leastB is leastA for the other end of the front.
func (w *walker) leastB(ctx context.Context, bound, ceiling float64) error {
	last, err := w.try(ctx, min(bound, w.b.above(w.floor)))
	if err != nil || !last.ok {
		return err
	}
	if last.a < ceiling {
		w.best = last
		return nil
	}
	first, err := w.try(ctx, bound)
	if err == nil && first.ok && first.a < ceiling {
		w.patience = 0
		_, err = w.descend(ctx, first, ceiling, -inf, math.MaxFloat64)
	}
	return err
}

func (m method) point(t trial) point {
	pt := point{order: t.order}
	pt.values[m.first], pt.values[1-m.first] = t.a, t.b
	return pt
}
