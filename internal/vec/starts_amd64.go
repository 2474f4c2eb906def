//go:build !purego

package vec

func startBlock(best, second *float64, job *int64, costs *float64, steps *Step, n int) {
	if level == AVX512 {
		startBlock512(best, second, job, costs, steps, n)
	} else {
		startBlock256(best, second, job, costs, steps, n)
	}
}

//go:noescape
func startBlock256(best, second *float64, job *int64, costs *float64, steps *Step, n int)

//go:noescape
func startBlock512(best, second *float64, job *int64, costs *float64, steps *Step, n int)
