package model

import (
	"time"

	"github.com/paretosched/sched/eval/internal/clock"
	"github.com/paretosched/sched/internal/num"
)

// ClockRule is a `clock` statement.
type ClockRule struct {
	RuleHead
	Clock clock.Clock
}

func (*ClockRule) formulas() ruleFormulas { return ruleFormulas{} }

func (c *ClockRule) write(w *writer) {
	w.line("clock %s from %q", c.Clock.Unit, clock.Date{Time: c.Clock.Origin, Timed: true})
}

// Clock returns the model's clock, or nil. It is never altered, so a result may keep it.
func (m *Model) Clock() *clock.Clock {
	if m.rules.count == 0 {
		return nil
	}
	if rule := RuleOf[*ClockRule](m, KindClock, ""); rule != nil {
		return &rule.Clock
	}
	return nil
}

// ShowTime writes a moment, in units, for people: as a date if the model has a clock.
func (in *Instance) ShowTime(x float64) string {
	if in.Clock == nil {
		return num.Show(x)
	}
	return in.Clock.Format(x)
}

// ShowLimit is [Instance.ShowTime] for a latest end. It writes midnight as 24:00, on the day that the user named.
func (in *Instance) ShowLimit(x float64) string {
	if in.Clock != nil {
		if t, ok := in.Clock.Time(x); ok && t.Equal(t.Truncate(24*time.Hour)) {
			return clock.Date{Time: t.AddDate(0, 0, -1)}.String() + " 24:00"
		}
	}
	return in.ShowTime(x)
}

// ShowLength is [Instance.ShowTime] for a length.
func (in *Instance) ShowLength(x float64) string {
	if in.Clock == nil {
		return num.Show(x)
	}
	return in.Clock.FormatLength(x)
}
