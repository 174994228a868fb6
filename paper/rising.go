package paper

import (
	"context"

	"github.com/permuto-solver/permuto/internal/deadline"
	"github.com/permuto-solver/permuto/internal/model"
)

// pollEvery is the number of cheap steps between two looks at a context.
const pollEvery = 1 << 10

// poll returns the context's error on every pollEvery-th step, the first included.
func poll(ctx context.Context, step int) error {
	if step%pollEvery != 0 {
		return nil
	}
	return ctx.Err()
}

// A rising is the non-decreasing rearrangement of a sequence, which every
// algorithm starts from. Its slices go by place in that rearrangement.
type rising struct {
	source Sequence
	index  []int     // where the coefficient stands in source
	rate   []float64 // the coefficient less 1, rounded
}

// tied reports whether the coefficient at place k is exactly the one before it.
func (r rising) tied(k int) bool {
	if k == 0 || r.rate[k] != r.rate[k-1] {
		return false
	}
	return r.source.fractions == nil || r.source.compare(r.index[k], r.index[k-1]) == 0
}

// rising returns as soon as ctx ends. A sort cannot be interrupted, so a long one
// runs aside and is left to finish alone.
func (a Sequence) rising(ctx context.Context) (rising, error) {
	rates := make([]float64, a.Len())
	for i := range rates {
		if err := poll(ctx, i); err != nil {
			return rising{}, err
		}
		rates[i] = a.rate(i)
	}
	if len(rates) < pollEvery {
		return a.sorted(rates), nil
	}
	return deadline.Aside(ctx, func() (rising, error) { return a.sorted(rates), nil })
}

func (a Sequence) sorted(rates []float64) rising {
	index := model.SortedBy(rates)
	if a.fractions != nil { // different fractions can round to one rate
		model.SettleTies(index, rates, a.compare)
	}
	return rising{a, index, gather(rates, index)}
}
