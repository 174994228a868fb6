package peer

import (
	"context"
	"errors"
	"math"
	"math/big"
	"slices"
	"testing"

	"github.com/permuto-solver/permuto/internal/gen"
	"github.com/permuto-solver/permuto/internal/oracle"
)

func listOf(jobs []gen.Job) oracle.List {
	var base, rate, weight []float64
	for _, job := range jobs {
		base, rate, weight = append(base, job.Base), append(rate, job.Rate), append(weight, job.Weight)
	}
	return oracle.New(base, rate, weight, 0)
}

func generated(t *testing.T, family string, n int) []gen.Job {
	t.Helper()
	f, ok := gen.Find(family)
	if !ok {
		t.Fatalf("there is no family %q", family)
	}
	return f.Jobs(n, 1, 4)
}

func checkAgainstBruteForce(t *testing.T, solve Solver, families []string, sizes ...int) {
	t.Helper()
	for _, family := range families {
		for _, n := range sizes {
			jobs := generated(t, family, n)
			answer, err := solve(t.Context(), jobs)
			if err != nil {
				t.Fatalf("%d %s jobs: %v", n, family, err)
			}
			list := listOf(jobs)
			if ratio, _ := new(big.Rat).Quo(list.Cost(answer.Order), list.Optimum()).Float64(); ratio > 1+1e-12 {
				t.Errorf("%d %s jobs: the order %v costs %v times the optimum", n, family, answer.Order, ratio)
			}
		}
	}
}

func TestVShapesAgainstBruteForce(t *testing.T) {
	checkAgainstBruteForce(t, VShapes, []string{"uniform", "consecutive", "ties", "outlier"}, 1, 2, 3, 4, 5, 6, 7)
}

func TestSubsetsAgainstBruteForce(t *testing.T) {
	checkAgainstBruteForce(t, Subsets(1<<20), []string{"uniform", "ties", "mixed", "mixed-heavy-weighted"}, 1, 2, 3, 4, 5, 6, 7)
}

func TestGLPKAgainstBruteForce(t *testing.T) {
	solve, _, err := GLPK()
	if err != nil {
		t.Skipf("GLPK is absent: %v", err)
	}
	checkAgainstBruteForce(t, solve, []string{"uniform", "ties", "mixed", "mixed-heavy-weighted"}, 1, 2, 4, 6)
}

func TestHiGHSAgainstBruteForce(t *testing.T) {
	solve, _, err := HiGHS("../../highs")
	if err != nil {
		t.Skipf("HiGHS is absent: %v", err)
	}
	checkAgainstBruteForce(t, solve, []string{"uniform", "mixed-weighted"}, 6)
}

func TestMakespansAreTheExtremes(t *testing.T) {
	jobs := generated(t, "mixed-heavy", 6)
	wantLeast, wantGreatest := slices.Repeat([]float64{math.Inf(1)}, 7), make([]float64, 7)
	var try func(end float64, rest []gen.Job)
	try = func(end float64, rest []gen.Job) {
		k := len(jobs) - len(rest)
		wantLeast[k], wantGreatest[k] = min(wantLeast[k], end), max(wantGreatest[k], end)
		for i, job := range rest {
			try(job.Base+(1+job.Rate)*end, slices.Concat(rest[:i], rest[i+1:]))
		}
	}
	try(0, jobs)
	near := func(x, y float64) bool { return math.Abs(x-y) <= 1e-12*y }
	if least, greatest := makespans(jobs); !slices.EqualFunc(least, wantLeast, near) || !slices.EqualFunc(greatest, wantGreatest, near) {
		t.Errorf("got %v and %v, want %v and %v", least, greatest, wantLeast, wantGreatest)
	}
}

func TestSearchesStopAtTheirLimits(t *testing.T) {
	for _, n := range []int{15, 100} { // the prefixes pass the limit, and then the table alone
		if _, err := Subsets(1<<20)(t.Context(), generated(t, "mixed", n)); !errors.Is(err, ErrMemory) {
			t.Errorf("%d jobs in 1 MiB give %v", n, err)
		}
	}
	ended, cancel := context.WithCancel(t.Context())
	cancel()
	if _, err := Subsets(1<<20)(ended, generated(t, "mixed", 10)); !errors.Is(err, context.Canceled) {
		t.Errorf("Subsets gives %v once the context has ended", err)
	}
	if _, err := VShapes(ended, generated(t, "uniform", 100)); !errors.Is(err, context.Canceled) {
		t.Errorf("VShapes gives %v once the context has ended", err)
	}
}
