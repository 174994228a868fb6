package paper

// The counterexamples that docs/paper.md gives for the paper as printed.

import (
	"math"
	"math/big"
	"slices"
	"testing"
)

func TestPrintedStartStateMissesTheOptimum(t *testing.T) {
	printed := State{one, one, one, one}
	wantState(t, mustNew(t, 1), printed)
	wantState(t, Sequence{}, State{})

	type node struct {
		state State
		order Sequence
	}
	choice := func(start State, a Sequence) *big.Rat {
		nodes := []node{{state: start}}
		for _, x := range sorted(a) {
			var next []node
			for _, n := range nodes {
				next = append(next,
					node{single(x).State().Concat(n.state), join(single(x), n.order)},
					node{n.state.Concat(single(x).State()), join(n.order, single(x))})
			}
			nodes = next
		}
		return slices.MinFunc(nodes, func(m, n node) int { return m.state.l.Cmp(n.state.l) }).order.W()
	}
	a := mustNew(t, 2, 5, 6, 6, 7)
	wantEqual(t, "the choice from the printed state", a, choice(printed, a), whole(3630))
	wantEqual(t, "the choice from the empty state", a, choice(State{}, a), whole(3627))
}

func TestLargeEpsilonIsCapped(t *testing.T) {
	// As printed, 10 phases at epsilon 4 may lose 1.2^10 = 6.19, which is above 5.
	a := distinct(t, 10)
	got, capped := mustSearch(t, a, 4, Options{}), mustSearch(t, a, 2, Options{})
	if got.Gap != capped.Gap || math.Abs(1+got.Gap-math.Pow(1.1, 10)) > 1e-9 {
		t.Errorf("epsilon 4 proves the gap %v, and epsilon 2 proves %v", got.Gap, capped.Gap)
	}
}

func TestPiIsTheSameThroughoutAPhase(t *testing.T) {
	forPhases(t, mustNew(t, 1.1, 1.2, 1.3, 1.7, 2.9, 3.1), 0, 1, func(_ int, kept []Sequence) {
		for _, a := range kept {
			wantEqual(t, "pi", a, a.State().Pi(), kept[0].State().Pi())
		}
	})
}

func TestStatesGrowFasterThanOneOverEpsilon(t *testing.T) {
	var coefficients []float64
	for i := range 30 {
		coefficients = append(coefficients, float64(101+i)/100)
	}
	a := mustNew(t, coefficients...)
	coarse, fine := mustSearch(t, a, 1, Options{}).States[29], mustSearch(t, a, 0.1, Options{}).States[29]
	if fine < 50*coarse {
		t.Errorf("a tenth of the epsilon takes the last phase from %d states to only %d", coarse, fine)
	}
}

func TestSharperPolynomialIsNoBound(t *testing.T) {
	// For (1.1, 1.1), p = 3*log(1.1) - 2*log(0.1^-2), or with the power outside the logarithm.
	l, _ := mustNew(t, 1.1, 1.1).State().L().Float64()
	for _, term := range []float64{math.Log(math.Pow(0.1, -2)), math.Pow(math.Log(0.1), -2)} {
		if claimed := math.Exp(3*math.Log(1.1) - 2*term); l != 3.41 || claimed >= 1 {
			t.Errorf("L is %v and the claimed bound is %v", l, claimed)
		}
	}
}
