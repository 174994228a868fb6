package paper

// The exact end of Algorithm DP.
//
// Each computed L is within a factor e^(n*drift) of the truth, so that of an optimal
// state is within e^(2*n*drift) of the least. Only such states need a second look.
// An arrangement and its reverse cost the same and are both among them, so one of
// each pair will do, and often no rival is left to compare with.

import (
	"context"
	"math/big"
)

// settle returns the index of an optimal state, given the one with the least computed L.
func (s *search) settle(ctx context.Context, least int) (int, error) {
	if len(s.states) == 1 {
		return least, nil
	}
	judge, err := s.newJudge(ctx)
	if err != nil {
		return 0, err
	}
	limit := s.states[least].l * (1 + 3*float64(len(s.index))*drift)
	best := -1
	var bestPlaces []int
	var bestCost *big.Int // nil until there is a rival
	for i := range s.states {
		if s.states[i].l > limit {
			continue
		}
		if err := ctx.Err(); err != nil {
			return 0, err
		}
		places := s.arrangement(i)
		if judge.isMirror(places) {
			continue
		}
		if best < 0 {
			best, bestPlaces = i, places
			continue
		}
		if bestCost == nil {
			bestCost = judge.cost(ctx, bestPlaces)
		}
		if cost := judge.cost(ctx, places); cost.Cmp(bestCost) < 0 {
			best, bestCost = i, cost
		}
	}
	return best, ctx.Err()
}

// A judge costs arrangements in whole numbers.
type judge struct {
	rank        []int      // for each place in the rising order, an index into whole
	whole       []*big.Int // the different coefficients, times the denominator
	denominator *big.Int
}

func (r rising) newJudge(ctx context.Context) (judge, error) {
	j := judge{rank: make([]int, len(r.index))}
	var different []*big.Rat
	for k, i := range r.index {
		if err := poll(ctx, k); err != nil {
			return judge{}, err
		}
		if !r.tied(k) {
			different = append(different, r.source.at(i))
		}
		j.rank[k] = len(different) - 1
	}
	j.whole, j.denominator = wholeNumbers(different)
	return j, nil
}

// isMirror is true of exactly one of an arrangement and its reverse, if they differ.
func (j judge) isMirror(places []int) bool {
	for k := range len(places) / 2 {
		if left, right := j.rank[places[k]], j.rank[places[len(places)-1-k]]; left != right {
			return left > right
		}
	}
	return false
}

// cost returns (W-1) * denominator^n, or nonsense once ctx has ended.
func (j judge) cost(ctx context.Context, places []int) *big.Int {
	z, scale, total := big.NewInt(1), big.NewInt(1), new(big.Int)
	var product big.Int
	for _, k := range places {
		if ctx.Err() != nil {
			break
		}
		scale.Set(product.Mul(scale, j.denominator))
		z.Add(product.Mul(z, j.whole[j.rank[k]]), scale)
		total.Add(product.Mul(total, j.denominator), z)
	}
	return total
}
