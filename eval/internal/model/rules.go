package model

import (
	"cmp"
	"iter"
	"strconv"

	"github.com/paretosched/sched/dsl"
)

// RuleKind is the words that begin a rule's statement, and that `drop` takes.
type RuleKind string

// The kinds of rule.
const (
	KindClock      RuleKind = "clock"
	KindOpen       RuleKind = "open"
	KindClosed     RuleKind = "closed"
	KindUnbroken   RuleKind = "unbroken"
	KindTable      RuleKind = "table"
	KindSetup      RuleKind = "setup"
	KindFirstSetup RuleKind = "first setup"
	KindBatch      RuleKind = "batch"
)

// addsUp reports whether a further rule of the kind stands beside the others, rather than in the place of one.
func (k RuleKind) addsUp() bool { return k == KindOpen || k == KindClosed || k == KindUnbroken }

// Rule is a declaration about the shop as a whole. Each kind is a pointer to a
// struct that embeds a [RuleHead], and is never altered once it is declared.
type Rule interface {
	head() RuleHead
	formulas() ruleFormulas
	// write adds the statements that declare the rule again.
	write(w *writer)
}

// ruleFormulas is all the formulas of a rule.
type ruleFormulas struct {
	plain     []Formula // they see what a param sees
	aboutJobs []Formula // they are run by [JobState.About]
}

// RuleHead is what every rule has.
type RuleHead struct {
	Kind RuleKind
	At   dsl.Pos
	Name string // of a table; else empty
}

func (h RuleHead) head() RuleHead { return h }

// valueRule is a rule whose name formulas can read.
type valueRule interface {
	Rule
	value(ev *Evaluation) (any, error)
}

// PutRule declares a rule. Unless its kind adds up, it replaces the one of its kind and name.
func (m *Model) PutRule(r Rule) {
	h := r.head()
	if h.Kind.addsUp() {
		h.Name = strconv.Itoa(len(m.rules.entries))
	}
	m.rules.put(pairKey(string(h.Kind), h.Name), &r)
}

// ruleReplaced spoils values only for the kinds that formulas can read.
func (m *Model) ruleReplaced(old, now *Rule) {
	if kind := (*cmp.Or(old, now)).head().Kind; kind == KindClock || kind == KindTable {
		m.Forget()
	} else {
		m.beginChange()
	}
}

// DropRules removes the rules of a kind and name, and reports whether there were any.
func (m *Model) DropRules(kind RuleKind, name string) bool {
	found := false
	for _, key := range m.rules.keys() {
		if h := (*m.rules.get(key)).head(); h.Kind == kind && h.Name == name {
			m.rules.put(key, nil)
			found = true
		}
	}
	return found
}

// Rules yields the rules of one type, in the order of their declaration.
func Rules[R Rule](m *Model) iter.Seq[R] {
	return func(yield func(R) bool) {
		for rule := range m.rules.all() {
			if r, ok := (*rule).(R); ok && !yield(r) {
				return
			}
		}
	}
}

// RuleOf returns the rule of a kind that does not add up, or the zero value.
func RuleOf[R Rule](m *Model, kind RuleKind, name string) R {
	var r R
	if rule := m.rules.get(pairKey(string(kind), name)); rule != nil {
		r, _ = (*rule).(R)
	}
	return r
}

// RuleNames returns the names of the rules of a kind that has them.
func (m *Model) RuleNames(kind RuleKind) []string {
	var names []string
	for r := range Rules[Rule](m) {
		if h := r.head(); h.Kind == kind {
			names = append(names, h.Name)
		}
	}
	return names
}

// namedValue returns the rule that gives a name its value, or nil.
func (m *Model) namedValue(name string) valueRule {
	if m.rules.count == 0 {
		return nil
	}
	return RuleOf[valueRule](m, KindTable, name)
}
