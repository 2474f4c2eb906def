//go:build !unix

package repl

import "github.com/peterh/liner"

// editor is liner as it comes, where there is no job control.
type editor struct{ *liner.State }

func newEditor() *editor { return &editor{liner.NewLiner()} }

func (*editor) takeTerminal() {}
func (*editor) lendTerminal() {}
func (e *editor) close()      { _ = e.Close() } // nothing more can be done for the terminal
