package mixed

// A long list is priced through a short one. Jobs with like ratios of base, rate and weight
// want the same times, so each cluster of them becomes one job, and the Lagrangian relaxation
// of those gives an envelope.
//
// The argument of lagrangian.go holds for any F >= 0 that is above all curves. Here F is the line
// through the points of a grid, and each real job gets the highest price that keeps its curve
// below: its least reduced cost at price 0. That is a bound for the real list, with no envelope
// of its own. The jobs in the order of their cheapest points are an order to match. Both
// lose only the square of what F is off by.

import (
	"math"
	"slices"
	"sync"

	"github.com/permuto-solver/permuto/internal/cores"
	"github.com/permuto-solver/permuto/internal/num"
)

// minAggregated is the length from which a list is aggregated.
const minAggregated = 1 << 15

// aggregate takes in the bound and the order that the clusters give. The more a list grows,
// the more clusters it needs, and one that grows a great deal is left to the product bound.
func (s *search) aggregate() {
	const maxLogGrowth, maxStrips = 48, 128
	logGrowth := -math.Log(runOf(s.jobs).discount)
	if logGrowth > maxLogGrowth {
		return
	}
	coarse := *s.list
	var clusterOf []int32
	coarse.jobs, clusterOf = s.clusters(int(min(maxStrips, math.Sqrt(float64(len(s.jobs))/8), 40+5*logGrowth)))
	if len(coarse.jobs) < 2 {
		return
	}
	c := newSearch(&incumbent{list: &coarse, meter: meter{ctx: s.ctx}, best: coarse.jobs, upper: coarse.cost(coarse.jobs)})
	if c.prepare() && c.startByRank() {
		c.localSearch.descend(c.order, c.blocks, c.upper/math.Pow(firstBlocks, 3))
	}
	// The order of the clusters is already good, should a limit come before they are priced.
	places := make([]int32, len(coarse.jobs))
	for k, cluster := range c.best {
		places[cluster.id] = int32(k)
	}
	var pricing sync.WaitGroup
	pricing.Go(func() { c.bound(c.root(), front, c.upper, rootSteps) })
	for id, cluster := range clusterOf {
		clusterOf[id] = places[cluster]
	}
	s.offerSorted(clusterOf, len(places))
	pricing.Wait()
	s.work, s.interrupted = s.work+c.work, s.interrupted || c.interrupted
	x := &c.views[front]
	if s.interrupted || !c.priced || !x.whole || len(x.pieces) == 0 {
		return
	}
	// The chords of a hyperbola add spacing^2/6 to its area for each unit of its length.
	const chordLoss, maxCells = 5e-6, 1 << 17
	spacing := math.Sqrt(6 * chordLoss * c.upper / x.unit / max(1, logGrowth))
	if !(x.length()/spacing < maxCells) {
		return
	}
	var g grid
	g.build(&x.envelope, spacing)

	fine := c.sub
	fine.jobs = s.jobs
	bound, points := s.priceByGrid(&fine, &g, x.units)
	if s.interrupted {
		return
	}
	s.raise(bound)
	s.offerSorted(points, len(g.points))
}

// offerSorted offers the jobs in the order of their keys, which are below limit.
func (s *search) offerSorted(keys []int32, limit int) {
	next := make([]int, limit+1)
	for _, key := range keys {
		next[key+1]++
	}
	for key := range limit {
		next[key+1] += next[key]
	}
	s.order = resize(s.order, len(s.jobs))
	for id, key := range keys {
		s.order[next[key]] = s.jobs[id]
		next[key]++
	}
	s.offer(s.order)
	s.spend(8 * len(s.jobs))
}

// clusters cuts the jobs into strips by the ratio of their sizes, and each strip into as many
// parts by rate against size, at the quantiles of a sample. It returns each part as one job,
// and the id of that for each job.
func (r *incumbent) clusters(strips int) (runs []job, clusterOf []int32) {
	const samplesPerCluster = 8
	across := func(j *job) float64 { return j.size[front] / j.size[back] }
	along := func(j *job) float64 { return j.share / j.size[front] * (j.share / j.size[back]) }
	quantiles := func(sample []float64) (cuts []float64) {
		slices.Sort(sample)
		for k := 1; k < strips && len(sample) > 0; k++ {
			cuts = append(cuts, sample[k*len(sample)/strips])
		}
		return slices.Compact(cuts)
	}
	part := func(cuts []float64, key float64) int {
		k, _ := slices.BinarySearch(cuts, key)
		return k
	}

	sample, keys := make([]*job, samplesPerCluster*strips*strips), make([]float64, samplesPerCluster*strips*strips)
	for k := range sample {
		sample[k] = &r.jobs[jobHash(k)%uint64(len(r.jobs))]
		keys[k] = across(sample[k])
	}
	stripCuts, partCuts := quantiles(keys), make([][]float64, strips)
	for _, j := range sample {
		strip := part(stripCuts, across(j))
		partCuts[strip] = append(partCuts[strip], along(j))
	}
	for strip := range partCuts {
		partCuts[strip] = quantiles(partCuts[strip])
	}

	ids, clusterOf := slices.Repeat([]int32{-1}, strips*strips), make([]int32, len(r.jobs))
	cores.Each(len(r.jobs), func(from, to int) {
		for i := from; i < to && (i%cores.Grain > 0 || r.ctx.Err() == nil); i++ {
			strip := part(stripCuts, across(&r.jobs[i]))
			clusterOf[i] = int32(strip*strips + part(partCuts[strip], along(&r.jobs[i])))
		}
	})
	if r.spend(16 * len(r.jobs)) {
		return nil, nil
	}
	for i := range r.jobs {
		j, id := &r.jobs[i], &ids[clusterOf[i]]
		if *id < 0 {
			*id, runs = int32(len(runs)), append(runs, emptyRun)
		}
		runs[*id], clusterOf[i] = runs[*id].then(*j), *id
	}
	for id := range runs {
		runs[id].id = id
	}
	return runs, clusterOf
}

// priceByGrid returns the bound for c with a grid as F, and the cheapest point of each job.
// Bases and weights are divided by units.
func (s *search) priceByGrid(c *subproblem, g *grid, units [2]float64) (bound float64, points []int32) {
	// The sums are taken in chunks of a fixed size, so they are the same on any number of cores.
	const chunk = 1 << 12
	type sums struct{ fixed, gained, lost float64 }
	parts, points := make([]sums, (len(c.jobs)+chunk-1)/chunk), make([]int32, len(c.jobs))
	cores.Share(cores.Count(), len(parts), func(_, k int) {
		if s.ctx.Err() != nil {
			return
		}
		var sum sums
		for i := k * chunk; i < min(len(c.jobs), (k+1)*chunk); i++ {
			f, fixed := c.curveOf(&c.jobs[i])
			sum.fixed += fixed
			f.base, f.weight = f.base/units[front], f.weight/units[back]
			price, point := g.least(&f, 0, len(g.points), math.Inf(1))
			points[i] = int32(point)
			if min(f.base, f.weight) >= minSize {
				mass, offset := logMeans(f.rate)
				sum.gained, sum.lost = sum.gained+price*mass, sum.lost+f.weight*f.base*offset
			}
		}
		parts[k] = sum
	})
	s.work, s.interrupted = s.work+256*len(c.jobs), s.ctx.Err() != nil

	total := sums{fixed: c.armsCost()}
	for _, sum := range parts {
		total = sums{total.fixed + sum.fixed, total.gained + sum.gained, total.lost + sum.lost}
	}
	for k, right := range g.points[1:] {
		total.lost += (right.time - g.points[k].time) * (right.height + g.points[k].height) / 2
	}
	x := relaxation{fixed: total.fixed, unit: units[front] * units[back] * c.discount, relErr: s.relErr}
	margin := float64(len(c.jobs)+len(g.points)+24) * num.Unit * (total.gained + total.lost)
	return x.costOf(total.gained - total.lost - margin), points
}
