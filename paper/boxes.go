package paper

// Trimming by Delta-boxes (Definitions 3 and 4).
//
// A state's box is the whole part of the logarithm, to base Delta, of each of its
// three coordinates. They are divided by pi, which shifts the grid by the same
// amount for the whole phase and leaves each box as wide as it was.
//
// The first state to reach a box stays. Logarithms and hashes only find that state;
// a newcomer is dropped after a direct check that the state is at most Delta times
// as large. So their errors can cost a spare state but never the guarantee.

import "math"

// boxes is a hash table of the occupied boxes, with linear probing.
type boxes struct {
	delta, logDelta float64
	slots           []slot
	touched         uint32 // keeps the compiler from dropping the reads in locate
}

type slot struct {
	tag   uint32 // part of the box's hash
	state uint32 // 1 + the index of the box's state, or 0 in a free slot
}

func newBoxes(delta float64) *boxes { return &boxes{delta: delta, logDelta: math.Log(delta)} }

// reset empties the table and makes room for that many states and one more.
func (b *boxes) reset(states int) {
	size := states + states/2 + 2
	if cap(b.slots) < size {
		b.slots = make([]slot, size, size+size/8)
		return
	}
	b.slots = b.slots[:size]
	clear(b.slots)
}

// locate finds each candidate's box. It then reads their slots in a tight loop, so
// that the cache misses overlap: in a large table they are most of the work.
func (b *boxes) locate(batch []candidate) {
	for i := range batch {
		c := &batch[i]
		for _, x := range [3]float64{c.l, c.m, c.reversedM} {
			c.box = (c.box ^ c.box>>29 + uint64(int64(math.Log(x)/b.logDelta)) + 1) * 0x9e3779b97f4a7c15
		}
	}
	for i := range batch {
		b.touched += b.slots[b.home(batch[i].box)].state
	}
}

// home returns the slot at which the search for a box starts.
func (b *boxes) home(box uint64) int { return int((box >> 32) * uint64(len(b.slots)) >> 32) }

// claim reports whether the box of c has none of the kept states. If so, the caller
// must append c to them.
func (b *boxes) claim(c *candidate, kept []scaledState) bool {
	tag := uint32(c.box)
	for i := b.home(c.box); ; i++ {
		if i == len(b.slots) {
			i = 0
		}
		found := b.slots[i]
		if found.state == 0 {
			b.slots[i] = slot{tag, uint32(len(kept) + 1)}
			return true
		}
		if found.tag == tag && b.covers(kept[found.state-1], c.scaledState) {
			return false
		}
	}
}

func (b *boxes) covers(t, s scaledState) bool {
	return t.l <= b.delta*s.l && t.m <= b.delta*s.m && t.reversedM <= b.delta*s.reversedM
}
