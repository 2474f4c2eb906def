package repl

import (
	"bufio"
	"cmp"
	"errors"
	"fmt"
	"io"
	"os"
	"os/signal"
	"strings"
	"syscall"

	"github.com/paretosched/sched/eval"
	"github.com/peterh/liner"
)

// input is where lines come from.
type input interface {
	// read returns a line, io.EOF, or errAborted for Ctrl-C.
	read(prompt string) (string, error)
	confirm(question string) bool
	close()
}

var errAborted = liner.ErrPromptAborted

func isYes(answer string) bool {
	answer = strings.ToLower(strings.TrimSpace(answer))
	return answer == "y" || answer == "yes"
}

// keyboard is a terminal, with line editing.
type keyboard struct {
	*liner.State
	history *history
	ending  chan os.Signal
}

func newKeyboard(complete liner.WordCompleter) *keyboard {
	k := &keyboard{State: liner.NewLiner(), history: openHistory(), ending: make(chan os.Signal, 1)}
	k.SetCtrlCAborts(true)
	k.SetMultiLineMode(true)
	k.SetTabCompletionStyle(liner.TabPrints)
	k.SetWordCompleter(complete)
	for _, line := range k.history.lines {
		k.AppendHistory(line)
	}
	// Being told to end must leave the terminal sane too.
	signal.Notify(k.ending, syscall.SIGTERM, syscall.SIGHUP, syscall.SIGQUIT)
	go func() {
		if number, ok := (<-k.ending).(syscall.Signal); ok {
			_ = k.Close() // nothing more can be done for the terminal
			os.Exit(128 + int(number))
		}
	}()
	return k
}

func (k *keyboard) read(prompt string) (string, error) {
	line, err := k.Prompt(prompt)
	if errors.Is(err, io.EOF) {
		fmt.Println()
	}
	if err == nil && strings.TrimSpace(line) != "" {
		k.AppendHistory(line)
		k.history.add(line)
	}
	return line, err
}

func (k *keyboard) confirm(question string) bool {
	answer, err := k.Prompt(question)
	return err == nil && isYes(answer)
}

func (k *keyboard) close() {
	signal.Stop(k.ending)
	close(k.ending)
	_ = k.Close() // nothing more can be done for the terminal
}

// pipe is input without prompts. liner would cut its long lines.
type pipe struct {
	lines      chan string
	err        error // why lines was closed
	interrupts <-chan os.Signal
	held       []string
}

func newPipe(interrupts <-chan os.Signal) *pipe {
	p := &pipe{lines: make(chan string), interrupts: interrupts}
	go func() {
		defer close(p.lines)
		scanner := bufio.NewScanner(os.Stdin)
		scanner.Buffer(nil, int(eval.DefaultLimits().FileBytes))
		for scanner.Scan() {
			p.lines <- strings.TrimPrefix(scanner.Text(), "\ufeff")
		}
		if p.err = cmp.Or(scanner.Err(), io.EOF); errors.Is(p.err, bufio.ErrTooLong) {
			p.err = fmt.Errorf("a line is longer than the limit of %d bytes", eval.DefaultLimits().FileBytes)
		}
	}()
	return p
}

func (p *pipe) read(string) (string, error) {
	if len(p.held) > 0 {
		line := p.held[0]
		p.held = nil
		return line, nil
	}
	select {
	case <-p.interrupts:
		return "", errAborted
	case line, ok := <-p.lines:
		if !ok {
			return "", p.err
		}
		return line, nil
	}
}

// confirm takes the next line only if it is an answer. Anything else means no, and is still run.
func (p *pipe) confirm(question string) bool {
	fmt.Fprintln(os.Stderr, strings.TrimSpace(question))
	line, err := p.read("")
	if answer := strings.ToLower(strings.TrimSpace(line)); err == nil && !isYes(line) && answer != "n" && answer != "no" {
		p.held = []string{line}
	}
	return isYes(line)
}

func (*pipe) close() {}
