package dsl

import "context"

// File is a parsed text with nothing left out but spaces.
type File struct {
	// Start is the place of the text's first byte.
	Start Pos
	// Statements are those that are well formed.
	Statements []Statement
	// Tokens are in the order of the text. A blank line is a line end after another.
	Tokens []Token
}

// Token is a word, a sign, a comment or a line end.
type Token struct {
	Kind       TokenKind
	Start, End Pos
	// Text is what the token means: ASCII for a typographic sign or quote, and else what was typed.
	Text string
	// First says that it begins a statement, or the else of one.
	First bool
}

// TokenKind is the kind of a [Token].
type TokenKind int

// The kinds of token.
const (
	WordToken TokenKind = iota + 1 // a keyword, a name, or the # of a predicate
	NumberToken
	StringToken
	SignToken      // an operator, or a bracket of an expression
	SeparatorToken // the ; between statements, or a brace of a block
	CommentToken
	LineEndToken
)

// ParseFile is [Sources.Parse], but it also keeps the tokens. It reads on after
// [MaxErrors] errors, although it reports no more.
func (s *Sources) ParseFile(ctx context.Context, name, source string, opts Options) (*File, Errors) {
	p := newParser(ctx, s.add(name, source), opts)
	p.keeps, p.kept = true, make([]Token, 0, len(source)/3)
	statements, errs := s.parse(p)
	return &File{Start: p.base, Statements: statements, Tokens: p.kept}, errs
}

// keep records a token of n bytes at the scanner's place that is no part of a statement.
func (s *scanner) keep(kind TokenKind, n int) {
	if s.keeps {
		s.kept = append(s.kept, Token{Kind: kind, Start: s.pos(), End: s.pos() + Pos(n), Text: s.text[s.offset : s.offset+n]})
	}
}

// keepTyped gives the token just kept the span that was typed for it, up to the scanner's place.
func (s *scanner) keepTyped(start Pos) {
	if s.keeps {
		last := &s.kept[len(s.kept)-1]
		last.Start, last.End = start, s.pos()
	}
}
