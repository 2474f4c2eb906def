package dsl_test

import (
	"context"
	"errors"
	"slices"
	"strings"
	"testing"

	"github.com/paretosched/sched/dsl"
)

func TestParseFileKeepsCommentsAndBlankLines(t *testing.T) {
	const source = "# top\n\nif a ≤ t² { print “x”; oops ( # open\n"
	file, errs := new(dsl.Sources).ParseFile(t.Context(), "", source, dsl.Options{})
	var typed, meant, first []string
	for _, token := range file.Tokens {
		typed, meant = append(typed, source[token.Start-file.Start:token.End-file.Start]), append(meant, token.Text)
		if token.First {
			first = append(first, token.Text)
		}
	}
	want := []string{"# top", "\n", "\n", "if", "a", "≤", "t", "²", "{", "print", "“x”", ";", "oops", "(", "# open", "\n"}
	if !slices.Equal(typed, want) || meant[5] != "<=" || meant[7] != "^2" || meant[10] != `"x"` || !slices.Equal(first, []string{"if", "print", "oops"}) || len(errs) != 2 {
		t.Errorf("typed %q, meant %q, first %q, errors %v", typed, meant, first, errs)
	}
}

func TestParseFileReadsPastTheLastErrorReported(t *testing.T) {
	file, errs := new(dsl.Sources).ParseFile(t.Context(), "", strings.Repeat("oops 1\n", 30)+"solve", dsl.Options{})
	if len(errs) != dsl.MaxErrors || len(file.Statements) != 1 {
		t.Errorf("%d errors, %d statements", len(errs), len(file.Statements))
	}
}

func TestCodesAndRanges(t *testing.T) {
	for _, c := range []struct {
		source, suggestion string
		code               dsl.Code
		from, to           int
	}{
		{"slove", "solve", dsl.CodeUnknownStatement, 1, 6},
		{`job "😀" “b c”`, "", dsl.CodeSyntax, 9, 14},
		{"param x", "", dsl.CodeSyntax, 8, 8},
		{"print " + strings.Repeat("(", 101), "", dsl.CodeLimit, 107, 108},
	} {
		_, errs := new(dsl.Sources).Parse(t.Context(), "", c.source, dsl.Options{})
		if d := errs[0]; d.Code != c.code || d.Column != c.from || d.End.Column != c.to || d.End.Line != 1 || d.Suggestion != c.suggestion {
			t.Errorf("%.20s: got %+v", c.source, *d)
		}
	}
}

func TestAnEndedContextStopsReading(t *testing.T) {
	ctx, cancel := context.WithCancel(t.Context())
	cancel()
	if _, errs := new(dsl.Sources).Parse(ctx, "", "solve", dsl.Options{}); len(errs) != 1 || errs[0].Code != dsl.CodeStopped || !errors.Is(errs, context.Canceled) {
		t.Errorf("got %v", errs)
	}
}
