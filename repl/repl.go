// Package repl is the interactive loop of the sched command. It hands
// statements to the same interpreter that runs files, and keeps only its own
// commands, such as load and undo, apart.
package repl

import (
	"context"
	"errors"
	"fmt"
	"io"
	"io/fs"
	"os"
	"os/signal"
	"strings"

	"github.com/paretosched/sched/dsl"
	"github.com/paretosched/sched/eval"
	"github.com/paretosched/sched/internal/console"
)

// Config is how a REPL starts.
type Config struct {
	File       string   // to load first, if not ""
	Statements []string // to run after that
	Manual     fs.FS    // Markdown files, whose sections are the topics of help
	Version    string
	// Format is the interpreter's. With JSON or CSV, list and help keep off standard output.
	Format eval.Format
}

type repl struct {
	Config
	in         *eval.Interpreter
	lines      input
	prose      *os.File
	interrupts chan os.Signal

	inputs int
	loaded string // what reload reads
	solved bool
	code   int // for piped input: of the first error, else of the last result
	failed bool
	quit   bool
}

// Run reads statements from standard input until it ends, and returns the exit code.
// It prompts only if standard input and output are both terminals.
func Run(in *eval.Interpreter, config Config) int {
	r := &repl{Config: config, in: in, prose: console.Prose(config.Format), interrupts: make(chan os.Signal, 1)}
	// Between prompts Ctrl-C is a signal, which must never end the process with the echo still off.
	signal.Notify(r.interrupts, os.Interrupt)
	defer signal.Stop(r.interrupts)
	terminal := console.IsTerminal(os.Stdin) && console.IsTerminal(os.Stdout)
	if terminal {
		r.lines = newKeyboard(r.complete)
		fmt.Printf("sched %s. Type help for help, and quit or Ctrl-D to leave.\n", config.Version)
	} else {
		r.lines = newPipe(r.interrupts)
	}
	defer r.lines.close()

	if config.File != "" {
		r.load(config.File)
	}
	for _, statement := range config.Statements {
		r.enter(statement)
	}
	r.loop(terminal)
	if terminal {
		return console.OK
	}
	if !r.solved && !r.quit && !r.failed && len(in.Names().Jobs) > 0 {
		fmt.Fprintln(os.Stderr, "nothing was solved; end the input with solve, or run it as a file with: sched -")
	}
	return r.code
}

func (r *repl) loop(terminal bool) {
	pending := ""
	for !r.quit && (terminal || r.code != console.Interrupted) {
		prompt := "sched> "
		if pending != "" {
			prompt = "  ...> "
		}
		line, err := r.lines.read(prompt)
		if terminal && len(r.interrupts) > 0 { // it was meant for something that had just ended
			<-r.interrupts
		}
		switch {
		case errors.Is(err, errAborted):
			pending, r.code = "", console.Interrupted
		case terminal && pending != "" && errors.Is(err, io.EOF): // its error says what is missing
			r.enter(pending)
			pending = ""
		case err != nil:
			if r.enter(pending); !errors.Is(err, io.EOF) {
				r.report(nil, err)
			}
			return
		case pending == "" && commandLine().MatchString(line):
			r.enter(line)
		default:
			if pending += line + "\n"; !dsl.Incomplete(pending) {
				r.enter(pending)
				pending = ""
			}
		}
	}
}

// enter runs one complete input.
func (r *repl) enter(input string) {
	if input = strings.TrimSuffix(input, "\n"); strings.TrimSpace(input) == "" || r.command(input) {
		return
	}
	r.inputs++
	_, _ = r.compute(func(ctx context.Context) (*eval.Result, error) { // which reports both
		res, err := r.in.Exec(ctx, eval.Source{Name: fmt.Sprintf("<input %d>", r.inputs), Text: input, Interactive: true})
		advise(err)
		return res, err
	})
}

// compute runs something that Ctrl-C can stop, and reports how it ended.
func (r *repl) compute(work func(context.Context) (*eval.Result, error)) (*eval.Result, error) {
	ctx, cancel := context.WithCancel(context.Background())
	watched := make(chan struct{})
	go func() {
		defer close(watched)
		select {
		case <-r.interrupts:
			cancel()
		case <-ctx.Done():
		}
	}()
	res, err := work(ctx)
	cancel()
	<-watched
	r.report(res, err)
	return res, err
}

func (r *repl) report(res *eval.Result, err error) {
	code := console.Report(os.Stderr, res, err)
	if code == console.Interrupted || !r.failed && (res != nil || err != nil) {
		r.code = code
	}
	r.solved, r.failed = r.solved || res != nil, r.failed || err != nil
}
