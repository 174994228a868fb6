// Package mixed is the engine for one crew whose jobs have their own bases and weights:
// branch and bound on a Lagrangian relaxation, with local search for the incumbent.
//
// cost.go puts the cost into a form that suits floating point. lagrangian.go relaxes "one
// job at a time", and newton.go maximises its dual; aggregation.go does that for long lists.
// product_bound.go, common_base.go and rough_bound.go give more lower bounds.
//
// Two searches take turns to close the gap. window_search.go branches on the time windows of
// large jobs, with the help of additive_bound.go. outside_in_search.go branches on the next
// job at either end, with the rules of dominance.go and state_dominance.go, and can prove the
// optimum. Where floating point cannot tell the orders of a short list apart, subset_dp.go
// does that in integers.
package mixed

import (
	"context"

	"github.com/permuto-solver/permuto/internal/model"
)

// unaskedWork is what a proof that nobody asked for may take.
const unaskedWork = 8 << 20

// Takes reports whether in asks for the weighted total on one crew that never waits.
func Takes(in *model.Instance) bool { return in.Features().Within(0) }

// Solve minimises the weighted total of an instance that the engine takes.
func Solve(ctx context.Context, in *model.Instance, goal model.Goal) model.Outcome {
	l := newList(in)
	if len(l.jobs) < 2 {
		return model.Outcome{Order: l.fullOrder(l.jobs), Optimal: true}
	}
	s := newSearch(newIncumbent(ctx, l, goal))
	gap := goal.Gap
	if gap < 8*l.relErr { // incumbent.raise could never reach its target
		gap = 0
	}
	s.solveRoot(gap)
	s.prove(gap)
	return s.outcome(gap)
}

func (s *search) outcome(gap float64) model.Outcome {
	return model.Outcome{
		Order:       s.fullOrder(s.best),
		Bound:       s.lowerBound(),
		Optimal:     s.optimal,
		OutOfMemory: s.outOfMemory && !s.proven(gap),
		States:      s.states,
	}
}

// prove proves gap, and the optimum too if the list is short or the proof is cheap.
func (s *search) prove(gap float64) {
	n := len(s.jobs)
	if n <= model.AlwaysProven || gap == 0 && n <= maxSubsetJobs {
		// The search gets about as long as the program over subsets would take.
		s.closeGap(0, s.work+1024<<n)
		if !s.optimal && !s.interrupted {
			s.proveBySubsets()
		}
	}
	// A proof takes at least a node for each job, and a node some 256 steps for each job.
	s.closeGap(gap, unlimited)
	if s.proven(gap) && 256*n*n < unaskedWork {
		s.closeGap(0, s.work+unaskedWork)
	}
}
