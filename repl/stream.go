package repl

import (
	"bufio"
	"cmp"
	"context"
	"errors"
	"fmt"
	"io"
	"os"
	"strings"
	"time"

	"github.com/paretosched/sched/eval"
)

// stream is input without line editing: a pipe, whose long lines liner would
// cut, or a terminal on which liner cannot draw.
type stream struct {
	session    context.Context
	interrupts <-chan os.Signal
	screen     *os.File // for prompts; nil for a pipe
	history    *history

	scanner *bufio.Scanner
	answers chan answer
	reading bool    // an answer is on its way
	held    *answer // was no reply to a question
}

// relayTime lets a program such as tee show a result before the prompt that follows it.
const relayTime = 20 * time.Millisecond

func newStream(session context.Context, interrupts <-chan os.Signal, screen *os.File) *stream {
	s := &stream{session: session, interrupts: interrupts, screen: screen, history: &history{}, answers: make(chan answer, 1)}
	if screen != nil {
		s.history = openHistory()
	}
	return s
}

// scan waits for a line.
func (s *stream) scan() answer {
	limit := eval.DefaultLimits().FileBytes
	if s.scanner == nil {
		s.scanner = bufio.NewScanner(os.Stdin)
		s.scanner.Buffer(nil, int(limit))
	}
	if s.scanner.Scan() {
		return answer{line: strings.TrimPrefix(s.scanner.Text(), "\ufeff")}
	}
	err := cmp.Or(s.scanner.Err(), io.EOF)
	if errors.Is(err, bufio.ErrTooLong) {
		err = fmt.Errorf("a line is longer than the limit of %d bytes", limit)
	}
	s.scanner = nil // a terminal can be read on after Ctrl-D
	return answer{err: err}
}

// next returns a line, unless a signal comes first.
func (s *stream) next() answer {
	if !s.reading {
		s.reading = true
		go func() { s.answers <- s.scan() }()
	}
	select {
	case <-s.interrupts:
	case <-s.session.Done():
	case a := <-s.answers:
		s.reading = false
		return a
	}
	return answer{err: errAborted}
}

// ask is next with a prompt, if there is a screen for one.
func (s *stream) ask(prompt string) answer {
	if s.screen == nil {
		return s.next()
	}
	if s.screen != os.Stdout {
		time.Sleep(relayTime)
	}
	fmt.Fprint(s.screen, prompt)
	a := s.next()
	if a.err != nil {
		fmt.Fprintln(s.screen)
	}
	return a
}

func (s *stream) read(prompt string) (string, error) {
	if a := s.held; a != nil {
		s.held = nil
		return a.line, a.err
	}
	a := s.ask(prompt)
	if strings.TrimSpace(a.line) != "" {
		s.history.add(a.line)
	}
	return a.line, a.err
}

// confirm takes a pipe's next line only if it is a reply. Anything else means no, and is still run.
func (s *stream) confirm(question string) bool {
	if s.screen != nil {
		return isYes(s.ask(question).line)
	}
	fmt.Fprintln(os.Stderr, strings.TrimSpace(question))
	a := s.next()
	if reply := strings.ToLower(strings.TrimSpace(a.line)); !isYes(reply) && reply != "n" && reply != "no" {
		s.held = &a
	}
	return isYes(a.line)
}

func (*stream) close() {}
