package num

import "math"

// Epsilon is twice the relative error of one rounding.
const Epsilon = 0x1p-52

// Estimate is a float, and what is known of the number that it stands for.
type Estimate struct {
	X     float64
	Err   float64 // a first-order bound on how far X is from that number
	Ratio Ratio   // that number, if it is known; X is then its float
}

// Exactly returns the estimate of a known ratio.
func Exactly(r Ratio) Estimate {
	x := r.Float()
	return Estimate{x, Rounding(x), r}
}

// Given returns the estimate of a number from the user. See [Fraction].
func Given(x float64) Estimate {
	if r := Fraction(x); r.Known() {
		return Exactly(r)
	}
	return Estimate{X: x, Err: Rounding(x)}
}

// Rounding bounds the error in the float nearest to a number.
func Rounding(x float64) float64 {
	if IsWhole(x) && math.Abs(x) <= Exact {
		return 0
	}
	return Epsilon * math.Abs(x)
}

// Opaque returns the estimate of a result whose working is hidden. It allows
// for terms that cancel, up to the size of the largest argument.
func Opaque(x, largest float64) Estimate {
	if IsWhole(x) {
		return Given(x)
	}
	return Estimate{X: x, Err: 16 * Epsilon * max(math.Abs(x), min(largest, 1e6*math.Abs(x)))}
}

// Spread bounds the error in x, which is a op b for one of + - * / % and ^.
func Spread(op byte, a, b Estimate, x float64) float64 {
	var e float64
	switch op {
	case '+', '-':
		e = a.Err + b.Err
	case '*':
		e = a.Err*math.Abs(b.X) + b.Err*math.Abs(a.X)
	case '/':
		e = (a.Err + b.Err*math.Abs(x)) / math.Abs(b.X)
	case '%':
		e = a.Err + b.Err*math.Abs(a.X/b.X) + Rounding(a.X)
	case '^':
		if a.X != 0 {
			e = math.Abs(x) * (math.Abs(b.X*a.Err/a.X) + b.Err*math.Abs(math.Log(math.Abs(a.X))))
			e += math.Abs(b.X) * Rounding(x) // a power is worked out in steps
		}
	}
	switch {
	case x == 0: // a difference that is only rounding error is 0 by definition, so a penalty that is not due adds nothing
		return 0
	case e == 0:
		return Rounding(x)
	}
	return e + Epsilon*math.Abs(x)
}

// Through returns the estimate of f(a), for a continuous function.
func (a Estimate) Through(f func(float64) float64) Estimate {
	x := f(a.X)
	switch {
	case x == a.X:
		return a
	case x == -a.X:
		return Estimate{x, a.Err, Ratio{-a.Ratio.Num, a.Ratio.Den}}
	case a.Err == 0 && IsWhole(x):
		return Given(x)
	}
	return Estimate{X: x, Err: math.Abs(f(a.X+a.Err)-x) + Epsilon*math.Abs(x)}
}

// Ledger follows the numbers of one calculation whose values are bare floats.
// It finds each one's estimate again by its value, whatever lists, names and
// choices it has passed through. The zero value is ready for use.
type Ledger struct{ entries map[float64]Estimate }

// Clear starts another calculation.
func (l *Ledger) Clear() {
	if len(l.entries) > 64 {
		l.entries = nil // clearing takes as long as the map has ever been
	}
	clear(l.entries)
}

// Read returns the estimate of a result so far, or else of a number from the user.
func (l *Ledger) Read(x float64) Estimate {
	if e, ok := l.entries[x]; ok {
		return e
	}
	return Given(x)
}

// Note records a result, and returns its float.
func (l *Ledger) Note(e Estimate) float64 {
	if e.Err == 0 {
		return e.X
	}
	if l.entries == nil {
		l.entries = map[float64]Estimate{}
	}
	if other, ok := l.entries[e.X]; ok && (other.Ratio != e.Ratio || !e.Ratio.Known()) {
		e = Estimate{X: e.X, Err: max(e.Err, other.Err)} // the two can no longer be told apart
	}
	l.entries[e.X] = e
	return e.X
}

// Combine records a op b, which in floats is x. It returns the float nearest to the true result if that is known, and else x.
func (l *Ledger) Combine(op byte, a, b Estimate, x float64) float64 {
	e := Estimate{X: x, Err: Spread(op, a, b, x)}
	if e.Err == 0 {
		return x
	}
	// The two are further apart only where the rule for the same number has decided, and that stands.
	if r := a.Ratio.apply(op, b.Ratio); r.Known() && math.Abs(r.Float()-x) <= 2*e.Err {
		e = Exactly(r)
	}
	return l.Note(e)
}
