package cores

import (
	"runtime"
	"testing"
)

func TestPartsCoverTheRangeInOrder(t *testing.T) {
	defer runtime.GOMAXPROCS(runtime.GOMAXPROCS(7))
	for _, n := range []int{0, 1, Grain, 2*Grain - 1, 2 * Grain, 7 * Grain, 50*Grain + 3} {
		next := 0
		for _, part := range Map(n, func(from, to int) [2]int { return [2]int{from, to} }) {
			if part[0] != next || part[1] < part[0] {
				t.Fatalf("of %d, the part %v follows %d", n, part, next)
			}
			next = part[1]
		}
		if next != n {
			t.Errorf("the parts of %d end at %d", n, next)
		}
	}
}
