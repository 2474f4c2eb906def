package formula

import (
	"iter"
	"maps"
)

// Snapshot is a machine that runs expressions as they stood when they were
// taken, whatever later becomes of the names and functions that they use.
type Snapshot struct {
	*Machine
	from  *Machine
	funcs funcMap
	exprs map[*Expr]Source
}

type funcMap map[string]*Func

func (f funcMap) Func(name string) *Func      { return f[name] }
func (f funcMap) FuncNames() iter.Seq[string] { return maps.Keys(f) }

// Snapshot returns an empty snapshot of m.
func (m *Machine) Snapshot() *Snapshot {
	funcs := funcMap{}
	return &Snapshot{Machine: NewMachine(funcs, m.limit), from: m, funcs: funcs, exprs: map[*Expr]Source{}}
}

type answer struct {
	value any
	err   error
}

// frozenEnv holds an Env's answers.
type frozenEnv struct {
	answers map[string]answer
	seed    uint64
	noSeed  error
}

func (e *frozenEnv) Lookup(name string) (any, error) {
	return e.answers[name].value, e.answers[name].err
}
func (e *frozenEnv) Seed() (uint64, error) { return e.seed, e.noSeed }

// Take returns an expression and an Env for the snapshot to run.
func (s *Snapshot) Take(src Source, env Env) (Source, Env) {
	frozen := &frozenEnv{answers: map[string]answer{}}
	frozen.seed, frozen.noSeed = env.Seed()
	for _, r := range src.Refs {
		if !r.Call {
			v, err := env.Lookup(r.Name)
			frozen.answers[r.Name] = answer{v, err}
		} else if fn := s.from.Func(r.Name); fn != nil && s.funcs[r.Name] == nil {
			own := *fn
			if s.funcs[r.Name] = &own; fn.Go == nil {
				own.Body, own.Env = s.Take(fn.Body, fn.Env)
			}
		}
	}
	own, taken := s.exprs[src.Expr]
	if !taken {
		own = src.Part(src.Tree)
		s.exprs[src.Expr] = own
	}
	return Source{own.Expr, src.At}, frozen
}
