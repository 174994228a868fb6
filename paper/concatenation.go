package paper

import "math/big"

// A State is the vector [L, M, reversed M, pi] of a sequence. Each of the four
// adds up products of adjacent coefficients: L over every stretch, M over those
// that reach the right end, reversed M over those that reach the left end, and pi
// over the one that reaches both.
//
// A State is immutable. The zero value is that of the empty sequence, [0, 0, 0, 1].
type State struct{ l, m, reversedM, pi *big.Rat }

// State returns the state of the whole sequence.
func (a Sequence) State() State { return a.stateOf(0, a.Len()) }

// stateOf joins halves, so that few of its operations are on long numbers.
func (a Sequence) stateOf(from, to int) State {
	switch to - from {
	case 0:
		return State{}
	case 1:
		x := a.at(from)
		return State{x, x, x, x}
	}
	middle := (from + to) / 2
	return a.stateOf(from, middle).Concat(a.stateOf(middle, to))
}

// Concat returns the state of u|v, by Lemma 1: a stretch lies in u, lies in v, or
// joins a right end of u to a left end of v. Lemmas 2 and 3 are two Concats in a
// row, and the mappings F_1 and F_2 are Concats with a single coefficient.
func (u State) Concat(v State) State {
	u, v = u.filled(), v.filled()
	return State{
		l:         add(u.l, v.l, mul(u.m, v.reversedM)),
		m:         add(v.m, mul(v.pi, u.m)),
		reversedM: add(u.reversedM, mul(u.pi, v.reversedM)),
		pi:        mul(u.pi, v.pi),
	}
}

// Reverse returns the state of the reversed sequence, which has the same L.
func (u State) Reverse() State { return State{u.l, u.reversedM, u.m, u.pi} }

// L returns W - (n+1), which ranks orders as W does.
func (u State) L() *big.Rat { return clone(u.filled().l) }

// M returns Z_n - 1.
func (u State) M() *big.Rat { return clone(u.filled().m) }

// ReversedM returns the M of the reversed sequence.
func (u State) ReversedM() *big.Rat { return clone(u.filled().reversedM) }

// Pi returns the product of the coefficients.
func (u State) Pi() *big.Rat { return clone(u.filled().pi) }

// Signature returns reversed M less M. By formula (1), L(q|u|p) exceeds L(p|u|q)
// by q-p times the signature.
func (u State) Signature() *big.Rat { return sub(u.ReversedM(), u.M()) }

func (u State) filled() State {
	if u.pi == nil {
		zero := new(big.Rat)
		return State{zero, zero, zero, one}
	}
	return u
}
