package eval

import (
	"cmp"
	"context"
	"errors"
	"fmt"
	"path/filepath"
	"slices"
	"strings"

	"github.com/paretosched/sched/dsl"
	"github.com/paretosched/sched/eval/internal/formula"
	"github.com/paretosched/sched/eval/internal/model"
	"github.com/paretosched/sched/internal/text"
)

// parse reads a script's statements and all their expressions, and reports every syntax error of both.
func (in *Interpreter) parse(ctx context.Context, src Source) ([]dsl.Statement, dsl.Errors) {
	script, err := text.Decode([]byte(src.Text))
	if int64(len(src.Text)) > in.limits.FileBytes {
		err = in.tooLarge()
	}
	if slices.Contains([]string{".csv", ".tsv"}, strings.ToLower(filepath.Ext(src.Name))) {
		err = errors.New("it is a table, not a script")
	}
	if err != nil {
		d := in.fileError(0, "read", src.Name, err)
		d.Hint = cmp.Or(d.Hint, fmt.Sprintf("a table is read from within a script: jobs from %q", src.Name))
		return nil, dsl.Errors{d}
	}
	statements, errs := in.model.Sources.Parse(ctx, src.Name, script, dsl.Options{Interactive: src.Interactive, Nesting: in.limits.Nesting})
	dsl.Walk(statements, func(s dsl.Statement) {
		if fn, ok := s.(*dsl.Fn); ok {
			in.funcNames[fn.Name.Text] = true
		}
	})
	most := len(errs) + dsl.MaxErrors
	dsl.Walk(statements, func(s dsl.Statement) {
		for _, e := range dsl.Exprs(s) {
			if _, plain := formula.PlainNumber(in.model.Sources.Text(e)); !plain && len(errs) < most && ctx.Err() == nil {
				if src, bad := in.expr(e); bad != nil {
					errs = append(errs, bad)
				} else {
					in.noteUses(s, src)
				}
			}
		}
	})
	if err := ctx.Err(); err != nil {
		return nil, dsl.Errors{{Message: "reading was stopped", Err: err}}
	}
	slices.SortStableFunc(errs, func(a, b *dsl.Diagnostic) int { return cmp.Or(a.Line-b.Line, a.Column-b.Column) })
	return statements, errs[:min(len(errs), dsl.MaxErrors)]
}

// noteUses records the attributes that a script may read, although the model at some solve does not.
func (in *Interpreter) noteUses(s dsl.Statement, src formula.Source) {
	for _, name := range src.Members {
		in.model.Mentioned[name] = true
	}
	switch s.(type) {
	case *dsl.Agent, *dsl.Set:
		for _, ref := range src.Refs {
			in.model.Mentioned[ref.Name] = true
		}
	}
}

// expr parses each distinct expression once.
func (in *Interpreter) expr(e dsl.Expr) (formula.Source, *dsl.Diagnostic) {
	words := in.model.Sources.Text(e)
	x := in.exprs[words]
	if x == nil {
		var bad *formula.Error
		if x, bad = formula.Parse(words, int(e.Start), func(name string) bool { return in.funcNames[name] || in.funcs[name] != nil }); bad != nil {
			return formula.Source{}, in.model.Sources.Errorf(dsl.Pos(bad.At), "%s", bad.Message).WithHint(bad.Hint)
		}
		in.exprs[words] = x
	}
	return formula.Source{Expr: x, At: int(e.Start)}, nil
}

// source returns an expression of a statement that has parsed.
func (in *Interpreter) source(e dsl.Expr) formula.Source {
	src, _ := in.expr(e) // parse has reported any error
	return src
}

// formula keeps an expression for later. A plain number needs no parsing.
func (in *Interpreter) formula(e dsl.Expr, vars *model.Vars) model.Formula {
	if v, plain := formula.PlainNumber(in.model.Sources.Text(e)); plain {
		return model.Formula{Value: v}
	}
	return model.Formula{Source: in.source(e), Vars: vars}
}

func (in *Interpreter) parseOverrides() error {
	in.sets = map[string]model.Formula{}
	for _, o := range in.overrides {
		statements, errs := in.parse(context.Background(), Source{Name: "--set", Text: fmt.Sprintf("param %s = %s", o.name, o.expr)})
		if len(errs) > 0 {
			return errs
		}
		param, ok := statements[0].(*dsl.Param)
		if !ok || len(statements) > 1 || param.Name.Text != strings.TrimSpace(o.name) {
			return dsl.Errors{in.model.Sources.Errorf(statements[0].Pos(), "this is more than one name and one expression").WithHint("for example: --set rush=2")}
		}
		in.sets[param.Name.Text] = in.formula(param.Value, nil)
	}
	return nil
}
