package shop

import (
	"cmp"
	"math/rand/v2"
	"slices"
	"testing"
)

func TestJobsBySortsStably(t *testing.T) {
	rng := rand.New(rand.NewPCG(1, 2))
	for n := range 200 {
		key, want := make([]int, n), make([]int32, n)
		for j := range key {
			key[j], want[j] = rng.IntN(1+n%7), int32(j)
		}
		slices.SortStableFunc(want, func(i, j int32) int { return cmp.Compare(key[i], key[j]) })
		if got := JobsBy(key); !slices.Equal(got, want) {
			t.Fatalf("JobsBy(%v) = %v, want %v", key, got, want)
		}
	}
}
