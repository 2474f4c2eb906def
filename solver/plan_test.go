package solver

import (
	"math/bits"
	"testing"

	"github.com/paretosched/sched/solver/internal/shop"
)

func TestUndeclaredFeatureRulesEveryMethodOut(t *testing.T) {
	var known shop.Feature
	for feature := range featureNames {
		known |= feature
	}
	next := shop.Feature(1) << bits.Len32(uint32(known))
	for _, m := range Methods() {
		if supports(m, nil)&^known != 0 {
			t.Errorf("%s declares a feature that has no name", m)
		}
		for feature := shop.Feature(1); feature <= next; feature <<= 1 {
			o := obstacle(m, shop.Findings{{Feature: feature}}, 0)
			if declared := supports(m, shop.Findings{{Feature: feature}})&feature != 0; declared != (o == nil) || declared && feature == next {
				t.Errorf("%s, feature %#x: declared is %v, and the obstacle %v", m, feature, declared, o)
			}
		}
	}
}
