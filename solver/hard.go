package solver

import (
	"cmp"
	"context"
	"errors"
	"sync"
	"time"

	"github.com/paretosched/sched/solver/internal/exact"
	"github.com/paretosched/sched/solver/internal/frontier"
	"github.com/paretosched/sched/solver/internal/local"
	"github.com/paretosched/sched/solver/internal/shop"
)

// DefaultSearchTime is the default for [Options.SearchTime].
const DefaultSearchTime = 10 * time.Second

// tinyJobs is the size up to which the exact method needs no preparation.
const tinyJobs = 8

// solveHard solves a problem by the exact method, by search, or by both at once. It also returns which gave the outcome.
func solveHard(ctx context.Context, in *shop.Instance, req *frontier.Request, name Method, opts Options) (frontier.Outcome, Method) {
	auto := opts.Method == Auto
	if opts.Method != Exact {
		var cancel context.CancelFunc
		ctx, cancel = context.WithTimeout(ctx, cmp.Or(opts.SearchTime, DefaultSearchTime))
		defer cancel()
	}
	found := frontier.NewArchive(in, req.Memory/4) // every worker has an archive, but they share most orders
	if req.Witness != nil {
		found.Offer(in.Values(req.Witness), req.Witness)
	}
	floors, tables := exact.Floors(ctx, in, found), shop.NewTables(in)
	for i := 0; i < len(tables) && in.N > tinyJobs; i++ {
		tables[i].Fill(ctx)
	}
	search, bound := local.New(in, req, tables, floors, found), []shop.Pair{floors}
	if name == Search {
		search.RunUntil(ctx, req.Workers)
		search.Exchange(found)
		if out := req.Conclude(found, bound, ctx.Err()); auto || !out.Complete {
			return out, Search
		}
		// A search that was asked for claims no proof, so it gives a looser bound.
		return req.Conclude(found, []shop.Pair{{min(floors[0], req.Caps[0]) - 1, min(floors[1], req.Caps[1]) - float64(in.Agents-1)}}, ctx.Err()), Search
	}

	// A fixed amount of search comes first, so that the proof is the same on every run.
	if in.N > tinyJobs {
		rounds := in.N // for one point; a front has many
		if !req.Single(in) {
			rounds *= in.N
		}
		search.RunRounds(ctx, rounds, func(found *frontier.Archive) bool { return req.Satisfied(found, floors) })
	}
	if search.Exchange(found); req.Satisfied(found, floors) {
		return req.Conclude(found, bound, nil), Exact
	}
	searching, stop := context.WithCancel(ctx)
	defer stop()
	var helpers sync.WaitGroup
	if auto && req.Workers > 1 && in.N > tinyJobs {
		helpers.Go(func() { search.RunUntil(searching, req.Workers-1) })
	}
	proving := ctx
	if deadline, _ := ctx.Deadline(); auto && req.Workers == 1 {
		var cancel context.CancelFunc
		proving, cancel = context.WithTimeout(ctx, time.Until(deadline)/2)
		defer cancel()
	}
	stopped := exact.Prove(proving, in, req, tables, floors, found)
	stop()
	helpers.Wait()
	if stopped == nil {
		return req.Conclude(found, found.Values(), nil), Exact
	}
	if auto {
		name = Search
		search.RunUntil(ctx, req.Workers)
		if _, full := errors.AsType[*frontier.MemoryError](stopped); !full || errors.Is(ctx.Err(), context.Canceled) {
			stopped = ctx.Err()
		}
	}
	search.Exchange(found)
	return req.Conclude(found, bound, stopped), name
}
