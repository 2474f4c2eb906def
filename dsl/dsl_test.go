package dsl_test

import (
	"os"
	"path/filepath"
	"strings"
	"testing"
	"unicode/utf8"

	"github.com/paretosched/sched/dsl"
)

func TestIncomplete(t *testing.T) {
	for source, want := range map[string]bool{
		"job a: p = 1,\n": true, "prec a ->\n": true, "print (1\n": true, "print 1 +\n": true, "print a and\n": true,
		"for i in 1..2 {\n": true, "if x {\n} else {\n": true, "param m = {a: 1,\n": true, "print filter(xs, #\n": true,
		"job a\n": false, "print 1 # +\n": false, "print \"a\n": false, "print 1)\n": false, "for i in {a: 1} { }\n": false, "": false,
	} {
		if dsl.Incomplete(source) != want {
			t.Errorf("Incomplete(%q) is not %v", source, want)
		}
	}
}

func TestQuoteReadsBack(t *testing.T) {
	for _, name := range []string{"a1", "007", "Größe 1", "in", "prec", "true", "a[x]", "a[03]", "1.5", `say "hi"`, "\x1b[31m", "a#b", "日本"} {
		var sources dsl.Sources
		statements, errs := sources.Parse(t.Context(), "", "drop "+dsl.Quote(name), dsl.Options{})
		if drop, ok := statements[0].(*dsl.Drop); len(errs) > 0 || !ok || drop.Job.Text != name {
			t.Errorf("%q is quoted as %s, which reads as %+v, %v", name, dsl.Quote(name), statements, errs)
		}
	}
}

func TestDeepNestingIsRefused(t *testing.T) {
	for _, source := range []string{
		"print " + strings.Repeat("(", 100_000), strings.Repeat("if x {\n", 100_000), "if x { }" + strings.Repeat(" else if x { }", 100_000),
	} {
		if _, errs := new(dsl.Sources).Parse(t.Context(), "", source, dsl.Options{}); len(errs) != 1 || !strings.Contains(errs[0].Message, "nested more than 100 deep") {
			t.Errorf("%.20q: got %v", source, errs)
		}
	}
}

func FuzzParse(f *testing.F) {
	examples, _ := filepath.Glob("../examples/*.sched")
	for _, path := range examples {
		data, err := os.ReadFile(path)
		if err != nil {
			f.Fatal(err)
		}
		f.Add(string(data), false)
	}
	f.Add("set “a b”.d = t² ≤ −1; drop prec a[i] → 7, 'x'\nfilter(front, #.B < 5) # c\nexport 2 `f`", true)
	f.Fuzz(func(t *testing.T, source string, interactive bool) {
		var sources dsl.Sources
		statements, errs := sources.Parse(t.Context(), "f", source, dsl.Options{Interactive: interactive})
		for _, d := range errs {
			if d.Line < 1 || d.Column < 1 || d.Column > utf8.RuneCountInString(d.Source)+1 || d.Hint == "" || strings.Contains(d.Report(), "\x1b") {
				t.Fatalf("the error %+v", *d)
			}
		}
		dsl.Walk(statements, func(s dsl.Statement) {
			for _, e := range dsl.Exprs(s) {
				if e.Start < s.Pos() || strings.TrimSpace(sources.Text(e)) == "" {
					t.Fatalf("the expression %+v of %+v", e, s)
				}
			}
		})
	})
}
