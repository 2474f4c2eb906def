//go:build !linux

package assign

func hugeMatrix(int) (matrix []float64, free func()) { return nil, nil }
