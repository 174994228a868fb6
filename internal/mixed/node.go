package mixed

import (
	"math"
	"unsafe"
)

// A link is one job of an arm.
type link struct {
	id     int
	before arm // the jobs further out
	outer  *link
}

// A node is a partial order: two arms, with all other jobs still to go between them.
type node struct {
	arms    [2]arm
	last    [2]*link
	settled float64 // the cost of the pairs that lie within one arm
	keep    float64 // the product of 1/a over the jobs left
	bound   float64

	prices []float64 // by id, in units of cost; nil if there is no price bound
	moves  [2][]move
}

// A move is a job that may be the next on one side, and the bound if it is.
type move struct {
	id    int
	bound float64
}

func (n *node) bytes(depth int) int {
	return int(unsafe.Sizeof(*n)) + depth*int(unsafe.Sizeof(link{})) + 8*len(n.prices) +
		(cap(n.moves[front])+cap(n.moves[back]))*int(unsafe.Sizeof(move{}))
}

// child returns n with job j next on side s, not yet bounded.
func (n *node) child(j *job, s side, bound float64) *node {
	c := &node{arms: n.arms, last: n.last, bound: bound}
	c.arms[s], c.last[s] = n.arms[s].add(j, s), &link{j.id, n.arms[s], n.last[s]}
	far := n.arms[s.other()]
	c.settled = n.settled + c.arms[s].sum*(j.size[s.other()]*(far.scale*(n.keep/j.keep)))
	return c
}

// A judge bounds nodes and lists their moves.
type judge struct {
	*record
	product    *product
	precedence *precedence
	climber    climber
	views      [2]relaxation // of the core, from each side

	// These describe the node that was opened last.
	core   core
	placed []bool
	priced bool
	bounds []float64
}

// prepare makes the tables that bound needs, once, and reports whether there was time to.
func (g *judge) prepare() bool {
	if g.product == nil {
		if g.product = newProduct(g.list, &g.meter); g.product != nil {
			g.core.twins = findTwins(g.product.ranked[front], &g.meter)
		}
	}
	return !g.interrupted
}

// open finds the core of n, and has it in the best order known.
func (g *judge) open(n *node) {
	g.placed = resize(g.placed, len(g.jobs))
	clear(g.placed)
	for _, last := range n.last {
		for ; last != nil; last = last.outer {
			g.placed[last.id] = true
		}
	}
	c := core{arms: n.arms, settled: n.settled, jobs: resize(g.core.jobs, len(g.jobs))[:0], keep: 1, twins: g.core.twins}
	for i := range g.best {
		if j := &g.best[i]; !g.placed[j.id] {
			c.jobs, c.keep = append(c.jobs, *j), c.keep*j.keep
		}
	}
	g.core, n.keep, g.priced = c, c.keep, false
}

// bound raises the bound of n, and reports whether it is below cutoff with time to go
// on. If n has a parent, its newest job is on side s.
func (g *judge) bound(n, parent *node, s side, cutoff float64, steps int) bool {
	if g.spend(8 * len(g.jobs)) {
		return false
	}
	g.open(n)
	g.product.load(&g.core, g.placed)
	if n.bound = max(n.bound, g.product.bound()); n.bound >= cutoff || g.spend(12*len(g.core.jobs)) {
		return false
	}
	x := &g.views[front]
	c, loss := &g.core, 0.0
	if c.keep < minKeep {
		c, loss = g.product.shorten(g.placed)
	}
	if g.priced = x.load(c, g.slop+loss); !g.priced {
		return true
	}
	x.whole = x.whole && c == &g.core
	if parent == nil || parent.prices == nil || c != &g.core {
		x.priceInOrder(c)
	} else {
		// The curves stay where they were, while time 0 moves past the new job.
		shift := n.last[s].before.bulk(&g.jobs[n.last[s].id], s) / x.units[s]
		for i, k := range x.kinds {
			c := &x.curves[i]
			c.price = parent.prices[k.twin]/x.unit - shift*[2]float64{c.weight, c.base}[s]
		}
	}
	if !x.evaluate(&g.meter) {
		return false
	}
	n.bound = max(n.bound, x.bound())
	if !g.climber.climb(x, cutoff, steps, &g.meter) {
		return false
	}
	n.bound = max(n.bound, x.bound())
	return n.bound < cutoff
}

// branch lists the moves of n, just bounded, that may lead to a cost below cutoff.
// It reports whether there are any, with time to go on.
func (g *judge) branch(n *node, cutoff float64) bool {
	x := &g.views[front]
	if g.priced = g.priced && x.whole; g.priced {
		n.prices = make([]float64, len(g.jobs))
		for i, k := range x.kinds {
			n.prices[k.twin] = x.curves[i].price * x.unit
		}
	}
	g.bounds = resize(g.bounds, len(g.jobs))
	for _, s := range [2]side{front, back} {
		if g.spend(16*len(g.jobs)) || s == back && g.priced && !g.views[back].mirror(x, &g.meter) {
			return false
		}
		g.product.boundsWithNext(s, g.placed, g.bounds)
		g.precedence.block(s, g.placed, g.bounds, &g.meter)
		sums := g.product.sums(s.other())
		if view := &g.views[s]; g.priced {
			for i := range g.core.jobs {
				if id := g.core.jobs[i].id; g.bounds[id] < cutoff && !g.spend(8) {
					g.bounds[id] = max(g.bounds[id], view.boundWithFirst(view.curveOf[g.core.twins[id]]))
				}
			}
			least, greatest := view.slopes(cutoff)
			far, unit := n.arms[s.other()].sum, view.units[back]
			sums = [2]float64{max(sums[0], n.keep*(far+unit*least)), min(sums[1], n.keep*(far+unit*greatest))}
		}
		if !g.listMoves(n, s, [2]float64{sums[0] * (1 - 2*g.slop), sums[1] * (1 + 2*g.slop)}, cutoff) {
			return false
		}
	}
	return n.bound < cutoff
}

// listMoves keeps the moves on side s that neither bounds nor dominance rule out. The
// far arm would reach a sum in the range sums if it took all of the core.
func (g *judge) listMoves(n *node, s side, sums [2]float64, cutoff float64) bool {
	far, least := n.arms[s.other()], math.Inf(1)
	if last := n.last[s]; last != nil && g.improvable(&g.jobs[last.id], last.outer, s, far.scale*n.keep, sums) {
		return false
	}
	for i := range g.core.jobs {
		j := &g.core.jobs[i]
		bound := max(n.bound, g.bounds[j.id])
		if g.spend(1) {
			return false
		}
		if bound >= cutoff || g.needlessTie(j, n.last[s], s) {
			continue
		}
		scale := far.scale * (n.keep / j.keep)
		own := j.size[s.other()] * scale
		without := [2]float64{max(far.sum, sums[0]-own*(1+g.slop)), max(far.sum, sums[1]-own*(1-g.slop))}
		if !g.improvable(j, n.last[s], s, scale, without) && !g.outranked(j, &g.core, s, arm{without[1], scale}) {
			n.moves[s], least = append(n.moves[s], move{j.id, bound}), min(least, bound)
		}
	}
	n.bound = max(n.bound, min(least, cutoff))
	return len(n.moves[s]) > 0
}
