// Command sched finds every best trade-off between two agents that share one machine.
package main

import (
	"cmp"
	"context"
	"embed"
	"errors"
	"fmt"
	"io"
	"os"
	"os/signal"
	"slices"
	"strings"
	"time"

	"github.com/alecthomas/kong"
	"github.com/paretosched/sched/eval"
	_ "github.com/paretosched/sched/internal/boot"
	"github.com/paretosched/sched/internal/console"
	"github.com/paretosched/sched/internal/text"
	"github.com/paretosched/sched/repl"
	"github.com/paretosched/sched/solver"
)

const version = "0.1.0"

//go:embed docs/language.md docs/costs.md docs/tables.md docs/command.md docs/results.md docs/methods.md
var manual embed.FS

const usage = `Usage:
  sched                      the REPL; type help there
  sched FILE [-e STMT]...    runs FILE ("-" is standard input), then each STMT
  sched -i FILE              runs FILE, then opens the REPL on its model
  sched vet FILE...          reports every error and warning, without solving

sched finds every best trade-off between two agents that share one machine.
Exit codes: 0 solved, 1 error, 2 wrong flags, 3 infeasible, 4 unknown, 130 Ctrl-C.
`

type flags struct {
	Files []string `arg:"" optional:"" hidden:""`

	Exec        []string       `short:"e" sep:"none" placeholder:"STMT" help:"Run a statement after FILE."`
	Interactive bool           `short:"i" help:"Open the REPL afterwards."`
	Set         []string       `sep:"none" placeholder:"NAME=EXPR" help:"Replace a param."`
	Format      eval.Format    `enum:"text,json,csv" default:"text" help:"How to write results: text, json or csv."`
	ValuesOnly  bool           `help:"Leave the orders out."`
	TimeLimit   *time.Duration `placeholder:"10s" help:"Limit each solve."`
	Method      solver.Method  `placeholder:"NAME" help:"Force lawler, smith, moore, sweep, paper, exact or search."`
	Workers     *int           `placeholder:"N" help:"How many cores to use; all by default."`
	MemoryLimit *int64         `placeholder:"MB" help:"The solver's memory; 1024 by default."`
	Version     bool           `help:"Print the version."`
}

func main() { os.Exit(run(os.Args[1:])) }

func run(args []string) int {
	if slices.Equal(args, []string{"help"}) {
		args = []string{"--help"}
	}
	var f flags
	parser := kong.Must(&f, kong.Name("sched"), kong.Help(func(o kong.HelpOptions, c *kong.Context) error {
		fmt.Print(usage)
		o.NoAppSummary = true
		return kong.DefaultHelpPrinter(o, c)
	}))
	_, err := parser.Parse(args)
	opts, wrong := f.options()
	if err = cmp.Or(err, wrong); err != nil {
		fmt.Fprintf(os.Stderr, "error: %s\n  hint: see sched --help\n", text.Safe(err.Error()))
		return console.Usage
	}
	if f.Version {
		fmt.Println("sched " + version)
		return console.OK
	}
	if f.opensREPL() {
		return repl.Run(eval.New(opts...), repl.Config{File: strings.Join(f.Files, ""), Statements: f.Exec, Manual: manual, Version: version, Format: f.Format})
	}
	if !f.vets() {
		return f.runFile(eval.New(opts...), f.Files)
	}
	code := console.OK
	for i := 1; i < len(f.Files) && code != console.Interrupted; i++ {
		code = max(code, f.runFile(eval.New(opts...), f.Files[i:i+1]))
	}
	return code
}

func (f *flags) vets() bool      { return len(f.Files) > 0 && f.Files[0] == "vet" }
func (f *flags) opensREPL() bool { return f.Interactive || len(f.Files)+len(f.Exec) == 0 }

// options checks the flags, and turns them into the interpreter's options.
func (f *flags) options() ([]eval.Option, error) {
	opts := append(console.Options(cmp.Or(f.Format, eval.Text)), eval.WithDisk(), eval.WithMethod(f.Method))
	switch {
	case f.vets() && len(f.Files) == 1:
		return nil, errors.New("vet needs a FILE")
	case !f.vets() && len(f.Files) > 1:
		return nil, errors.New(`only one FILE can be run; to join several, use -e 'include "FILE"'`)
	case f.Interactive && (f.vets() || slices.Contains(f.Files, "-")):
		return nil, errors.New("-i cannot go with vet or with standard input")
	case f.Method != solver.Auto && !slices.Contains(solver.Methods(), f.Method):
		return nil, fmt.Errorf("--method must be one of %s, not %q", strings.Trim(fmt.Sprint(solver.Methods()), "[]"), f.Method)
	case f.TimeLimit != nil && *f.TimeLimit <= 0:
		return nil, errors.New("--time-limit must be above 0, such as 10s")
	case f.Workers != nil && (*f.Workers < 1 || *f.Workers > 1024):
		return nil, errors.New("--workers must be from 1 to 1024")
	case f.MemoryLimit != nil && (*f.MemoryLimit < 1 || *f.MemoryLimit > 1<<30):
		return nil, errors.New("--memory-limit must be a number of megabytes, from 1")
	}
	for _, set := range f.Set {
		name, expression, ok := strings.Cut(set, "=")
		if !ok {
			return nil, fmt.Errorf("--set needs NAME=EXPR, not %q", set)
		}
		opts = append(opts, eval.WithOverride(name, expression))
	}
	if f.ValuesOnly {
		opts = append(opts, eval.WithValuesOnly())
	}
	if f.TimeLimit != nil {
		opts = append(opts, eval.WithTimeLimit(*f.TimeLimit))
	}
	if f.Workers != nil {
		opts = append(opts, eval.WithWorkers(*f.Workers))
	}
	if f.MemoryLimit != nil {
		opts = append(opts, eval.WithLimits(eval.Limits{Memory: *f.MemoryLimit << 20}))
	}
	return opts, nil
}

// runFile runs or vets at most one file, and then the -e statements.
func (f *flags) runFile(in *eval.Interpreter, files []string) int {
	var sources []eval.Source
	for _, name := range files {
		src, err := open(in, name)
		if err != nil {
			return console.Report(os.Stderr, nil, err)
		}
		sources = append(sources, src)
	}
	for _, statement := range f.Exec {
		sources = append(sources, eval.Source{Name: "-e", Text: statement})
	}
	ctx, stop := signal.NotifyContext(context.Background(), os.Interrupt)
	defer stop()
	context.AfterFunc(ctx, stop) // a second Ctrl-C ends the process at once
	if f.vets() {
		return console.Report(os.Stderr, nil, in.Vet(ctx, sources...))
	}
	res, err := in.Run(ctx, sources...)
	return console.Report(os.Stderr, res, err)
}

func open(in *eval.Interpreter, name string) (eval.Source, error) {
	if name != "-" {
		return in.Open(name)
	}
	data, err := io.ReadAll(io.LimitReader(os.Stdin, eval.DefaultLimits().FileBytes+1))
	return eval.Source{Name: "<stdin>", Text: string(data)}, err
}
