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
	depth   int     // the number of jobs in the arms
	hash    uint64  // of the set of those jobs
	settled float64 // the cost of the pairs that lie within one arm
	keep    float64 // the product of 1/a over the core
	bound   float64

	// full[s] is a range for the sum of arm s once it has taken all of the core, in any
	// order that costs less than the cutoff.
	full [2][2]float64

	prices []float64 // by id, in units of cost; those of the parent until n has branched
	moves  [2][]move
}

// A move is a job that may be the next on one side, and the bound if it is.
type move struct {
	id    int
	bound float64
}

// root returns the node without jobs.
func (r *record) root() *node {
	return &node{arms: r.ends, bound: r.lower, full: [2][2]float64{{0, math.Inf(1)}, {0, math.Inf(1)}}}
}

// bytes counts n as if it shared nothing with other nodes.
func (n *node) bytes() int {
	return int(unsafe.Sizeof(*n)) + n.depth*int(unsafe.Sizeof(link{})) + 8*len(n.prices) +
		(cap(n.moves[front])+cap(n.moves[back]))*int(unsafe.Sizeof(move{}))
}

// release frees what a dropped node no longer needs. It can still beat its peers.
func (n *node) release() { n.prices, n.moves = nil, [2][]move{} }

// placed yields the ids in both arms.
func (n *node) placed(yield func(id int) bool) {
	for _, l := range n.last {
		for ; l != nil; l = l.outer {
			if !yield(l.id) {
				return
			}
		}
	}
}

// child returns n with job j next on side s.
func (n *node) child(j *job, s side, bound, slop float64) *node {
	c := &node{arms: n.arms, last: n.last, depth: n.depth + 1, hash: n.hash + scatter(j.id), bound: bound, full: n.full, prices: n.prices}
	c.arms[s], c.last[s] = n.arms[s].add(j, s), &link{j.id, n.arms[s], n.last[s]}
	fullest := n.without(j, s, slop)
	c.settled = n.settled + c.arms[s].sum*(j.size[s.other()]*fullest[0].scale)
	c.full[s.other()] = [2]float64{fullest[0].sum, fullest[1].sum}
	return c
}

// without returns the range of the far arm once it has taken all of the core but j,
// which goes to side s.
func (n *node) without(j *job, s side, slop float64) [2]arm {
	far, full := n.arms[s.other()], n.full[s.other()]
	scale := far.scale * (n.keep / j.keep)
	own := j.size[s.other()] * scale
	return [2]arm{{max(far.sum, full[0]-own*(1+slop)), scale}, {max(far.sum, full[1]-own*(1-slop)), scale}}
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

// open finds the core of n, in the best order known. It returns the product bound,
// or 0 if there was no time for it.
func (g *judge) open(n *node) float64 {
	if g.spend(4 * len(g.jobs)) {
		return 0
	}
	g.placed = resize(g.placed, len(g.jobs))
	clear(g.placed)
	for id := range n.placed {
		g.placed[id] = true
	}
	c := core{arms: n.arms, settled: n.settled, jobs: resize(g.core.jobs, len(g.jobs))[:0], keep: 1, twins: g.core.twins}
	for i := range g.best {
		if j := &g.best[i]; !g.placed[j.id] {
			c.jobs, c.keep = append(c.jobs, *j), c.keep*j.keep
		}
	}
	g.core, n.keep, g.priced = c, c.keep, false
	if g.spend(2 * len(g.jobs)) {
		return 0
	}
	g.product.load(&g.core, g.placed)
	return g.product.bound()
}

// bound raises the bound of n, and reports whether it is below cutoff with time to go
// on. The newest job of n, if it has one, is on side s.
func (g *judge) bound(n *node, s side, cutoff float64, steps int) bool {
	if n.bound = max(n.bound, g.open(n)); n.bound >= cutoff || g.spend(4*len(g.jobs)) {
		return false
	}
	x := &g.views[front]
	c, loss := &g.core, 0.0
	if c.keep < minKeep {
		c, loss = g.product.shorten(g.placed)
	}
	if g.priced = x.load(c, g.slop+loss, &g.meter); !g.priced {
		return !g.interrupted
	}
	x.whole = x.whole && c == &g.core
	if n.prices == nil || c != &g.core {
		x.priceInOrder(c, &g.meter)
	} else {
		// The curves stay where they were, while time 0 moves past the new job.
		shift := n.last[s].before.bulk(&g.jobs[n.last[s].id], s) / x.units[s]
		for i, k := range x.kinds {
			c := &x.curves[i]
			c.price = n.prices[k.twin]/x.unit - shift*[2]float64{c.weight, c.base}[s]
		}
	}
	if g.spend(len(c.jobs)) || !x.evaluate(&g.meter) {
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
	if n.prices, g.priced = nil, g.priced && x.whole; g.priced {
		n.prices = make([]float64, len(g.jobs))
		for i, k := range x.kinds {
			n.prices[k.twin] = x.curves[i].price * x.unit
		}
	}
	g.bounds = resize(g.bounds, len(g.jobs))
	for _, s := range [2]side{front, back} {
		if g.spend(len(g.jobs)) || s == back && g.priced && !g.views[back].mirror(x, &g.meter) {
			return false
		}
		g.product.boundsWithNext(s, g.placed, g.bounds, &g.meter)
		g.precedence.block(s, g.placed, g.bounds, &g.meter)
		sums := g.product.sums(s.other())
		if view := &g.views[s]; g.priced {
			for i := range g.core.jobs {
				if id := g.core.jobs[i].id; g.bounds[id] < cutoff && !g.spend(8) {
					g.bounds[id] = max(g.bounds[id], view.boundWithFirst(view.curveOf[g.core.twins[id]]))
				}
			}
			least, greatest := view.slopes(cutoff, &g.meter)
			far, unit := n.arms[s.other()].sum, view.units[back]
			sums = [2]float64{max(sums[0], n.keep*(far+unit*least)), min(sums[1], n.keep*(far+unit*greatest))}
		}
		full := &n.full[s.other()]
		*full = [2]float64{max(full[0], sums[0]*(1-2*g.slop)), min(full[1], sums[1]*(1+2*g.slop))}
		if !g.listMoves(n, s, cutoff) {
			return false
		}
	}
	return n.bound < cutoff
}

// listMoves keeps the moves on side s that neither bounds nor dominance rule out, and
// reports whether there are any.
func (g *judge) listMoves(n *node, s side, cutoff float64) bool {
	full, scale := n.full[s.other()], n.arms[s.other()].scale*n.keep
	if last := n.last[s]; last != nil && g.improvable(&g.jobs[last.id], last.outer, s, [2]arm{{full[0], scale}, {full[1], scale}}) {
		return false
	}
	least := math.Inf(1)
	for i := range g.core.jobs {
		j := &g.core.jobs[i]
		bound := max(n.bound, g.bounds[j.id])
		if g.spend(1) {
			return false
		}
		if bound >= cutoff || g.needlessTie(j, n.last[s], s) {
			continue
		}
		if far := n.without(j, s, g.slop); !g.improvable(j, n.last[s], s, far) && !g.outranked(j, &g.core, s, far[1]) {
			n.moves[s], least = append(n.moves[s], move{j.id, bound}), min(least, bound)
		}
	}
	n.bound = max(n.bound, min(least, cutoff))
	return len(n.moves[s]) > 0
}
