package dsl

import (
	"errors"
	"maps"
	"regexp"
	"slices"
	"strings"
	"sync"

	"github.com/alecthomas/participle/v2"
	"github.com/alecthomas/participle/v2/lexer"
)

// form is one kind of statement.
type form struct {
	usage string
	parse func(*lexer.PeekingLexer) (Statement, error)
}

// forms holds the statements whose first word always begins one.
var forms = map[string]form{
	"agent":   {"agent A minimize sum(w * max(0, t - d))", grammar[Agent]()},
	"job":     {"job a1 in A: p = 3, d = 6", grammar[Job]()},
	"jobs":    {`jobs in A from "orders.csv": p = minutes / 60`, byHand(parseJobs)},
	"default": {"default in A: p = 3", grammar[Default]()},
	"prec":    {"prec a -> b", grammar[Prec]()},
	"param":   {"param rush = 2", grammar[Param]()},
	"fn":      {"fn late(x) = max(0, x)", grammar[Fn]()},
	"include": {`include "jobs.sched"`, grammar[Include]()},
	"solve":   {"solve, or solve minimize A where B <= 10", byHand(parseSolve)},
	"show":    {"show, or show 2", grammar[Show]()},
	"plot":    {"plot", alone[Plot]},
	"explain": {"explain", alone[Explain]},
	"check":   {"check a1, b1, a2", grammar[Check]()},
	"export":  {`export "front.html", or export 2 "plan.csv"`, byHand(parseExport)},
	"set":     {"set rush = 3, or set a1.d = 7", grammar[Set]()},
	"drop":    {"drop a1, drop a1.deadline, or drop prec a -> b", grammar[Drop]()},
	"for":     {"for i in 1..5 { print i }", grammar[For]()},
	"if":      {"if x > 1 { print x } else { print 0 }", grammar[If]()},
	"print":   {"print x, y", grammar[Print]()},
	"assert":  {"assert x == 1", grammar[Assert]()},
}

// yielding holds the statements whose first word yields to a user's name: it never ends
// a continued line, and in interactive input it may begin an expression.
var yielding = map[string]form{
	"clock":    {`clock hours from "2027-03-01 08:00"`, grammar[Clock]()},
	"open":     {`open "Mon-Fri 08:00-16:00"`, grammar[Open]()},
	"closed":   {`closed "2027-03-08", or closed 40 to 48`, grammar[Closed]()},
	"unbroken": {"unbroken, or unbroken where p < 4", grammar[Unbroken]()},
	"table":    {`table rates from "rates.csv"`, byHand(parseTable)},
	"setup":    {"setup prev.colour == next.colour ? 0 : 2", grammar[Setup]()},
	"first":    {"first setup 2", grammar[FirstSetup]()},
	"batch":    {"batch parallel: capacity = 4, or batch serial: setup = 2", grammar[Batch]()},
	"keep":     {"keep plain, or keep run[n]", grammar[Keep]()},
	"compare":  {"compare plain, harsh", grammar[Compare]()},
	"record":   {`record "study.csv": n = n, points = len(front)`, byHand(parseRecord)},
	"break":    {"for i in 1..5 { if i > 3 { break } }", alone[Break]},
	"continue": {"for i in 1..5 { if i == 3 { continue } }", alone[Continue]},
}

// The forms that share their first word with one above.
var (
	dropPrec       = form{"drop prec a -> b", grammar[DropPrec]()}
	dropTable      = form{"drop table rates", grammar[DropTable]()}
	dropFirstSetup = form{"drop first setup", byHand(parseDropFirstSetup)}
	plotKept       = form{`plot, plot plain, harsh, or plot plain, harsh to "both.svg"`, byHand(parsePlotKept)}
)

// Keywords returns the words that begin statements, sorted.
func Keywords() []string {
	words := slices.AppendSeq(slices.Collect(maps.Keys(forms)), maps.Keys(yielding))
	slices.Sort(words)
	return words
}

type statementOf[S any] interface {
	*S
	Statement
}

// grammar returns the parser for S's struct tags. It is built on first use, to keep start-up short.
func grammar[S any, P statementOf[S]]() func(*lexer.PeekingLexer) (Statement, error) {
	parser := sync.OnceValue(func() *participle.Parser[S] {
		// Without lookahead, participle blames the token that is really wrong.
		return participle.MustBuild[S](participle.Lexer(&tokens{}), participle.UseLookahead(0))
	})
	return func(lex *lexer.PeekingLexer) (Statement, error) {
		s, err := parser().ParseFromLexer(lex, participle.AllowTrailing(true))
		return P(s), err
	}
}

// alone parses a statement that is only its keyword.
func alone[S any, P statementOf[S]](lex *lexer.PeekingLexer) (Statement, error) {
	lex.Next()
	return P(new(S)), nil
}

// read parses a whole list of tokens.
func (f form) read(list []lexer.Token, feed *tokens) (Statement, *fault) {
	lex := feed.load(list)
	s, err := f.parse(lex)
	var bad *fault
	switch {
	case err != nil:
		if bad = reword(err, lex.Peek()); list[0].Value == "agent" && strings.HasSuffix(bad.message, `found ","`) {
			bad.hint = "the outer sum or max is over the agent's jobs, so a cost with its own max is max(max(0, t - d))"
		}
	case !lex.Peek().EOF():
		bad = leftOver(list, lex.Cursor())
	default:
		s.place(startOf(&list[0]))
		return s, nil
	}
	if bad.hint == "" {
		bad.hint = "for example: " + f.usage
	}
	return nil, bad
}

// wanted finds the first word, or choice of words, in participle's account of what it expected.
var wanted = sync.OnceValue(func() *regexp.Regexp {
	return regexp.MustCompile(`\(expected \(*("[^"]+"(?: \| "[^"]+")*)`)
})

// reword puts participle's error in the user's words.
func reword(err error, next *lexer.Token) *fault {
	if bad, ok := errors.AsType[*fault](err); ok {
		return bad
	}
	if unexpected, ok := errors.AsType[*participle.UnexpectedTokenError](err); ok {
		next = &unexpected.Unexpected
		if m := wanted().FindStringSubmatch(unexpected.Message()); m != nil {
			return expected(strings.NewReplacer(` | "minimise"`, "", " | ", " or ").Replace(m[1]), next)
		}
	}
	return &fault{at: startOf(next), message: "did not expect " + describe(next) + " here"}
}

// leftOver explains the token at which a complete statement should have ended.
func leftOver(list []lexer.Token, at int) *fault {
	t := &list[at]
	bad := &fault{at: startOf(t), message: "did not expect " + describe(t) + " here"}
	has := func(sign string) bool {
		return slices.ContainsFunc(list[:at], func(t lexer.Token) bool { return t.Value == sign })
	}
	assigns := t.Type == identToken && at+1 < len(list) && list[at+1].Value == "="
	switch {
	case assigns && has(":"):
		bad.message, bad.hint = "expected a comma before "+describe(t), "separate attributes with commas: p = 1, w = 2"
	case assigns && list[0].Value == "job":
		bad.message = `expected ":" before ` + describe(t)
	case t.Value == "=" && at == 3 && list[1].Value == ".":
		bad.hint = "to change an attribute, begin with set"
	case t.Value == "=" && list[0].Value != "job":
		bad.hint = "write == to compare; to change a param, write: set NAME = VALUE"
	case at > 0 && list[at-1].Type == numberToken && t.Type == identToken && (has("=") || endOf(&list[at-1]) == startOf(t)):
		bad.hint = "numbers have no units, and a product needs its *: 2 * " + t.Value
	case list[0].Value == "for" || list[0].Value == "if":
		bad.message = `expected "{", found ` + describe(t)
	case at == 1 && strings.HasPrefix(strings.ToLower(t.Value), "max"):
		bad.hint = "costs are only ever minimized"
	}
	return bad
}
