package report

import (
	"slices"
	"sort"
	"strings"
	"time"
)

// closedShare is the most of a timeline that closed time takes. To scale, nights and weekends would leave the work a quarter.
const closedShare = 0.25

// timeline is an axis of time on which closed time may be drawn short. page/timeline.js is the same.
type timeline struct {
	lo, hi float64
	closed [][2]float64
	before []float64 // by closed span, and one more: the closed time before it
	shrink float64   // the share of closed time that is left out
}

func newTimeline(lo, hi float64, closed [][2]float64) timeline {
	l := timeline{lo: lo, hi: hi, closed: closed, before: []float64{0}}
	for i, span := range closed {
		l.before = append(l.before, l.before[i]+span[1]-span[0])
	}
	if total := l.before[len(closed)]; total > closedShare*(hi-lo) {
		l.shrink = 1 - (hi-lo-total)*closedShare/(1-closedShare)/total
	}
	return l
}

// closedBy returns the closed time up to t, and whether t lies inside a closed span.
func (l timeline) closedBy(t float64) (float64, bool) {
	i := sort.Search(len(l.closed), func(i int) bool { return l.closed[i][1] > t })
	if i < len(l.closed) && l.closed[i][0] < t {
		return l.before[i] + t - l.closed[i][0], true
	}
	return l.before[i], false
}

// at maps a time to a place from 0 to 1. Times beyond the ends fall on them.
func (l timeline) at(t float64) float64 {
	t = min(max(t, l.lo), l.hi)
	closed, _ := l.closedBy(t)
	return (t - l.lo - l.shrink*closed) / (l.hi - l.lo - l.shrink*l.before[len(l.closed)])
}

func (l timeline) shows(t float64) bool { return t >= l.lo && t <= l.hi }

// tick is a mark on an axis. Its context, such as the day of an hour, is written only where it changes.
type tick struct {
	at             float64
	label, context string
	begins         bool // the label names a day or more that begins here, so it stands to the right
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
	add("15:04", "Mon 2 Jan 2006", 60, 0, 1, 2, 5, 10, 15, 30, 60, 120, 180, 240, 360, 720)
	add("Mon 2", "Jan 2006", day, 0, 1)
	add("2", "Jan 2006", day, 0, 1)
	add("Mon 2", "Jan 2006", day, 0, 7, 14)
	add("Jan", "2006", 28*day, 1, 1, 3, 6)
	add("2006", "", 365*day, 12, 1, 2, 5, 10, 20, 50, 100, 200, 500, 1000, 2000)
	return steps
}

// timeTicks returns the finest ticks whose labels fit a timeline that is so many characters long.
func (r *Result) timeTicks(l timeline, characters int) []tick {
	if r.Clock != nil {
		from, known := r.Clock.Time(l.lo)
		to, alsoKnown := r.Clock.Time(l.hi)
		for _, step := range dateSteps() {
			// Hours tell little of several working days.
			span := to.Unix() - from.Unix()
			if !known || !alsoKnown || span/step.Seconds > 2*int64(characters) || step.Seconds < day && l.shrink > 0 && span > 3*day {
				continue
			}
			ticks := l.thin(r.dateTicks(step, from, to))
			if len(ticks) > 1 && ticks[0].at < l.lo && !l.fits(ticks[:2], characters) {
				ticks = ticks[1:] // too little is left of the first day
			}
			if len(ticks) > 0 && l.fits(ticks, characters) && (step.Seconds >= day || l.fits(days(ticks), characters)) {
				return l.yieldContext(ticks, characters)
			}
		}
	}
	a := axis{l.lo, l.hi}
	most := min(characters/(a.widest()+5), 12)
	if finer := l.thin(a.numberTicks(2 * most)); l.shrink > 0 && len(finer) > 1 && l.fits(finer, characters) {
		return finer
	}
	return a.numberTicks(most)
}

// yieldContext drops the first context if it leaves the second no room. Else the 5th of April would stand under March.
func (l timeline) yieldContext(ticks []tick, characters int) []tick {
	second := slices.IndexFunc(ticks, func(t tick) bool { return t.context != ticks[0].context })
	if second > 0 && ticks[0].begins && !l.fits([]tick{{at: ticks[0].at, label: ticks[0].context}, {at: ticks[second].at}}, characters) {
		for i := range second {
			ticks[i].context = ""
		}
	}
	return ticks
}

// thin drops the ticks that stand for nothing but closed time, where that is drawn short.
func (l timeline) thin(ticks []tick) []tick {
	var kept []tick
	for i, t := range ticks {
		closed, idle := l.closedBy(t.at)
		if t.begins && i+1 < len(ticks) {
			later, _ := l.closedBy(ticks[i+1].at)
			idle = later-closed > (ticks[i+1].at-max(t.at, l.lo))*(1-1e-9)
		}
		if !idle || l.shrink == 0 || t.begins && i+1 == len(ticks) {
			kept = append(kept, t)
		}
	}
	return kept
}

// fits reports whether each label has room before the next tick.
func (l timeline) fits(ticks []tick, characters int) bool {
	for i := 1; i < len(ticks); i++ {
		room := len(ticks[i-1].label) + 2
		if ticks[i].begins {
			room = max(room-1, 3)
		}
		if (l.at(ticks[i].at)-l.at(ticks[i-1].at))*float64(characters) < float64(room) {
			return false
		}
	}
	return true
}

// days returns the ticks at which the context changes, with that as their label. An hour must not stand under the wrong day.
func days(ticks []tick) []tick {
	var firsts []tick
	for i, t := range ticks {
		if i > 0 && t.context == ticks[i-1].context {
			continue
		}
		if len(firsts) == 1 && firsts[0].at == ticks[0].at && strings.HasPrefix(t.label, "00:00") {
			firsts = nil // midnight shows that the first day is over, so the next one's name may wait
		}
		firsts = append(firsts, tick{at: t.at, label: t.context, begins: true})
	}
	return firsts
}

// dateTicks returns every tick of a step. With steps of a day or more, one earlier on the first day counts.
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
	for ; !at.After(to); at = next() {
		if !at.Before(from) || step.Seconds >= day && from.Sub(at) < day*time.Second {
			ticks = append(ticks, tick{r.Clock.Number(at), at.Format(step.Label), at.Format(step.Context), step.Seconds >= day})
		}
	}
	return ticks
}
