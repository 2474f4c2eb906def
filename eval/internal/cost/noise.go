package cost

import (
	"math"
	"sort"

	"github.com/paretosched/sched/internal/num"
)

// epsilon is twice the relative error of one rounding.
const epsilon = 0x1p-52

// given estimates the error in a number that came from outside the cost.
func given(x float64) float64 {
	if num.IsWhole(x) {
		return 0
	}
	// One that is nearly a short decimal is taken to be that, after some arithmetic.
	off := math.Abs(x - math.Round(x*1e6)/1e6)
	if off > 1e-11*min(1, 1000*math.Abs(x)) {
		off = 0
	}
	return off + epsilon*math.Abs(x)
}

// noise returns a node's value, which must be free of errors, and a first-order bound on its rounding error.
func (g *group) noise(n *node, i int, t float64) (x, e float64) {
	if len(n.args) == 0 || n.op == opIndex || n.op == opGo {
		if x = g.value(n, i, t); n.op == opGo && !num.IsWhole(x) {
			return x, opaqueNoise(x, t)
		}
		return x, given(x)
	}
	a, ea := g.noise(n.args[0], i, t)
	switch {
	case n.op == opChoose && a == 0:
		return g.noise(n.args[2], i, t)
	case n.op == opChoose, n.op == opThen:
		return g.noise(n.args[1], i, t)
	case n.op == opUnary && n.rounds():
		return n.unary(a), 0
	case n.op == opUnary:
		x = n.unary(a)
		if a != 0 { // a difference that is only rounding error is already 0
			e = math.Abs(n.unary(a+ea) - x)
		}
		return x, e + epsilon*math.Abs(x)
	}
	b, eb := g.noise(n.args[1], i, t)
	switch x = combine(n.op, a, b); n.op {
	case opLess, opAtMost, opEqual, opUnequal:
		return x, 0
	case opMin, opMax:
		if math.Abs(a-b) <= ea+eb {
			return x, max(ea, eb)
		}
		return x, ea*num.Bool(x == a) + eb*num.Bool(x == b)
	case opAdd, opSub:
		e = ea + eb
	case opMul:
		e = ea*math.Abs(b) + eb*math.Abs(a)
	case opDiv:
		e = (ea + eb*math.Abs(x)) / math.Abs(b)
	case opMod:
		e = ea + eb*math.Abs(a/b) + given(a)
	case opPow:
		if a != 0 {
			e = math.Abs(x) * (math.Abs(b*ea/a) + eb*math.Abs(math.Log(math.Abs(a))))
		}
	}
	if e > 0 || !num.IsWhole(x) {
		e += epsilon * math.Abs(x)
	}
	return x, e
}

// opaqueNoise guesses the error in a value whose working is hidden. It allows
// for terms, up to the size of t, that cancel.
func opaqueNoise(x, t float64) float64 {
	return 16 * epsilon * max(math.Abs(x), min(t, 1e6*math.Abs(x)))
}

// errorAt bounds the rounding error in the job's cost at a tick.
func (j *job) errorAt(tick int64) float64 {
	t := float64(tick) / j.set.scale
	if j.group != nil {
		_, e := j.group.noise(j.group.root, j.member, t)
		return e
	}
	x, _ := j.careful(tick)
	return num.Bool(!num.IsWhole(x)) * opaqueNoise(x, t)
}

// absoluteNoise returns the part of the job's rounding error that the solver's
// relative tolerance does not cover. That is greatest where the cost is small
// and the terms in it are not, so it looks closest where the cost leaves zero.
func (j *job) absoluteNoise() float64 {
	start := j.Lo + int64(sort.Search(int(j.Hi-j.Lo), func(k int) bool {
		x, _ := j.careful(j.Lo + int64(k))
		return x > max(j.first, 0)
	}))
	worst := 0.0
	for step := int64(0); step <= 4*(j.Hi-j.Lo); step = 4*step + 1 {
		for _, tick := range [...]int64{max(j.Lo, start-step), min(j.Hi, start+step)} {
			if x, err := j.careful(tick); err == nil {
				worst = num.Max(j.errorAt(tick)-math.Abs(x)*num.NearLarge/4, worst)
			}
		}
	}
	return worst
}
