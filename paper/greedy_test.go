package paper

import (
	"math/big"
	"slices"
	"testing"
)

func TestTheorem1(t *testing.T) {
	rng := seeded(1)
	signs := map[int]bool{}
	for range 100 {
		rising := sorted(join(mustNew(t, 2, 3, 2.5), randomFractions(rng, 4)))
		n := len(rising)
		p, q := single(rising[n-2]), single(rising[n-1])
		for _, u := range vShapes(rising[:n-2]) {
			sign, comparison := u.State().Signature().Sign(), defined(join(p, u, q)).l.Cmp(defined(join(q, u, p)).l)
			if sign >= 0 && comparison > 0 || sign <= 0 && comparison < 0 {
				t.Fatalf("%v has a signature of sign %d, but L(p|u|q) compares as %d", u.Coefficients(), sign, comparison)
			}
			signs[sign] = true
		}
	}
	if len(signs) != 3 {
		t.Errorf("only the signs %v came up", signs)
	}
}

func mustGreedy(t *testing.T, a Sequence) Sequence {
	t.Helper()
	order, err := Greedy(t.Context(), a)
	if err != nil {
		t.Fatal(err)
	}
	return mustPermute(t, a, order)
}

// exactGreedy tries each pair both ways round, and so needs no signature.
func exactGreedy(a Sequence) Sequence {
	rising := sorted(a)
	u := Sequence{fractions: rising[:len(rising)%2]}
	for pair := range slices.Chunk(rising[len(rising)%2:], 2) {
		p, q := single(pair[0]), single(pair[1])
		if defined(join(q, u, p)).l.Cmp(defined(join(p, u, q)).l) < 0 {
			p, q = q, p
		}
		u = join(p, u, q)
	}
	return u
}

func TestGreedyMatchesExactArithmetic(t *testing.T) {
	rng := seeded(2)
	for range 300 {
		a := randomFractions(rng, 14)
		got, want := mustGreedy(t, a), exactGreedy(a)
		if !got.IsVShaped() {
			t.Fatalf("%v is not V-shaped", got.Coefficients())
		}
		wantEqual(t, "the greedy W", a, got.W(), want.W())
	}
}

// The product here is 1e4000, and the ties shrink the scaled signature past any float64.
func TestGreedyKeepsTheSignThroughOverflowAndTies(t *testing.T) {
	a := mustNew(t, slices.Concat([]float64{2, 3}, slices.Repeat([]float64{1e100}, 40), []float64{2e100, 3e100})...)
	got, want := mustGreedy(t, a).Coefficients(), exactGreedy(a).Coefficients()
	if !slices.EqualFunc(got, want, func(x, y *big.Rat) bool { return x.Cmp(y) == 0 }) {
		t.Errorf("got %v, want %v", got, want)
	}
}
