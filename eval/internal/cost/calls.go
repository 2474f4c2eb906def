package cost

import (
	"math"
	"slices"

	"github.com/paretosched/sched/eval/internal/formula"
)

// callee is a name that a cost calls, and the function that it holds, if any.
type callee struct {
	name   string
	scope  *scope
	held   *formula.Func
	failed bool // looking it up did
}

// resolve returns the function that the name holds for a job.
func (c callee) resolve(m *formula.Machine, env formula.Env) (*formula.Func, error) {
	b := c.scope.find(c.name)
	if b != nil && b.node != nil { // what depends on t is a number, or else sends the cost to the VM
		return nil, nil
	}
	return m.Held(c.name, scopeEnv{env, m, c.scope}, b != nil && b.fn == nil)
}

// callee resolves a name for the job that is being translated, and notes it if it may differ for another.
func (t *translator) callee(name string, s *scope) (*formula.Func, error) {
	c := callee{name: name, scope: s}
	if b := s.find(name); (b == nil || b.fn != nil) && t.m.IsFunc(name) && !t.m.MayHold(name) {
		return nil, nil
	}
	var err error
	c.held, err = c.resolve(t.m, t.env)
	c.failed = err != nil
	t.callees = append(t.callees, c)
	return c.held, err
}

// serves reports whether the tree calls the functions that a job's names hold.
func (t *tree) serves(m *formula.Machine, env formula.Env) bool {
	return !slices.ContainsFunc(t.callees, func(c callee) bool {
		held, err := c.resolve(m, env)
		return held != c.held || (err != nil) != c.failed
	})
}

// roundTo translates round(x, digits), if the digits are written out.
func (t *translator) roundTo(x *node, digits formula.Source) *node {
	if len(digits.Refs) > 0 {
		return t.fail()
	}
	v, err := t.m.Run(digits, t.env)
	n, whole := v.(int)
	if err != nil || !whole || max(n, -n) > formula.MostDigits {
		return t.fail()
	}
	there, back, scale := opMul, opDiv, math.Pow10(max(n, -n))
	if n < 0 {
		there, back = back, there
	}
	rounded := t.make(opUnary, t.make(there, x, t.constant(scale)))
	rounded.name, rounded.unary = "round", formula.Unary["round"]
	return t.make(back, rounded, t.constant(scale))
}
