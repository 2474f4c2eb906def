package num

import "math/bits"

// Ratio is a fraction in lowest terms. The zero value stands for a number that is not known as one.
type Ratio struct{ Num, Den int64 }

// largestTerm bounds both terms of a ratio, so that its float is the nearest one, and whole only if the ratio is.
const largestTerm = Exact / 4

// NewRatio returns n/d, which is unknown if d is 0 or a term is too large.
func NewRatio(n, d int64) Ratio {
	if d == 0 {
		return Ratio{}
	}
	if d != 1 {
		common := GCD(n, d)
		if d < 0 {
			common = -common
		}
		n, d = n/common, d/common
	}
	if max(n, -n, d) > largestTerm {
		return Ratio{}
	}
	return Ratio{n, d}
}

// Known reports whether r is a number.
func (r Ratio) Known() bool { return r.Den != 0 }

// Float returns the float nearest to a known ratio.
func (r Ratio) Float() float64 { return float64(r.Num) / float64(r.Den) }

// Inverse returns 1/r.
func (r Ratio) Inverse() Ratio {
	if !r.Known() {
		return r
	}
	return NewRatio(r.Den, r.Num)
}

// apply returns r op o for + - * / % and ^.
func (r Ratio) apply(op byte, o Ratio) Ratio {
	if !r.Known() || !o.Known() {
		return Ratio{}
	}
	switch op {
	case '*':
		a, b := GCD(r.Num, o.Den), GCD(o.Num, r.Den)
		if n, fits := product(r.Num/a, o.Num/b); fits {
			return NewRatio(n, Times(r.Den/b, o.Den/a))
		}
		return Ratio{}
	case '/':
		return r.apply('*', o.Inverse())
	case '^':
		return r.power(o)
	}
	den := LCM(r.Den, o.Den)
	a, fitsA := product(r.Num, den/r.Den)
	b, fitsB := product(o.Num, den/o.Den)
	switch {
	case !fitsA || !fitsB || op == '%' && b == 0:
		return Ratio{}
	case op == '+':
		return NewRatio(a+b, den)
	case op == '-':
		return NewRatio(a-b, den)
	}
	return NewRatio(a%b, den)
}

func (r Ratio) power(exponent Ratio) Ratio {
	count := max(exponent.Num, -exponent.Num)
	if exponent.Den != 1 || count > 64 {
		return Ratio{}
	}
	if exponent.Num < 0 {
		r = r.Inverse()
	}
	result := Ratio{1, 1}
	for range count {
		result = result.apply('*', r)
	}
	return result
}

// product returns a*b, if two such products can be added without overflow.
func product(a, b int64) (int64, bool) {
	hi, lo := bits.Mul64(uint64(max(a, -a)), uint64(max(b, -b)))
	return a * b, hi == 0 && lo < 1<<62
}

// GCD returns the greatest common divisor, which is never negative.
func GCD(a, b int64) int64 {
	for b != 0 {
		a, b = b, a%b
	}
	return max(a, -a)
}

// Times multiplies two denominators. The result is 0, for unknown, if either is or if it would be beyond [Limit].
func Times(a, b int64) int64 {
	if n, fits := product(a, b); fits && n <= Limit {
		return n
	}
	return 0
}

// LCM returns the least common multiple of two denominators, or 0 as [Times] does.
func LCM(a, b int64) int64 {
	switch {
	case a == 0 || b == 0:
		return 0
	case a == b || b == 1:
		return a
	}
	return Times(a/GCD(a, b), b)
}
