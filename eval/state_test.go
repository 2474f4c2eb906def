package eval_test

import (
	"bytes"
	"errors"
	"fmt"
	"math/rand/v2"
	"strings"
	"testing"

	"github.com/paretosched/sched/dsl"
	"github.com/paretosched/sched/eval"
	"github.com/paretosched/sched/internal/seeds"
)

// These tests hold that a model's values depend on its declarations alone, and not on how it came by them.

// user runs statements one call at a time, as the REPL does.
type user struct {
	t   *testing.T
	in  *eval.Interpreter
	out bytes.Buffer
	log []string
}

func newUser(t *testing.T) *user {
	u := &user{t: t}
	u.in = eval.New(eval.WithOutput(&u.out, eval.Text), eval.WithWorkers(1), eval.WithValuesOnly(), eval.WithFS(sessionFiles))
	return u
}

// say returns what statements print, with a mark if they fail.
func (u *user) say(statements string) string {
	u.out.Reset()
	u.log = append(u.log, statements)
	_, err := u.in.Exec(u.t.Context(), eval.Source{Name: "in", Text: statements})
	if _, fault := errors.AsType[*dsl.Diagnostic](err); err != nil && !fault {
		u.t.Fatalf("%v in:\n%s", err, u)
	} else if fault {
		u.out.WriteString(failed)
	}
	return u.out.String()
}

const failed = "(failed)"

// forget makes the interpreter drop every value that it keeps, as any error does.
func (u *user) forget() {
	if _, err := u.in.Exec(u.t.Context(), eval.Source{Name: "in", Text: "assert false"}); err == nil {
		u.t.Fatal("assert false has passed")
	}
}

// observe returns all that the model means.
func (u *user) observe() string {
	return u.say("print k, m, spare, horizon, mean, map(big, .name), map(jobs, [.name, .agents, .p, .d, .w, .q, .deadline ?? 0, .note ?? 0])") +
		u.say("for once in [1] { solve }; print status, map(front, [.A, .B])")
}

func (u *user) String() string { return strings.Join(u.log, "\n") }

// eachSession calls check with a user who has declared a model and changed it.
// A second user has made the same changes, with no look at the model and no value kept between them.
func eachSession(t *testing.T, count uint64, between func(*session, *user), check func(s *session, u, plain *user) (got, want string)) {
	solved := uint64(0)
	for seed := range seeds.Range(t, count) {
		s := &session{rng: rand.New(rand.NewPCG(seed, 11))}
		u, plain := newUser(t), newUser(t)
		for i := range 2 + s.rng.IntN(6) {
			statements := s.opening()
			if i > 0 {
				statements = s.change()
			}
			if got, want := u.say(statements), plain.say(statements); got != want {
				t.Fatalf("seed %d: got %q, want %q from the last of:\n%s", seed, got, want, u)
			}
			plain.forget()
			between(s, u)
		}
		got, want := check(s, u, plain)
		if got != want {
			t.Fatalf("seed %d:\n%s\ngot:\n%s\nwant:\n%s", seed, u, got, want)
		}
		if strings.Contains(want, "optimal") {
			solved++
		}
	}
	if seeds.Usual() && solved < count/2 {
		t.Errorf("only %d of %d models could be solved", solved, count)
	}
}

func observeBoth(_ *session, u, plain *user) (got, want string) { return u.observe(), plain.observe() }

func TestALookChangesNothing(t *testing.T) {
	t.Parallel()
	eachSession(t, 250, func(s *session, u *user) { u.say(s.look() + ";" + s.look()) }, observeBoth)
}

func TestAChangeAndItsUndoChangeNothing(t *testing.T) {
	t.Parallel()
	eachSession(t, 200, func(s *session, u *user) {
		depth := 1 + s.rng.IntN(2)
		for range depth {
			u.say(s.look())
			if s.rng.IntN(10) == 0 {
				u.log = append(u.log, "reset")
				if _, err := u.in.Load(t.Context()); err != nil {
					t.Fatal(err)
				}
			} else {
				// Its first statement is sure to change something, so that there is a step to take back.
				u.say(fmt.Sprintf("param step%d = 0; %s", len(u.log), s.change()))
			}
		}
		for range depth {
			u.say(s.look())
			if u.log = append(u.log, "undo"); !u.in.Undo() {
				t.Fatalf("nothing to undo after:\n%s", u)
			}
		}
	}, observeBoth)
}

func TestASavedModelIsTheSameModel(t *testing.T) {
	t.Parallel()
	eachSession(t, 250, func(*session, *user) {}, func(s *session, u, plain *user) (got, want string) {
		saved, err := u.in.Script()
		if err != nil { // a job in a loop variable has no values to write
			return u.say("explain"), failed
		}
		loaded := newUser(t)
		if loaded.say(saved) != "" {
			t.Fatalf("this does not load:\n%s\nIt was saved from:\n%s", saved, u)
		}
		if again, err := loaded.in.Script(); err != nil || again != saved {
			t.Fatalf("saved again (%v):\n%s\nat first:\n%s", err, again, saved)
		}
		got, want = loaded.observe(), plain.observe()
		if change := s.fill("set k = NUM + 1; set m = NUM"); !s.holds { // formulas are still formulas
			got, want = got+loaded.say(change)+loaded.observe(), want+plain.say(change)+plain.observe()
		}
		u.log = append(u.log, "saved as:", saved)
		return got, want
	})
}

func TestAFrontThatIsKeptIsStillRight(t *testing.T) {
	t.Parallel()
	const show = "print status, map(front, [.A, .B])"
	kept := 0
	eachSession(t, 250, func(*session, *user) {}, func(s *session, u, plain *user) (got, want string) {
		solve := s.pick("for once in [1] { solve }", "for once in [1] { solve where B <= spare + 9 }")
		u.say(solve)
		change := s.fill(s.pick(s.change(), "set spare = -5", "set m = NUM", "set k = NUM", "set seed = 2", "fn f(x) = 2 * x", "param extra = 3"))
		u.say(change)
		plain.say(change)
		if want = plain.say(solve + ";" + show); strings.Contains(u.say(show), failed) {
			return u.say(solve + ";" + show), want
		}
		if kept++; want == failed { // a formula that nothing reads is at fault, which the next solve says
			return u.say(solve), want
		}
		return u.say(show), want
	})
	if seeds.Usual() && kept < 25 {
		t.Errorf("only %d fronts were kept", kept)
	}
}

// Work is counted in steps, so a limit on them shows whether it grows with the square.
func TestALoopOfChangesTakesStepsInProportion(t *testing.T) {
	const jobs = `param k = 2; param total = 0; param mean = sum(jobs, .p) / len(jobs); default: q = k
		for i in 1..2000 { job j[i]: p = q + i % 2 }
		`
	for _, loop := range []string{
		"for i in 1..2000 { set j[i].d = horizon / 2 }; assert j[7].d == 2500",
		"for x in jobs { set x.d = mean + (d ?? 0); set total = total + horizon }; assert total == 2000 * 5000",
		"for i in 1..2000 { closed i to i + 0.5; set j[i].d = horizon }; set j[1].q = 3; assert horizon == 5001; set k = 3; assert horizon == 7000",
		"for i in 2..2000 { prec j[i - 1] -> j[i] }; for i in 1..2000 { drop j[i] }; assert jobs == []",
	} {
		in := eval.New(eval.WithLimits(eval.Limits{ExprSteps: 200_000, ScriptSteps: 15_000}))
		if _, err := in.Exec(t.Context(), eval.Source{Name: "m", Text: jobs + loop}); err != nil {
			t.Errorf("%s: %v", loop, err)
		}
	}
}

func TestTheSeedReachesAJobThatOnlyALoopVariableHolds(t *testing.T) {
	const model = `agent A minimize sum(t); job a: p = rand(1, 1000); for j in jobs { job twin: p = j.p; drop j }; `
	const solve = "solve; print front[0].A"
	u := newUser(t)
	before := u.say("param seed = 1; " + model + solve)
	if _, err := u.in.Exec(t.Context(), eval.Source{Name: "in", Text: "set seed = 2; print front"}); err == nil || !strings.Contains(err.Error(), "the model has changed") {
		t.Errorf("reading the old front gave %v, want that the model has changed", err)
	}
	want := newUser(t).say("param seed = 2; " + model + solve)
	if got := u.say("set seed = 2; " + solve); got != want || got == before {
		t.Errorf("with seed 2 got %q, want %q; seed 1 gave %q", got, want, before)
	}
}

func TestAResultKeepsTheJobsThatItsCostReads(t *testing.T) {
	in := eval.New()
	res, err := in.Exec(t.Context(), eval.Source{Name: "m", Text: `param k = 1; agent A minimize sum(sum(jobs, .w * t))
		job a: p = 1, w = k; job b: p = 1e6, w = 2; solve; set k = 10; set b.w = 20; drop a`})
	if err != nil {
		t.Fatal(err)
	}
	if got := res.Points[0].Schedule()[0]; got.Job != "a" || got.Costs["A"] != 3 {
		t.Errorf("the first job is %+v, want a at a cost of 3", got)
	}
}
