package eval

import (
	"maps"
	"slices"
	"strings"

	"github.com/paretosched/sched/dsl"
	"github.com/paretosched/sched/eval/internal/formula"
	"github.com/paretosched/sched/eval/internal/model"
	"github.com/paretosched/sched/eval/internal/table"
)

func (r *run) jobs(s *dsl.Jobs, p place) error {
	agents, err := r.names(s.Agents, p)
	if err != nil {
		return err
	}
	attrs, err := r.attrs(s.Attrs, p)
	if err != nil {
		return err
	}
	roles := map[string]string{}
	for _, a := range attrs {
		if role := a.Name.Text; model.IsRole(role) {
			if a.Expr == nil || !dsl.IsIdentifier(a.Text) {
				return r.errorf(a.Name.At, "%s must come from one column", role).WithHint("write only that column's header: " + role + " = HEADER")
			}
			roles[role] = strings.ToLower(a.Text)
		}
	}
	attrs = slices.DeleteFunc(attrs, func(a model.Attr) bool { return model.IsRole(a.Name.Text) })
	t, err := r.table(s, attrs, r.files.Resolve(p.file, s.File.Text), roles)
	if err != nil {
		return err
	}
	if w := t.Overrules(agents); w != nil {
		r.warn(w)
	}
	jobs := t.Jobs(s.Pos(), agents, attrs)
	for i := range jobs {
		if err := r.addJob(&jobs[i]); err != nil {
			return err
		}
	}
	for prec := range r.model.Precs(t, jobs) {
		r.model.PutPrec(prec)
		if err := r.step(s.Pos(), 1); err != nil {
			return err
		}
	}
	return r.step(s.Pos(), len(jobs))
}

func (r *run) table(s *dsl.Jobs, attrs []model.Attr, path string, roles map[string]string) (*model.Table, error) {
	data, err := r.readData(s.File, path)
	if err != nil {
		return nil, err
	}
	chosen := slices.Collect(maps.Values(roles))
	opts := table.Options{MaxRows: r.limits.Jobs, UnpackedBytes: r.limits.UnpackedBytes, Expected: func(key string) bool {
		return model.IsKnownColumn(key) || slices.Contains(chosen, key) || r.model.Uses(key) || slices.ContainsFunc(attrs, func(a model.Attr) bool {
			return a.Expr != nil && slices.ContainsFunc(a.Refs, func(ref formula.Ref) bool { return strings.EqualFold(ref.Name, key) })
		})
	}}
	if s.Sheet != nil {
		opts.Sheet = s.Sheet.Text
	}
	read, bad := table.Read(data, opts)
	if bad != nil {
		return nil, model.TableError(path, bad)
	}
	t, warnings, err := model.NewTable(read, path, roles)
	for _, w := range warnings {
		r.warn(w)
	}
	return t, err
}
