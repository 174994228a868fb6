package paper

// The phase loop of Algorithms DP and TDP.
//
// All states of a phase hold the same coefficients and so the same pi. Dividing by
// it leaves three coordinates, each from 1 to n^2, that cannot overflow. With
// unit = 1/pi, the mapping F_1, which puts a on the left, becomes
//
//	reversedM' = reversedM + unit      m' = m/a + 1      l' = l/a + reversedM'
//
// and F_2 is its mirror image. A phase of alpha coefficients applies the two alpha
// times over, which makes its 2^alpha mappings.
//
// Rounding: 1/a is three roundings from the truth, so unit is 4k from it after k
// coefficients. Nothing is subtracted, so a sum is one rounding worse than its
// worse term, and by induction each coordinate is within 6k roundings.

import (
	"context"
	"fmt"
	"slices"

	"github.com/permuto-solver/permuto/internal/num"
)

// drift bounds what one coefficient adds to the error in the logarithm of a coordinate.
const drift = 8 * num.Unit

// A scaledState is L, M and reversed M, each divided by pi.
type scaledState struct{ l, m, reversedM float64 }

// A link says where a state came from: twice its parent's index, plus its side.
type link uint32

const (
	onLeft  link = 0 // F_1
	onRight link = 1 // F_2
)

func (l link) side() link  { return l & 1 }
func (l link) parent() int { return int(l >> 1) }

// A candidate is a new state that trimming may yet drop.
type candidate struct {
	scaledState
	link link
	box  uint64 // a hash, set by boxes.locate
}

// batchSize divides pollEvery.
const batchSize = 128

// A search is one run of either algorithm.
type search struct {
	rising
	Options
	boxes *boxes // nil if nothing is trimmed

	states []scaledState
	spare  []scaledState // the states before these, whose memory the next ones reuse
	batch  []candidate
	unit   float64 // 1/pi
	links  []link  // one for each state ever kept
	starts []int32 // for each coefficient placed, where the links of its states start
	varied bool    // not all coefficients placed are equal
}

// phases returns phi(n).
func (s *search) phases() int { return (len(s.index) + s.Alpha - 1) / s.Alpha }

// phase places the next alpha coefficients, or those that remain.
func (s *search) phase(ctx context.Context) error {
	first := len(s.starts)
	end := min(first+s.Alpha, len(s.index))
	for k := first; k < end; k++ {
		tied := s.tied(k)
		s.varied = s.varied || k > 0 && !tied
		justTrimmed := s.boxes != nil && k == first
		if err := s.place(ctx, tied && !justTrimmed, s.boxes != nil && k == end-1); err != nil {
			return err
		}
	}
	return nil
}

// place puts the next coefficient at both ends of every state.
func (s *search) place(ctx context.Context, repeats, trim bool) error {
	k, allowed := len(s.starts), s.MaxStates-len(s.links)
	room := min(2*len(s.states), allowed)
	next, links := s.spare[:0], slices.Grow(s.links, room)
	if cap(next) < room {
		// The slack lets a slowly growing set of states stay in one buffer for many phases.
		next = make([]scaledState, 0, min(room+room/8, allowed))
	}
	if trim {
		s.boxes.reset(room)
	}
	shrink := 1 / (1 + s.rate[k])
	for first := 0; first < len(s.states); first += batchSize {
		if err := poll(ctx, first); err != nil {
			return err
		}
		s.fillBatch(first, shrink, repeats)
		if trim {
			s.boxes.locate(s.batch)
		}
		for i := range s.batch {
			c := &s.batch[i]
			if trim && !s.boxes.claim(c, next) {
				continue
			}
			if len(next) == room {
				return s.tooLarge(k)
			}
			next, links = append(next, c.scaledState), append(links, c.link)
		}
	}
	s.starts = append(s.starts, int32(len(s.links)))
	s.states, s.spare, s.links = next, s.states, links
	s.unit = max(s.unit*shrink, negligible)
	return nil
}

// fillBatch applies F_1 and F_2 to batchSize states, from the one at index first.
//
// It builds no arrangement twice. While all coefficients are equal, the two ends
// give the same one. And if the coefficient repeats the last, right then left gives
// what left then right does, provided that no trimming came in between.
func (s *search) fillBatch(first int, shrink float64, repeats bool) {
	s.batch = s.batch[:0]
	for i := first; i < min(first+batchSize, len(s.states)); i++ {
		from := s.states[i]
		if s.varied && !(repeats && s.linkOf(len(s.starts)-1, i).side() == onRight) {
			end := from.reversedM + s.unit
			to := scaledState{from.l*shrink + end, from.m*shrink + 1, end}
			s.batch = append(s.batch, candidate{scaledState: to, link: link(i)<<1 | onLeft})
		}
		end := from.m + s.unit
		to := scaledState{from.l*shrink + end, end, from.reversedM*shrink + 1}
		s.batch = append(s.batch, candidate{scaledState: to, link: link(i)<<1 | onRight})
	}
}

// linkOf returns the link of state i among those that coefficient k led to.
func (s *search) linkOf(k, i int) link { return s.links[int(s.starts[k])+i] }

func (s *search) tooLarge(k int) error {
	return fmt.Errorf("%w: more than the limit of %d by coefficient %d of %d", ErrTooLarge, s.MaxStates, k+1, len(s.index))
}

// least returns the index of the state with the least computed L.
func (s *search) least() int {
	best := 0
	for i := range s.states {
		if s.states[i].l < s.states[best].l {
			best = i
		}
	}
	return best
}

// arrangement returns the places in the rising order that state i holds, from left to right.
func (s *search) arrangement(i int) []int {
	places := make([]int, len(s.starts))
	left, right := 0, len(places)-1
	for k := len(places) - 1; k >= 0; k-- {
		from := s.linkOf(k, i)
		if from.side() == onLeft {
			places[left] = k
			left++
		} else {
			places[right] = k
			right--
		}
		i = from.parent()
	}
	return places
}
