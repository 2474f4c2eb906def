// Package console connects an interpreter to the process: its standard streams,
// its signals and its exit code. The library touches none of these, and every
// mode of the command gets them from here.
//
// Results go to standard output; errors, warnings and progress to standard
// error. Colour and progress are for terminals only. A signal does not end the
// process but cancels a context, so that the interpreter prints what it has
// found and leaves no half-written file.
package console

import (
	"context"
	"errors"
	"fmt"
	"io"
	"os"
	"syscall"

	"github.com/paretosched/sched/dsl"
	"github.com/paretosched/sched/eval"
	"github.com/paretosched/sched/internal/text"
	"github.com/paretosched/sched/solver"
	"golang.org/x/term"
)

// The exit codes.
const (
	OK          = 0
	Failed      = 1
	Usage       = 2
	Infeasible  = 3
	Unknown     = 4
	Signalled   = 128 // plus the signal's number
	Interrupted = Signalled + int(syscall.SIGINT)
)

// IsTerminal reports whether f is one.
func IsTerminal(f *os.File) bool { return term.IsTerminal(int(f.Fd())) }

// Width returns a terminal's width in cells, or 80.
func Width(f *os.File) int {
	if width, _, err := term.GetSize(int(f.Fd())); err == nil && width > 0 {
		return width
	}
	return 80
}

// Prose returns the stream for what is not a result.
func Prose(format eval.Format) *os.File {
	if format == eval.JSON || format == eval.CSV {
		return os.Stderr
	}
	return os.Stdout
}

// Options returns those that send an interpreter's output to the standard streams.
func Options(format eval.Format) []eval.Option {
	opts := []eval.Option{eval.WithOutput(os.Stdout, format), eval.WithDiagnostics(os.Stderr)}
	prose, dumb := Prose(format), os.Getenv("TERM") == "dumb"
	if IsTerminal(prose) {
		opts = append(opts, eval.WithTerminal(func() int { return Width(prose) }, !dumb && os.Getenv("NO_COLOR") == ""))
	}
	if IsTerminal(os.Stderr) && !dumb {
		line := &statusLine{terminal: os.Stderr}
		opts = append(opts, eval.WithOutput(clearing{line, os.Stdout}, format), eval.WithDiagnostics(clearing{line, os.Stderr}),
			eval.WithProgress(line.solving), eval.WithLoopProgress(line.looping))
	}
	return opts
}

// Report writes an error, if there is one, and returns the exit code for a run that ended so.
func Report(w io.Writer, res *eval.Result, err error) int {
	list, inModel := errors.AsType[dsl.Errors](err)
	switch {
	case errors.Is(err, context.Canceled):
		if res == nil || res.Status == solver.Optimal { // any other result has said so
			fmt.Fprintln(w, "interrupted")
		}
		return Interrupted
	case inModel:
		fmt.Fprint(w, list.Report())
		return Failed
	case err != nil:
		fmt.Fprintln(w, "error: "+text.Safe(err.Error()))
		return Failed
	case res != nil && res.Status == solver.Infeasible:
		return Infeasible
	case res != nil && res.Status == solver.Unknown:
		return Unknown
	}
	return OK
}
