package num

import "math"

const (
	// shortPlaces is the most places that a short decimal has.
	shortPlaces = 6
	// simplest is the largest denominator that makes a fraction simple.
	simplest = 100_000
)

// Fraction returns the ratio that a number from the user stands for, if there
// is one: a decimal as it was typed, a simple fraction that a spreadsheet cut
// to the width of a cell, or what is a short decimal or a simple fraction but
// for the rounding error of some arithmetic.
func Fraction(x float64) Ratio {
	size := math.Abs(x)
	switch {
	case !(size <= largestTerm):
		return Ratio{}
	case IsWhole(x):
		return Ratio{int64(x), 1}
	}
	r := fraction(size)
	if x < 0 {
		r.Num = -r.Num
	}
	return r
}

func fraction(x float64) Ratio {
	for places, unit := 1, 10.0; unit <= Limit; places, unit = places+1, unit*10 {
		digits := math.Round(x * unit)
		if digits >= Limit || places > shortPlaces && digits >= 1e12 {
			break // any float is some decimal with that many digits
		}
		if digits/unit != x {
			continue
		}
		if r := cutShort(x, digits, unit); r.Known() {
			return r
		}
		return NewRatio(int64(digits), int64(unit))
	}
	drift := max(x*NearLarge, min(x*NearSmall, 1e-11))
	for places, unit := 0, 1.0; places <= shortPlaces && x*unit < Limit/10; places, unit = places+1, unit*10 {
		if digits := math.Round(x * unit); math.Abs(x-digits/unit) <= min(drift, NearMost/unit) {
			return NewRatio(int64(digits), int64(unit))
		}
	}
	// Any number is near some fraction with a large denominator, so those must fit more closely.
	return convergent(x, func(den float64) float64 {
		return min(drift, max(1e-5/(den*den), min(x*Epsilon, 1e-3/(den*den))))
	})
}

// cutShort returns the fraction that x, which is digits/unit, is the rounded
// form of. It takes enough digits that chance would do so once in 10,000 times.
func cutShort(x, digits, unit float64) Ratio {
	if unit < 1e7 || unit < 1e9 && digits < 1e7 {
		return Ratio{}
	}
	return convergent(x, func(den float64) float64 {
		return Bool(den*den*1e7 <= 60*60*unit) * 0.501 / unit
	})
}

// convergent returns the simplest fraction above 0 that is as near to x as its denominator must be.
// The continued fraction of x gives the only ones worth trying.
func convergent(x float64, near func(den float64) float64) Ratio {
	before, den, rest := 0.0, 1.0, x-math.Floor(x)
	for rest > 0 {
		term := math.Floor(1 / rest)
		if before, den, rest = den, term*den+before, 1/rest-term; den > simplest {
			break
		}
		if n := math.Round(x * den); n > 0 && n <= largestTerm && math.Abs(x-n/den) <= near(den) {
			return NewRatio(int64(n), int64(den))
		}
	}
	return Ratio{}
}
