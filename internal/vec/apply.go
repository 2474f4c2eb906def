package vec

import (
	"math"

	"github.com/paretosched/sched/internal/num"
)

// Lanes is the length of an operand that stands for one repeated value.
const Lanes = 4

// Op is an operation on two numbers. A comparison gives 0 or 1.
type Op int

// The operations. The assembly kernel depends on their order.
const (
	Add Op = iota
	Sub
	Mul
	Div
	Lesser
	Greater
	Less
	LessEqual
	Equal
	NotEqual
	SnapAdd // [num.Add]
	SnapSub // [num.Sub]

	// These ignore their second operand.

	Abs
	Sqrt
	Floor // [num.Floor]
	Ceil  // [num.Ceil]
)

// Func returns the operation on single numbers.
func (op Op) Func() func(a, b float64) float64 { return scalar[op] }

var scalar = [...]func(a, b float64) float64{
	Add:       func(a, b float64) float64 { return a + b },
	Sub:       func(a, b float64) float64 { return a - b },
	Mul:       func(a, b float64) float64 { return a * b },
	Div:       func(a, b float64) float64 { return a / b },
	Lesser:    num.Min,
	Greater:   num.Max,
	Less:      func(a, b float64) float64 { return num.Bool(a < b) },
	LessEqual: func(a, b float64) float64 { return num.Bool(a <= b) },
	Equal:     func(a, b float64) float64 { return num.Bool(a == b) },
	NotEqual:  func(a, b float64) float64 { return num.Bool(a != b) },
	SnapAdd:   num.Add,
	SnapSub:   num.Sub,
	Abs:       func(a, _ float64) float64 { return math.Abs(a) },
	Sqrt:      func(a, _ float64) float64 { return math.Sqrt(a) },
	Floor:     func(a, _ float64) float64 { return num.Floor(a) },
	Ceil:      func(a, _ float64) float64 { return num.Ceil(a) },
}

// constants are the numbers that the kernel needs, in the order that it reads them.
var constants = [...]float64{1, num.NearSmall, num.NearLarge, num.NearMost}

// spread returns the mask that turns an index of dst into an index of x: all
// ones for a full operand, and zero for a repeated value.
func spread(x, dst []float64) int {
	if len(x) < len(dst) {
		_ = x[Lanes-1]
		return 0
	}
	return -1
}

// Apply sets dst[j] = a[j] op b[j]. An operand shorter than dst must hold one
// value [Lanes] times, and stands for that value throughout. dst may be an operand.
func Apply(op Op, dst, a, b []float64) {
	ma, mb, k := spread(a, dst), spread(b, dst), bulk(len(dst), Lanes)
	if k > 0 {
		applyKernel(op, &dst[0], &a[0], &b[0], k, ma, mb, &constants[0])
	}
	// The commonest operations are spelt out, to spare them a call for each element.
	switch op {
	case Add:
		for j := k; j < len(dst); j++ {
			dst[j] = a[j&ma] + b[j&mb]
		}
	case Sub:
		for j := k; j < len(dst); j++ {
			dst[j] = a[j&ma] - b[j&mb]
		}
	case Mul:
		for j := k; j < len(dst); j++ {
			dst[j] = a[j&ma] * b[j&mb]
		}
	case Greater:
		for j := k; j < len(dst); j++ {
			dst[j] = num.Max(a[j&ma], b[j&mb])
		}
	default:
		for j, f := k, scalar[op]; j < len(dst); j++ {
			dst[j] = f(a[j&ma], b[j&mb])
		}
	}
}

// Select sets dst[j] to a[j] where cond[j] is not 0, and else to b[j].
// Operands are as for [Apply].
func Select(dst, cond, a, b []float64) {
	mc, ma, mb, k := spread(cond, dst), spread(a, dst), spread(b, dst), bulk(len(dst), Lanes)
	if k > 0 {
		selectKernel(&dst[0], &cond[0], &a[0], &b[0], k, mc, ma, mb)
	}
	for j := k; j < len(dst); j++ {
		if cond[j&mc] != 0 {
			dst[j] = a[j&ma]
		} else {
			dst[j] = b[j&mb]
		}
	}
}

// Ramp sets dst[j] to weight[j] * (t-due[j], but no less than least and no more than most[j]).
// That is one pass for the commonest costs, in place of up to four. The weights and most are operands as for [Apply].
func Ramp(dst, weight, due, most []float64, t, least float64) {
	due = due[:len(dst)]
	mw, mm, k := spread(weight, dst), spread(most, dst), bulk(len(dst), Lanes)
	if k > 0 {
		rampKernel(&dst[0], &weight[0], &due[0], &most[0], k, mw, mm, t, least)
	}
	for j := k; j < len(dst); j++ {
		dst[j] = weight[j&mw] * num.Min(num.Max(t-due[j], least), most[j&mm])
	}
}
