package mixed

// A curve that owns no piece can rise until it touches the envelope, and the bound
// gains all of that rise. The curve reaches F at time t with the price
//
//	h(t) = F(t)*(base + rate*t) + weight*t,
//
// so it touches where h is least: at a corner, or where h' changes sign within a piece.

import (
	"cmp"
	"math"
	"slices"
)

// A touch is where a lifted curve meets the envelope.
type touch struct {
	time, fall float64
	owner      int
}

// A corner is the start of a piece, with -F' on either side of it.
type corner struct{ time, height, fallBefore, fallAfter float64 }

// A lifter finds touches.
type lifter struct {
	corners []corner // and a last one where F reaches 0
	touches []touch  // by time, the steepest curve first
}

// lift raises the prices of the curves that own nothing, and returns about what the
// bound will gain once it is evaluated again.
func (l *lifter) lift(x *relaxation, m *meter) (gain float64) {
	l.corners, l.touches = l.corners[:0], l.touches[:0]
	if !slices.Contains(x.masses, 0) || m.spend(4*len(x.pieces)) {
		return 0
	}
	fall := 0.0
	for k, p := range x.pieces {
		f, t := &x.curves[p.owner], x.start(k)
		height := max(0, f.at(t))
		l.corners = append(l.corners, corner{t, height, fall, f.fall(t, height)})
		fall = f.fall(p.end, f.at(p.end))
	}
	l.corners = append(l.corners, corner{time: x.start(len(x.pieces)), fallBefore: fall})

	for i := range x.curves {
		if x.masses[i] > 0 {
			continue
		}
		f := &x.curves[i]
		price, t, height := l.lowest(x, f, m)
		if m.interrupted {
			return 0
		}
		gain += (price - f.price) * x.kinds[i].need()
		f.price = price
		l.touches = append(l.touches, touch{t, f.fall(t, height), i})
	}
	slices.SortFunc(l.touches, func(a, b touch) int { return cmp.Or(cmp.Compare(a.time, b.time), cmp.Compare(b.fall, a.fall)) })
	return gain
}

// lowest returns the least h for f, with its time and F there. On a long envelope it
// narrows the range by samples first.
func (l *lifter) lowest(x *relaxation, f *curve, m *meter) (price, t, height float64) {
	const samples = 128
	h := func(t, height float64) float64 { return height*f.duration(t) + f.weight*t }
	low, high := 0, len(l.corners)-1
	for high-low > 2*samples {
		stride, best := (high-low)/samples, low
		price = math.Inf(1)
		for k := low; k < high+stride; k += stride {
			if c := &l.corners[min(k, high)]; h(c.time, c.height) < price {
				best, price = min(k, high), h(c.time, c.height)
			}
		}
		low, high = max(low, best-stride), min(high, best+stride)
		m.spend(samples)
	}
	m.spend(high - low)

	price = math.Inf(1)
	leaving := 0.0 // h' just after the corner before
	for k := low; k <= high; k++ {
		c := &l.corners[k]
		if p := h(c.time, c.height); p < price {
			price, t, height = p, c.time, c.height
		}
		own, duration := f.weight+f.rate*c.height, f.duration(c.time)
		if arriving := own - c.fallBefore*duration; leaving < 0 && arriving > 0 {
			g := &x.curves[x.pieces[k-1].owner]
			within := tangent(f, g, l.corners[k-1].time, c.time)
			if p := h(within, g.at(within)); p < price {
				price, t, height = p, within, g.at(within)
			}
		}
		leaving = own - c.fallAfter*duration
	}
	return price, t, height
}

// tangent returns the time between from and to at which f, at the height of g, falls
// as fast as g does. Times g's duration squared, h' is linear in (t-from)*(the sum of
// that duration at t and at from), which gives a quadratic.
func tangent(f, g *curve, from, to float64) float64 {
	slope := func(t float64) float64 {
		height := g.at(t)
		return f.weight + f.rate*height - g.fall(t, height)*f.duration(t)
	}
	growth := g.duration(to) / g.duration(from)
	early, late := -slope(from), slope(to)*growth*growth
	if !(early > 0 && late > 0) {
		return from
	}
	part := early / (early + late)
	return from + (to-from)*part*(growth+1)/(1+math.Sqrt(1+part*(growth*growth-1)))
}

// places returns a time for each job of the core. The jobs of a curve are dealt out
// to its pieces by mass, or go to its touch.
func (l *lifter) places(x *relaxation, c *core) []float64 {
	first := make([]int, len(x.curves)+1) // times[first[i]:first[i+1]] are those of curve i
	for i, k := range x.kinds {
		first[i+1] = first[i] + int(k.count)
	}
	times, passed := make([]float64, len(c.jobs)), make([]float64, len(x.curves))
	deal := func(i int, from, to, t float64) {
		for k := int(math.Round(from * x.kinds[i].count)); k < int(math.Round(min(to, 1)*x.kinds[i].count)); k++ {
			times[first[i]+k] = t
		}
	}
	for _, t := range l.touches {
		deal(t.owner, 0, 1, t.time)
	}
	for k, p := range x.pieces {
		if mass, _ := x.curves[p.owner].over(x.start(k), p.end); mass > 0 {
			from := passed[p.owner]
			passed[p.owner] += mass / x.masses[p.owner]
			deal(p.owner, from, passed[p.owner], (x.start(k)+p.end)/2)
		}
	}
	places := make([]float64, len(c.jobs))
	for k := range c.jobs {
		i := x.curveOf[c.twins[c.jobs[k].id]]
		places[k] = times[first[i]]
		first[i]++
	}
	return places
}
