package eval

import (
	"io"
	"strings"

	"github.com/paretosched/sched/dsl"
	"github.com/paretosched/sched/eval/internal/formula"
	"github.com/paretosched/sched/internal/text"
)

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

func (r *run) print(s *dsl.Print, p place) error {
	words := make([]string, len(s.Values))
	for i, e := range s.Values {
		v, err := r.plain(r.source(e), r.env(e.Start, p))
		if err != nil {
			return err
		}
		words[i] = formula.Show(v)
	}
	return r.say(text.SafeLines(strings.Join(words, " ")) + "\n")
}

func (r *run) assert(s *dsl.Assert, p place) error {
	env := r.env(s.Cond.Start, p)
	for _, part := range r.source(s.Cond).Conjuncts() {
		if holds, err := r.holds(part, env); err != nil {
			return err
		} else if holds {
			continue
		}
		left, right, op, ok := part.Comparison()
		if !ok {
			return r.errorf(s.Cond.Start, "assertion failed")
		}
		var sides [2]string
		for i, side := range []formula.Source{left, right} {
			v, err := r.plain(side, env)
			if err != nil {
				return err
			}
			if sides[i] = formula.Show(v); sides[i] == v {
				sides[i] = formula.Literal(v)
			}
		}
		return r.errorf(dsl.Pos(part.Pos(part.Tree)), "assertion failed: %s %s %s", text.Cut(sides[0], 200), op, text.Cut(sides[1], 200))
	}
	return nil
}
