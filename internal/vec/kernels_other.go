//go:build !amd64 || purego

package vec

// Best returns the fastest level that this processor runs.
func Best() Level { return Scalar }

// At the Scalar level bulk is 0, so none of these is ever called.

const noKernel = "vec: this build has no assembly kernels"

func relax256(*float64, *int, *float64, *float64, int, float64, int) float64 { panic(noKernel) }
func relax512(*float64, *int, *float64, *float64, int, float64, int) float64 { panic(noKernel) }
func minDiff256(*float64, *float64, int) float64                             { panic(noKernel) }
func max256(*float64, int) float64                                           { panic(noKernel) }
func sum256(*float64, *float64, int)                                         { panic(noKernel) }
func within256(*float64, int, float64, float64) int                          { panic(noKernel) }
func within512(*float64, int, float64, float64) int                          { panic(noKernel) }
func forbid256(*float64, *float64, int, float64, float64)                    { panic(noKernel) }
func apply256(Op, *float64, *float64, *float64, int, int, int, *float64)     { panic(noKernel) }
func select256(*float64, *float64, *float64, *float64, int, int, int, int)   { panic(noKernel) }
