//go:build !(amd64 || arm64) || purego

package vec

// Best returns the fastest level that this processor runs.
func Best() Level { return Scalar }

func relaxKernel(*float64, *int, *float64, *float64, int, float64, int) float64     { panic(noKernel) }
func shorterKernel(*int32, *float64, *float64, *float64, int, float64, float64) int { panic(noKernel) }
func lowerKernel(*float64, *float64, int, float64)                                  { panic(noKernel) }
func minDiffKernel(*float64, *float64, int) float64                                 { panic(noKernel) }
func maxKernel(*float64, int) float64                                               { panic(noKernel) }
func sumKernel(*float64, *float64, int)                                             { panic(noKernel) }
func withinKernel(*float64, int, float64, float64) int                              { panic(noKernel) }
func forbidKernel(*float64, *float64, int, float64, float64)                        { panic(noKernel) }
func applyKernel(Op, *float64, *float64, *float64, int, int, int, *float64)         { panic(noKernel) }
func selectKernel(*float64, *float64, *float64, *float64, int, int, int, int)       { panic(noKernel) }
func rampKernel(_, _, _, _ *float64, _, _, _ int, _, _ float64)                     { panic(noKernel) }
func startBlockKernel(*float64, *float64, *int64, *float64, *Step, int)             { panic(noKernel) }

func followKernel(_ *[StartBlock]float64, _ *float64, _, _ int, _ *float64, _ *Successor, _ int, _ float64) {
	panic(noKernel)
}
