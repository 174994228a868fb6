// Package mixed orders jobs that have their own bases and weights.
package mixed

import (
	"context"
	"slices"

	"github.com/permuto-solver/permuto/internal/model"
	"github.com/permuto-solver/permuto/internal/num"
)

// Solve minimises the weighted total by trying every order until ctx ends.
func Solve(ctx context.Context, in *model.Instance, _ model.Goal) model.Outcome {
	order := model.Identity(in.Len())
	out := model.Outcome{Order: slices.Clone(order)}
	alone := 0.0
	for j, w := range in.Weight.Values {
		alone += w * (in.Base.Values[j] + (1+in.Rate.Values[j])*in.Start)
	}
	out.Bound = num.Scaled{Mant: num.DD{Hi: min(alone*(1-1e-8), 1e270)}}.Floor()
	best, _ := in.ExactCost(ctx, order)
	var try func(k int)
	try = func(k int) {
		if k == len(order) {
			if cost, err := in.ExactCost(ctx, order); err == nil && cost.Cmp(best) < 0 {
				best = cost
				copy(out.Order, order)
			}
		}
		for i := k; i < len(order) && ctx.Err() == nil; i++ {
			order[k], order[i] = order[i], order[k]
			try(k + 1)
			order[k], order[i] = order[i], order[k]
		}
	}
	try(0)
	out.Optimal = ctx.Err() == nil
	return out
}
