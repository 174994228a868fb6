package paper

import (
	"math/big"
	"math/rand/v2"
	"slices"
	"testing"

	"github.com/permuto-solver/permuto/internal/oracle"
)

func seeded(seed uint64) *rand.Rand { return rand.New(rand.NewPCG(seed, 2009)) }

func whole(n int) *big.Rat { return big.NewRat(int64(n), 1) }

func mustNew(t *testing.T, coefficients ...float64) Sequence {
	t.Helper()
	a, err := New(coefficients...)
	if err != nil {
		t.Fatal(err)
	}
	return a
}

func mustFromRates(t *testing.T, rates ...float64) Sequence {
	t.Helper()
	a, err := FromRates(rates...)
	if err != nil {
		t.Fatal(err)
	}
	return a
}

func mustPermute(t *testing.T, a Sequence, order []int) Sequence {
	t.Helper()
	permuted, err := a.Permute(order)
	if err != nil {
		t.Fatal(err)
	}
	return permuted
}

func wantEqual(t *testing.T, what string, a Sequence, got, want *big.Rat) {
	t.Helper()
	if got.Cmp(want) != 0 {
		t.Fatalf("%s of %v is %v, want %v", what, a.Coefficients(), got, want)
	}
}

// randomFractions returns up to most small fractions, with ones and ties among them.
func randomFractions(rng *rand.Rand, most int) Sequence {
	fractions := make([]*big.Rat, rng.IntN(most+1))
	for i := range fractions {
		denominator := 1 + rng.Int64N(7)
		fractions[i] = big.NewRat(denominator+rng.Int64N(20), denominator)
	}
	return Sequence{fractions: fractions}
}

// awkward returns n coefficients of one of the kinds that strain floating point.
func awkward(t *testing.T, rng *rand.Rand, n int) Sequence {
	t.Helper()
	kinds := []func() float64{
		rng.Float64,
		func() float64 { return float64(rng.IntN(4)) },
		func() float64 { return float64(rng.IntN(100)) / 100 },
		func() float64 { return float64(1+rng.IntN(50)) * 0x1p-60 },
		func() float64 { return float64(1+rng.IntN(50)) * 1e12 },
		func() float64 { return []float64{0, 1e-30, 1e-12, 0.5, 3, 1e12, 1e100}[rng.IntN(7)] },
	}
	kind := rng.IntN(len(kinds) + 1)
	if kind == len(kinds) { // fractions that all round to the float64 1.5
		fractions := make([]*big.Rat, n)
		for i := range fractions {
			fractions[i] = big.NewRat(3e18+rng.Int64N(20), 2e18)
		}
		return Sequence{fractions: fractions}
	}
	rates := make([]float64, n)
	for i := range rates {
		rates[i] = kinds[kind]()
	}
	return mustFromRates(t, rates...)
}

func join(parts ...Sequence) Sequence {
	var all []*big.Rat
	for _, part := range parts {
		all = append(all, part.Coefficients()...)
	}
	return Sequence{fractions: all}
}

func single(x *big.Rat) Sequence { return Sequence{fractions: []*big.Rat{x}} }

func sorted(a Sequence) []*big.Rat {
	return slices.SortedFunc(slices.Values(a.Coefficients()), (*big.Rat).Cmp)
}

// defined returns the state of a from the recurrence alone, with no use of Lemma 1.
func defined(a Sequence) State {
	run := func(coefficients []*big.Rat) (l, m *big.Rat) {
		l, m = new(big.Rat), new(big.Rat)
		for _, x := range coefficients {
			m.Mul(x, m.Add(m, one)) // Z_i - 1
			l.Add(l, m)
		}
		return l, m
	}
	s, coefficients := State{pi: whole(1)}, a.Coefficients()
	s.l, s.m = run(coefficients)
	slices.Reverse(coefficients)
	_, s.reversedM = run(coefficients)
	for _, x := range coefficients {
		s.pi.Mul(s.pi, x)
	}
	return s
}

func coordinates(s State) []*big.Rat { return []*big.Rat{s.L(), s.M(), s.ReversedM(), s.Pi()} }

// asJobs returns a as a job list, whose objective is W - 1 = L + n.
func asJobs(a Sequence) oracle.List {
	list := oracle.List{Start: one}
	for _, x := range a.Coefficients() {
		list.Base, list.Weight = append(list.Base, one), append(list.Weight, one)
		list.Rate = append(list.Rate, new(big.Rat).Sub(x, one))
	}
	return list
}

// vShapes returns the V-shaped arrangements of rising coefficients, with repeats if some are equal.
func vShapes(rising []*big.Rat) []Sequence {
	all := []Sequence{single(rising[0])}
	for _, x := range rising[1:] {
		var longer []Sequence
		for _, a := range all {
			longer = append(longer, join(single(x), a), join(a, single(x)))
		}
		all = longer
	}
	return all
}
