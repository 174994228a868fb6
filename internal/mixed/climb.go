package mixed

// The bound is concave in the prices. Its gradient is the mass that each job needs
// less the mass that it owns in the envelope, and Newton's method drives that to 0.
//
// If the prices of two neighbours in the envelope change by p and q, their border
// moves by (p/duration_p - q/duration_q) / (the difference of their slopes). So the
// Hessian is a sum of squares, one for each border. Owners never alternate as in
// a..b..a..b, so the pieces between two of one owner form a closed loop, and a stack
// eliminates all unknowns in O(n). Nothing here needs to be exact: any prices give a bound.

import (
	"cmp"
	"math"
	"slices"
)

// A border is the term (left*p - right*q)^2 between two price changes p and q.
type border struct{ left, right float64 }

// An unknown is the price change of one curve.
type unknown struct {
	state        uint8
	own, lacking float64 // its own square in the Hessian, and its part of the gradient
	entry        border  // to the unknown before it

	// Once it is eliminated, step = lacking + byBefore*step[before] + byAfter*step[after].
	before, after     int
	byBefore, byAfter float64
	step              float64
}

const (
	unseen = iota
	stacked
	eliminated
)

// A touch is where a curve that owns nothing first meets the envelope as its price rises.
type touch struct {
	corner, owner int
	fall          float64
}

// A climber raises the bound of a relaxation.
type climber struct {
	unknowns        []unknown // and a last one for the line F = 0, whose step is 0
	stack, finished []int
	touches         []touch
	heights, from   []float64
}

// climb takes up to steps Newton steps, and reports whether there was time to. It
// stops when the bound reaches cutoff, or when it seems sure to stay short of it.
func (c *climber) climb(x *relaxation, cutoff float64, steps int, m *meter) bool {
	const patience, retreats = 0.02, 6
	aim, length := x.valueOf(cutoff)+x.margin, 1.0
	for ; steps > 0 && x.bound() < cutoff; steps-- {
		before := x.value
		lifted := c.liftIdle(x, m)
		if m.spend(24 * len(x.curves)) {
			return false
		}
		slope := c.solve(x)
		if promised := lifted + slope/2; !(promised > max(patience*(aim-before), x.margin/16)) {
			steps = 0
		}
		for try := 0; ; try++ {
			if try == retreats {
				length, steps = 0, 0
			}
			for i := range x.curves {
				x.curves[i].price = c.from[i] + length*c.unknowns[i].step
			}
			if !x.evaluate(m) {
				return false
			}
			gain := x.value - before - lifted
			if gain > 0 || length == 0 || steps == 0 && x.value >= before {
				break
			}
			// The top of the parabola through both ends.
			length *= max(0.1, slope*length/(2*(slope*length-gain)))
		}
		length = min(1, 4*length)
	}
	return true
}

// liftIdle sets from to the prices, with those of the curves that own nothing raised
// until they touch a corner of the envelope. It returns what the bound gains by that.
func (c *climber) liftIdle(x *relaxation, m *meter) (gain float64) {
	const samples = 32
	c.heights, c.from, c.touches = resize(c.heights, len(x.pieces)+1), resize(c.from, len(x.curves)), c.touches[:0]
	for k := range c.heights {
		c.heights[k] = x.height(k)
	}
	for i := range x.curves {
		f := &x.curves[i]
		if c.from[i] = f.price; x.masses[i] > 0 {
			continue
		}
		corner, least := 0, math.Inf(1)
		for low, high := 0, len(x.pieces); ; {
			stride := (high-low)/samples + 1
			for k := low; k < high+stride; k += stride {
				at := min(k, high)
				t := x.start(at)
				if price := c.heights[at]*f.duration(t) + f.weight*t; price < least {
					corner, least = at, price
				}
			}
			if m.spend(samples) || stride == 1 {
				break
			}
			low, high = max(low, corner-stride), min(high, corner+stride)
		}
		if m.interrupted {
			return 0
		}
		gain += (least - f.price) * x.needs[i]
		c.from[i] = least
		c.touches = append(c.touches, touch{corner, i, f.fall(x.start(corner), c.heights[corner])})
	}
	slices.SortFunc(c.touches, func(a, b touch) int { return cmp.Or(a.corner-b.corner, cmp.Compare(b.fall, a.fall)) })
	return gain
}

// solve finds the Newton step, and returns the slope of the bound along it.
func (c *climber) solve(x *relaxation) (slope float64) {
	floor := len(x.curves)
	c.unknowns, c.stack, c.finished = resize(c.unknowns, floor+1), c.stack[:0], c.finished[:0]
	for i := range x.curves {
		c.unknowns[i] = unknown{lacking: x.needs[i] - x.masses[i]}
	}
	c.unknowns[floor] = unknown{state: stacked}
	c.stack = append(c.stack, floor)

	previous, touches := floor, c.touches
	visit := func(owner, corner int) {
		const leastAngle = 1e-12
		var b border
		if t, height := x.start(corner), c.heights[corner]; previous != floor {
			f := &x.curves[previous]
			fall, nextFall := f.fall(t, height), 0.0
			if owner != floor {
				nextFall, b.right = x.curves[owner].fall(t, height), 1/x.curves[owner].duration(t)
			}
			stiffness := 1 / math.Sqrt(max(math.Abs(fall-nextFall), leastAngle*fall))
			b = border{stiffness / f.duration(t), stiffness * b.right}
		}
		if c.unknowns[owner].state != eliminated { // which only rounding brings about
			c.enter(owner, b)
			previous = owner
		}
	}
	for k := range c.heights {
		for ; len(touches) > 0 && touches[0].corner == k; touches = touches[1:] {
			visit(touches[0].owner, k)
		}
		if k < len(x.pieces) {
			visit(x.pieces[k].owner, k)
		}
	}
	visit(floor, len(x.pieces))

	for _, i := range slices.Backward(c.finished) {
		u := &c.unknowns[i]
		u.step = u.lacking + u.byBefore*c.unknowns[u.before].step + u.byAfter*c.unknowns[u.after].step
		slope += u.step * (x.needs[i] - x.masses[i])
	}
	return slope
}

// enter crosses the border b from the top of the stack to owner. If that closes a
// loop, it eliminates the unknowns inside. It only ever adds squares, so borders of
// very different stiffness do not cancel.
func (c *climber) enter(owner int, b border) {
	after := &c.unknowns[owner]
	if after.state == unseen {
		after.state, after.entry = stacked, b
		c.stack = append(c.stack, owner)
		return
	}
	for top := len(c.stack) - 1; c.stack[top] != owner; top-- {
		u, before := &c.unknowns[c.stack[top]], &c.unknowns[c.stack[top-1]]
		a := u.entry
		pivot := a.right*a.right + b.left*b.left + u.own
		u.state, u.before, u.after = eliminated, c.stack[top-1], owner
		u.byBefore, u.byAfter = a.left*a.right/pivot, b.left*b.right/pivot
		before.lacking += u.byBefore * u.lacking
		after.lacking += u.byAfter * u.lacking
		u.lacking /= pivot

		root, grounded := math.Sqrt(pivot), u.own/pivot
		before.own += a.left * a.left * grounded
		after.own += b.right * b.right * grounded
		b = border{a.left * b.left / root, a.right * b.right / root}
		c.finished, c.stack = append(c.finished, c.stack[top]), c.stack[:top]
	}
	after.own += (b.left - b.right) * (b.left - b.right)
}

// places returns for each curve the time at which its largest piece begins, or at
// which it would touch the envelope.
func (c *climber) places(x *relaxation, m *meter) []float64 {
	times, largest := make([]float64, len(x.curves)), make([]float64, len(x.curves))
	for k, p := range x.pieces {
		from := x.start(k)
		if part := (p.end - from) / x.curves[p.owner].duration(from); part > largest[p.owner] {
			times[p.owner], largest[p.owner] = (from+p.end)/2, part
		}
	}
	c.liftIdle(x, m)
	for _, t := range c.touches {
		times[t.owner] = x.start(t.corner)
	}
	return times
}
