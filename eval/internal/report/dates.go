package report

import (
	"strings"

	"github.com/paretosched/sched/eval/internal/clock"
)

// moment writes a time for people: as a date if there is a clock.
func (r *Result) moment(t float64) string {
	if r.Clock == nil {
		return brief(t)
	}
	return r.Clock.Format(t)
}

// shortMoment is moment without the year, where that is the year of time 0.
func (r *Result) shortMoment(t float64) string {
	if r.Clock != nil {
		if at, ok := r.Clock.Time(t); ok && at.Year() == r.Clock.Origin.Year() {
			return strings.TrimSuffix(at.Format("2 Jan 15:04:05"), ":00")
		}
	}
	return r.moment(t)
}

// limit writes a due date as one of those does, but midnight as 24:00, on the day that the user named.
func (r *Result) limit(t float64, write func(float64) string) string {
	if words := write(t); !strings.HasSuffix(words, " 00:00") {
		return words
	}
	return strings.TrimSuffix(write(t-r.Clock.Length(day)), "00:00") + "24:00"
}

// length writes a length of time for people.
func (r *Result) length(x float64) string {
	if r.Clock == nil {
		return brief(x)
	}
	if r.Clock.Unit == clock.Days { // its user counts in days, and 2400h would tell them little
		return brief(x) + "d"
	}
	return r.Clock.FormatLength(x)
}
