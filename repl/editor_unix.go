//go:build unix

package repl

import (
	"bytes"
	"errors"
	"fmt"
	"os"
	"os/signal"
	"sync"
	"syscall"
	"time"

	"github.com/peterh/liner"
	"golang.org/x/sys/unix"
)

// editor is liner with job control.
//
// At a prompt, liner turns the terminal's signals off and discards Ctrl-Z. So it
// gets its keys through a pipe, and relay acts on that one. During a computation
// the terminal is in its usual mode, where Ctrl-Z needs no help. SIGTSTP is never
// caught, because Go cannot give it its default action back.
type editor struct {
	*liner.State
	usual, editing terminalMode

	mu        sync.Mutex // guards the rest, and changes of mode
	prompting bool
	prompted  *sync.Cond
	lending   *time.Timer
}

// terminalMode puts the terminal in a mode. If that fails, nothing more can be done for it.
type terminalMode func()

func presentMode() terminalMode {
	mode, err := liner.TerminalMode()
	return func() {
		if err == nil {
			_ = mode.ApplyMode()
		}
	}
}

const (
	ctrlZ = 0x1a
	// redraw is the Insert key, for which liner only draws its line again.
	redraw = "\x1b[2~"
	// lendAfter keeps the echo off between the lines of a paste.
	lendAfter = 100 * time.Millisecond
)

func newEditor() *editor {
	e := &editor{usual: presentMode()}
	e.prompted = sync.NewCond(&e.mu)
	keys := os.Stdin
	if from, to, err := os.Pipe(); err == nil { // without it, only Ctrl-Z is lost
		os.Stdin = from // liner takes no reader, but keeps the one that it finds here
		go e.relay(keys, to)
	}
	e.State = liner.NewLiner()
	os.Stdin, e.editing = keys, presentMode()
	e.lendTerminal()
	return e
}

// takeTerminal comes before a prompt.
func (e *editor) takeTerminal() {
	e.mu.Lock()
	defer e.mu.Unlock()
	e.lending.Stop()
	e.editing()
	e.prompting = true
	e.prompted.Signal()
}

// lendTerminal comes after a prompt. It restores the usual mode, unless another follows soon.
func (e *editor) lendTerminal() {
	e.mu.Lock()
	defer e.mu.Unlock()
	e.prompting = false
	e.lending = time.AfterFunc(lendAfter, func() {
		e.mu.Lock()
		defer e.mu.Unlock()
		if !e.prompting {
			e.usual()
		}
	})
}

func (e *editor) close() {
	e.lending.Stop()
	_ = e.Close() // nothing more can be done for the terminal
}

// relay copies keys to liner, until the terminal is gone.
func (e *editor) relay(keys, to *os.File) {
	defer func() { _ = to.Close() }() // liner then sees the end
	for buffer := make([]byte, 4096); ; {
		e.awaitKeys(int(keys.Fd()))
		n, err := keys.Read(buffer)
		before, after, suspends := bytes.Cut(buffer[:n], []byte{ctrlZ})
		if _, failed := to.Write(before); err != nil || failed != nil {
			return
		}
		if suspends {
			e.suspend()
			_, _ = to.WriteString(redraw + string(after)) // the next write finds any fault
		}
	}
}

// awaitKeys returns when there are keys and a prompt for them. A read at any other
// time would take the shell's keys, or stop a computation in the background.
func (e *editor) awaitKeys(fd int) {
	for err := error(unix.EINTR); errors.Is(err, unix.EINTR); {
		var readable unix.FdSet
		readable.Set(fd)
		_, err = unix.Select(fd+1, &readable, nil, nil, nil)
	}
	e.mu.Lock()
	defer e.mu.Unlock()
	for !e.prompting {
		e.prompted.Wait()
	}
}

// suspend stops the process group as the terminal would, and returns when it goes on.
func (e *editor) suspend() {
	e.mu.Lock()
	defer e.mu.Unlock()
	resumed := make(chan os.Signal, 1)
	signal.Notify(resumed, syscall.SIGCONT)
	defer signal.Stop(resumed)

	atPrompt := presentMode()
	defer atPrompt()
	e.usual()
	fmt.Println("^Z")
	if syscall.Kill(0, syscall.SIGTSTP) == nil {
		select {
		case <-resumed:
		case <-time.After(200 * time.Millisecond): // with no shell to resume it, the system does not stop a process
		}
	}
}
