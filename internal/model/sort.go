package model

import (
	"cmp"
	"math"
	"math/bits"
	"slices"
)

// SortedBy returns the indices of keys from the smallest key to the largest,
// equal keys in index order. No key may be negative, -0 or NaN; +Inf is fine.
//
// Such floats sort as their bits do. Each index is packed under the leading bits
// in which the keys differ, and a radix sort moves those single words. The few
// keys that agree in the sorted bits are settled afterwards.
func SortedBy(keys []float64) []int {
	order := Identity(len(keys))
	sortByBits(order, keys)
	return order
}

const (
	radixBits   = 11
	radixPasses = 3
	radixCutoff = 256 // shorter stretches are sorted by comparison
)

func sortByBits(order []int, keys []float64) {
	if len(order) < radixCutoff {
		slices.SortFunc(order, func(i, j int) int { return cmp.Or(cmp.Compare(keys[i], keys[j]), i-j) })
		return
	}
	low, high := uint64(math.MaxUint64), uint64(0)
	for _, j := range order {
		low, high = min(low, math.Float64bits(keys[j])), max(high, math.Float64bits(keys[j]))
	}
	if low == high {
		return
	}
	const indexBits = 64 - radixBits*radixPasses
	dropped := max(0, bits.Len64(high-low)-radixBits*radixPasses)
	words, spare := make([]uint64, len(order)), make([]uint64, len(order))
	var counts [radixPasses][1 << radixBits]int32
	digit := func(word uint64, pass int) uint64 { return word >> (indexBits + pass*radixBits) & (1<<radixBits - 1) }
	for i, j := range order {
		word := (math.Float64bits(keys[j])-low)>>dropped<<indexBits | uint64(j)
		words[i] = word
		for pass := range counts {
			counts[pass][digit(word, pass)]++
		}
	}
	for pass := range counts {
		next, sum := &counts[pass], int32(0)
		for d, count := range next {
			next[d], sum = sum, sum+count
		}
		for _, word := range words {
			d := digit(word, pass)
			spare[next[d]] = word
			next[d]++
		}
		words, spare = spare, words
	}
	first := 0
	for i, word := range words {
		order[i] = int(word & (1<<indexBits - 1))
		if i+1 == len(words) || words[i+1]>>indexBits != word>>indexBits {
			if i > first && dropped > 0 {
				sortByBits(order[first:i+1], keys)
			}
			first = i + 1
		}
	}
}

// SettleTies sorts each stretch of equal keys in an order from SortedBy again, for keys
// that are roundings. Indices that compare as equal stay in index order.
func SettleTies(order []int, keys []float64, compare func(i, j int) int) {
	for len(order) > 0 {
		alike := 1
		for alike < len(order) && keys[order[alike]] == keys[order[0]] {
			alike++
		}
		slices.SortFunc(order[:alike], func(i, j int) int { return cmp.Or(compare(i, j), i-j) })
		order = order[alike:]
	}
}
