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

// A search is one run of either algorithm.
type search struct {
	rising
	Options
	boxes *boxes // nil if nothing is trimmed

	states []scaledState
	unit   float64  // 1/pi
	links  [][]link // for each coefficient placed, one for each state that it led to
	kept   int      // the number of links
	varied bool     // not all coefficients placed are equal

	spareStates []scaledState
	spareLinks  []link
}

// phases returns phi(n).
func (s *search) phases() int { return (len(s.index) + s.Alpha - 1) / s.Alpha }

// phase places the next alpha coefficients, or those that remain.
func (s *search) phase(ctx context.Context) error {
	first := len(s.links)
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
//
// It builds no arrangement twice. While all coefficients are equal, the two ends
// give the same one. And if the coefficient repeats the last, right then left gives
// what left then right does, provided that no trimming came in between.
func (s *search) place(ctx context.Context, repeats, trim bool) error {
	k := len(s.links)
	room := min(2*len(s.states), s.MaxStates-s.kept)
	next, links := s.spareStates[:0], s.spareLinks[:0]
	if cap(next) < room {
		next = make([]scaledState, 0, s.withSlack(room))
	}
	if cap(links) < room {
		links = make([]link, 0, s.withSlack(room))
	}
	if trim {
		s.boxes.reset(room)
	}
	shrink := 1 / (1 + s.rate[k])
	for i, from := range s.states {
		if err := poll(ctx, i); err != nil {
			return err
		}
		leftEnd, rightEnd := from.reversedM+s.unit, from.m+s.unit
		successors := [2]scaledState{
			onLeft:  {from.l*shrink + leftEnd, from.m*shrink + 1, leftEnd},
			onRight: {from.l*shrink + rightEnd, rightEnd, from.reversedM*shrink + 1},
		}
		side := onLeft
		if !s.varied || repeats && s.links[k-1][i].side() == onRight {
			side = onRight
		}
		for ; side <= onRight; side++ {
			if trim && !s.boxes.claim(successors[side], next) {
				continue
			}
			if len(next) == room {
				return s.tooLarge(k)
			}
			next, links = append(next, successors[side]), append(links, link(i)<<1|side)
		}
	}
	s.states, s.spareStates, s.spareLinks = next, s.states, links
	s.links = append(s.links, slices.Clone(links))
	s.kept += len(links)
	s.unit = max(s.unit*shrink, negligible)
	return nil
}

// withSlack returns a capacity that lets a slowly growing buffer serve many phases.
func (s *search) withSlack(room int) int { return min(room+room/8, s.MaxStates-s.kept) }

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
	places := make([]int, len(s.links))
	left, right := 0, len(places)-1
	for k, links := range slices.Backward(s.links) {
		if links[i].side() == onLeft {
			places[left] = k
			left++
		} else {
			places[right] = k
			right--
		}
		i = links[i].parent()
	}
	return places
}
