package repl

import (
	"context"
	"errors"
	"fmt"
	"io"
	"os"
	"strings"

	"github.com/paretosched/sched/internal/console"
	"github.com/paretosched/sched/internal/text"
	"github.com/peterh/liner"
	"golang.org/x/term"
)

// editingRoom is how many cells liner needs after a prompt. With fewer it stops editing, and is deaf to Ctrl-C.
const editingRoom = 10

// canEdit reports whether liner can edit lines on standard output.
func canEdit() bool {
	width, _, err := term.GetSize(int(os.Stdout.Fd()))
	return err == nil && width >= len("sched> ")+editingRoom && liner.TerminalSupported()
}

// keyboard is a terminal, with line editing.
type keyboard struct {
	session context.Context
	editor  *editor
	history *history
}

func newKeyboard(session context.Context, complete liner.WordCompleter) *keyboard {
	k := &keyboard{session: session, editor: newEditor(), history: openHistory()}
	k.editor.SetCtrlCAborts(true)
	k.editor.SetMultiLineMode(true)
	k.editor.SetTabCompletionStyle(liner.TabPrints)
	k.editor.SetWordCompleter(complete)
	for _, line := range k.history.lines {
		k.editor.AppendHistory(line)
	}
	return k
}

// ask prompts for a line. liner cannot be cancelled, so at the end of the session it is left waiting.
func (k *keyboard) ask(prompt string) (string, error) {
	k.editor.takeTerminal()
	answers := make(chan answer, 1)
	go func() {
		line, err := k.editor.Prompt(prompt)
		answers <- answer{line, err}
	}()
	defer k.editor.lendTerminal()
	select {
	case a := <-answers:
		return a.line, a.err
	case <-k.session.Done():
		fmt.Println()
		return "", errAborted
	}
}

func (k *keyboard) read(prompt string) (string, error) {
	line, err := k.ask(prompt)
	if errors.Is(err, io.EOF) {
		fmt.Println()
	}
	if err == nil && strings.TrimSpace(line) != "" {
		k.editor.AppendHistory(line)
		k.history.add(line)
	}
	return line, err
}

func (k *keyboard) confirm(question string) bool {
	if text.Width(question)+editingRoom > console.Width(os.Stdout) {
		fmt.Println(question)
		question = "> "
	}
	reply, err := k.ask(question)
	return err == nil && isYes(reply)
}

func (k *keyboard) close() { k.editor.close() }
