package paper

import (
	"math/big"
	"slices"
)

// Z returns Z_0, ..., Z_n, where Z_0 = 1 and Z_i = a_i*Z_(i-1) + 1.
//
// Like all exact values here they grow by a coefficient's digits at each step, so
// they suit sequences of up to a few thousand.
func (a Sequence) Z() []*big.Rat { return a.solve(slices.Repeat([]*big.Rat{one}, a.Len()+1)) }

// W returns the objective of problem (P), Z_0 + ... + Z_n. It is L + n + 1.
func (a Sequence) W() *big.Rat { return add(a.State().L(), big.NewRat(int64(a.Len()+1), 1)) }

// solve returns the Z with A(a)*Z = b.
func (a Sequence) solve(b []*big.Rat) []*big.Rat {
	z := []*big.Rat{clone(b[0])}
	for i := range a.Len() {
		z = append(z, add(mul(a.at(i), z[i]), b[i+1]))
	}
	return z
}
