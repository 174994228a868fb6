package paper

import "math/big"

func clone(x *big.Rat) *big.Rat  { return new(big.Rat).Set(x) }
func sub(x, y *big.Rat) *big.Rat { return new(big.Rat).Sub(x, y) }
func mul(x, y *big.Rat) *big.Rat { return new(big.Rat).Mul(x, y) }

func add(terms ...*big.Rat) *big.Rat {
	sum := new(big.Rat)
	for _, x := range terms {
		sum.Add(sum, x)
	}
	return sum
}

// wholeNumbers returns the fractions times their least common denominator, and
// that denominator. Integers never reduce, which makes them far faster in a loop.
func wholeNumbers(fractions []*big.Rat) (whole []*big.Int, denominator *big.Int) {
	denominator = big.NewInt(1)
	for _, x := range fractions {
		shared := new(big.Int).GCD(nil, nil, denominator, x.Denom())
		denominator.Mul(denominator, shared.Quo(x.Denom(), shared))
	}
	for _, x := range fractions {
		factor := new(big.Int).Quo(denominator, x.Denom())
		whole = append(whole, factor.Mul(factor, x.Num()))
	}
	return whole, denominator
}

// mulAdd returns a new x*y + z.
func mulAdd(x, y, z *big.Int) *big.Int {
	product := new(big.Int).Mul(x, y)
	return product.Add(product, z)
}
