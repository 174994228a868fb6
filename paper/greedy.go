package paper

// Wrapping u in a coefficient p on the left and q on the right gives, by Lemma 2,
//
//	M' = q*(1 + M + p*pi)        S' = p*S + (p-q)*(1 + M)        pi' = p*q*pi
//
// for the signature S. Keeping S itself, and not M and its reverse, saves it from
// being the difference of two nearly equal numbers. Dividing by pi keeps all in
// range: with m = M/pi, s = S/pi and unit = 1/pi,
//
//	m' = 1 + (unit + m)/p        s' = s/q + (p-q)/(p*q) * (unit + m)

import (
	"context"
	"math"
)

// negligible is where a shrinking value stops, short of the slow subnormal floats.
// Beside a number of 1 or more it is far below any rounding error.
const negligible = 1e-180

// Greedy returns the order that Theorem 1 suggests, as indices into a. It takes the
// coefficients two at a time, smallest first, and puts one at each end of the order
// so far: the smaller on the left unless the signature is negative. With an odd
// number of coefficients, the smallest starts alone.
//
// The order is V-shaped and usually close to the best, but comes with no guarantee.
// Signatures are floating-point numbers, so one within rounding of zero may count
// as either sign. The time is O(n) after a sort.
func Greedy(ctx context.Context, a Sequence) ([]int, error) {
	r, err := a.rising(ctx)
	if err != nil {
		return nil, err
	}
	n := a.Len()
	order := make([]int, n)
	m, s, unit := 0.0, 0.0, 1.0
	if n%2 == 1 {
		order[n/2] = r.index[0]
		m, unit = 1, 1/(1+r.rate[0])
	}
	for pair := range n / 2 {
		if err := poll(ctx, pair); err != nil {
			return nil, err
		}
		left := n%2 + 2*pair
		right := left + 1
		if s < 0 {
			left, right = right, left
		}
		order[n/2-1-pair], order[(n+1)/2+pair] = r.index[left], r.index[right]

		p, q := 1+r.rate[left], 1+r.rate[right]
		if s != 0 {
			// A long run of ties shrinks s, but its sign still places the next pair.
			s = math.Copysign(max(math.Abs(s)/q, negligible), s)
		}
		s += (r.rate[left] - r.rate[right]) / (p * q) * (unit + m)
		m = 1 + (unit+m)/p
		unit = max(unit/(p*q), negligible)
	}
	return order, nil
}
