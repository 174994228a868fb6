package paper

import (
	"errors"
	"math"
	"math/big"
	"testing"
)

func TestNumbersMeanTheirDecimals(t *testing.T) {
	for _, a := range []Sequence{mustNew(t, 1.1), mustFromRates(t, 0.1)} {
		wantEqual(t, "the coefficient", a, a.Coefficients()[0], big.NewRat(11, 10))
	}
}

func TestBadInput(t *testing.T) {
	a, ctx := mustNew(t, 2, 3), t.Context()
	for name, err := range map[string]error{
		"a coefficient below 1":   second(New(2, 0.5)),
		"a NaN coefficient":       second(New(math.NaN())),
		"an infinite coefficient": second(New(math.Inf(1))),
		"a huge coefficient":      second(New(1e121)),
		"a nil fraction":          second(FromFractions(nil)),
		"a negative rate":         second(FromRates(-1)),
		"a short order":           second(a.Permute([]int{0})),
		"a repeat in an order":    second(a.Permute([]int{1, 1})),
		"an index out of range":   second(a.Permute([]int{0, 2})),
		"a negative index":        second(a.Permute([]int{0, -1})),
		"a negative epsilon":      second(FPTAS(ctx, a, -1, Options{})),
		"a NaN epsilon":           second(FPTAS(ctx, a, math.NaN(), Options{})),
		"a negative alpha":        second(DP(ctx, a, Options{Alpha: -1})),
		"a negative state limit":  second(DP(ctx, a, Options{MaxStates: -1})),
		"a short b":               second(SolveGeneral(ctx, a, []float64{1, 1})),
		"a negative b":            second(SolveGeneral(ctx, a, []float64{1, -1, 1})),
	} {
		if !errors.Is(err, ErrInput) {
			t.Errorf("%s gives %v, want ErrInput", name, err)
		}
	}
}

func second[T Sequence | Result | []int](_ T, err error) error { return err }

func TestNothingIsShared(t *testing.T) {
	x := whole(2)
	a, err := FromFractions(x)
	if err != nil {
		t.Fatal(err)
	}
	s := a.State()
	for _, y := range append(coordinates(s), x, a.Coefficients()[0], a.Z()[0], a.Inverse()[0][0], State{}.Pi()) {
		y.SetInt64(7)
	}
	wantEqual(t, "W", a, a.W(), whole(4))
	wantState(t, a, s)
}
