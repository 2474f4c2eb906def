package dsl

import (
	"fmt"
	"strconv"
	"strings"

	"github.com/alecthomas/participle/v2/lexer"
	"golang.org/x/text/unicode/norm"
)

// The leaves of the grammar parse themselves, so that their errors are in the user's words.

// describe names a token for a message.
func describe(t *lexer.Token) string {
	if t.EOF() {
		return "the end of the statement"
	}
	if t.Type == stringToken {
		return t.Value
	}
	return strconv.Quote(t.Value)
}

func expected(what string, found *lexer.Token) *fault {
	return &fault{at: startOf(found), message: fmt.Sprintf("expected %s, found %s", what, describe(found))}
}

// Parse implements participle's Parseable. An expression runs to a comma, a colon or a
// closing bracket that is not its own, or to a token that could not continue it.
func (e *Expr) Parse(lex *lexer.PeekingLexer) error {
	first := lex.Peek()
	var last *lexer.Token
	for depth, choices := 0, 0; ; last = lex.Next() {
		t := lex.Peek()
		if t.EOF() || depth == 0 && (isClosing(t) || t.Value == "," || t.Value == "=" || t.Value == "->" ||
			t.Value == ":" && choices == 0 || last != nil && completes(last) && isOperand(t)) {
			break
		}
		switch {
		case isOpening(t):
			depth++
		case isClosing(t):
			depth--
		case depth == 0 && t.Value == "?":
			choices++
		case depth == 0 && t.Value == ":":
			choices--
		}
	}
	if last == nil {
		return expected("a value", first)
	}
	e.Start, e.End = startOf(first), endOf(last)
	return nil
}

// Parse implements participle's Parseable.
func (id *Ident) Parse(lex *lexer.PeekingLexer) error {
	t := lex.Peek()
	if t.Type != identToken {
		return expected("a name", t)
	}
	if lex.Next(); !IsIdentifier(t.Value) {
		return &fault{at: startOf(t), message: fmt.Sprintf("%q cannot be a name: it has a meaning in expressions", t.Value), hint: "choose another name"}
	}
	id.At, id.Text = startOf(t), t.Value
	return nil
}

// Parse implements participle's Parseable.
func (q *Quoted) Parse(lex *lexer.PeekingLexer) error {
	t := lex.Peek()
	if t.Type != stringToken {
		return expected("a name in quotes", t)
	}
	lex.Next()
	q.At, q.Text = startOf(t), t.Value[1:len(t.Value)-1]
	if t.Value[0] == '`' {
		return nil
	}
	var b strings.Builder
	for rest := q.Text; rest != ""; {
		r, _, tail, err := strconv.UnquoteChar(rest, t.Value[0])
		if err != nil {
			return &fault{at: endOf(t) - 1 - Pos(len(rest)), message: "this backslash begins no known escape", hint: `write \\ for a backslash, or / in a path`}
		}
		b.WriteRune(r)
		rest = tail
	}
	q.Text = b.String()
	return nil
}

// Parse implements participle's Parseable.
func (n *Name) Parse(lex *lexer.PeekingLexer) error {
	t := lex.Peek()
	n.At, n.Text = startOf(t), t.Value
	switch {
	case t.Type == stringToken:
		var q Quoted
		if err := q.Parse(lex); err != nil {
			return err
		}
		if n.Text = q.Text; n.Text == "" {
			return &fault{at: n.At, message: "a name cannot be empty", hint: "put something between the quotes"}
		}
	case t.Type == identToken:
		n.Bare = true
		lex.Next()
	case t.Type == numberToken && strings.Trim(t.Value, "0123456789") == "":
		lex.Next()
	default:
		return expected("a name", t)
	}
	// The same letters may arrive composed or not, depending on the keyboard.
	n.Text = norm.NFC.String(n.Text)
	if next := lex.Peek(); startOf(next) == endOf(t) && (next.Value == "-" || next.Value == "/" || isOperand(next)) {
		return &fault{at: startOf(next), message: describe(next) + " cannot be part of a plain name", hint: "put the whole name in quotes"}
	}
	for n.Bare && lex.Peek().Value == "[" {
		lex.Next()
		var index Expr
		if err := index.Parse(lex); err != nil {
			return err
		}
		if lex.Peek().Value != "]" {
			return expected(`"]"`, lex.Peek())
		}
		lex.Next()
		n.Indexes = append(n.Indexes, index)
	}
	return nil
}

// Parse implements participle's Parseable.
func (a *Attrs) Parse(lex *lexer.PeekingLexer) error {
	a.List = make([]Attr, 0, 3)
	for {
		var attr Attr
		t := lex.Peek()
		if t.Type != identToken {
			f := expected("an attribute's name", t)
			if t.Type == numberToken && len(a.List) > 0 {
				f.hint = "write decimals with a point, and large numbers without commas: 2.5, 1500"
			}
			return f
		}
		if err := attr.Name.Parse(lex); err != nil {
			return err
		}
		if lex.Peek().Value != "=" {
			return expected(`"=" after `+attr.Name.Text, lex.Peek())
		}
		lex.Next()
		if err := attr.Value.Parse(lex); err != nil {
			return err
		}
		if a.List = append(a.List, attr); lex.Peek().Value != "," {
			return nil
		}
		lex.Next()
	}
}
