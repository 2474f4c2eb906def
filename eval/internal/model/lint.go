package model

import (
	"fmt"
	"iter"
	"maps"
	"slices"
	"strings"

	"github.com/paretosched/sched/dsl"
	"github.com/paretosched/sched/eval/internal/formula"
	"github.com/paretosched/sched/internal/text"
)

// aboutJobs stands for the attribute of a formula that belongs to a rule.
const aboutJobs = ""

// plainFormulas yields the formulas of the params, and those of the rules that see no job.
func (m *Model) plainFormulas() iter.Seq[Formula] {
	var list []Formula
	for p := range m.params.all() {
		list = append(list, p.Formula)
	}
	for r := range Rules[Rule](m) {
		list = append(list, r.formulas().plain...)
	}
	return slices.Values(slices.DeleteFunc(list, func(f Formula) bool { return f.Expr == nil }))
}

// jobFormulas yields each formula that sees a job's attributes, after its attribute. Of those that share an expression, it yields one.
func (ev *Evaluation) jobFormulas() iter.Seq2[string, Formula] {
	return func(yield func(string, Formula) bool) {
		seen, more := map[*formula.Expr]bool{nil: true}, true
		visit := func(name string, f Formula) {
			if more && !seen[f.Expr] {
				seen[f.Expr], more = true, yield(name, f)
			}
		}
		for a := range ev.agents.all() {
			visit("cost", a.Cost)
		}
		for d := range ev.defaults.all() {
			visit(d.Name.Text, d.Formula)
		}
		for r := range Rules[Rule](ev.Model) {
			for _, f := range r.formulas().aboutJobs {
				visit(aboutJobs, f)
			}
		}
		for j := range ev.jobs.all() {
			for i := range j.Attrs {
				if j.Attrs[i].Expr != nil {
					visit(j.Attrs[i].Name.Text, j.Attrs[i].Formula)
				}
			}
		}
	}
}

// usedNames returns the names that jobs' formulas read, and the attributes that setups do.
func (ev *Evaluation) usedNames() map[string]bool {
	if ev.used == nil {
		ev.used = map[string]bool{}
		for _, f := range ev.jobFormulas() {
			for _, r := range f.Refs {
				ev.used[r.Name] = ev.used[r.Name] || !r.Call || !ev.Machine.IsFunc(r.Name)
			}
		}
		for r := range Rules[*SetupRule](ev.Model) {
			attrs, _ := r.attrs()
			for _, name := range attrs {
				ev.used[name] = true
			}
		}
	}
	return ev.used
}

// reads reports whether any formula of the model reads the name.
func (ev *Evaluation) reads(name string) bool {
	return ev.usedNames()[name] ||
		slices.ContainsFunc(slices.Collect(ev.plainFormulas()), func(f Formula) bool { return f.Reads(name) }) ||
		slices.ContainsFunc(slices.Collect(ev.funcs.all()), func(f *Func) bool { return f.Body.Reads(name) })
}

// Uses reports whether a job's formula reads the name, in any letter case.
func (m *Model) Uses(key string) bool {
	for name, used := range m.Now().usedNames() {
		if used && strings.EqualFold(name, key) {
			return true
		}
	}
	return false
}

// names reports what no job could have, even in a branch that is not taken today.
func (b *builder) names() {
	ev := b.ev
	attrs := ev.attrNames()
	resolve := func(f Formula, env formula.Env, known func(string) bool) {
		for _, r := range f.Refs {
			var err *formula.Error
			_, bound := f.Vars.Lookup(r.Name)
			switch {
			case r.Call:
				err = ev.unknownCall(r, bound || ev.isGlobal(r.Name) || known(r.Name))
			case !bound && !r.Optional && !ev.isGlobal(r.Name) && !known(r.Name) && ev.Func(r.Name) == nil:
				_, undefined := env.Lookup(r.Name)
				err, _ = undefined.(*formula.Error) //nolint:errorlint // Lookup returns it bare
			}
			if err != nil && !b.stopped() {
				err.At = f.Pos(r.Node)
				b.check(err)
			}
		}
	}
	// These two come first, for their better hints.
	for r := range Rules[*SetupRule](ev.Model) {
		if r.Time.Expr != nil {
			resolve(r.Time, &pairEnv{ev: ev, rule: r}, func(name string) bool { return slices.Contains(r.sides(), name) })
		}
	}
	for r := range Rules[*BatchRule](ev.Model) {
		for _, f := range slices.DeleteFunc(r.formulas().plain, func(f Formula) bool { return f.Expr == nil }) {
			resolve(f, batchEnv{paramEnv{m: ev.Model}}, func(string) bool { return false })
		}
	}
	for f := range ev.plainFormulas() {
		resolve(f, paramEnv{m: ev.Model}, func(string) bool { return false })
	}
	for f := range ev.funcs.all() {
		resolve(f.Body, f.compiled.Env, func(name string) bool { return slices.Contains(f.Params, name) })
	}
	// The cost of an agent without jobs has no attributes to be checked against.
	idle := map[*formula.Expr]bool{}
	for i, a := range b.Agents {
		idle[a.Cost.Expr] = len(b.Problem.Agents[i].Jobs) == 0
	}
	tables := slices.ContainsFunc(b.Jobs, func(s *JobState) bool { return s.Table != nil })
	for attr, f := range ev.jobFormulas() {
		if len(b.Jobs) > 0 && !idle[f.Expr] {
			resolve(f, b.Jobs[0].Env(), func(name string) bool {
				return name == "t" && attr == "cost" || attr == aboutJobs && isIdentity(name) ||
					slices.Contains(attrs, name) || tables && slices.Contains(attrs, strings.ToLower(name))
			})
		}
	}
}

// constraintFor returns the attribute or column that a name was probably meant to be, or "".
func constraintFor(name string) string {
	name = strings.ToLower(name)
	has := func(parts ...string) bool {
		return slices.ContainsFunc(parts, func(part string) bool { return strings.Contains(name, part) })
	}
	switch {
	case name == "k" || has("index", "position") && has("due", "max", "latest", "last"):
		return "due_index"
	case name == "r" || has("release", "earliest", "not_before") || name == "ready" || name == "ready_time" || name == "arrival":
		return "release"
	case name == "dbar" || name == "d_bar" || name == "dl" || has("deadline", "dead_line", "latest"):
		return "deadline"
	case name == "prec" || name == "pred" || name == "preds" || name == "before" || has("predecessor", "successor", "preced", "depend", "prerequisite", "after"):
		return "after"
	}
	return text.Nearest(name, slices.Values([]string{"deadline", "due_index", "release", "after"}))
}

// lint warns of what would otherwise pass silently.
func (b *builder) lint() {
	ev := b.ev
	used, seen := ev.usedNames(), map[string]bool{}
	attr := func(a *Attr) {
		name := a.Name.Text
		if seen[name] || a.Dropped || len(b.Warnings) >= dsl.MaxErrors {
			return
		}
		seen[name] = true
		if _, given := ev.Given[name]; given || ev.Param(name) != nil {
			b.warn(ev.Sources.Errorf(a.Name.At, "the attribute %s hides the param %s", name, name).WithCode(dsl.CodeHides).WithHint("rename one of them"))
		}
		if !used[name] && !ev.Mentioned[name] && !isBuiltinAttr(name) {
			b.warn(adviseUnused(ev.Sources.Errorf(a.Name.At, "nothing uses the attribute %s", name).WithCode(dsl.CodeUnused), name, used))
		}
	}
	tables := map[*Table]bool{nil: true}
	for _, s := range b.Jobs {
		for i := range s.Attrs {
			attr(&s.Attrs[i])
		}
		if !tables[s.Table] {
			tables[s.Table] = true
			b.lintColumns(s.Table)
			b.lintNearMisses(s)
		}
	}
	for d := range ev.defaults.all() {
		attr(&d.Attr)
	}
	if len(b.errs) == 0 {
		b.lintCosts()
		b.lintSetupCase()
	}
	for p := range ev.params.all() {
		if name := p.Name.Text; isConstraint(name) && !ev.reads(name) {
			b.warn(ev.Sources.Errorf(p.Name.At, "nothing in the model uses the param %s, so it binds no job", name).WithCode(dsl.CodeUnused).
				WithHint(fmt.Sprintf("to give it to every job, write: default: %s = …", name)))
		}
	}
}

func adviseUnused(d *dsl.Diagnostic, name string, used map[string]bool) *dsl.Diagnostic {
	switch meant := constraintFor(name); meant {
	case "":
		return d.WithHint("use it in a cost, or remove it").WithSuggestion(text.Nearest(name, slices.Values(append(slices.Sorted(maps.Keys(used)), "cost", "p"))))
	case "after":
		return d.WithHint("for precedence, write: prec a -> b")
	default:
		return d.WithSuggestion(meant)
	}
}
