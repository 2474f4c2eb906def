package repl

import (
	"context"
	"errors"
	"fmt"
	"io/fs"
	"os"
	"regexp"
	"slices"
	"strconv"
	"strings"
	"sync"
	"time"

	"github.com/paretosched/sched/dsl"
	"github.com/paretosched/sched/eval"
	"github.com/paretosched/sched/internal/text"
)

var commands = []string{"help", "list", "load", "quit", "reload", "reset", "save", "time-limit", "undo"}

// commandLine matches a command, its argument, and the statements after a semicolon.
// It allows --time-limit too, since that is what a result advises.
var commandLine = sync.OnceValue(func() *regexp.Regexp {
	return regexp.MustCompile(`^\s*(exit|--time-limit|` + strings.Join(commands, "|") + `)(?:\s*("[^"]*"|'[^']*'|“[^”]*”)|\s+([^\s;#"']+))?\s*(?:;(.*)|#.*)?$`)
})

// command runs the input if it is one of the REPL's own commands.
func (r *repl) command(input string) bool {
	m := commandLine().FindStringSubmatch(input)
	if m == nil {
		return false
	}
	name, arg := strings.TrimPrefix(m[1], "--"), m[3]
	if quoted := []rune(m[2]); len(quoted) > 0 {
		arg = string(quoted[1 : len(quoted)-1])
	}
	switch needsFile := name == "load" || name == "save"; {
	case needsFile && arg == "":
		r.refuse(name+" needs a file", "for example: "+name+` "plan.sched"`)
	case name == "time-limit":
		r.timeLimit(arg)
	case !needsFile && name != "help" && arg != "":
		r.refuse(name+" takes nothing after it", "see help "+name)
	case name == "help":
		r.help(arg)
	case name == "load":
		r.load(arg)
	case name == "save":
		r.save(arg)
	default:
		r.plain(name)
	}
	if !r.quit {
		r.enter(m[4])
	}
	return true
}

// plain runs a command that has no argument.
func (r *repl) plain(name string) {
	switch name {
	case "reload":
		if r.loaded == "" {
			r.refuse("no file has been loaded", `load one: load "plan.sched"`)
		} else {
			r.load(r.loaded)
		}
	case "list":
		script, err := r.in.Script()
		if r.report(nil, err); err == nil {
			fmt.Fprint(r.prose, text.SafeLines(script))
		}
	case "undo":
		if r.in.Undo() {
			r.tell("undone")
		} else {
			fmt.Fprintln(os.Stderr, "nothing to undo")
		}
	case "reset":
		if _, err := r.compute(func(ctx context.Context) (*eval.Result, error) { return r.in.Load(ctx) }); err == nil {
			fmt.Fprintln(os.Stderr, "the model is empty; undo brings it back")
		}
	default:
		r.quit = true
	}
}

func (r *repl) timeLimit(arg string) {
	d, err := time.ParseDuration(arg)
	if arg != "none" && (err != nil || d <= 0) {
		r.refuse("time-limit needs a time above 0 with its unit, or none", "for example: time-limit 60s")
		return
	}
	r.in.SetTimeLimit(d)
}

// advise mends the hint of an error that comes of a command, misplaced or misspelt.
func advise(err error) {
	d, ok := errors.AsType[*dsl.Diagnostic](err)
	if !ok || !strings.HasPrefix(d.File, "<input") || d.Code != dsl.CodeUnknownName && d.Code != dsl.CodeUnknownStatement {
		return
	}
	line := []rune(d.Source)
	at := min(d.Column-1, len(line))
	before, words := strings.TrimSpace(string(line[:at])), strings.Fields(strings.ReplaceAll(string(line[at:]), ";", " "))
	switch {
	case len(words) == 0 || before != "" && !strings.HasSuffix(before, ";") && !strings.HasSuffix(before, "{"):
	case slices.Contains(commands, words[0]):
		d.Hint = words[0] + " is a command of the REPL, so it must begin a line; see help"
	case d.Suggestion == "":
		*d = *d.WithSuggestion(text.Nearest(words[0], slices.Values(slices.Concat(commands, dsl.Keywords()))))
	}
}

func (r *repl) refuse(message, hint string) {
	r.report(nil, dsl.Errors{{Message: message, Hint: hint, Code: dsl.CodeSyntax}})
}

// tell says what was done, and what the model now holds.
func (r *repl) tell(done string) {
	names := r.in.Names()
	fmt.Fprintf(os.Stderr, "%s: %s, %s\n", text.Safe(done), text.Count(len(names.Agents), "agent"), text.Count(len(names.Jobs), "job"))
}

func (r *repl) load(path string) {
	src, err := r.in.Open(path)
	if err != nil {
		r.report(nil, err)
		return
	}
	// Even if it has errors, this is the file that the user will mend and reload.
	r.loaded = path
	replaces := len(r.in.Names().Jobs) > 0
	res, err := r.compute(func(ctx context.Context) (*eval.Result, error) { return r.in.Load(ctx, src) })
	switch {
	case err == nil:
		r.tell("loaded " + path)
	case res != nil && errors.Is(err, context.Canceled):
		r.tell("loaded " + path + " up to where it was stopped")
	default:
		return
	}
	if replaces {
		fmt.Fprintln(os.Stderr, "undo brings the earlier model back")
	}
}

func (r *repl) save(path string) {
	err := r.in.Save(path, false)
	if errors.Is(err, fs.ErrExist) {
		if !r.lines.confirm("replace " + text.Safe(strconv.Quote(path)) + "? [y/N] ") {
			fmt.Fprintln(os.Stderr, "not saved")
			return
		}
		err = r.in.Save(path, true)
	}
	if r.report(nil, err); err == nil {
		if r.tell("saved " + path); r.loaded == "" {
			r.loaded = path
		}
	}
}
