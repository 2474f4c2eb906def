package num

import (
	"math"
)

// Percent writes a gap with two digits, or in whole percents. It rounds up, so as never to promise too much.
func Percent(share float64) string {
	if share <= 0 {
		return "0%"
	}
	scale := math.Pow(10, max(0, 1-math.Floor(math.Log10(100*share))))
	return Format(Ceil(100*share*scale)/scale) + "%"
}
