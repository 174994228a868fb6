package permuto_test

import (
	"context"
	"errors"
	"math/big"
	"math/rand/v2"
	"slices"
	"testing"

	"github.com/permuto-solver/permuto"
	"github.com/permuto-solver/permuto/internal/oracle"
)

func TestEvaluateAgainstFractions(t *testing.T) {
	t.Parallel()
	rng := rand.New(rand.NewPCG(3, 3))
	for range 300 {
		p := randomProblem(rng, 1+rng.IntN(40))
		l, order := plain(p), rng.Perm(len(p.Jobs))
		e, err := permuto.Evaluate(t.Context(), p, permuto.EvalOptions{Order: order, Exact: true})
		if err != nil {
			t.Fatal(err)
		}
		if cost := l.cost(order); !rounds(e.Objective, cost) || oracle.Parse(e.ObjectiveExact).Cmp(cost) != 0 {
			t.Fatalf("%v in the order %v: %s and %s, want %s", l, order, e.Objective, e.ObjectiveExact, cost.FloatString(20))
		}
		start := l.Start
		for k, j := range order {
			duration := new(big.Rat).Mul(l.Rate[j], start)
			end := new(big.Rat).Add(start, duration.Add(duration, l.Base[j]))
			if slot := e.Schedule[k]; slot.Job != j || !rounds(slot.Start, start) || !rounds(slot.Duration, duration) || !rounds(slot.End, end) {
				t.Fatalf("%v in the order %v: slot %d is %v", l, order, k, slot)
			}
			start = end
		}
	}
}

// With a base of 1 and no rates, slot k runs from k to k+1.
func TestLongScheduleHasNoSeams(t *testing.T) {
	p := permuto.Problem{Jobs: slices.Repeat([]permuto.Job{{Base: 1}}, 50_000)}
	e, err := permuto.Evaluate(t.Context(), p, permuto.EvalOptions{})
	if err != nil || len(e.Schedule) != len(p.Jobs) {
		t.Fatal(len(e.Schedule), err)
	}
	for k, slot := range e.Schedule {
		if slot.Job != k || slot.Start.Float64() != float64(k) || slot.Duration.Float64() != 1 || slot.End.Float64() != float64(k+1) {
			t.Fatalf("slot %d is %v", k, slot)
		}
	}
}

// The second job starts at 1, so the makespan is 2 plus its rate.
func TestNumbersMeanTheirDecimals(t *testing.T) {
	for want, job := range map[string]permuto.Job{
		"2.1":                               {Base: 1, Rate: 0.1},
		"2.30000000000000004":               {Base: 1, Rate: 0.30000000000000004},
		"2.1234567890123456789012345678901": {Base: 1, Digits: &permuto.Digits{Rate: "0.1234567890123456789012345678901"}},
	} {
		p := permuto.Problem{Jobs: []permuto.Job{{Base: 1}, job}, Objective: permuto.Makespan}
		if e, err := permuto.Evaluate(t.Context(), p, permuto.EvalOptions{Exact: true}); err != nil || e.ObjectiveExact != want {
			t.Errorf("got %q and %v, want %s", e.ObjectiveExact, err, want)
		}
	}

	// Z = 1, 1.1*1+1 and 1e20*2.1+1. Neither 1.1-1 nor 1e20-1 is right as a float64.
	p, err := permuto.FromCoefficients(1.1, 1e20)
	if err != nil {
		t.Fatal(err)
	}
	if e, err := permuto.Evaluate(t.Context(), p, permuto.EvalOptions{Exact: true}); err != nil || e.ObjectiveExact != "210000000000000000004.1" {
		t.Errorf("got %q and %v", e.ObjectiveExact, err)
	}
}

func TestOnlyExactEvaluationNeedsTheContext(t *testing.T) {
	ctx, cancel := context.WithCancel(t.Context())
	cancel()
	p := familyProblem("uniform", 50)
	if e, err := permuto.Evaluate(ctx, p, permuto.EvalOptions{Summary: true}); err != nil || e.Schedule != nil {
		t.Errorf("got %d slots and %v", len(e.Schedule), err)
	}
	if _, err := permuto.Evaluate(ctx, p, permuto.EvalOptions{Exact: true}); !errors.Is(err, context.Canceled) {
		t.Errorf("got %v", err)
	}
}
