//go:build !purego

package vec

//go:noescape
func followBlock(rest *[StartBlock]float64, cells *float64, cell, start int, slack *float64, next *Successor, n int, factor float64)
