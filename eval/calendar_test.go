package eval_test

import (
	"errors"
	"fmt"
	"math/big"
	"math/rand/v2"
	"slices"
	"strings"
	"testing"
	"time"

	"github.com/paretosched/sched/dsl"
	"github.com/paretosched/sched/eval"
	"github.com/paretosched/sched/internal/seeds"
	"github.com/paretosched/sched/solver"
)

// shift is one `open` statement, in minutes of the day.
type shift struct {
	days     [7]bool // by time.Weekday
	from, to int
}

// covers reads the statement off the clock on the wall.
func (s shift) covers(at time.Time) bool {
	minute := at.Hour()*60 + at.Minute()
	if s.from < s.to {
		return s.days[at.Weekday()] && s.from <= minute && minute < s.to
	}
	return s.days[at.Weekday()] && minute >= s.from || s.days[(at.Weekday()+6)%7] && minute < s.to
}

func randomShift(rng *rand.Rand, step int) (shift, string) {
	var s shift
	first, count := rng.IntN(7), 1+rng.IntN(7)
	for d := range count {
		s.days[(first+d)%7] = true
	}
	days := time.Weekday(first).String()[:3] + "-" + time.Weekday((first + count - 1) % 7).String()[:3]
	steps := 24 * 60 / step
	s.from = rng.IntN(steps) * step
	if s.to = (s.from+(1+rng.IntN(min(steps-1, 8)))*step-1)%(24*60) + 1; rng.IntN(8) == 0 {
		s.from, s.to = 0, 24*60
	}
	return s, fmt.Sprintf("open \"%s %02d:%02d-%02d:%02d\"\n", days, s.from/60, s.from%60, s.to/60, s.to%60)
}

// randomCalendar returns a model with closures, and mostly with a clock, weekly hours and dates.
func randomCalendar(rng *rand.Rand) *exactModel {
	kind := []struct {
		clock  string
		unit   int64
		minute int // in a tick
	}{{"", 1, 0}, {"", 10, 0}, {"hours", 1, 60}, {"hours", 3, 20}, {"hours", 10, 6}, {"days", 4, 360}, {"days", 24, 60}, {"minutes", 1, 1}}[rng.IntN(8)]
	m := &exactModel{unit: kind.unit, spell: (*big.Rat).RatString, patience: 100}
	origin := time.Date(2027, 3, 1+rng.IntN(7), 0, 0, 0, 0, time.UTC)
	wall := func(tick int64) time.Time {
		return origin.Add(time.Duration(tick) * time.Duration(kind.minute) * time.Minute)
	}
	var shifts []shift
	if kind.clock != "" {
		for range rng.IntN(4) {
			s, line := randomShift(rng, kind.minute)
			shifts, m.rules = append(shifts, s), m.rules+line
		}
		if origin = wall(rng.Int64N(int64(24 * 60 / kind.minute))); len(shifts) > 0 && rng.IntN(4) > 0 { // begin near some open time
			for !shifts[0].covers(wall(2)) {
				origin = wall(1)
			}
		}
		m.rules += fmt.Sprintf("clock %s from %q\n", kind.clock, origin.Format("2006-01-02 15:04"))
		m.patience += int64(11 * 24 * 60 / kind.minute)
	}
	var closed [][2]int64
	for range rng.IntN(4) {
		from := rng.Int64N(16) - 2
		to := from + 1 + rng.Int64N(5)
		switch form := rng.IntN(4); {
		case kind.clock == "" || form == 0:
			m.rules += fmt.Sprintf("closed %s to %s\n", m.spell(m.time(from)), m.spell(m.time(to)))
		case form == 1:
			day := wall(from).Truncate(24 * time.Hour)
			from = int64(day.Sub(origin).Minutes()) / int64(kind.minute)
			to = from + int64(24*60/kind.minute)
			m.rules += fmt.Sprintf([]string{"closed %q\n", "closed %q to %[1]q\n", "closed date(%q) to date(%[1]q)\n"}[rng.IntN(3)], day.Format(time.DateOnly))
		default:
			m.rules += fmt.Sprintf("closed %q to date(%q)\n", wall(from).Format("2006-01-02 15:04"), wall(to).Format("2 Jan 2006 15:04"))
		}
		closed = append(closed, [2]int64{from, to})
	}
	var known []bool
	m.open = func(t int64) bool {
		for next := int64(len(known)); next <= t; next++ {
			known = append(known, !slices.ContainsFunc(closed, func(c [2]int64) bool { return c[0] <= next && next < c[1] }) &&
				(shifts == nil || slices.ContainsFunc(shifts, func(s shift) bool { return s.covers(wall(next)) })))
		}
		return known[t]
	}

	m.randomJobs(rng, 0, 4)
	some, all := rng.IntN(4) == 0, rng.IntN(12) == 0
	for i := range m.jobs {
		j := &m.jobs[i]
		j.unbroken = all || some && rng.IntN(2) == 0
		if j.deadline != 0 { // it counts open time, more or less
			_, j.deadline, _ = m.run(exactJob{p: j.deadline}, 0)
			j.deadline += rng.Int64N(3)
		}
	}
	if all {
		m.rules += "unbroken\n"
	} else if some {
		m.rules += "unbroken where hot ?? false\n"
	}
	for i, isMax := range []bool{rng.IntN(4) == 0, rng.IntN(4) > 0} {
		// A cost on the VM is checked at every tick, of which weeks have too many for a quick test.
		for m.agents[i].text == "" || kind.minute%60 != 0 && strings.Contains(m.agents[i].text, "sum") {
			m.agents[i] = m.randomAgent(rng, isMax, 0)
		}
	}
	return m
}

func TestWorkingHoursEqualSteppingThroughTime(t *testing.T) {
	t.Parallel()
	used := map[solver.Method]int{}
	for seed := range seeds.Range(t, 400) {
		holdToOracle(t, seed, randomCalendar(rand.New(rand.NewPCG(seed, 8))), used)
	}
	requireEveryMethod(t, used)
}

const weekly = `clock hours from "2027-03-01 08:00"; open "Mon-Fri 08:00-16:00"; agent A minimize max(t); `

func TestWhenTheLastJobEnds(t *testing.T) {
	for script, want := range map[string]float64{
		weekly + "job a: p = 8":                                             8,
		weekly + "job a: p = 41":                                            169,
		weekly + `job a: p = 9; open "Mon 16:00-17:00"; unbroken`:           9,
		weekly + `job a: p = 9; closed "2027-03-02"`:                        49,
		weekly + `job a: p = 9; closed "2027-03-02" to "2027-03-03"`:        73,
		weekly + `job a: p = 9; param day = date("2027-03-02"); closed day`: 49,
		weekly + `job a: p = 9; for day in ["2.3.2027"] { closed day }`:     49,
		weekly + `job a: p = 9; closed "2027-03-02"; drop closed`:           25,
		weekly + `job a: p = 9; drop open`:                                  9,
		weekly + `job a: p = 5, release = 4; unbroken where name == "a"`:    29,
		weekly + `job a: p = 5, release = 4; unbroken; drop unbroken`:       25,
		weekly + `job a: p = 1; closed 50 to 1e18`:                          1,
		// Each of these lengths would be rounded up, and the job to the next morning.
		weekly + "job a: p = 2 * sqrt(2); job b: p = 2 * sqrt(3); job c: p = 8 - 2 * sqrt(2) - 2 * sqrt(3); default: deadline = 8": 8,
		"agent A minimize max(t); param k = 1; job a: p = 2; closed k to k + 1; solve; set k = 5":                                  2,
	} {
		res := run(t, script+"; solve")
		if len(res.Points) != 1 || res.Points[0].Values[0] < want-1e-9 || res.Points[0].Values[0] > want || len(res.Warnings) > 0 {
			t.Errorf("%s: got %s %v %v, want %v", script, res.Status, valuesOf(res), res.Warnings, want)
		}
	}
}

func TestAConflictNamesTheJobThatFitsNoStretch(t *testing.T) {
	res := run(t, weekly+"job a: p = 8; job b: p = 9; unbroken")
	var kinds []solver.Kind
	for _, c := range res.Conflict {
		if kinds = append(kinds, c.Kind); c.Kind == solver.KindUnbroken && !slices.Equal(c.Jobs, []string{"b"}) {
			t.Errorf("the conflict has %+v", c)
		}
	}
	if slices.Sort(kinds); res.Status != solver.Infeasible || !res.Minimal || !slices.Equal(kinds, []solver.Kind{solver.KindOpen, solver.KindUnbroken}) {
		t.Errorf("got %s, %+v", res.Status, res.Conflict)
	}
}

func TestBadCalendars(t *testing.T) {
	const job = "agent A minimize max(t); job a: p = 9; "
	for script, want := range map[string]string{
		job + `open "Mon-Fri 08:00-16:00"`:                           "weekly hours need a clock",
		job + `closed "2027-03-08"`:                                  "a date needs a clock",
		job + `closed 3`:                                             "this closure is only a moment",
		job + `closed 3 to 3`:                                        "this closure ends when it begins, at 3",
		job + `closed [1, 2]`:                                        "closed needs a date or a number, but this is a list",
		job + `closed true to 2`:                                     "closed needs a date or a number, but this is true",
		job + `closed 0 to t`:                                        "t has no value here",
		job + `closed 0 to 1e18`:                                     "the machine is never open",
		job + `closed 5 to 1e18`:                                     "the machine never opens again after 5",
		job + `unbroken where "yes"`:                                 "a condition must be true or false",
		job + `unbroken where oven`:                                  "unknown name oven",
		weekly + `open ""`:                                           "never be open",
		weekly + `open "Sat 08:00-08:00"`:                            "the hours 08:00-08:00 end when they begin",
		weekly + `job a: p = 9; closed "2027-02-31"`:                 `"2027-02-31" is not a date`,
		weekly + `job a: p = 9; closed "3/5/2027"`:                   `"3/5/2027"`,
		weekly + `job a: p = 9; closed "2027-03-05 14:00"`:           "this closure is only a moment",
		weekly + `job a: p = 9; closed "2027-03-09" to "2027-03-05"`: "this closure ends at 2027-03-06 00:00, before it begins at 2027-03-09 00:00",
		weekly + `job a: p = 9; closed "2027-03-09" to "2027-03-08"`: "this closure ends when it begins",
		weekly + `job a: p = 9; closed "2027-01-01" to "9999-12-31"`: "the machine is never open",
		weekly + `job a: p = 1e9`:                                    "the work may last beyond the year 9999",
		weekly + `job a: p = 9e14`:                                   "longer than the limit of 10^15 ticks",
	} {
		_, err := eval.Run(t.Context(), script)
		if d, ok := errors.AsType[*dsl.Diagnostic](err); !ok || !strings.Contains(d.Message, want) || d.Hint == "" || d.Line == 0 {
			t.Errorf("%s: got %v, want %s", script, err, want)
		}
	}
}
