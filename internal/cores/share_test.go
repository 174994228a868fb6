package cores

import (
	"slices"
	"sync"
	"testing"
)

func TestShareDoesEachTaskOnce(t *testing.T) {
	for _, c := range []struct{ threads, n int }{{1, 0}, {1, 5}, {3, 2}, {4, 1000}} {
		byThread := make([][]int, c.threads)
		Share(c.threads, c.n, func(thread, i int) { byThread[thread] = append(byThread[thread], i) })
		done := slices.Sorted(slices.Values(slices.Concat(byThread...)))
		if len(done) != c.n || len(slices.Compact(done)) != c.n {
			t.Errorf("%d threads did the tasks %v of %d", c.threads, byThread, c.n)
		}
	}
}

// Helpers go on from one loop to the next, which may be another caller's and have fewer threads.
func TestLoopsOfSeveralCallersStayApart(t *testing.T) {
	var callers sync.WaitGroup
	for caller := range 3 {
		callers.Go(func() {
			for round := range 300 {
				threads, n := 2+(caller+round)%3, round%40
				sums, sum := make([]int, threads), 0
				Share(threads, n, func(thread, i int) { sums[thread] += 1 << (i % 20) })
				for i := range n {
					sum += 1 << (i % 20)
				}
				for _, own := range sums {
					sum -= own
				}
				if sum != 0 {
					t.Errorf("%d tasks on %d threads are off by %d", n, threads, sum)
				}
			}
		})
	}
	callers.Wait()
}
