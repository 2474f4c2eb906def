package dsl

import (
	"errors"
	"io"
	"slices"
	"strconv"
	"strings"
	"unicode"
	"unicode/utf8"

	"github.com/alecthomas/participle/v2/lexer"
)

// The kinds of token. A token's Pos.Offset is a [Pos].
const (
	identToken  = lexer.TokenType(WordToken)
	numberToken = lexer.TokenType(NumberToken)
	stringToken = lexer.TokenType(StringToken)
	signToken   = lexer.TokenType(SignToken)
)

// tokens feeds statements to participle. It is its own lexer definition, for the names of the kinds.
type tokens struct {
	lex    *lexer.PeekingLexer
	buffer []lexer.Token // lex's own
	blanks int
}

func (*tokens) Symbols() map[string]lexer.TokenType {
	return map[string]lexer.TokenType{"EOF": lexer.EOF, "Ident": identToken, "Number": numberToken, "String": stringToken, "Sign": signToken}
}

func (*tokens) Lex(string, io.Reader) (lexer.Lexer, error) {
	return nil, errors.New("dsl: only the scanner makes tokens")
}

// Next gives blank tokens, which load overwrites.
func (t *tokens) Next() (lexer.Token, error) {
	if t.blanks == 0 {
		return lexer.EOFToken(lexer.Position{}), nil
	}
	t.blanks--
	return lexer.Token{}, nil
}

// load returns a lexer at the start of a statement. It is the same one each
// time: making a new one would be most of the garbage of reading a file.
func (t *tokens) load(list []lexer.Token) *lexer.PeekingLexer {
	if len(list) >= len(t.buffer) {
		size := 2 * len(list)
		t.blanks = size
		t.lex, _ = lexer.Upgrade(t) // Next never fails
		t.buffer = t.lex.Range(0, lexer.RawCursor(size))
	}
	t.buffer[copy(t.buffer, list)] = lexer.EOFToken(lexer.Position{Offset: int(endOf(&list[len(list)-1]))})
	t.lex.LoadCheckpoint(lexer.Checkpoint{})
	return t.lex
}

func startOf(t *lexer.Token) Pos { return Pos(t.Pos.Offset) }
func endOf(t *lexer.Token) Pos   { return Pos(t.Pos.Offset + len(t.Value)) }

// isOperatorWord reports whether expr reads the word as an operator.
func isOperatorWord(word string) bool {
	switch word {
	case "and", "or", "not", "in", "matches", "contains", "startsWith", "endsWith", "let", "if", "else":
		return true
	}
	return false
}

// isPredicate reports whether the word is an expr builtin in whose arguments # is the current element.
func isPredicate(word string) bool {
	switch word {
	case "all", "none", "any", "one", "filter", "map", "count", "sum", "find", "findIndex", "findLast",
		"findLastIndex", "groupBy", "sortBy", "reduce":
		return true
	}
	return false
}

// isOperand reports whether the token is a value by itself.
func isOperand(t *lexer.Token) bool {
	return t.Type != signToken && !t.EOF() && !isOperatorWord(t.Value)
}

func isOpening(t *lexer.Token) bool { return t.Value == "(" || t.Value == "[" || t.Value == "{" }
func isClosing(t *lexer.Token) bool { return t.Value == ")" || t.Value == "]" || t.Value == "}" }

// completes reports whether an expression could end with the token.
func completes(t *lexer.Token) bool { return isOperand(t) || isClosing(t) }

func isLetter(r rune) bool { return r == '_' || r == '$' || unicode.IsLetter(r) }
func isDigit(c byte) bool  { return '0' <= c && c <= '9' }

// wordLength returns the length of the letters, digits and marks that s starts with.
func wordLength(s string) int {
	for i, r := range s {
		if !isLetter(r) && !unicode.IsDigit(r) && !unicode.IsMark(r) {
			return i
		}
	}
	return len(s)
}

func numberLength(s string) int {
	digits := func(i int) int {
		for i < len(s) && (isDigit(s[i]) || s[i] == '_') {
			i++
		}
		return i
	}
	if len(s) > 2 && s[0] == '0' && strings.IndexByte("xXbBoO", s[1]) >= 0 {
		return wordLength(s)
	}
	n := digits(0)
	// A dot is the number's unless it begins a range or, as in 17.d, an attribute.
	if rest := s[n:]; strings.HasPrefix(rest, ".") && !strings.HasPrefix(rest, "..") && (wordLength(rest[1:]) == 0 || isDigit(rest[1])) {
		n = digits(n + 1)
	}
	if n+1 < len(s) && (s[n] == 'e' || s[n] == 'E') {
		first := n + 1
		if s[first] == '-' || s[first] == '+' {
			first++
		}
		if first < len(s) && isDigit(s[first]) {
			n = digits(first)
		}
	}
	return n
}

// leadingToken returns the token that a text begins with, as it was typed.
func leadingToken(s string) string {
	const longest = 1000
	s, _, _ = strings.Cut(s[:min(len(s), longest)], "\n")
	r, n := utf8.DecodeRuneInString(s)
	switch closers, _ := quoteEnds(r); {
	case s == "" || unicode.IsSpace(r):
		return ""
	case isDigit(s[0]):
		n = numberLength(s)
	case isLetter(r):
		n = wordLength(s)
	case strings.ContainsRune(quotes, r):
		escaped := false
		for i, c := range s[n:] {
			if !escaped && strings.ContainsRune(closers, c) {
				return s[:n+i+utf8.RuneLen(c)]
			}
			escaped = !escaped && c == '\\' && r != '`'
		}
		return s
	case len(s) > 1 && slices.Contains(pairs, s[:2]):
		n = 2
	}
	return s[:n]
}

// quotes are the characters that begin a string.
const quotes = "\"'`“„”‘’‚«"

// quoteEnds returns the characters that may close a string, and the ASCII quote that stands for them.
func quoteEnds(opening rune) (closers, straight string) {
	switch opening {
	case '“', '„', '”', '«':
		return "”“»\"", `"`
	case '‘', '’', '‚':
		return "’‘'", "'"
	}
	return string(opening), string(opening)
}

// typographic returns the ASCII for a sign as it is pasted from a paper or a word processor.
func typographic(r rune) string {
	switch r {
	case '≤', '⩽':
		return "<="
	case '≥', '⩾':
		return ">="
	case '≠':
		return "!="
	case '−', '–', '—', '‐', '‑':
		return "-"
	case '×', '·', '⋅', '∗':
		return "*"
	case '÷':
		return "/"
	case '→', '⟶', '≺':
		return "->"
	case '²':
		return "^2"
	case '³':
		return "^3"
	case '，':
		return ","
	case '：':
		return ":"
	case '（':
		return "("
	case '）':
		return ")"
	case '＝':
		return "="
	}
	return ""
}

// IsIdentifier reports whether s can be the name of a param or an attribute.
func IsIdentifier(s string) bool {
	first, _ := utf8.DecodeRuneInString(s)
	return isLetter(first) && wordLength(s) == len(s) && !isOperatorWord(s) && s != "true" && s != "false" && s != "nil"
}

// Quote returns a job's or an agent's name as a statement would spell it.
func Quote(name string) string {
	base, index, indexed := strings.Cut(name, "[")
	if n, err := strconv.Atoi(strings.TrimSuffix(index, "]")); indexed && (err != nil || strconv.Itoa(n)+"]" != index || len(index) > 15) {
		return strconv.Quote(name)
	}
	if IsIdentifier(base) && base != "prec" || name != "" && strings.Trim(name, "0123456789") == "" {
		return name
	}
	return strconv.Quote(name)
}
