package relaxed

import "github.com/paretosched/sched/solver/internal/shop"

// Prices bound the lead side's sum.
type Prices interface {
	AtLeast(sums shop.Pair, left []int32, last int32, t int64) float64
}

// Pricer finds prices.
type Pricer struct{}

// NewPricer returns a pricer.
func NewPricer(*Machine, [2]*shop.Table) *Pricer { return &Pricer{} }
