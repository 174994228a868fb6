package paper

import (
	"fmt"
	"math"
	"math/big"
	"slices"

	"github.com/permuto-solver/permuto/internal/num"
)

// A Sequence is a list of coefficients, each from 1 to 1e120. It is immutable,
// and the zero value is the empty sequence.
type Sequence struct {
	// At most one of these is set. Rates spare a long list a fraction for each entry.
	fractions []*big.Rat
	rates     []float64
}

// Neither is ever changed. Below the limit, a product of two coefficients fits a float64.
var (
	one            = big.NewRat(1, 1)
	maxCoefficient = num.DecOf(1e120).Rat()
)

// New returns the sequence of these coefficients. Each means its shortest decimal
// spelling: 1.1 is exactly eleven tenths.
func New(coefficients ...float64) (Sequence, error) {
	fractions := make([]*big.Rat, len(coefficients))
	for i, a := range coefficients {
		if math.IsNaN(a) || math.IsInf(a, 0) {
			return Sequence{}, fmt.Errorf("%w: coefficient %d is not a finite number", ErrInput, i+1)
		}
		fractions[i] = num.DecOf(a).Rat()
	}
	return FromFractions(fractions...)
}

// FromFractions returns the sequence of these coefficients.
func FromFractions(coefficients ...*big.Rat) (Sequence, error) {
	fractions := make([]*big.Rat, len(coefficients))
	for i, a := range coefficients {
		if a == nil || a.Cmp(one) < 0 || a.Cmp(maxCoefficient) > 0 {
			return Sequence{}, fmt.Errorf("%w: coefficient %d is not a number from 1 to 1e120", ErrInput, i+1)
		}
		fractions[i] = clone(a)
	}
	return Sequence{fractions: fractions}, nil
}

// FromRates returns the sequence of the coefficients 1+rate, with the sum taken in
// decimal. Each rate is 0 or lies from 1e-100 to 1e100. For a long list this is by
// far the fastest constructor.
func FromRates(rates ...float64) (Sequence, error) {
	kept := make([]float64, len(rates))
	for i, rate := range rates {
		if err := num.CheckInput(rate); err != nil {
			return Sequence{}, fmt.Errorf("%w: rate %d: %v %v", ErrInput, i+1, rate, err)
		}
		kept[i] = math.Abs(rate) // -0 is 0
	}
	return Sequence{rates: kept}, nil
}

// Len returns n, the number of coefficients.
func (a Sequence) Len() int { return len(a.fractions) + len(a.rates) }

// Coefficients returns a_1, ..., a_n.
func (a Sequence) Coefficients() []*big.Rat {
	all := make([]*big.Rat, a.Len())
	for i := range all {
		all[i] = a.at(i)
	}
	return all
}

// Permute returns the coefficients in another order, which must hold each index
// from 0 to n-1 once. The algorithms return such orders.
func (a Sequence) Permute(order []int) (Sequence, error) {
	if len(order) != a.Len() {
		return Sequence{}, fmt.Errorf("%w: the order has %d entries for %d coefficients", ErrInput, len(order), a.Len())
	}
	seen := make([]bool, len(order))
	for k, i := range order {
		if i < 0 || i >= len(seen) || seen[i] {
			return Sequence{}, fmt.Errorf("%w: order[%d] is %d, which is out of range or a repeat", ErrInput, k, i)
		}
		seen[i] = true
	}
	if a.fractions != nil {
		return Sequence{fractions: gather(a.fractions, order)}, nil
	}
	return Sequence{rates: gather(a.rates, order)}, nil
}

// Reverse returns a_n, ..., a_1, which the paper writes with a bar.
func (a Sequence) Reverse() Sequence {
	r := Sequence{slices.Clone(a.fractions), slices.Clone(a.rates)}
	slices.Reverse(r.fractions)
	slices.Reverse(r.rates)
	return r
}

// at returns a new fraction for the coefficient at index i.
func (a Sequence) at(i int) *big.Rat {
	if a.fractions != nil {
		return clone(a.fractions[i])
	}
	return add(num.DecOf(a.rates[i]).Rat(), one)
}

// rate returns the float64 nearest to the coefficient at index i less 1.
func (a Sequence) rate(i int) float64 {
	if a.fractions == nil {
		return a.rates[i]
	}
	rate, _ := sub(a.fractions[i], one).Float64()
	return rate
}

func gather[T *big.Rat | float64 | int](values []T, order []int) []T {
	out := make([]T, len(order))
	for k, i := range order {
		out[k] = values[i]
	}
	return out
}
