package repl

import (
	"context"
	"errors"
	"fmt"
	"io/fs"
	"os"
	"regexp"
	"strconv"
	"strings"
	"sync"

	"github.com/paretosched/sched/dsl"
	"github.com/paretosched/sched/eval"
	"github.com/paretosched/sched/internal/text"
)

var commands = []string{"help", "list", "load", "quit", "reload", "reset", "save", "undo"}

// commandLine matches a command, its argument, and the statements after a semicolon.
var commandLine = sync.OnceValue(func() *regexp.Regexp {
	return regexp.MustCompile(`^\s*(exit|` + strings.Join(commands, "|") + `)(?:\s*("[^"]*"|'[^']*'|“[^”]*”)|\s+([^\s;#"']+))?\s*(?:;(.*)|#.*)?$`)
})

// command runs the input if it is one of the REPL's own commands.
func (r *repl) command(input string) bool {
	m := commandLine().FindStringSubmatch(input)
	if m == nil {
		return false
	}
	name, arg := m[1], m[3]
	if quoted := []rune(m[2]); len(quoted) > 0 {
		arg = string(quoted[1 : len(quoted)-1])
	}
	switch needsFile := name == "load" || name == "save"; {
	case needsFile && arg == "":
		r.refuse(name+" needs a file", "for example: "+name+` "plan.sched"`)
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
		script, err := r.in.Source()
		if r.report(nil, err); err == nil {
			fmt.Print(text.SafeLines(script))
		}
	case "undo":
		if r.in.Undo() {
			r.tell("undone")
		} else {
			fmt.Fprintln(os.Stderr, "nothing to undo")
		}
	case "reset":
		if r.compute(func(ctx context.Context) (*eval.Result, error) { return r.in.Load(ctx) }) {
			fmt.Fprintln(os.Stderr, "the model is empty; undo brings it back")
		}
	default:
		r.quit = true
	}
}

func (r *repl) refuse(message, hint string) {
	r.report(nil, dsl.Errors{{Message: message, Hint: hint}})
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
	if r.compute(func(ctx context.Context) (*eval.Result, error) { return r.in.Load(ctx, src) }) {
		if r.tell("loaded " + path); replaces {
			fmt.Fprintln(os.Stderr, "undo brings the earlier model back")
		}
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
