package vshape

// finish returns the order that follows path and then gives each job to the arm with
// the smaller sum. This is the signature rule applied from the outside: of two jobs,
// the larger is cheaper beside the lighter arm.
func (t *tables) finish(path []int32) []int {
	order := make([]int, len(t.jobs))
	left, right := 0, len(order)-1
	x, y, unit := t.root.x, t.root.y, t.root.y
	place := func(k int, onLeft bool) {
		shrink := t.levels[k].shrink.Hi
		if unit *= shrink; unit < 1e-180 {
			unit = 0
		}
		if onLeft {
			order[left], left = t.jobs[k], left+1
			x, y = x+unit, y*shrink
		} else {
			order[right], right = t.jobs[k], right-1
			x, y = x*shrink, y+unit
		}
		if max(x, y) < 1e-50 { // only the ratios matter
			x, y, unit = x*1e50, y*1e50, unit*1e50
		}
	}
	k := 0
	for _, lefts := range path {
		for first, end := k, t.runEnd(k); k < end; k++ {
			place(k, k-first < int(lefts))
		}
	}
	for ; k <= t.last; k++ {
		place(k, x <= y)
	}
	return order
}
