package family

// VolumeShare is how much of a front's hypervolume some points reach, taken up
// to the front's worst values plus one. Both are sorted by their first value.
func VolumeShare(points, front [][2]float64) float64 {
	volume := func(points [][2]float64) (total float64) {
		right, top := front[len(front)-1][0]+1, front[0][1]+1
		for _, v := range points {
			if v[0] < right && v[1] < top {
				total, top = total+(right-v[0])*(top-v[1]), v[1]
			}
		}
		return total
	}
	return volume(points) / volume(front)
}
