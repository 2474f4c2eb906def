package dsl

import (
	"maps"
	"reflect"
	"slices"
	"sync"

	"github.com/alecthomas/participle/v2"
	"github.com/alecthomas/participle/v2/lexer"
)

// form is one kind of statement.
type form struct {
	usage string
	reader
}

// reader parses one kind of statement.
type reader struct {
	parse func(*lexer.PeekingLexer) (Statement, error)
	tags  reflect.Type // the type whose struct tags are the grammar, if any
}

// forms holds the statements whose first word always begins one.
var forms = map[string]form{
	"agent":   {"agent A minimize sum(w * max(0, t - d))", grammar[Agent]()},
	"job":     {"job a1 in A: p = 3, d = 6", byHand(parseJob)},
	"jobs":    {`jobs in A from "orders.csv": p = minutes / 60`, byHand(parseJobs)},
	"default": {"default in A: p = 3", grammar[Default]()},
	"prec":    {"prec a -> b", grammar[Prec]()},
	"param":   {"param rush = 2", grammar[Param]()},
	"fn":      {"fn late(x) = max(0, x)", grammar[Fn]()},
	"include": {`include "jobs.sched"`, grammar[Include]()},
	"solve":   {"solve, or solve minimize A where B <= 10", byHand(parseSolve)},
	"show":    {"show, or show 2", grammar[Show]()},
	"plot":    {"plot", alone[Plot]()},
	"explain": {"explain", alone[Explain]()},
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
	"break":    {"for i in 1..5 { if i > 3 { break } }", alone[Break]()},
	"continue": {"for i in 1..5 { if i == 3 { continue } }", alone[Continue]()},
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

// grammar returns the reader for S's struct tags. Its parser is built on first use, to keep start-up short.
func grammar[S any, P statementOf[S]]() reader {
	parser := sync.OnceValue(func() *participle.Parser[S] {
		// Without lookahead, participle blames the token that is really wrong.
		return participle.MustBuild[S](participle.Lexer(&tokens{}), participle.UseLookahead(0))
	})
	return reader{tags: reflect.TypeFor[S](), parse: func(lex *lexer.PeekingLexer) (Statement, error) {
		s, err := parser().ParseFromLexer(lex, participle.AllowTrailing(true))
		return P(s), err
	}}
}

// alone returns the reader for a statement that is only its keyword.
func alone[S any, P statementOf[S]]() reader {
	return byHand(func(*clauses) Statement { return P(new(S)) })
}

// read parses a whole list of tokens.
func (f form) read(list []lexer.Token, feed *tokens) (Statement, *fault) {
	lex := feed.load(list)
	s, err := f.parse(lex)
	var bad *fault
	switch {
	case err != nil:
		bad = f.explain(err, list, lex)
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
