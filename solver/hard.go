package solver

import (
	"cmp"
	"context"
	"errors"
	"sync"
	"time"
)

// DefaultSearchTime is the default for [Options.SearchTime].
const DefaultSearchTime = 10 * time.Second

// tinyJobs is the size up to which the exact method needs no preparation.
const tinyJobs = 8

// hard solves a problem by the exact method, by search, or by both at once.
func (r *run) hard(ctx context.Context, name Method) *Result {
	if r.Method != Exact {
		var cancel context.CancelFunc
		ctx, cancel = context.WithTimeout(ctx, cmp.Or(r.SearchTime, DefaultSearchTime))
		defer cancel()
	}
	res := &Result{Method: name}
	s := newSearch(ctx, r)
	if name == Search {
		s.runUntil(ctx, r.Workers)
		res.Stopped = ctx.Err()
		r.finish(res, s.found, r.Method == Auto && s.ideal())
		return res
	}

	// A fixed amount of search comes first, so that the proof is the same on every run.
	if r.n > tinyJobs {
		rounds := r.n // for one point; a front has many
		if !s.single() {
			rounds *= r.n
		}
		s.runRounds(ctx, rounds)
	}
	known := s.found.clone()
	if s.satisfied() {
		r.finish(res, known, s.ideal())
		return res
	}
	searching, stop := context.WithCancel(ctx)
	defer stop()
	var helpers sync.WaitGroup
	if r.Method == Auto && r.Workers > 1 && r.n > tinyJobs {
		helpers.Go(func() { s.runUntil(searching, r.Workers-1) })
	}
	proving := ctx
	if deadline, _ := ctx.Deadline(); r.Method == Auto && r.Workers == 1 {
		var cancel context.CancelFunc
		proving, cancel = context.WithTimeout(ctx, time.Until(deadline)/2)
		defer cancel()
	}
	res.Stopped = prove(proving, r, s.tables, s.floors, known)
	stop()
	helpers.Wait()
	if res.Stopped == nil {
		r.finish(res, known, true)
		return res
	}
	if r.Method == Auto {
		res.Method = Search
		s.runUntil(ctx, r.Workers)
		if _, full := errors.AsType[*MemoryError](res.Stopped); !full || errors.Is(ctx.Err(), context.Canceled) {
			res.Stopped = ctx.Err()
		}
	}
	r.finish(res, s.found, r.Method == Auto && s.ideal())
	return res
}
