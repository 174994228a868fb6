package mixed

import (
	"math"

	"github.com/permuto-solver/permuto/internal/model"
)

// A search closes the gap of an incumbent. Its own worker does what is not done in parallel.
type search struct {
	*worker
	helpers  []*worker
	improver improver

	outsideIn
	tree        *windowTree // nil unless the window search has begun and can go on
	outOfMemory bool
}

func newSearch(r *incumbent) *search { return &search{worker: newWorker(r)} }

// solveRoot improves the order and the bound without branching, for as long as that pays.
func (s *search) solveRoot(gap float64) {
	const worthwhile = 0.8 // a finer local search must cut the gap to this part
	if len(s.jobs) >= minAggregated {
		defer s.raiseRoughly()
	}
	if len(s.jobs) > model.AlwaysProven && !s.spend(len(s.jobs)) {
		s.relaxToCommonBase(gap)
	}
	if len(s.jobs) >= minAggregated && !s.proven(gap) {
		s.aggregate()
	}
	if s.proven(gap) || !s.prepare() || !s.startByRank() {
		return
	}
	for ; !s.proven(gap) && !s.interrupted; s.blocks *= 2 {
		before := s.upper - s.lower
		s.localSearch.descend(s.order, s.blocks, s.upper/math.Pow(float64(s.blocks), 3))
		root := s.root()
		s.bound(root, front, s.target(gap), 1)
		s.raise(root.bound)
		if s.blocks >= len(s.jobs) || s.upper-s.lower > worthwhile*before {
			return
		}
	}
}

// raiseRoughly gives a bound of some use to a search that was stopped before it had one.
func (s *search) raiseRoughly() {
	if s.interrupted && s.lower < s.upper/2 {
		s.raise(s.roughBound())
	}
}

// startByRank takes in the product bound and its order, and sets order to the best so far.
// It reports whether there was time to.
func (s *search) startByRank() bool {
	s.raise(s.open(s.root()))
	s.order = resize(s.order, len(s.jobs))
	if s.ranking.byRank(s.order, &s.meter) && s.offer(s.order) > s.upper && !s.spend(len(s.jobs)) {
		copy(s.order, s.best)
	}
	return !s.interrupted
}

// minWindowGap is the least gap that the window search is asked for. It does not order the
// small jobs, so its bound stops short of the optimum.
const minWindowGap = 1e-5

// closeGap searches until gap is proven, the work reaches limit, or a limit of the goal is
// met. With gap 0 it sets out to prove the optimum.
//
// The two searches take turns. The outside-in search makes short work of most lists, so it
// goes first. The window search gets most of the work only while it has the better bound and
// can reach the gap by itself.
func (s *search) closeGap(gap float64, limit int) {
	const (
		shortList  = 150
		shortTurn  = 1 << 21
		longTurn   = 1 << 24
		unevenness = 8
	)
	defer s.finishImproving()
	s.outOfMemory, s.tree = false, nil
	s.outsideIn = outsideIn{gap: gap, width: firstWidth}
	windowGap, headStart := max(gap, minWindowGap), shortTurn
	if gap < minWindowGap || len(s.jobs) < shortList {
		headStart = longTurn
	}
	begun, windowWork, outsideInWork := false, 0, 0
	for !s.proven(gap) && !s.interrupted && !s.outOfMemory && s.work < limit && s.prepare() {
		before, pause := s.work, min(limit, s.work+max(shortTurn, (windowWork+outsideInWork)/16))
		due := outsideInWork / unevenness
		if s.tree != nil && s.tree.leads && gap == windowGap {
			due = outsideInWork + unevenness*max(0, outsideInWork-longTurn)
		}
		wanted := limit == unlimited && outsideInWork >= headStart && windowWork < due && !s.proven(windowGap)
		switch {
		case wanted && !begun:
			begun, s.tree = true, s.newWindowTree(windowGap)
		case wanted && s.tree != nil:
			s.searchWindows(windowGap, pause)
			windowWork += s.work - before
		default:
			lower := s.lower
			s.searchOutsideIn(pause, limit)
			outsideInWork += s.work - before
			if s.tree != nil && s.lower > lower {
				s.tree.leads = false
			}
		}
	}
}

// memoryLeft returns the bytes that the outside-in search may hold.
func (s *search) memoryLeft() int64 {
	if s.tree == nil {
		return s.goal.Memory
	}
	return s.goal.Memory - s.tree.bytes
}
