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
// share is the most that the error is of a cost other than 0.
func (j *job) absoluteNoise() (worst, share float64) {
	start := j.Lo + int64(sort.Search(int(min(j.Hi-j.Lo, math.MaxInt)), func(k int) bool {
		x, _ := j.careful(j.Lo + int64(k))
		return x > max(j.first, 0)
	}))
	for step := int64(0); step <= 4*(j.Hi-j.Lo); step = 4*step + 1 {
		for _, tick := range [...]int64{max(j.Lo, start-step), min(j.Hi, start+step)} {
			x, err := j.careful(tick)
			if err != nil {
				continue
			}
			e := j.errorAt(tick)
			if worst = num.Max(e-math.Abs(x)*num.NearLarge/4, worst); x != 0 {
				share = num.Max(e/math.Abs(x), share)
			}
		}
	}
	return worst, share
}

// noise sums up the rounding error of an agent's costs.
type noise struct {
	most  float64 // in any value
	share float64 // of the costs that make up a value
	// negative is the most that costs below 0 can take away from a sum.
	negative float64
}

func (n *noise) add(j *job, sum bool) {
	if sum {
		n.negative += max(-j.first, 0)
	}
	if j.whole {
		return
	}
	worst, share := j.absoluteNoise()
	if n.share = max(n.share, 2*share); sum {
		n.most += 2 * worst
	} else {
		n.most = max(n.most, 2*worst)
	}
}

// Noise bounds the rounding error in one of the agent's values. It goes by the
// size of the value, so that a huge penalty that is not incurred blurs nothing.
func (s *Set) Noise(value float64) float64 {
	n := s.noise
	if n.share < 1e-3 { // otherwise some cost is little but noise, and may stand for 0
		n.most = min(n.most, n.share*(math.Abs(value)+2*n.negative))
	}
	return n.most + 16*epsilon*n.negative
}
