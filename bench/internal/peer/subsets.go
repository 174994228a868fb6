package peer

import (
	"cmp"
	"context"
	"math"
	"slices"
	"time"

	"github.com/permuto-solver/permuto/internal/gen"
)

// A prefix is one order of a subset of the jobs. Its cost counts each job outside
// the subset as if it ended with the prefix, since none can end sooner.
type prefix struct {
	end, cost float64
	last      int32 // the job that ends it
	parent    int32 // its index among the prefixes of the subset without that job
}

// The sizes of a prefix and of a slice of them.
const prefixBytes, sliceBytes = 24, 24

// Subsets returns a dynamic program over the subsets of the jobs that holds at most
// memory bytes. For each subset it keeps the orders that no other beats in both end
// and cost.
func Subsets(memory int64) Solver {
	return func(ctx context.Context, jobs []gen.Job) (Answer, error) {
		began := time.Now()
		used := math.Ldexp(sliceBytes, len(jobs))
		if used > float64(memory) {
			return Answer{}, ErrMemory
		}
		fronts := make([][]prefix, 1<<len(jobs))
		fronts[0] = []prefix{{}}
		var candidates []prefix
		for set := 1; set < len(fronts); set++ {
			if err := ctx.Err(); err != nil {
				return Answer{}, err
			}
			candidates = appendPrefixes(candidates[:0], jobs, fronts, set)
			fronts[set] = slices.Clone(unbeaten(candidates))
			if used += prefixBytes * float64(cap(fronts[set])); used > float64(memory) {
				return Answer{}, ErrMemory
			}
		}

		order := make([]int, len(jobs))
		set := len(fronts) - 1
		at := len(fronts[set]) - 1 // the latest end has the least cost
		for k := range slices.Backward(order) {
			p := fronts[set][at]
			order[k], set, at = int(p.last), set&^(1<<p.last), int(p.parent)
		}
		return Answer{order, time.Since(began)}, nil
	}
}

// appendPrefixes adds each way to end the set with one job after a kept prefix of the others.
func appendPrefixes(to []prefix, jobs []gen.Job, fronts [][]prefix, set int) []prefix {
	waiting := 0.0
	for j, job := range jobs {
		if set>>j&1 == 0 {
			waiting += job.Weight
		}
	}
	for j, job := range jobs {
		if set>>j&1 == 0 {
			continue
		}
		for i, p := range fronts[set&^(1<<j)] {
			duration := job.Base + job.Rate*p.end
			to = append(to, prefix{p.end + duration, p.cost + (waiting+job.Weight)*duration, int32(j), int32(i)})
		}
	}
	return to
}

// unbeaten reorders the prefixes, and returns those worth keeping by rising end.
func unbeaten(prefixes []prefix) []prefix {
	slices.SortFunc(prefixes, func(p, q prefix) int { return cmp.Or(cmp.Compare(p.end, q.end), cmp.Compare(p.cost, q.cost)) })
	kept := prefixes[:1]
	for _, p := range prefixes[1:] {
		if p.cost < kept[len(kept)-1].cost {
			kept = append(kept, p)
		}
	}
	return kept
}
