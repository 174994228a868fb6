package vshape

import (
	"math"
	"math/big"
	"math/bits"
	"slices"
)

// A prover proves the optimum by one more pass, with no gap and no loss from trimming, in
// which every state also has an exact copy. The float64 bound, with its margin, cuts off the
// clear cases. For trim, the slack is worked out exactly and only then rounded, so it keeps
// 15 digits even where the states agree in their first thousand. What those digits cannot
// decide, dominatedExactly does.
type prover struct {
	*search
	*integers
	cost           big.Int // of the best order
	nextCompletion int
	tableBytes     int
	exactStates    []*exactArms // of the level being trimmed
	readings       []reading    // beside exactStates
	points         []point
	spare          []*exactArms
}

// A reading has the leading digits of what trim needs to know of an exact state.
type reading struct {
	light, imbalance, slack leading
	armBits                 int
}

// Budgets for prove, in units of search.work.
const (
	unlimited   = math.MaxInt / 2
	unaskedWork = 100_000 // about 10 ms
)

// prove makes s.best optimal, unless it meets a limit or runs out of budget.
func (s *search) prove(budget int) {
	if len(s.jobs) > budget/100 {
		return
	}
	p := prover{search: s}
	s.limit = s.work + budget
	p.integers = newIntegers(s.tables, &s.meter, func(words int) bool {
		p.tableBytes += 2 * words * bits.UintSize / 8
		return !s.overMemory(p.tableBytes)
	})
	if p.integers == nil || !p.evaluateBest() {
		return
	}
	s.gap, s.exact = 0, true
	s.optimal = p.pass()
}

// evaluateBest finds the exact cost of the V-shaped order that the passes left.
func (p *prover) evaluateBest() bool {
	left := 0
	onLeft := func(k int) bool {
		if p.best[left] != p.jobs[k] {
			return false
		}
		left++
		return true
	}
	a := new(exactArms).set(&p.integers.root)
	priced := p.place(a, 0, p.last, onLeft, &p.meter)
	p.cost.Set(&a.c)
	return priced
}

// pass reports whether it came to its end, which proves the best order optimal.
func (p *prover) pass() bool {
	live, children := p.begin(), []state(nil)
	parents := []*exactArms{new(exactArms).set(&p.integers.root)}
	for k := 0; k < p.last && len(live) > 0; {
		end := p.runEnd(k)
		var least float64
		children, least = p.expand(live, k, end, children)
		cutoff := p.cutoff()
		children = slices.DeleteFunc(children, func(a state) bool { return a.bound >= cutoff })
		if p.spend(0) || p.outOfMemory || !p.makeExactStates(children, parents, k, end) {
			return false
		}
		p.raise(least)
		k, p.spare = end, append(p.spare, parents...)
		if len(children) == 0 {
			break
		}
		if k == p.last {
			best := 0
			for i, a := range p.exactStates {
				if a.c.Cmp(&p.exactStates[best].c) < 0 {
					best = i
				}
			}
			return p.complete(children[best].choice, p.exactStates[best], k)
		}

		points, best := p.asPoints(k)
		if p.work >= p.nextCompletion {
			p.complete(children[best].choice, p.exactStates[best], k)
		}
		t := &p.trimmer
		t.maxExcess, t.minShare = p.maxExcess(k), p.integers.levels[k].minShare()
		t.dominatedExactly = func(s, a, b *point, m *meter) bool { return p.dominatedExactly(k, s, a, b, m) }
		live, parents = live[:0], parents[:0]
		for _, hull := range t.trim(len(points), func(i int) (point, bool) { return points[i], true }, &p.meter) {
			for _, q := range hull {
				live, parents = append(live, children[q.index]), append(parents, p.exactStates[q.index])
				p.exactStates[q.index] = nil
			}
		}
		if p.spend(0) {
			return false
		}
		p.spare = append(p.spare, slices.DeleteFunc(p.exactStates, func(a *exactArms) bool { return a == nil })...)
		p.states += len(live)
		p.backpointers.record(live, &p.meter)
	}
	return true
}

// makeExactStates repeats in whole numbers the choices that made children. Each is read at once,
// while its digits are in the cache of the core that made it.
func (p *prover) makeExactStates(children []state, parents []*exactArms, k, end int) bool {
	exactBytes := 280 + 3*len(p.cost.Bits())*bits.UintSize/8
	if p.overMemory(p.tableBytes + (len(children)+len(parents))*(exactBytes+stateBytes)) {
		return false
	}
	for len(p.spare) < len(children) {
		p.spare = append(p.spare, new(exactArms))
	}
	unused := len(p.spare) - len(children)
	p.exactStates, p.spare = append(p.exactStates[:0], p.spare[unused:]...), p.spare[:unused]
	p.readings = resize(p.readings, len(children))
	l := &p.integers.levels[end]
	ceiling := new(big.Int).Sub(&p.cost, l.symmetricK)
	p.inParallel(len(children), (1+end-k)*p.productWork(), func(m *meter, from, to int) {
		for i := from; i < to; i++ {
			onLeft := func(job int) bool { return job-k < int(children[i].choice.left) }
			if !p.place(p.exactStates[i].set(parents[children[i].from]), k, end, onLeft, m) {
				return
			}
			if end < p.last {
				p.readings[i] = read(p.exactStates[i], l.symmetricA, ceiling, m)
			}
		}
	})
	return !p.spend(0)
}

// read works out a state's slack, from its level's R and what the best cost leaves beside its K.
func read(a *exactArms, symmetricA, ceiling *big.Int, m *meter) reading {
	spare := scratchPool.Get().(*scratch)
	defer scratchPool.Put(spare)
	z, slack := &spare.owns, &spare.product
	slack.Mul(z.Add(&a.x, &a.y), symmetricA)
	slack.Sub(z.Sub(ceiling, &a.c), slack)
	m.spend(2 + len(a.x.Bits())*len(symmetricA.Bits())/128)
	light, heavy := &a.x, &a.y
	if light.Cmp(heavy) > 0 {
		light, heavy = heavy, light
	}
	return reading{leadingOf(light), leadingOf(z.Sub(heavy, light)), leadingOf(slack), heavy.BitLen()}
}

// productWork is about what it takes to multiply the two halves of a cost.
func (p *prover) productWork() int { return 2 + len(p.cost.Bits())*len(p.cost.Bits())/512 }

// asPoints returns the exact states as points, and the index of the most promising one.
func (p *prover) asPoints(k int) (points []point, best int) {
	l := &p.integers.levels[k]
	armBits := 0
	for _, r := range p.readings {
		armBits = max(armBits, r.armBits)
	}
	symmetricBits := l.symmetricA.BitLen()
	symmetricA := leadingOf(l.symmetricA).over(symmetricBits)
	points = resize(p.points, len(p.readings))
	p.points = points
	most := math.Inf(-1)
	for i, r := range p.readings {
		q := point{
			light:     symmetricA * r.light.over(armBits),
			imbalance: symmetricA * r.imbalance.over(armBits),
			slack:     r.slack.over(armBits + symmetricBits),
			index:     int32(i),
		}
		q.slackErr = relErr*math.Abs(q.slack) + 1e-140
		if q.slack >= 1e100 {
			q.slackErr = 1e150 // out of range: leave it to dominatedExactly
		}
		points[i] = q
		roots := math.Sqrt(q.light) + math.Sqrt(q.light+q.imbalance)
		promise := q.slack + q.imbalance*q.imbalance/(roots*roots)
		if promise > most {
			best, most = i, promise
		}
	}
	return points, best
}

// complete finishes a state at level k greedily, and keeps the order if it is better.
func (p *prover) complete(c choice, exact *exactArms, k int) bool {
	var a exactArms
	a.set(exact)
	before, path := p.work, p.backpointers.path(c)
	runEnd := k
	onLighter := func(k int) bool {
		if k == runEnd {
			runEnd, path = p.runEnd(k), append(path, 0)
		}
		if a.x.Cmp(&a.y) > 0 {
			return false
		}
		path[len(path)-1]++
		return true
	}
	if !p.place(&a, k, p.last, onLighter, &p.meter) {
		return false
	}
	// A completion runs on one core, so a long proof gives it less of the work.
	pause := p.work - before
	if p.work > 16*unaskedWork {
		pause *= 8
	}
	p.nextCompletion = p.work + pause
	if a.c.Cmp(&p.cost) < 0 {
		p.cost.Set(&a.c)
		p.offer(p.tables.complete(path))
	}
	return true
}
