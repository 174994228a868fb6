package path_test

import (
	"context"
	"flag"
	"math"
	"math/rand/v2"
	"slices"
	"testing"

	"github.com/permuto-solver/permuto/internal/engine/general/beam"
	"github.com/permuto-solver/permuto/internal/engine/general/exact"
	"github.com/permuto-solver/permuto/internal/engine/general/incumbent"
	"github.com/permuto-solver/permuto/internal/engine/general/path"
	"github.com/permuto-solver/permuto/internal/engine/general/surrogate"
	"github.com/permuto-solver/permuto/internal/gen"
	"github.com/permuto-solver/permuto/internal/model"
	"github.com/permuto-solver/permuto/internal/num"
	"github.com/permuto-solver/permuto/internal/oracle"
)

var scale = flag.Uint64("scale", 1, "multiplies the number of random lists")

// host keeps one cutoff, so that no plan that is found can hide a fault.
type host struct {
	cutoff float64
	best   *incumbent.Best
}

func (h host) Cutoff() float64       { return h.cutoff }
func (h host) ExactCost() *num.Dec   { return nil }
func (h host) Offer(plan model.Plan) { h.best.Offer(plan) }
func (h host) Spend(int)             {}

func randomList(rng *rand.Rand) gen.List {
	n := 3 + rng.IntN(6)
	switch rng.IntN(6) {
	case 0:
		return gen.ForCrews[rng.IntN(len(gen.ForCrews))].List(n, 1+rng.IntN(2), rng.Uint64(), 3)
	case 1:
		return oracle.RandomList(rng, n+1, 1)
	case 2:
		list := oracle.RandomList(rng, n, 3)
		for j := range list.Jobs {
			list.Jobs[j].Rate = 0
		}
		return list
	}
	return oracle.RandomList(rng, n, 3)
}

func firstGraph(p *surrogate.Problem, windows surrogate.Windows, split int) *path.Bound {
	runs, busy := make([]path.Run, len(p.Jobs)), 0.0
	for j := range runs {
		runs[j] = path.Run{Start: windows[j].Lo, End: p.End(&p.Jobs[j], windows[j].Lo)}
		busy = max(busy, 2*runs[j].End)
	}
	b := path.NewFrame(p, windows, busy).NewBound(func(int) {})
	b.Build(windows, b.Guess(runs, windows), split, math.MaxInt)
	return b
}

// Each way to bound or to prune is applied at random, with a cutoff just above the optimum, which a
// search in decimals has found. No bound may pass the optimum, and a beam must still find it.
func TestEveryStepKeepsTheOptimum(t *testing.T) {
	var seen [3]int
	for seed := range 400 * *scale {
		rng := rand.New(rand.NewPCG(seed, 3))
		list := randomList(rng)
		in := list.Instance()
		reference := incumbent.New(context.Background(), in, 0)
		exact.New(in).Run(context.Background(), reference, 3e7)
		if !reference.Optimal() {
			continue
		}
		optimum, p := reference.Cost(), surrogate.New(in, rng.IntN(3) == 0)
		seen[p.Arithmetic]++
		cutoff := p.Cutoff(optimum*[]float64{1 + 1e-12, 1.05}[rng.IntN(2)] + 1e-9)
		check := func(step string, bound float64) {
			if !(p.Lower(bound) <= optimum) {
				t.Fatalf("seed %d: %s gives %v, above the optimum %v", seed, step, p.Lower(bound), optimum)
			}
		}
		checkBeam := func(windows surrogate.Windows, guide *path.Guide) {
			for _, width := range []int{2, 1 << 20} {
				h := host{cutoff, incumbent.New(context.Background(), in, 0)}
				result := beam.Run(beam.Task{Problem: p, Windows: windows, Guide: guide, Width: width}, h)
				check("a beam", min(result.Dropped, result.Offered))
				if width > 2 && p.Arithmetic != surrogate.Ticks && h.best.Cost() != optimum {
					t.Fatalf("seed %d: a full beam finds %v, not %v", seed, h.best.Cost(), optimum)
				}
			}
		}

		windows := p.Windows(cutoff)
		if slices.ContainsFunc(windows, surrogate.Span.Empty) {
			t.Fatalf("seed %d: a window is empty", seed)
		}
		check("the earliest ends", p.LeastCost(windows))
		checkBeam(windows, nil)

		b := firstGraph(p, windows, 1+rng.IntN(3))
		for range 4 {
			check("the graph", b.Value)
			gap := cutoff - b.Value
			b.Focus(gap, false)
			prices, _ := b.Improve(path.Effort{Temperature: gap / 40, Steps: 20, Enough: cutoff})
			b.Price(prices)
			check("a climb", b.Value)
			b.Trim(cutoff)
			if len(p.Crews) == 1 && p.Arithmetic == surrogate.Ticks && !p.Makespan {
				bound, _, _ := b.Guide().Elementary(cutoff, 1<<rng.IntN(12), 1<<rng.IntN(4))
				check("merging into fronts", bound)
			}
			if !p.Makespan {
				check("following tails", b.Tails(cutoff).Bound(cutoff, math.Inf(-1), 1<<rng.IntN(12)))
			}
			windows = b.Starts()
			b.Refine(path.Refinement{
				Windows: windows, Halve: rng.IntN(2) == 0, Neighbours: rng.IntN(2) << rng.IntN(16),
				Track: rng.Perm(in.Len())[:rng.IntN(3)],
			}, cutoff, 20_000)
		}
		check("the graph", b.Value)
		checkBeam(windows, b.Guide())
	}
	if slices.Min(seen[:]) < 30 {
		t.Errorf("too few lists in some arithmetic: %v", seen)
	}
}
