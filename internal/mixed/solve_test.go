package mixed

import (
	"math/rand/v2"
	"testing"

	"github.com/permuto-solver/permuto/internal/model"
)

func TestAgainstAllOrders(t *testing.T) {
	t.Parallel()
	rng := rand.New(rand.NewPCG(1, 1))
	for i := range 2000 {
		s := randomSample(rng, 2+rng.IntN(5), []float64{3, 12, 99}[i%3])
		check(t, s, Solve(t.Context(), s.instance(), model.Goal{Memory: roomy}), s.oracle().Optimum(), 0)
	}
}
