//go:build !linux

package assign

func preferHugePages([]float64) {}
