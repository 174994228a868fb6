package paper

import (
	"encoding/json"
	"errors"
	"fmt"
	"math/big"
	"os"
	"slices"
	"testing"

	"github.com/permuto-solver/permuto/internal/oracle"
)

func mustSearch(t *testing.T, a Sequence, epsilon float64, opts Options) Result {
	t.Helper()
	result, err := FPTAS(t.Context(), a, epsilon, opts)
	if err != nil {
		t.Fatal(err)
	}
	return result
}

func mustDP(t *testing.T, a Sequence, opts Options) Result {
	t.Helper()
	result, err := DP(t.Context(), a, opts)
	if err != nil || result.Gap != 0 {
		t.Fatalf("DP on %v gives the gap %v and the error %v", a.Coefficients(), result.Gap, err)
	}
	return result
}

func TestKnownOptima(t *testing.T) {
	var file struct {
		Cases []struct {
			Coefficients    []float64
			Optimum, Greedy string
		}
	}
	text, err := os.ReadFile("../testdata/optima.json")
	if err := errors.Join(err, json.Unmarshal(text, &file)); err != nil || len(file.Cases) == 0 {
		t.Fatalf("no cases: %v", err)
	}
	for _, c := range file.Cases {
		a := mustNew(t, c.Coefficients...)
		wantEqual(t, "the optimum", a, mustPermute(t, a, mustDP(t, a, Options{}).Order).W(), oracle.Parse(c.Optimum))
		if c.Greedy != "" {
			wantEqual(t, "the greedy W", a, mustGreedy(t, a).W(), oracle.Parse(c.Greedy))
		}
	}
}

// Lemma 4 bounds each coordinate by n(n+1)/2 times the n-th power of the largest
// coefficient, which all coefficients being equal to 1 attains.
func TestLemma4(t *testing.T) {
	rng := seeded(1)
	for range 100 {
		rising := sorted(join(single(one), randomFractions(rng, 5)))
		n := len(rising)
		limit := whole(n * (n + 1) / 2)
		for range n {
			limit.Mul(limit, rising[n-1])
		}
		for k := range n {
			for _, a := range vShapes(rising[:k+1]) {
				for _, x := range coordinates(a.State()) {
					if x.Sign() <= 0 || x.Cmp(limit) > 0 {
						t.Fatalf("%v has the coordinate %v, outside (0, %v]", a.Coefficients(), x, limit)
					}
				}
			}
		}
	}
}

// forPhases runs the phase loop, and after each phase passes on its number and the
// arrangements of its states.
func forPhases(t *testing.T, a Sequence, epsilon float64, alpha int, visit func(phase int, kept []Sequence)) {
	t.Helper()
	s, err := newSearch(t.Context(), a, epsilon, Options{Alpha: alpha})
	if err != nil {
		t.Fatal(err)
	}
	rising := sorted(a)
	for phase := 1; phase <= s.phases(); phase++ {
		if err := s.phase(t.Context()); err != nil {
			t.Fatal(err)
		}
		kept := make([]Sequence, len(s.states))
		for i := range kept {
			kept[i] = Sequence{fractions: gather(rising, s.arrangement(i))}
		}
		visit(phase, kept)
	}
}

func TestLemma5(t *testing.T) {
	rng := seeded(2)
	for trial := range 200 {
		forPhases(t, randomFractions(rng, 8), float64(trial%2), 1+trial%3, func(_ int, kept []Sequence) {
			for _, a := range kept {
				if !a.IsVShaped() {
					t.Fatalf("%v is not V-shaped", a.Coefficients())
				}
			}
		})
	}
}

func TestLemma6(t *testing.T) {
	rng := seeded(3)
	for trial := range 500 {
		a := awkward(t, rng, 1+trial%10)
		list := asJobs(a)
		optimum := list.VShapeOptimum
		if a.Len() <= 5 {
			optimum = list.Optimum
		}
		order := mustDP(t, a, Options{Alpha: rng.IntN(5)}).Order
		wantEqual(t, "the cost of DP's order", a, list.Cost(order), optimum())
	}
}

func TestDPKeepsEachVShapeOnce(t *testing.T) {
	spell := func(all []Sequence) (texts []string) {
		for _, a := range all {
			texts = append(texts, fmt.Sprint(a.Coefficients()))
		}
		slices.Sort(texts)
		return texts
	}
	rng := seeded(4)
	for trial := range 100 {
		fractions := make([]*big.Rat, 1+rng.IntN(7))
		for i := range fractions {
			fractions[i] = whole(1 + rng.IntN(4))
		}
		a, alpha := Sequence{fractions: fractions}, 1+trial%3
		forPhases(t, a, 0, alpha, func(phase int, kept []Sequence) {
			want := slices.Compact(spell(vShapes(sorted(a)[:min(phase*alpha, a.Len())])))
			if got := spell(kept); !slices.Equal(got, want) {
				t.Fatalf("phase %d keeps %v, want %v", phase, got, want)
			}
		})
	}
}

func TestStatesOfEachPhase(t *testing.T) {
	a := mustNew(t, 2, 3, 4, 5, 6, 7, 8)
	for alpha, want := range map[int][]int{0: {1, 2, 4, 8, 16, 32, 64}, 2: {2, 8, 32, 64}, 3: {4, 32, 64}, 7: {64}, 99: {64}} {
		if got := mustDP(t, a, Options{Alpha: alpha}).States; !slices.Equal(got, want) {
			t.Errorf("alpha %d gives %v, want %v", alpha, got, want)
		}
	}
}

func TestEmptySequence(t *testing.T) {
	var empty Sequence
	wantEqual(t, "the greedy W", empty, mustGreedy(t, empty).W(), one)
	for _, epsilon := range []float64{0, 0.5} {
		if r := mustSearch(t, empty, epsilon, Options{}); len(r.Order)+len(r.States) != 0 || r.Gap != 0 {
			t.Errorf("epsilon %v gives %+v", epsilon, r)
		}
	}
}
