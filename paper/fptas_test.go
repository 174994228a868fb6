package paper

import (
	"math"
	"math/big"
	"slices"
	"testing"
)

// After phase k, each state of DP has a state of TDP that is at most Delta^k times as
// large in every coordinate. The states here are exact, and rebuilt from the orders.
func TestTheorem2PhaseByPhase(t *testing.T) {
	const n = 9
	rng := seeded(1)
	for trial := range 24 {
		rates := make([]float64, n)
		for i := range rates {
			rates[i] = float64(1+rng.IntN(60)) / []float64{20, 100}[trial%2]
		}
		a, alpha, epsilon := mustFromRates(t, rates...), 1+trial%3, []float64{0.3, 0.5, 1, 2}[trial/6]
		phases := (n + alpha - 1) / alpha
		delta := new(big.Rat).SetFloat64(1 + epsilon/float64(2*phases))
		factor := new(big.Rat).SetFloat64(1 + n*roundingLoss)

		untrimmed := mustDP(t, a, Options{Alpha: alpha}).States
		forPhases(t, a, epsilon, alpha, func(phase int, kept []Sequence) {
			if phase == phases && len(kept) > untrimmed[phase-1]/2 {
				t.Fatalf("trimming %v leaves %d of %d states, too many for a test", rates, len(kept), untrimmed[phase-1])
			}
			factor.Mul(factor, delta)
			var shrunk [][]*big.Rat
			for _, v := range kept {
				state := coordinates(defined(v))
				for _, x := range state {
					x.Quo(x, factor)
				}
				shrunk = append(shrunk, state)
			}
			for _, v := range vShapes(sorted(a)[:min(phase*alpha, n)]) {
				state := coordinates(defined(v))
				covers := func(other []*big.Rat) bool {
					return slices.EqualFunc(other, state, func(x, y *big.Rat) bool { return x.Cmp(y) <= 0 })
				}
				if !slices.ContainsFunc(shrunk, covers) {
					t.Fatalf("epsilon %v, alpha %d: no state of phase %d covers %v", epsilon, alpha, phase, v.Coefficients())
				}
			}
		})
	}
}

// Definition 4: a phase keeps exactly one state from each box that a successor of the
// last phase's states reaches.
func TestOneStateForEachBox(t *testing.T) {
	const n, epsilon = 11, 0.5
	box := func(a Sequence) (b [3]int) {
		s := defined(a)
		for i, x := range coordinates(s)[:3] {
			scaled, _ := x.Quo(x, s.pi).Float64()
			b[i] = int(math.Log(scaled) / math.Log(1+epsilon/(2*n)))
		}
		return b
	}
	rng := seeded(2)
	for trial := range 10 {
		rates := make([]float64, n)
		for i := range rates {
			rates[i] = float64(1+rng.IntN(999)) / 1000
			if trial%2 == 1 && i >= 4 {
				rates[i] = rates[rng.IntN(4)]
			}
		}
		a := mustFromRates(t, rates...)
		before := []Sequence{{}}
		forPhases(t, a, epsilon, 1, func(phase int, kept []Sequence) {
			next, reached := single(sorted(a)[phase-1]), map[[3]int]bool{}
			for _, u := range before {
				reached[box(join(next, u))], reached[box(join(u, next))] = true, true
			}
			for _, v := range kept {
				if !reached[box(v)] {
					t.Fatalf("%v shares its box, or is in none that was reached", v.Coefficients())
				}
				delete(reached, box(v))
			}
			if len(reached) > 0 {
				t.Fatalf("phase %d of %v leaves the boxes %v empty", phase, rates, reached)
			}
			before = kept
		})
	}
}

func TestTheorem3(t *testing.T) {
	rng := seeded(3)
	inexact := 0
	for trial := range 500 {
		a := awkward(t, rng, 1+trial%10)
		epsilon := []float64{1e-15, 1e-10, 1e-3, 0.1, 1, 2, 4, 1000, math.Inf(1)}[rng.IntN(9)]
		result := mustSearch(t, a, epsilon, Options{Alpha: rng.IntN(5)})
		list, n := asJobs(a), whole(a.Len())
		got, least := sub(list.Cost(result.Order), n), sub(list.VShapeOptimum(), n)
		if result.Gap > 0.9*epsilon || got.Cmp(mul(least, add(one, new(big.Rat).SetFloat64(result.Gap)))) > 0 {
			t.Fatalf("epsilon %v on %v: L is %v and the least is %v, but the gap is %v", epsilon, a.Coefficients(), got, least, result.Gap)
		}
		if got.Cmp(least) > 0 {
			inexact++
		}
	}
	if inexact < 20 {
		t.Errorf("trimming lost the optimum only %d times, too few for a test", inexact)
	}
}

// The product of these coefficients has about 375 digits.
func TestFPTASPastFloat64(t *testing.T) {
	rates := make([]float64, 200)
	for i := range rates {
		rates[i] = float64(i + 1)
	}
	a := mustFromRates(t, rates...)
	got := mustPermute(t, a, mustSearch(t, a, 0.01, Options{}).Order).W()
	if ratio, _ := got.Quo(got, mustGreedy(t, a).W()).Float64(); ratio > 1.01 {
		t.Errorf("W is %v times the greedy one", ratio)
	}
}
