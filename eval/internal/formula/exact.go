package formula

import (
	"math"

	"github.com/paretosched/sched/internal/num"
)

// RunExactly is [Machine.Run], but follows every number in a ledger. Arithmetic on decimals and fractions
// (see [num.Fraction]) then loses nothing, and other arithmetic has a bound on its error. known holds numbers
// that the env will give. The estimate is the value's, with X = NaN if that is no number.
func (m *Machine) RunExactly(src Source, env Env, known ...num.Estimate) (any, num.Estimate, error) {
	for len(m.ledgers) <= m.depth {
		m.ledgers = append(m.ledgers, &num.Ledger{})
	}
	ledger := m.ledgers[m.depth]
	ledger.Clear()
	for _, e := range known {
		ledger.Note(e)
	}
	v, err := m.runWith(ledger, src, env)
	if x, ok := AsNumber(v); ok && err == nil {
		return v, ledger.Read(x), nil
	}
	return v, num.Estimate{X: math.NaN()}, err
}

// runWith runs an expression and the functions that it calls with a ledger, or
// with none. A formula that it reads has its own, so that its value is the same for every reader.
func (m *Machine) runWith(ledger *num.Ledger, src Source, env Env) (any, error) {
	outer := m.ledger
	m.ledger = ledger
	v, err := m.run(src, env, nil, nil)
	m.ledger = outer
	return v, err
}

// operand returns a number as the running expression takes it.
func (m *Machine) operand(x float64) float64 {
	if m.ledger == nil || num.IsWhole(x) {
		return x
	}
	return m.ledger.Read(x).X
}

// combine is [Arithmetic] for the running expression.
func (m *Machine) combine(op byte, a, b float64) float64 {
	if m.ledger == nil {
		return Arithmetic(op, a, b)
	}
	left, right := m.ledger.Read(a), m.ledger.Read(b)
	x := Arithmetic(op, left.X, right.X)
	if math.IsNaN(x) {
		return x
	}
	return m.ledger.Combine(op, left, right, x)
}

// Rounds reports whether a function of [Unary] gives only whole numbers.
func Rounds(name string) bool {
	return name == "floor" || name == "ceil" || name == "round" || name == "int"
}

// through applies a function of [Unary] for the running expression.
func (m *Machine) through(f func(float64) float64, rounds bool, x float64) float64 {
	if m.ledger == nil || rounds {
		return f(m.operand(x))
	}
	e := m.ledger.Read(x).Through(f)
	if !num.IsFinite(e.X) {
		return e.X
	}
	return m.ledger.Note(e)
}

// noteOpaque records the result of a Go function, whose working is hidden.
func (m *Machine) noteOpaque(x float64, args []float64) {
	if m.ledger == nil || !num.IsFinite(x) {
		return
	}
	var largest float64
	for _, arg := range args {
		largest = max(largest, math.Abs(arg))
	}
	m.ledger.Note(num.Opaque(x, largest))
}
