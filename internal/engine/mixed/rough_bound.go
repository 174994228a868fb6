package mixed

// A long list that is cut short may never get to the other bounds, which need a sort or prices.
// These two take a pass each. They round every job's sort key down to a few bits, which only lowers
// its size, and then the jobs of one key can go in any order.
//
// One is the product bound. The other is Smith's rule, for lists that grow little: no pair of
// cost.go has a factor 1/a twice, so the cost is at least the product of all 1/a times the cost
// without rates.

import "math"

// A key keeps its exponent and keyBits more.
const (
	keyBits    = 4
	keyShift   = 52 - keyBits
	finiteKeys = 0x7ff << keyBits
)

func keyOf(ratio float64) uint64 { return math.Float64bits(ratio) >> keyShift }

func ratioOf(key int) float64 { return math.Float64frombits(uint64(key) << keyShift) }

// roughBound is within a small factor of the optimum, unless a few jobs outweigh all others.
func (l *list) roughBound() float64 {
	all := &subproblem{arms: l.ends, discount: runOf(l.jobs).discount}
	p := product{ranking: &ranking{list: l}, sub: all}
	var sizes [2]float64
	for _, s := range [2]side{front, back} {
		p.least[s], sizes[s] = l.roughSum(s)
	}
	p.excess = sizes[front] * sizes[back] * max(all.discount, minUnit)
	bound := p.bound()
	if all.discount > minUnit {
		bound = max(bound, all.discount*l.roughSmith())
	}
	return bound * (1 - 4*l.relErr)
}

// roughSum returns a bound on X or Y of product_bound.go, and the sum of the sizes on that side.
func (l *list) roughSum(s side) (least, sizes float64) {
	// Within a key the sizes are in proportion to the shares, so a run needs only those.
	type run struct{ share, discount float64 }
	runs := make([]run, finiteKeys)
	for key := range runs {
		runs[key].discount = 1
	}
	for i := range l.jobs {
		j := &l.jobs[i]
		sizes += j.size[s]
		if key := keyOf(j.rank(s)); key < finiteKeys {
			r := &runs[key]
			r.share, r.discount = r.share+r.discount*j.share, r.discount*j.discount
		}
	}
	scale := 1.0
	for key, r := range runs {
		least, scale = least+ratioOf(key)*r.share*scale, scale*r.discount
	}
	return least, sizes
}

// roughSmith returns a bound on the cost if every factor 1/a between two jobs were 1.
func (l *list) roughSmith() (cost float64) {
	weights := make([]float64, finiteKeys)
	for i := range l.jobs {
		j := &l.jobs[i]
		if key := keyOf(j.size[front] / j.size[back]); key < finiteKeys {
			weights[key] += j.size[back]
		}
	}
	time := l.ends[front].sum
	for key, weight := range weights {
		length := ratioOf(key) * weight
		cost, time = cost+(time+length/2)*weight, time+length
	}
	return cost
}
