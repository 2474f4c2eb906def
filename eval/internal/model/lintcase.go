package model

import (
	"fmt"
	"slices"
	"strings"

	"github.com/paretosched/sched/dsl"
	"github.com/paretosched/sched/eval/internal/formula"
)

// Warnings of texts that differ only in letter case. Formulas tell them apart, and whoever typed the list seldom meant that.

// nearMiss returns a warning if a cell that a formula reads differs from one of its texts only in letter case, or nil.
func (t *Table) nearMiss(f Formula, what string) *dsl.Diagnostic {
	for _, compared := range f.ComparedTexts() {
		column := t.columnNamed(compared.Name)
		for i := 0; column >= 0 && i < len(t.Rows); i++ {
			cell := t.Rows[i].Text(column)
			near := slices.IndexFunc(compared.Texts, func(s string) bool { return strings.EqualFold(s, cell) })
			if near >= 0 && !slices.Contains(compared.Texts, cell) {
				return t.errorf(t.Rows[i].Number, column, "%q is not the same text as %q, which %s compares it with", cell, compared.Texts[near], what).
					WithHint(fmt.Sprintf("to ignore letter case, compare lower(%s) with %q", compared.Name, strings.ToLower(cell)))
			}
		}
	}
	return nil
}

// lintNearMisses warns of the first formula of the jobs that nearly matches a cell of this one's table.
func (b *builder) lintNearMisses(s *JobState) {
	// A column may have been replaced, as by `customer = lower(customer)`.
	replaced := func(c formula.Compared) bool { return s.attr(c.Name) != nil }
	for _, f := range b.ev.jobFormulas() {
		if slices.ContainsFunc(f.ComparedTexts(), replaced) {
			continue
		}
		if w := s.Table.nearMiss(f, "a formula"); w != nil {
			b.warn(w)
			return
		}
	}
}

// caseTwins returns two of the texts that differ only in letter case.
func caseTwins(texts []string) (first, second string, found bool) {
	seen := map[string]string{}
	for _, s := range texts {
		key := strings.ToLower(s)
		if other, ok := seen[key]; ok && other != s {
			return other, s, true
		}
		seen[key] = s
	}
	return "", "", false
}

// lintSetupCase warns of two spellings of an attribute that a setup compares.
func (b *builder) lintSetupCase() {
	for r := range Rules[*SetupRule](b.ev.Model) {
		if r.Time.Expr == nil {
			continue
		}
		for _, attr := range r.Time.ComparedFields(r.sides()) {
			var texts []string
			for _, s := range b.Jobs {
				v, _, _ := s.Value(attr) // a fault is reported where the value is needed
				if written, isText := formula.AsText(v); isText {
					texts = append(texts, written)
				}
			}
			if first, second, found := caseTwins(texts); found {
				b.warn(b.ev.Sources.Errorf(r.At, "for this setup, %q and %q are two values of %s", first, second, attr).
					WithHint(fmt.Sprintf("to ignore letter case, compare lower(next.%s)", attr)))
			}
		}
	}
}

// lintFamilyCase warns of two spellings of a family.
func (b *builder) lintFamilyCase(family *Attr) {
	if first, second, found := caseTwins(b.Batches.Families); found {
		b.warn(b.ev.Sources.Errorf(family.Name.At, "%s and %s are two families", first, second).WithHint("to ignore letter case, write family = lower(…)"))
	}
}
