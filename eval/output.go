package eval

import (
	"context"
	"io"
	"strings"

	"github.com/paretosched/sched/dsl"
	"github.com/paretosched/sched/eval/internal/explain"
	"github.com/paretosched/sched/eval/internal/report"
	"github.com/paretosched/sched/eval/internal/scope"
	"github.com/paretosched/sched/solver"
)

func (in *Interpreter) warn(d *dsl.Diagnostic) {
	if d.Warning = true; !in.warned[d.Error()] {
		in.warned[d.Error()], in.warnings = true, append(in.warnings, d)
		in.remark(d.Report())
	}
}

// remark writes to the diagnostics. If that fails, there is nowhere left to say so.
func (in *Interpreter) remark(words string) { _, _ = io.WriteString(in.diagnostics, words) }

// prose is where commands other than solve write.
func (r *run) prose() io.Writer {
	switch {
	case r.vetting:
		return io.Discard
	case r.format == Text:
		return r.out
	}
	return r.diagnostics
}

func (r *run) say(words string) error {
	_, err := io.WriteString(r.prose(), words)
	return err
}

// sayLines writes lines of prose, each wrapped to the screen.
func (r *run) sayLines(lines ...string) error {
	var out strings.Builder
	for _, line := range lines {
		out.WriteString(r.screen().Wrap(line))
	}
	return r.say(out.String())
}

// emit writes a result, unless nobody wants it any more.
func (r *run) emit(o *scope.Outcome, p place) error {
	if r.outOfDate() {
		return nil
	}
	if err := r.writeResult(o, p); err != nil {
		return err
	}
	return r.sayMovedSinceLastPass(o, p)
}

// writeResult writes a result in the interpreter's format.
func (r *run) writeResult(o *scope.Outcome, p place) error {
	view := o.View
	quiet := r.format == Text && p.vars != nil
	if view.Status != solver.Optimal && (quiet || r.format != Text) {
		lead := ""
		if s := o.Statement; s != nil {
			lead = explain.LineOf(r.model.Sources.Position(s.Pos())) + ": "
		}
		r.remark(report.Screen{}.Wrap(lead + view.Headline()))
		for _, note := range view.Notes {
			r.remark(report.Screen{}.Wrap(note))
		}
	}
	// What was found is written whole, also after an interruption.
	ctx := context.WithoutCancel(r.ctx)
	switch {
	case quiet || r.out == io.Discard:
		return nil
	case r.format == JSON:
		return view.JSON(ctx, r.out, !r.valuesOnly)
	case r.format == CSV:
		return view.CSV(ctx, r.out, !r.valuesOnly, false)
	}
	return view.Text(r.out, r.screen(), !r.valuesOnly)
}

func (in *Interpreter) screen() report.Screen {
	if in.width == nil {
		return report.Screen{Width: 100}
	}
	return report.Screen{Width: max(in.width(), 20), Color: in.color, Terminal: true}
}
