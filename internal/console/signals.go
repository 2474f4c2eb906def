package console

import (
	"context"
	"errors"
	"os"
	"os/signal"
	"syscall"
	"time"

	"github.com/paretosched/sched/internal/drafts"
)

// signalled is the cause of a context that a signal ended.
type signalled syscall.Signal

func (s signalled) Error() string { return syscall.Signal(s).String() }
func (signalled) Unwrap() error   { return context.Canceled }

// repeatWindow is how long further signals count as the first. Wrappers such as
// timeout send one to the process and another to its group.
const repeatWindow = 100 * time.Millisecond

// UntilSignal returns a context that Ctrl-C, SIGTERM or a hang-up ends, and a
// function that stops listening. A second signal ends the process at once.
func UntilSignal() (context.Context, func()) { return until(os.Interrupt, syscall.SIGTERM) }

// UntilTerminated is [UntilSignal] for the REPL, which outlives Ctrl-C and must restore the terminal after SIGQUIT too.
func UntilTerminated() (context.Context, func()) { return until(syscall.SIGTERM, syscall.SIGQUIT) }

func until(signals ...os.Signal) (context.Context, func()) {
	if !signal.Ignored(syscall.SIGHUP) { // as it is under nohup
		signals = append(signals, syscall.SIGHUP)
	}
	ctx, cancel := context.WithCancelCause(context.Background())
	received := make(chan os.Signal, 1)
	signal.Notify(received, signals...)
	go func() {
		var first time.Time
		for s := range received {
			number, _ := s.(syscall.Signal) // every signal is one
			if first.IsZero() {
				first = time.Now()
				cancel(signalled(number))
			} else if time.Since(first) > repeatWindow {
				drafts.Exit(Signalled + int(number))
			}
		}
	}()
	return ctx, func() {
		if ctx.Err() == nil { // otherwise the process is ending, and a repeat must not cut that short
			signal.Stop(received)
			close(received)
		}
		cancel(nil)
	}
}

// ExitCode turns [Interrupted] into the code of the signal that ended ctx, and returns any other code as it is.
func ExitCode(ctx context.Context, code int) int {
	if s, ok := errors.AsType[signalled](context.Cause(ctx)); ok && code == Interrupted {
		return Signalled + int(s)
	}
	return code
}
