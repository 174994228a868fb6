package paper

import (
	"context"
	"fmt"
	"math/big"

	"github.com/permuto-solver/permuto/internal/num"
)

// The limits of SolveGeneral. Its table takes 32 bytes for each subset of the
// coefficients, and a prefix takes a few hundred.
const (
	maxGeneralLen      = 22
	maxGeneralPrefixes = 2_000_000
)

// EvaluateGeneral returns Z_0, ..., Z_n and their sum W for a general right-hand
// side: Z_0 = b_0 and Z_i = a_i*Z_(i-1) + b_i.
//
// There must be n+1 numbers in b, each 0 or from 1e-100 to 1e100. Each means its
// shortest decimal spelling.
func EvaluateGeneral(a Sequence, b []float64) (z []*big.Rat, w *big.Rat, err error) {
	exact, err := rightHandSide(a, b)
	if err != nil {
		return nil, nil, err
	}
	z = a.solve(exact)
	return z, add(z...), nil
}

// SolveGeneral returns an order of a with the least W as EvaluateGeneral defines it.
// The numbers b stay with their positions while the coefficients move, and the best
// order is then often not V-shaped.
//
// The result is exact. Time and memory double with each coefficient; 20 usually take
// under a second and 32 MB. It returns ErrTooLarge for more than 22, and when it
// would keep more than two million partial orders, which takes coefficients so large
// or so close that floating point cannot rank their orders.
func SolveGeneral(ctx context.Context, a Sequence, b []float64) ([]int, error) {
	exact, err := rightHandSide(a, b)
	if err != nil {
		return nil, err
	}
	if a.Len() > maxGeneralLen {
		return nil, fmt.Errorf("%w: %d coefficients are more than the limit of %d for a general right-hand side",
			ErrTooLarge, a.Len(), maxGeneralLen)
	}
	r, err := a.rising(ctx)
	if err != nil {
		return nil, err
	}
	bound, err := newChords(ctx, r.rate, b)
	if err != nil {
		return nil, err
	}
	places, err := newSubsetSearch(r, exact, bound).run(ctx, maxGeneralPrefixes)
	if err != nil {
		return nil, err
	}
	return gather(r.index, places), nil
}

func rightHandSide(a Sequence, b []float64) ([]*big.Rat, error) {
	if len(b) != a.Len()+1 {
		return nil, fmt.Errorf("%w: b has %d numbers, and %d coefficients need %d", ErrInput, len(b), a.Len(), a.Len()+1)
	}
	exact := make([]*big.Rat, len(b))
	for i, x := range b {
		if err := num.CheckInput(x); err != nil {
			return nil, fmt.Errorf("%w: b_%d: %v %v", ErrInput, i, x, err)
		}
		exact[i] = num.DecOf(x).Rat()
	}
	return exact, nil
}
