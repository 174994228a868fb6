package mixed

// Of all optimal orders, take the one that comes first when orders are compared as
// lists of ids. The search only has to keep that one. So it may drop a partial order
// if every way to finish it can be made cheaper, or made earlier at the same cost.

import (
	"math"

	"github.com/permuto-solver/permuto/internal/model"
)

// reach is how many places outwards the newest job of an arm is tried.
const reach = 24

// improvable reports whether j, about to join the arm on side s that ends in last,
// is surely cheaper further out. The other arm, once it has taken all jobs that are
// still left after j, has this scale and a sum in this range. The gain of a move is
// linear in that sum, so it is enough to try both ends of the range.
func (r *record) improvable(j *job, last *link, s side, scale float64, sums [2]float64) bool {
	far := [2]arm{{sums[0], scale}, {sums[1], scale}}
	var now, moved [2]float64
	for range reach {
		if last == nil {
			break
		}
		k, gains := &r.jobs[last.id], true
		for e := range far {
			now[e] += pairCost(k, j, last.before, far[e], s)
			moved[e] += pairCost(j, k, last.before, far[e], s)
			gains = gains && moved[e]*(1+2*r.slop)+r.dust*r.upper < now[e]
			far[e] = far[e].add(k, s.other())
		}
		if gains {
			return true
		}
		last = last.outer
		r.work += 4
	}
	return false
}

// needlessTie reports whether j, joining the arm on side s that ends in last, makes two
// neighbours whose ids fall and whose swap is free at any time. That is so if their
// bases, rates and weights*(1+rate) are in proportion.
func (l *list) needlessTie(j *job, last *link, s side) bool {
	if last == nil || (j.id < last.id) != (s == front) {
		return false
	}
	in, a, b := l.in, l.contested[j.id], l.contested[last.id]
	if in.Rate.Values[a] == 0 && in.Rate.Values[b] == 0 {
		return basePerWeight(in).equal(a, b)
	}
	return basePerRate(in).equal(a, b) && ratePerWeight(in).equal(a, b)
}

// A precedence finds the jobs that must wait for another. Of two jobs with one rate,
// the one with no larger base and no smaller weight goes first, however far apart they
// are: putting it there makes no end later, and gives the sooner end the larger weight.
type precedence struct {
	*list
	groups [][]int // the jobs of each shared rate, by base, then by falling weight, then by id
}

// newPrecedence sorts the jobs, and returns nil if there was no time to.
func newPrecedence(l *list, m *meter) *precedence {
	in, order, keys := l.in, model.Identity(len(l.jobs)), make([]float64, len(l.jobs))
	for _, key := range []func(j int) float64{
		func(j int) float64 { return 1 / in.Weight.Values[j] },
		func(j int) float64 { return math.Abs(in.Base.Values[j]) },
		func(j int) float64 { return math.Abs(in.Rate.Values[j]) },
	} {
		if m.spend(16 * len(keys)) {
			return nil
		}
		for k, id := range order {
			keys[k] = key(l.contested[id])
		}
		if m.spend(16 * len(keys)) {
			return nil
		}
		sorted := model.SortedBy(keys)
		for k, i := range sorted {
			sorted[k] = order[i]
		}
		order = sorted
	}
	p, from := &precedence{list: l}, 0
	for k, id := range order {
		if m.spend(4) {
			return nil
		}
		if k+1 == len(order) || in.Rate.Cmp(l.contested[id], l.contested[order[k+1]]) != 0 {
			if k > from {
				p.groups = append(p.groups, order[from:k+1])
			}
			from = k + 1
		}
	}
	return p
}

// block sets bounds[id] to +Inf for the jobs that cannot be next on side s.
func (p *precedence) block(s side, placed []bool, bounds []float64) {
	sign := 1
	if s == back {
		sign = -1
	}
	for _, group := range p.groups {
		leader := -1 // of the jobs passed, the one whose weight has most claim to this side
		for k, id := range group {
			if s == back {
				id = group[len(group)-1-k]
			}
			if placed[id] {
				continue
			}
			switch j := p.contested[id]; {
			case leader < 0 || sign*p.in.Weight.Cmp(leader, j) < 0:
				leader = j
			case sign*p.in.Base.Cmp(leader, j) <= 0:
				bounds[id] = math.Inf(1)
			}
		}
	}
}
