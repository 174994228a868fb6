package paper

// A lower bound on finishing an order, for a general right-hand side.
//
// Let V(S, z) be the least sum of the Z still to come, once the coefficients in the
// set S are placed and the last Z is z. Each way to finish is linear in z with no
// negative term, so V is concave in z and lies above its chord between the least and
// the greatest z that S can reach. With k coefficients in S,
//
//	V(S, z) = min over a outside S of  z' + V(S+a, z'),   z' = a*z + b_(k+1)
//
// and putting the chord of S+a for its V bounds V(S, z) at both ends of z's range.
//
// Rounding: V(S, c*z) <= c*V(S, z) for c >= 1, so a relative error in z is at most
// the same in V. The only differences taken are of floats that stand for themselves.
// A step thus adds some twenty roundings, and 22 steps stay far below chordSlack.

import (
	"context"
	"iter"
	"math"
	"math/bits"
)

const (
	chordSlack = 1e-12
	// Below this ceiling, and with b from 1e-100, a chord's weights do not underflow.
	chordCeiling = 1e180
)

// A subset has bit k set if it holds the coefficient at place k of the rising order.
type subset uint32

func (s subset) len() int          { return bits.OnesCount32(uint32(s)) }
func (s subset) has(k int) bool    { return s>>k&1 == 1 }
func (s subset) with(k int) subset { return s | 1<<k }

// outside yields the places below n that s lacks, lowest first.
func (s subset) outside(n int) iter.Seq[int] {
	return func(yield func(int) bool) {
		for rest := ^s & (1<<n - 1); rest != 0 && yield(bits.TrailingZeros32(uint32(rest))); {
			rest &= rest - 1
		}
	}
}

// A chord joins lower bounds on V at the two ends of the range of z.
type chord struct{ lowZ, highZ, lowV, highV float64 }

func (c *chord) at(z float64) float64 {
	switch width := c.highZ - c.lowZ; {
	case z <= c.lowZ: // z is below by rounding at the most
		return c.lowV
	case z >= c.highZ:
		return c.highV
	default:
		return (c.highZ-z)/width*c.lowV + (z-c.lowZ)/width*c.highV
	}
}

// chords is the bound for one instance.
type chords struct {
	a, b []float64
	of   []chord // by subset; nil if the numbers are too large, and nothing is then ruled out
}

func newChords(ctx context.Context, rates, b []float64) (*chords, error) {
	c := &chords{b: b}
	greatest := 0.0 // no Z is above it
	for _, x := range b {
		greatest += x
	}
	for _, rate := range rates {
		c.a = append(c.a, 1+rate)
		greatest *= 1 + rate
	}
	if greatest > chordCeiling {
		return c, nil
	}

	n := len(c.a)
	c.of = make([]chord, 1<<n)
	all := subset(len(c.of) - 1)
	c.of[0] = chord{lowZ: b[0], highZ: b[0]}
	for s := subset(1); s <= all; s++ {
		if err := poll(ctx, int(s)); err != nil {
			return nil, err
		}
		// Z is least with the coefficients falling, and greatest with them rising.
		smallest, largest := bits.TrailingZeros32(uint32(s)), bits.Len32(uint32(s))-1
		c.of[s].lowZ = c.a[smallest]*c.of[s^1<<smallest].lowZ + b[s.len()]
		c.of[s].highZ = c.a[largest]*c.of[s^1<<largest].highZ + b[s.len()]
	}
	for placed := int(all) - 1; placed >= 0; placed-- {
		if err := poll(ctx, placed); err != nil {
			return nil, err
		}
		here := &c.of[placed]
		_, here.lowV = c.bestStep(subset(placed), here.lowZ)
		_, here.highV = c.bestStep(subset(placed), here.highZ)
	}
	return c, nil
}

// nextZ returns the Z that follows z when place k follows the subset.
func (c *chords) nextZ(placed subset, z float64, k int) float64 {
	return c.a[k]*z + c.b[placed.len()+1]
}

// bestStep returns the place to take next that has the least bound, and that bound.
func (c *chords) bestStep(placed subset, z float64) (place int, least float64) {
	least = math.Inf(1)
	for k := range placed.outside(len(c.a)) {
		next := c.nextZ(placed, z, k)
		if v := next + c.of[placed.with(k)].at(next); v < least {
			place, least = k, v
		}
	}
	return place, least
}

// An estimate is a prefix's last Z and the sum of its Z, in floating point.
type estimate struct{ z, sum float64 }

func (c *chords) extend(placed subset, e estimate, k int) estimate {
	z := c.nextZ(placed, e.z, k)
	return estimate{z, e.sum + z}
}

// below returns a value that no order with this prefix costs less than.
func (c *chords) below(placed subset, e estimate) float64 {
	if c.of == nil {
		return 0
	}
	return (e.sum + c.of[placed].at(e.z)) * (1 - chordSlack)
}

// above returns a value that some order with this prefix costs no more than. It
// finishes the prefix by following the bound.
func (c *chords) above(placed subset, e estimate) float64 {
	if c.of == nil {
		return math.Inf(1)
	}
	for placed.len() < len(c.a) {
		k, _ := c.bestStep(placed, e.z)
		placed, e = placed.with(k), c.extend(placed, e, k)
	}
	return e.sum * (1 + chordSlack)
}
