package path

import (
	"math"
	"slices"

	"github.com/permuto-solver/permuto/internal/engine/general/jobset"
)

// A Guide bounds the plans that begin with some partial plan, for a search that follows each
// crew through the graph:
//
//	cost >= cost so far + the sum over the crews of ToGo + Rest.Owed.
//
// Three things are owed for the jobs that are left. The first is their prices. The second is
// their slack: a path costs the cheapest one plus the slacks of its arcs, and a job that cannot
// start before some time has at least the least slack of its arcs from then on. The third is the
// ramps that they will earn although their predecessors, being done, will not pay them.
type Guide struct {
	*Bound
	leastSlack []float64 // by step of time, and then by job
}

// Guide returns the bound with the tables that a search needs.
func (b *Bound) Guide() *Guide {
	n := len(b.p.Jobs)
	g := &Guide{Bound: b, leastSlack: slices.Repeat([]float64{math.Inf(1)}, n*b.bands()*stepsPerBand)}
	for v := range b.sink() {
		at := &b.nodes[v]
		from, to := b.arcsOf(v)
		for k, step := from, g.stepIn(at.band, at.Hi); k < to && b.arcs[k].job < wait; k++ {
			a, step := b.arcs[k], step
			if a.piece == 0 {
				release := b.p.Jobs[a.job].Release
				step = g.stepIn(b.bandAt(release), release)
			}
			g.leastSlack[step*n+int(a.job)] = min(g.leastSlack[step*n+int(a.job)], b.slack[k])
		}
		b.spend(10 + 4*int(to-from))
	}
	for k := len(g.leastSlack) - n - 1; k >= 0; k-- {
		g.leastSlack[k] = min(g.leastSlack[k], g.leastSlack[k+n])
	}
	b.spend(4 * len(g.leastSlack))
	return g
}

// ToGo returns the least priced cost that remains for a crew that is ready at node v at time t.
func (b *Bound) ToGo(v int32, t float64) float64 { return b.toGo[v] + b.slope[v]*(t-b.nodes[v].Mid()) }

// A Rest is the jobs that a partial plan has left.
type Rest struct {
	guide *Guide
	// Jobs lists them in rising order.
	Jobs    []int
	prices  float64
	pending []int // the links from a job that is done to one that is left
	// The slack of all the jobs at some steps, by the step's remainder.
	known [16]struct {
		step  int
		slack float64
	}
}

// Reset makes r the jobs that are not in done.
func (r *Rest) Reset(g *Guide, done jobset.Set) {
	*r = Rest{guide: g, Jobs: done.Missing(r.Jobs[:0], len(g.p.Jobs)), prices: -4 * g.margin, pending: r.pending[:0]}
	for _, j := range r.Jobs {
		r.prices += g.Prices.job[j]
	}
	for k, l := range g.links {
		if done.Has(int(l.before)) && !done.Has(int(l.after)) {
			r.pending = append(r.pending, k)
		}
	}
}

// Prices returns the first part of what is owed once job j is done too. The others are not negative.
func (r *Rest) Prices(j int) float64 { return r.prices - r.guide.Prices.job[j] }

// Owed returns what is owed once job j is done too, and has ended at end in node v, if no other job
// starts before next. Running returns a time by which a job that is done has not ended, or 0.
func (r *Rest) Owed(j int, v int32, end, next float64, running func(job int32) float64) float64 {
	g := r.guide
	band := g.nodes[v].band
	for band > 0 && g.knots[band] > next {
		band--
	}
	owed := r.Prices(j) + r.slackWithout(j, g.stepIn(band, next))
	if ramp := g.pays[j]; ramp != nil {
		owed += lerp(ramp, g.nodes[v].band, g.within(g.nodes[v].band, end))
	}
	for _, k := range r.pending {
		l := g.links[k]
		if int(l.after) == j {
			continue
		}
		band, t := band, next
		if running != nil && running(l.before) > t {
			t = running(l.before)
			band = g.bandAt(t)
		}
		owed += lerp(g.Prices.ramp[k], band, g.within(band, t))
	}
	return owed
}

// slackWithout returns the slack of the jobs but j, at a step.
func (r *Rest) slackWithout(j, step int) float64 {
	n := len(r.guide.p.Jobs)
	slack, known := r.guide.leastSlack[step*n:][:n], &r.known[step%len(r.known)]
	if known.step == step+1 && slack[j] == 0 {
		return known.slack
	}
	var sum float64
	for _, other := range r.Jobs {
		if other != j {
			sum += slack[other]
		}
	}
	sum *= 1 - 0x1p-40
	if slack[j] == 0 {
		known.step, known.slack = step+1, sum
	}
	return sum
}
