package model

import (
	"cmp"
	"math"
	"math/rand/v2"
	"slices"
	"testing"
)

func TestSortedByIsAStableSort(t *testing.T) {
	rng := rand.New(rand.NewPCG(1, 1))
	for name, draw := range map[string]func() float64{
		"uniform":    rng.Float64,
		"wide":       func() float64 { return math.Pow(10, 200*rng.Float64()-100) },
		"equal":      func() float64 { return 3 },
		"few values": func() float64 { return []float64{0, 0.1, 7, math.Inf(1)}[rng.IntN(4)] },
		"near ties":  func() float64 { return float64(rng.IntN(3)) * (1 + float64(rng.IntN(1000))*0x1p-52) },
	} {
		for _, n := range []int{0, 1, radixCutoff - 1, radixCutoff, 5000} {
			keys := make([]float64, n)
			for i := range keys {
				keys[i] = draw()
			}
			want := Identity(n)
			slices.SortStableFunc(want, func(i, j int) int { return cmp.Compare(keys[i], keys[j]) })
			if !slices.Equal(SortedBy(keys), want) {
				t.Errorf("%s, %d keys: the order is wrong", name, n)
			}
		}
	}
}
