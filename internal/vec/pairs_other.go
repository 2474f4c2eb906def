//go:build !amd64 || purego

package vec

func followBlock(*[StartBlock]float64, *float64, int, int, *float64, *Successor, int, float64) {
	panic("vec: no kernel")
}
