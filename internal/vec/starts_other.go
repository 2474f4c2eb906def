//go:build !amd64 || purego

package vec

func startBlock(_, _ *float64, _ *int64, _ *float64, _ *Step, _ int) { panic("vec: no kernel") }
