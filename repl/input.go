package repl

import (
	"fmt"
	"os"
	"strings"

	"github.com/paretosched/sched/internal/console"
	"github.com/peterh/liner"
)

// input is where lines come from.
type input interface {
	// read returns a line, io.EOF, or errAborted for Ctrl-C and for the end of the session.
	read(prompt string) (string, error)
	confirm(question string) bool
	close()
}

var errAborted = liner.ErrPromptAborted

// answer is the outcome of reading one line.
type answer struct {
	line string
	err  error
}

// openInput chooses the input that the standard streams allow, and greets a person.
func (r *repl) openInput() input {
	if !r.typed {
		return newStream(r.session, r.interrupts, nil)
	}
	screen := os.Stdout
	if !console.IsTerminal(screen) {
		screen = os.Stderr
	}
	fmt.Fprintf(screen, "sched %s. Type help for help, and quit or Ctrl-D to leave.\n", r.Version)
	if canEdit() {
		return newKeyboard(r.session, r.complete)
	}
	return newStream(r.session, r.interrupts, screen)
}

func isYes(reply string) bool {
	reply = strings.ToLower(strings.TrimSpace(reply))
	return reply == "y" || reply == "yes"
}
