// Package num holds permuto's three kinds of number: DD, a float with about 31
// digits; Dec, an exact decimal; and Wide, a 15-digit decimal of unlimited
// range in which results are reported.
package num

import "math"

// Unit is the largest relative error of one rounded float64 operation.
const Unit = 0x1p-53

// A DD is the unevaluated sum Hi+Lo with |Lo| at most half an ulp of Hi.
//
// On operands of one sign, and away from overflow and underflow, each operation
// has a relative error below 2^-100. Ten million of them in a chain therefore
// stay below 1e-23, far under one float64 rounding.
//
// The float64 conversions below stop the compiler from fusing a product into a
// later sum, which would break the exact error terms.
type DD struct{ Hi, Lo float64 }

// One is the DD 1.
var One = DD{Hi: 1}

// renormalize needs |hi| >= |lo|.
func renormalize(hi, lo float64) DD {
	s := hi + lo
	return DD{s, lo - (s - hi)}
}

// Add returns a+b.
func (a DD) Add(b DD) DD {
	s := a.Hi + b.Hi
	t := s - a.Hi
	lo := (a.Hi - (s - t)) + (b.Hi - t) + (a.Lo + b.Lo)
	t = s + lo
	return DD{t, lo - (t - s)}
}

// Mul returns a*b.
func (a DD) Mul(b DD) DD {
	p := float64(a.Hi * b.Hi)
	lo := math.FMA(a.Hi, b.Hi, -p) + (a.Hi*b.Lo + a.Lo*b.Hi)
	s := p + lo
	return DD{s, lo - (s - p)}
}

// Inv returns 1/a.
func (a DD) Inv() DD {
	q := 1 / a.Hi
	return renormalize(q, q*(math.FMA(-q, a.Hi, 1)-q*a.Lo))
}

// Sqrt returns the square root of a > 0.
func (a DD) Sqrt() DD {
	s := math.Sqrt(a.Hi)
	return renormalize(s, (math.FMA(-s, s, a.Hi)+a.Lo)/(2*s))
}
