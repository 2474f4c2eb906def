package beam

import (
	"cmp"
	"context"
	"slices"
	"sync"

	"github.com/paretosched/sched/solver/internal/box"
	"github.com/paretosched/sched/solver/internal/frontier"
)

// Widths of the beam.
const (
	firstWidth = 8
	widest     = 1 << 28 // more than any memory holds
)

// Prove looks into the open boxes until there are none, or its patience ends. It
// works in so many lanes, which run at once if the request has the workers, and give the
// same answer if not. After each round of looks it calls between, which may add known schedules.
func (p *Prover) Prove(ctx context.Context, lanes int, between func()) error {
	provers := []*Prover{p}
	for len(provers) < lanes {
		provers = append(provers, New(p.in, p.req, p.tables, nil))
	}
	width, widening := 0, 4
	if lanes > 1 {
		widening = 8 // a pass that fails costs each lane several boxes
	}
	if p.in.N < pricedJobs {
		width = 64 // at once, since that is all there is
	}
	for pass := 0; !p.daunted; pass++ {
		if open, err := p.pass(ctx, provers, width, max(4, 16>>pass), between); !open || err != nil {
			return err
		}
		width = min(max(firstWidth, width*widening), widest)
	}
	return nil
}

// Bounds raises the bound in the largest boxes, without a run of the program.
func (p *Prover) Bounds(ctx context.Context) {
	_, _ = p.pass(ctx, []*Prover{p}, 0, 48, func() {}) // what it has not proven when the context ends stays out of the bound
}

// pass looks into boxes with one width until so many have resisted, and reports whether any is still open.
func (p *Prover) pass(ctx context.Context, provers []*Prover, width, most int, between func()) (bool, error) {
	for resisted := []box.Box(nil); len(resisted) < most; {
		open := box.Open(p.in, p.req, p.known, p.Bound)
		if len(open) == 0 {
			return false, nil
		}
		if open = p.largestFirst(open, resisted); len(open) == 0 {
			break
		}
		// Several boxes for each lane even out their work.
		count := 1 + (len(provers)-1)*max(1, min(5, len(open)/2))
		unsettled, err := p.settleAll(ctx, provers, open[:min(len(open), count)], width)
		if between(); err != nil {
			return true, err
		}
		resisted = append(resisted, unsettled...)
	}
	return true, nil
}

// largestFirst sorts boxes by the room that the bound leaves in them, so the ends
// of the front come first. It leaves out those that ask the same as one that has resisted.
func (p *Prover) largestFirst(open, resisted []box.Box) []box.Box {
	open = slices.DeleteFunc(open, func(b box.Box) bool {
		return slices.ContainsFunc(resisted, func(o box.Box) bool { return o.Push == b.Push && o.Limits[1-o.Push] == b.Limits[1-o.Push] })
	})
	room := func(b box.Box) float64 {
		return (b.Limits[0] - b.Least(p.Bound, 0)) * (b.Limits[1] - b.Least(p.Bound, 1))
	}
	slices.SortStableFunc(open, func(a, b box.Box) int { return cmp.Compare(room(b), room(a)) })
	return open
}

// settleAll deals boxes out to the provers, of which p is the first, and gathers what they find. It returns the boxes that resisted.
func (p *Prover) settleAll(ctx context.Context, provers []*Prover, boxes []box.Box, width int) ([]box.Box, error) {
	provers = provers[:min(len(provers), len(boxes))]
	for _, other := range provers[1:] {
		other.known, other.Bound = p.known.Clone(), p.Bound
	}
	settled, errs := make([]bool, len(boxes)), make([]error, len(provers))
	var running sync.WaitGroup
	for lane, prover := range provers {
		prover.memory = p.req.Memory / int64(len(provers))
		work := func() {
			for i := lane; i < len(boxes) && errs[lane] == nil; i += len(provers) {
				settled[i], errs[lane] = prover.settle(ctx, boxes[i], width)
			}
		}
		if lane < min(len(provers), p.req.Workers)-1 {
			running.Go(work)
		} else {
			work()
		}
	}
	running.Wait()
	for _, other := range provers[1:] {
		p.known.MakeRoom(len(other.known.Entries))
		p.known.Merge(other.known)
		p.Bound = frontier.Tightest(p.Bound, other.Bound)
	}
	var resisted []box.Box
	for i, b := range boxes {
		if !settled[i] {
			resisted = append(resisted, b)
		}
	}
	return resisted, cmp.Or(errs...)
}
