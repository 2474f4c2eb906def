package formula

import (
	"errors"
	"slices"
	"strconv"
	"unicode"

	"github.com/expr-lang/expr/file"
	"github.com/expr-lang/expr/parser"
	"github.com/expr-lang/expr/parser/lexer"
)

// syntaxError words a text that expr refuses. Its errors are all of one type, so the kind is told from the token at fault.
func syntaxError(text string, at int, isFunc func(string) bool) *Error {
	padded := text + "  " // without which the end has the place of the last token
	_, err := parseTree(padded, isFunc)
	bad, ok := errors.AsType[*file.Error](err)
	if !ok {
		return &Error{At: at, Message: "this expression cannot be read"}
	}
	e := &Error{At: at + byteOffset(text, bad.From), Message: bad.Message}
	tokens, err := lexer.Lex(file.NewSource(padded))
	if err != nil {
		if e.At < at+len(text) && unicode.IsDigit(rune(text[e.At-at])) {
			e.Message, e.Hint = "this is not a number", "numbers have no units, and a product needs its *: 2 * t"
		}
		return e
	}
	i := slices.IndexFunc(tokens, func(t lexer.Token) bool { return t.From >= bad.From })
	if i < 0 {
		i = len(tokens) - 1
	}
	if last := tokens[max(0, i-1)]; last.Kind == lexer.Number && !isNumber(last.Value) { // expr notices at the token after it
		e.At, e.Message, e.Hint = at+byteOffset(text, last.From), "this number is too large or malformed", "whole numbers are exact up to 10^15"
		return e
	}
	if tokens[i].Kind == lexer.EOF {
		e.At, e.Message, e.Hint = at+len(text), "the expression stops too soon", "a choice is written COND ? A : B"
		return e
	}
	t, quoted := tokens[i], strconv.Quote(tokens[i].Value)
	afterValue := i > 0 && (isOperand(tokens[i-1]) || tokens[i-1].Is(lexer.Bracket, ")", "]", "}"))
	switch {
	case len(tokens) > maxNodes/2 && i > maxNodes/2:
		e.At, e.Message, e.Hint = at, "this expression is too large or too deep", "name parts of it with param or fn"
	case t.Is(lexer.Operator, "="):
		e.Message, e.Hint = `did not expect "=" here`, "write == to compare"
	case afterValue && t.Is(lexer.Operator, ",") && inSquareBrackets(tokens[:i]):
		e.Message, e.Hint = "square brackets after a name hold only one key", "give each key its own: change[row][column]"
	case afterValue && (isOperand(t) || t.Is(lexer.Bracket, "(")):
		e.Message, e.Hint = "expected an operator before "+quoted, "a product needs its *, and arguments their commas"
	default:
		e.Message, e.Hint = "did not expect "+quoted+" here", "a value or an operator is missing before it"
	}
	return e
}

// inSquareBrackets reports whether the last bracket that the tokens leave open is a square one.
func inSquareBrackets(tokens []lexer.Token) bool {
	depth := 0
	for _, t := range slices.Backward(tokens) {
		if t.Is(lexer.Bracket, ")", "]", "}") {
			depth++
		} else if t.Kind == lexer.Bracket {
			if depth--; depth < 0 {
				return t.Value == "["
			}
		}
	}
	return false
}

func isOperand(t lexer.Token) bool { return t.Kind != lexer.Operator && t.Kind != lexer.Bracket }

func isNumber(literal string) bool {
	_, err := parser.Parse(literal)
	return err == nil
}
