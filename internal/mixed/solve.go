// Package mixed orders jobs that have their own bases and weights.
package mixed

import (
	"context"
	"slices"

	"github.com/permuto-solver/permuto/internal/model"
)

// Solve minimises the weighted total.
func Solve(ctx context.Context, in *model.Instance, goal model.Goal) model.Outcome {
	l := newList(in)
	if len(l.jobs) < 2 {
		return model.Outcome{Order: l.fullOrder(l.jobs), Optimal: true}
	}
	r := newRecord(ctx, l, goal)
	m := mover{record: r}
	m.descend(slices.Clone(r.best), 256, 0)
	outOfMemory := len(l.jobs) <= maxSubsetJobs && r.proveBySubsets()
	return model.Outcome{Order: l.fullOrder(r.best), Bound: r.lowerBound(), Optimal: r.optimal, OutOfMemory: outOfMemory, States: r.states}
}
