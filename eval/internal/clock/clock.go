// Package clock ties a model's plain numbers to dates.
//
// Inside a model every time is a number of units since time 0. A [Clock] says
// what those two are, and converts both ways. There are no time zones and every
// day has 24 hours, so each [time.Time] here is in UTC and stands for a reading
// of the clock on the wall.
//
// [ParseDate] and [ParseDuration] read what people and spreadsheets write. They
// never guess: 3/5/2027 is an error unless the caller knows the [Order].
package clock

import (
	"fmt"
	"math"
	"strconv"
	"strings"
	"time"

	"github.com/paretosched/sched/internal/num"
)

// Unit is the length of one unit of time, in seconds.
type Unit int64

// The units.
const (
	Seconds Unit = 1
	Minutes Unit = 60
	Hours   Unit = 60 * Minutes
	Days    Unit = 24 * Hours
)

var unitNames = map[Unit]string{Seconds: "seconds", Minutes: "minutes", Hours: "hours", Days: "days"}

// ParseUnit returns the unit of that name, such as "hours".
func ParseUnit(name string) (Unit, bool) {
	for unit, known := range unitNames {
		if name == known {
			return unit, true
		}
	}
	return 0, false
}

func (u Unit) String() string { return unitNames[u] }

// Clock says what time 0 and one unit are.
type Clock struct {
	Unit   Unit
	Origin time.Time
}

// Number returns a moment as a time of the model.
func (c Clock) Number(t time.Time) float64 {
	return c.Length(float64(t.Unix()-c.Origin.Unix()) + float64(t.Nanosecond()-c.Origin.Nanosecond())/1e9)
}

// Length returns so many seconds in units.
func (c Clock) Length(seconds float64) float64 { return seconds / float64(c.Unit) }

// Time returns the moment of a time of the model, to the nearest second. It
// reports false outside the years 1 to 9999, where no date can be written.
func (c Clock) Time(x float64) (time.Time, bool) {
	seconds := math.Round(float64(x*float64(c.Unit)) + float64(c.Origin.Nanosecond())/1e9)
	if !(math.Abs(seconds) < 1e12) {
		return time.Time{}, false
	}
	t := time.Unix(c.Origin.Unix()+int64(seconds), 0).UTC()
	return t, t.Year() >= 1 && t.Year() <= 9999
}

// Format writes a time for people, as 2027-03-01 08:00, with seconds if it has any. One that has no date stays a number.
func (c Clock) Format(x float64) string {
	t, ok := c.Time(x)
	if !ok {
		return num.Show(x)
	}
	return Date{Time: t, Timed: true}.String()
}

// ISO writes a time for programs, as 2027-03-01T08:00:00, or returns "" if it has no date.
func (c Clock) ISO(x float64) string {
	t, ok := c.Time(x)
	if !ok {
		return ""
	}
	return t.Format("2006-01-02T15:04:05")
}

// FormatLength writes a length in hours, minutes and seconds, as 26h30m. It
// uses no days, which a reader could take for working days.
func (c Clock) FormatLength(x float64) string {
	millis := math.Round(math.Abs(x) * float64(c.Unit) * 1000)
	if millis == 0 || millis >= num.Exact {
		return num.Show(x) + c.Unit.String()[:1]
	}
	var b strings.Builder
	if x < 0 {
		b.WriteByte('-')
	}
	n := int64(millis)
	if hours := n / 3_600_000; hours > 0 {
		fmt.Fprintf(&b, "%dh", hours)
	}
	if minutes := n / 60_000 % 60; minutes > 0 {
		fmt.Fprintf(&b, "%dm", minutes)
	}
	if rest := n % 60_000; rest > 0 {
		b.WriteString(strconv.FormatFloat(float64(rest)/1000, 'f', -1, 64) + "s")
	}
	return b.String()
}

// Date is a moment, or else a whole day.
type Date struct {
	Time time.Time
	// Timed says that it has a time of day. Otherwise Time is the day's start.
	Timed bool
}

// Start returns the moment, or the start of the day.
func (d Date) Start() time.Time { return d.Time }

// End returns the moment, or the end of the day.
func (d Date) End() time.Time {
	if d.Timed {
		return d.Time
	}
	return d.Time.AddDate(0, 0, 1)
}

// String writes the date so that [ParseDate] reads it back, as 2027-03-05 or 2027-03-05 14:00.
func (d Date) String() string {
	switch {
	case !d.Timed:
		return d.Time.Format(time.DateOnly)
	case d.Time.Second() == 0 && d.Time.Nanosecond() == 0:
		return d.Time.Format("2006-01-02 15:04")
	}
	return d.Time.Format("2006-01-02 15:04:05.999999999")
}

// Fault is what is wrong with a text.
type Fault int

// The faults.
const (
	// Unlike is a text that does not look like what was asked for.
	Unlike Fault = iota
	// Invalid is one that does, but names no moment or length: 31 February, or a date without its year.
	Invalid
	// Ambiguous is a date that an [Order] would settle.
	Ambiguous
)

// Error says why a text cannot be read. Its Cause follows the text in a message, as in `"31.2.2027" is no date: …`.
type Error struct {
	Fault       Fault
	Cause, Hint string
}

func (e *Error) Error() string { return e.Cause }
