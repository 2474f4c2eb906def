package eval_test

import (
	"math/rand/v2"
	"strings"
	"testing/fstest"
)

// A session is random statements over a few names, chosen so that they depend on each other in many ways.
// Some of them fail, as a user's do.
type session struct {
	rng *rand.Rand
	// holds says that a job in a loop variable has gone into a declaration whose saved form may be only its values.
	holds bool
}

var sessionFiles = fstest.MapFS{
	"rows.csv":   {Data: []byte("name,agent,p,q,due_by,Colour,ready,after\nr1,A,2,1,,red,2027-03-01,\nr2,B,,2,30,blue,2027-03-01 10:00,r1\n")},
	"change.csv": {Data: []byte("from,Red,blue\nred,,1.5\nBlue,2,0\n")},
}

func (s *session) pick(options ...string) string { return options[s.rng.IntN(len(options))] }

// fill replaces each word in capitals by a random one of its kind.
func (s *session) fill(template string) string {
	for _, kind := range []struct {
		word    string
		options []string
	}{
		{"LENGTH", []string{"NUM", "k", "q", "q + k", "f(q)", "m / 2", "rand(1, 3)", "extra ?? 2"}},
		{"DUE", []string{"NUM", "horizon / 2", "p + k", "mean", "2 * p", "len(jobs)", "big[0].p", "w + q"}},
		{"VALUE", []string{"NUM", "horizon", "mean", "k + 1", "m", "jobs[0].p", "big[0].d", "f(2)", "len(jobs[0])", "len(x)", "spare + 1"}},
		{"ODD", []string{"{a: 1}", "{}", "-2", "[1, [2]]", `"x\"y\\ “#;\n\u2028\x00é"`, "nil", "true", "0.1 + 0.2", "1e300", "2 ^ 60", "1 / 3", "-1e-7"}},
		{"JOB", []string{"a", "b", "x[1]", "x[2]", "r1", "r2"}},
		{"AGENT", []string{"A", "B"}},
		{"COLOUR", []string{`"red"`, `"blue"`}},
		{"NUM", []string{"1", "2", "3", "0.5", "1.5"}},
	} {
		for strings.Contains(template, kind.word) {
			template = strings.Replace(template, kind.word, s.pick(kind.options...), 1)
		}
	}
	return template
}

// opening returns a model for the changes to work on.
func (s *session) opening() string {
	return s.fill(`param k = NUM; param m = k + NUM; param spare = 0; param seed = 1
		param mean = sum(jobs, .p) / len(jobs); param big = sortBy(jobs, -.p)
		fn f(x) = x + k
		agent A minimize sum(w * max(0, t - d)); agent B minimize max(t - d)
		default: w = 1, q = NUM, d = DUE, p = LENGTH, colour = "red"
		job a in A: p = LENGTH, d = DUE; job b in B: q = k, colour = COLOUR
		for i in 1..2 { job x[i] in AGENT: p = i + LENGTH }
	`) + s.pick("", "", `jobs from "rows.csv": deadline = due_by * k + 60`, `clock hours from "2027-03-01 08:00"; table change from "change.csv"
		jobs from "rows.csv" where q >= k: release = ready, d = ready`)
}

var changes = []string{
	"set k = NUM", "set k = NUM", "set m = NUM", "set spare = VALUE", "set seed = NUM", "param extra = NUM", "param other = spare + mean",
	"set JOB.p = NUM", "set JOB.q = NUM", "set JOB.d = VALUE", "set JOB.w = NUM", "set JOB.extra = NUM", "set JOB.due_by = NUM",
	"set JOB.release = NUM", "set JOB.colour = COLOUR", "set JOB.cost = t * k", "set JOB.cost = sum(jobs, t > .d)",
	"drop JOB", "drop JOB.p", "drop JOB.d", "drop JOB.q", "drop JOB; job JOB in AGENT: q = NUM", "job JOB in A, B: p = LENGTH",
	"prec JOB -> JOB", "drop prec JOB -> JOB", "drop jobs; job a in A; job b in B; prec a -> b",
	"default: q = NUM", "default in AGENT: p = LENGTH", "default: d = DUE",
	"fn f(x) = x * m", "fn f(x) = NUM", "fn sum(x, y) = 7", "fn len(x) = 3", "fn g(x) = spare",
	"agent A minimize sum(w * t + m)", "agent B minimize max(f(t))", "agent B minimize max(sum([0, k], t - #))",
	"for j in jobs { set j.d = horizon / 2 + j.d }", "for j in jobs { set j.q = NUM; set j.w = j.p; set spare = mean }",
	"for j in jobs[:2] { set k = NUM; set j.d = j.p }", "for j in jobs[:1] { job copy[j] in AGENT: p = j.p }",
	"for j in big[:1] { job twin in AGENT: p = j.p, d = j.d; drop j }", "for j in jobs[:1] { default: w = j.q }",
	"for v in [ODD] { job odd in AGENT: d = len(string(map([1, 2], v))) + len(string([v, {k: v}, v == v ? v : v])) }",
	"closed k to k + m", "for i in 1..2 { closed i * m to i * m + NUM }", "drop closed", "unbroken where q > 1 or name == 'a'", "unbroken", "drop unbroken",
	`clock hours from "2027-03-05 12:00"; open "Mon-Fri 08:00-16:00"; for day in ["2027-03-08", date("2027-03-10")] { closed day }`, "drop open",
	"for v in [ODD] { set JOB.note = v }", "for v in [-2, 2] { fn f(x) = x + v ^ 2 - v }",
}

var shopChanges = []string{
	`clock hours from "2027-03-01 08:00"; open "Mon-Fri 08:00-12:00,12:30-16:00"`, `clock hours from "2027-03-01 06:30"`, `open "Sat 22:00-06:00"`,
	"closed k to k + NUM", "for i in 1..2 { closed 4 * i to 4 * i + m }", `closed "2027-03-02"`, "unbroken", `unbroken where q > k or agent == "B"`,
	`table change from "change.csv"`, `table change from "change.csv"; setup k * (change[prev.colour][next.colour] ?? 0)`,
	"setup prev.colour == next.colour ? 0 : f(next.q)", "setup rand(0, 2)", "for v in [NUM] { setup v * (prev.agent != next.agent) }",
	`fn h(a, key) = a[key]; setup h(next, "q") + spare`, "first setup next.p + k", "first setup NUM",
	"batch parallel", "batch parallel: capacity = 9 + k, size = q, family = colour", "batch serial: setup = m, capacity = 2, family = agent",
	"drop clock", "drop open", "drop closed", "drop unbroken", "drop table change", "drop setup", "drop first setup", "drop batch",
	"param shape = f; agent B minimize max(shape(t))", "fn g(x) = 2 * x + spare; set shape = g", "for v in [f] { agent B minimize max(v(t)) }",
	"set JOB.d = date(\"2027-03-02\")", "default: q = round(uniform(1, 2), 1)",
}

// change returns statements that change the model.
func (s *session) change() string {
	template := s.pick(changes...)
	if s.rng.IntN(3) == 0 {
		template = s.pick(shopChanges...)
	}
	s.holds = s.holds || strings.Contains(template, "j.p, d = j.d") || strings.Contains(template, "j.q }")
	return s.fill(template)
}

// look returns statements that change nothing.
func (s *session) look() string {
	return s.fill(s.pick("print VALUE", "print VALUE, VALUE", "print jobs", "print big", "print map(jobs, .p)", "print map(jobs, .d)", "explain",
		"for j in jobs { print j.p, j.d }", "print sum([1, 2])", "print nothing ?? horizon", "solve minimize A",
		"print score(map(jobs, .name))", "check (jobs)"))
}
