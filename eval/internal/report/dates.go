package report

import (
	"math"
	"strings"
	"time"
)

// moment writes a time for people: as a date if there is a clock.
func (r *Result) moment(t float64) string {
	if r.Clock == nil {
		return brief(t)
	}
	return r.Clock.Format(t)
}

// limit is moment for a due date. It writes midnight as 24:00, on the day that the user named.
func (r *Result) limit(t float64) string {
	if words := r.moment(t); !strings.HasSuffix(words, " 00:00") {
		return words
	}
	at, _ := r.Clock.Time(t)
	return at.AddDate(0, 0, -1).Format(time.DateOnly) + " 24:00"
}

// length writes a length of time for people.
func (r *Result) length(x float64) string {
	if r.Clock == nil {
		return brief(x)
	}
	return r.Clock.FormatLength(x)
}

// tick is a mark on an axis. Its context, such as the day of an hour, is written only where it changes.
type tick struct {
	at             float64
	label, context string
}

func (a axis) numberTicks(most int) []tick {
	var ticks []tick
	for _, x := range a.ticks(most) {
		ticks = append(ticks, tick{at: x, label: brief(x)})
	}
	return ticks
}

const day = 24 * 60 * 60

// dateStep is a distance between ticks, with the layouts of their labels. The page gets these too.
type dateStep struct {
	Seconds int64  `json:"seconds"` // the least, for months
	Months  int    `json:"months"`
	Label   string `json:"label"`
	Context string `json:"context"`
}

func dateSteps() []dateStep {
	var steps []dateStep
	add := func(label, context string, unit int64, months int, counts ...int) {
		for _, n := range counts {
			steps = append(steps, dateStep{unit * int64(n), months * n, label, context})
		}
	}
	add("15:04:05", "Mon 2 Jan 2006", 1, 0, 1, 2, 5, 10, 15, 30)
	add("15:04", "Mon 2 Jan 2006", 60, 0, 1, 2, 5, 10, 15, 30, 60, 120, 180, 360, 720)
	add("Mon 2", "Jan 2006", day, 0, 1, 2, 7, 14)
	add("Jan", "2006", 28*day, 1, 1, 3, 6)
	add("2006", "", 365*day, 12, 1, 2, 5, 10, 20, 50, 100, 200, 500, 1000, 2000)
	return steps
}

// timeTicks returns ticks for an axis of time that is so many characters long.
func (r *Result) timeTicks(a axis, characters int) []tick {
	if r.Clock != nil {
		from, known := r.Clock.Time(a.lo)
		to, alsoKnown := r.Clock.Time(a.hi)
		for _, step := range dateSteps() {
			if known && alsoKnown && (to.Unix()-from.Unix())/step.Seconds < int64(max(characters/(len(step.Label)+3), 2)) {
				if ticks := r.dateTicks(step, from, to); len(ticks) > 0 {
					return ticks
				}
				return []tick{{a.lo, from.Format(step.Label), from.Format(step.Context)}}
			}
		}
	}
	return a.numberTicks(min(characters/(a.widest()+5), 12))
}

func (r *Result) dateTicks(step dateStep, from, to time.Time) []tick {
	// Truncate counts from 1 January of the year 1, a Monday, so weeks begin on Mondays.
	at := from.Truncate(time.Duration(min(step.Seconds, 14*day)) * time.Second)
	next := func() time.Time { return at.Add(time.Duration(step.Seconds) * time.Second) }
	if step.Months > 0 {
		month := (from.Year()*12 + int(from.Month()) - 1) / step.Months * step.Months
		at = time.Date(0, time.Month(month+1), 1, 0, 0, 0, 0, time.UTC)
		next = func() time.Time { return at.AddDate(0, step.Months, 0) }
	}
	var ticks []tick
	for context := ""; !at.After(to); at = next() {
		if at.Before(from) {
			continue
		}
		t := tick{at: math.Max(r.Clock.Number(at), 0), label: at.Format(step.Label)}
		if now := at.Format(step.Context); now != context {
			t.context, context = now, now
		}
		ticks = append(ticks, t)
	}
	return ticks
}
