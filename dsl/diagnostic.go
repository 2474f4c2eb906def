package dsl

import (
	"errors"
	"fmt"
	"strings"
	"unicode/utf8"

	"github.com/paretosched/sched/internal/text"
)

// Position is a place in a file. Lines and columns count from 1, columns in
// characters; in a table they are the row and the column. Zero means unknown.
type Position struct {
	File         string
	Line, Column int
}

func (p Position) String() string {
	switch {
	case p.Line == 0:
		return p.File
	case p.Column == 0:
		return fmt.Sprintf("%s:%d", p.File, p.Line)
	}
	return fmt.Sprintf("%s:%d:%d", p.File, p.Line, p.Column)
}

// Diagnostic is an error or a warning about a model.
type Diagnostic struct {
	Position
	Warning bool
	Message string // what is wrong
	Hint    string // how to mend it; may be empty
	Source  string // the text of the line; may be empty
	Err     error  // the cause, such as [ErrLimit], or the error of a Go function or of the system

	// End is just past the text at fault. It is zero where only a row, a cell or a file is known.
	End  Position
	Code Code
	// Suggestion is what was probably meant in the place of that text; it may be empty.
	Suggestion string
}

// Errorf returns an error about the token at a place, with the code [CodeModel].
func (s *Sources) Errorf(at Pos, format string, args ...any) *Diagnostic {
	d := &Diagnostic{Message: fmt.Sprintf(format, args...), Code: CodeModel}
	if f := s.find(at); f != nil {
		offset := int(at - f.base)
		for offset > 0 && offset < len(f.text) && !utf8.RuneStart(f.text[offset]) { // a curly string begins at its quote's last byte
			offset--
		}
		d.Position, d.Source = f.locate(offset)
		d.End = d.Position
		d.End.Column += utf8.RuneCountInString(leadingToken(f.text[offset:]))
	}
	return d
}

// WithCode sets the code, and returns d.
func (d *Diagnostic) WithCode(code Code) *Diagnostic {
	d.Code = code
	return d
}

// WithSuggestion sets the suggestion and the hint that offers it, unless it is empty. It returns d.
func (d *Diagnostic) WithSuggestion(near string) *Diagnostic {
	if near != "" {
		d.Suggestion, d.Hint = near, text.DidYouMean(near)
	}
	return d
}

// WithHint sets the hint, and returns d.
func (d *Diagnostic) WithHint(hint string) *Diagnostic {
	d.Hint = hint
	return d
}

func (d *Diagnostic) Unwrap() error { return d.Err }

// longest is the most of a message that is shown. A name in it may be of any length.
const longest = 2000

// Error returns one line: "FILE:LINE:COL: error: MESSAGE".
func (d *Diagnostic) Error() string {
	line := "error: " + d.Message
	if d.Warning {
		line = "warning: " + d.Message
	}
	if d.File != "" {
		line = d.String() + ": " + line
	}
	return text.Safe(text.Cut(line, longest))
}

// Report returns the lines for a terminal: [Diagnostic.Error], the source line, a caret and the hint.
func (d *Diagnostic) Report() string {
	report := d.Error() + "\n"
	if line := []rune(strings.ReplaceAll(d.Source, "\t", " ")); len(line) > 0 && d.Column > 0 {
		const context = 70 // characters on either side of the caret
		at := min(d.Column-1, len(line))
		before, after := string(line[max(0, at-context):at]), string(line[at:min(len(line), at+context)])
		if at > context {
			before = "…" + before
		}
		if at+context < len(line) {
			after += "…"
		}
		before = text.Safe(before)
		report += "  " + before + text.Safe(after) + "\n  " + strings.Repeat(" ", text.Width(before)) + "^\n"
	}
	if d.Hint != "" {
		report += "  hint: " + text.Safe(text.Cut(d.Hint, longest)) + "\n"
	}
	return report
}

// ErrLimit is the cause, for [errors.Is], of an error for going past a limit on size, depth or work.
var ErrLimit = errors.New("a limit was reached")

// MaxErrors is the most errors that one run reports.
const MaxErrors = 20

// Errors is one or more errors. [errors.As] finds the first [*Diagnostic] in it.
type Errors []*Diagnostic

func (e Errors) Error() string {
	lines := make([]string, len(e))
	for i, d := range e {
		lines[i] = d.Error()
	}
	return strings.Join(lines, "\n")
}

func (e Errors) Unwrap() []error {
	errs := make([]error, len(e))
	for i, d := range e {
		errs[i] = d
	}
	return errs
}

// Report joins the reports of the errors.
func (e Errors) Report() string {
	var b strings.Builder
	for _, d := range e {
		b.WriteString(d.Report())
	}
	if len(e) >= MaxErrors {
		fmt.Fprintf(&b, "stopped after %d errors; there may be more\n", len(e))
	}
	return b.String()
}
