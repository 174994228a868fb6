package paper

import (
	"fmt"
	"math/big"
	"testing"

	"github.com/permuto-solver/permuto/internal/model"
)

func TestWorkedInstance(t *testing.T) {
	// Z = 1, 3*1+1, 2*4+1, 4*9+1. Backwards it is 1, 5, 11, 34.
	a := mustNew(t, 3, 2, 4)
	s := a.State()
	got := fmt.Sprint(a.Z(), a.W(), coordinates(s), s.Signature())
	if want := "[1/1 4/1 9/1 37/1] 51/1 [47/1 36/1 33/1 24/1] -3/1"; got != want {
		t.Errorf("got %s, want %s", got, want)
	}
}

func TestWIsTheSumOfZ(t *testing.T) {
	rng := seeded(1)
	for range 300 {
		a := randomFractions(rng, 9)
		want := add(asJobs(a).Cost(model.Identity(a.Len())), one)
		wantEqual(t, "W", a, a.W(), want)
		wantEqual(t, "the sum of Z", a, add(a.Z()...), want)
		wantEqual(t, "Z_n - 1", a, sub(a.Z()[a.Len()], one), a.State().M())
	}
}

func TestReversalSymmetry(t *testing.T) {
	rng := seeded(2)
	for range 300 {
		a := randomFractions(rng, 9)
		wantEqual(t, "the reverse's sum of Z", a, add(a.Reverse().Z()...), add(a.Z()...))
		wantState(t, a.Reverse(), a.State().Reverse())
	}
}

func TestMatrixForm(t *testing.T) {
	rng := seeded(3)
	for range 100 {
		a := randomFractions(rng, 6)
		matrix, inverse, z := a.Matrix(), a.Inverse(), a.Z()
		total := new(big.Rat)
		for i, row := range matrix {
			timesZ := new(big.Rat)
			for j := range row {
				timesZ.Add(timesZ, mul(row[j], z[j]))
				entry := new(big.Rat)
				for k := range row {
					entry.Add(entry, mul(row[k], inverse[k][j]))
				}
				if i == j {
					entry.Sub(entry, one)
				}
				wantEqual(t, "an entry of A*inverse - I", a, entry, whole(0))
			}
			wantEqual(t, "an entry of A*Z", a, timesZ, one)
			total.Add(total, add(inverse[i]...))
		}
		wantEqual(t, "the sum of the inverse", a, total, a.W())
	}
}
