package permuto_test

import (
	"context"
	"encoding/json"
	"math"
	"math/big"
	"math/rand/v2"
	"os"
	"reflect"
	"runtime"
	"slices"
	"strconv"
	"strings"
	"sync"
	"testing"
	"time"

	"github.com/permuto-solver/permuto"
	"github.com/permuto-solver/permuto/internal/gen"
	"github.com/permuto-solver/permuto/internal/oracle"
)

// randomProblem draws every kind of list: common or own bases and weights, ties,
// zeros, start times, both objectives, and rates from 1e-12 to 1e12.
func randomProblem(rng *rand.Rand, n int) permuto.Problem {
	column := func(span float64) []float64 {
		digits, common := []int{1, 3, 17}[rng.IntN(3)], rng.IntN(2) == 0 && span < 12
		centre, spread := span*(2*rng.Float64()-1)*float64(rng.IntN(2)), []float64{0.5, 2, span}[rng.IntN(3)]
		values := make([]float64, n)
		for j := range values {
			switch {
			case j > 0 && (common || rng.IntN(5) == 0):
				values[j] = values[rng.IntN(j)]
			case rng.IntN(12) > 0:
				x := math.Pow(10, min(span, max(-span, centre+spread*(2*rng.Float64()-1))))
				values[j], _ = strconv.ParseFloat(strconv.FormatFloat(x, 'e', digits-1, 64), 64)
			}
		}
		return values
	}
	base, rate, weight := column(3), column(12), column(3)
	p := permuto.Problem{Start: []float64{0, 0, base[0], 17.3}[rng.IntN(4)], CountStart: rng.IntN(4) == 0}
	if rng.IntN(8) == 0 {
		p.Objective = permuto.Makespan
	}
	for j := range n {
		p.Jobs = append(p.Jobs, permuto.Job{Base: base[j], Rate: rate[j], Weight: &weight[j]})
	}
	return p
}

func familyProblem(name string, n int) permuto.Problem {
	f, _ := gen.Find(name)
	var p permuto.Problem
	for _, job := range f.Jobs(n, 1, gen.DefaultDigits) {
		p.Jobs = append(p.Jobs, permuto.Job{Base: job.Base, Rate: job.Rate, Weight: &job.Weight})
	}
	return p
}

// A plainProblem is a Problem for the oracle, with the start that it may count.
type plainProblem struct {
	oracle.List
	counted *big.Rat
}

func plain(p permuto.Problem) plainProblem {
	var base, rate, weight []float64
	for _, job := range p.Jobs {
		base, rate, weight = append(base, job.Base), append(rate, job.Rate), append(weight, *job.Weight)
	}
	l := plainProblem{oracle.New(base, rate, weight, p.Start), new(big.Rat)}
	if l.Makespan = p.Objective == permuto.Makespan; p.CountStart && !l.Makespan {
		l.counted = l.Start
	}
	return l
}

func (l plainProblem) cost(order []int) *big.Rat { return new(big.Rat).Add(l.Cost(order), l.counted) }
func (l plainProblem) optimum() *big.Rat         { return new(big.Rat).Add(l.Optimum(), l.counted) }

// rounds reports whether n is exact to 15 digits.
func rounds(n permuto.Number, exact *big.Rat) bool {
	off := new(big.Rat).Sub(n.Rat(), exact)
	return off.Abs(off).Cmp(new(big.Rat).Mul(exact, oracle.Rat(5.0001e-15))) <= 0
}

func solve(ctx context.Context, t *testing.T, p permuto.Problem, opts permuto.Options) permuto.Result {
	t.Helper()
	r, err := permuto.Solve(ctx, p, opts)
	if err != nil {
		t.Fatal(err)
	}
	return r
}

// falseClaim names something that r says and that is not true, if there is one.
func falseClaim(r permuto.Result, l plainProblem, optimum *big.Rat, gap float64) string {
	cost, bound := l.cost(r.Order), r.LowerBound.Rat()
	within := func(gap float64) bool {
		limit := new(big.Rat).Add(oracle.Rat(gap), oracle.Rat(1+1e-14))
		return cost.Cmp(limit.Mul(limit, bound)) <= 0
	}
	switch {
	case bound.Cmp(optimum) > 0:
		return "the lower bound is above the optimum"
	case r.Status == permuto.Optimal && (cost.Cmp(optimum) != 0 || r.Gap != 0):
		return "the order is not optimal"
	case r.Status == permuto.WithinGap && !within(gap):
		return "the order is not within the asked gap"
	case r.Gap < 1 && !within(r.Gap):
		return "the order is not within the reported gap"
	case !rounds(r.Objective, cost):
		return "the objective is not the order's cost"
	case !rounds(r.InputOrderObjective, l.cost(slices.Sorted(slices.Values(r.Order)))):
		return "the given order's cost is wrong"
	case r.Objective.Cmp(r.InputOrderObjective) > 0:
		return "the order is worse than the given one"
	case r.ObjectiveExact != "" && oracle.Parse(r.ObjectiveExact).Cmp(cost) != 0:
		return "the exact objective is not the order's cost"
	}
	return ""
}

func TestSolveAgainstAllOrders(t *testing.T) {
	t.Parallel()
	rng := rand.New(rand.NewPCG(1, 1))
	methods := map[string]int{}
	for trial := range 2000 {
		p := randomProblem(rng, 1+rng.IntN(6))
		l, opts := plain(p), permuto.Options{Exact: trial%2 == 0, Summary: trial%3 == 0}
		r := solve(t.Context(), t, p, opts)
		if fault := falseClaim(r, l, l.optimum(), permuto.DefaultGap); fault != "" {
			t.Fatalf("%v: %s: %+v", l, fault, r)
		}
		if r.Status != permuto.Optimal || r.Stop != permuto.Done || opts.Exact != (r.ObjectiveExact != "") {
			t.Fatalf("%v: not proven as asked: %+v", l, r)
		}
		methods[r.Method]++
	}
	if min(methods["rule"], methods["vshape"], methods["mixed"]) < 100 {
		t.Errorf("the lists leave a method almost untried: %v", methods)
	}
}

func TestEndedContextLeavesTrueClaims(t *testing.T) {
	t.Parallel()
	ctx, cancel := context.WithCancel(t.Context())
	cancel()
	rng := rand.New(rand.NewPCG(2, 2))
	for range 500 {
		p := randomProblem(rng, 2+rng.IntN(5))
		l, r := plain(p), solve(ctx, t, p, permuto.Options{Gap: 1e-9})
		if fault := falseClaim(r, l, l.optimum(), 1e-9); fault != "" {
			t.Fatalf("%v: %s: %+v", l, fault, r)
		}
		if (r.Status == permuto.Feasible) != (r.Stop == permuto.Interrupted) {
			t.Fatalf("%v: the status is %s and the stop %s", l, r.Status, r.Stop)
		}
	}
}

func TestKnownOptimaToTheDigit(t *testing.T) {
	var file struct {
		Cases []struct {
			Coefficients []float64
			Optimum      string
		}
	}
	data, err := os.ReadFile("testdata/optima.json")
	if err != nil {
		t.Fatal(err)
	}
	if err := json.Unmarshal(data, &file); err != nil || len(file.Cases) == 0 {
		t.Fatal("no cases:", err)
	}
	for _, c := range file.Cases {
		p, err := permuto.FromCoefficients(c.Coefficients...)
		if err != nil {
			t.Fatal(err)
		}
		for _, method := range []permuto.Method{permuto.Auto, permuto.DP} {
			if method == permuto.DP && len(p.Jobs) > 16 {
				continue
			}
			r := solve(t.Context(), t, p, permuto.Options{Exact: true, Method: method})
			if r.Status != permuto.Optimal || r.ObjectiveExact != c.Optimum {
				t.Errorf("%v by %s: %s %s, want optimal %s", c.Coefficients, method, r.Status, r.ObjectiveExact, c.Optimum)
			}
		}
		r, optimum := solve(t.Context(), t, p, permuto.Options{Gap: 1e-6}), oracle.Parse(c.Optimum)
		if r.LowerBound.Rat().Cmp(optimum) > 0 || r.Gap > 1e-6 || !rounds(r.Objective, optimum) && r.Objective.Rat().Cmp(optimum) < 0 {
			t.Errorf("%v: %s does not lie from %s to %s, with a gap of %g", c.Coefficients, c.Optimum, r.LowerBound, r.Objective, r.Gap)
		}
	}
}

// No engine proves these lists before it meets the limit.
func TestLimitsSayWhyTheyStopped(t *testing.T) {
	t.Parallel()
	for _, family := range []string{"uniform", "mixed-heavy-weighted"} {
		p := familyProblem(family, 3000)
		loose := solve(t.Context(), t, p, permuto.Options{Gap: 0.05})
		for stop, opts := range map[permuto.Stop]permuto.Options{
			permuto.TimeLimit:   {Exact: true, TimeLimit: 20 * time.Millisecond},
			permuto.Interrupted: {Exact: true, TimeLimit: permuto.NoTimeLimit},
		} {
			ctx, cancel := context.WithCancel(t.Context())
			if stop == permuto.Interrupted {
				opts.Progress = func(permuto.Progress) { cancel() }
			}
			r := solve(ctx, t, p, opts)
			cancel()
			if r.Status != permuto.Feasible || r.Stop != stop || len(r.Schedule) != len(p.Jobs) {
				t.Errorf("%s: %s, %s and %d slots, want feasible and %s", family, r.Status, r.Stop, len(r.Schedule), stop)
			}
			if r.LowerBound.Cmp(loose.Objective) > 0 || loose.LowerBound.Cmp(r.Objective) > 0 {
				t.Errorf("%s at %s: a bound is above a cost", family, stop)
			}
		}
	}
	r := solve(t.Context(), t, familyProblem("uniform", 200), permuto.Options{Exact: true, MemoryLimit: 1 << 16})
	if r.Status != permuto.Feasible || r.Stop != permuto.MemoryLimit {
		t.Errorf("with little memory: %s and %s", r.Status, r.Stop)
	}
}

func TestCostsPastFloat64(t *testing.T) {
	t.Parallel()
	p := familyProblem("uniform", 2500)
	r := solve(t.Context(), t, p, permuto.Options{Gap: 1e-9})
	e, err := permuto.Evaluate(t.Context(), p, permuto.EvalOptions{Order: r.Order, Exact: true})
	if err != nil {
		t.Fatal(err)
	}
	if !math.IsInf(r.Objective.Float64(), 1) || !strings.Contains(r.Objective.String(), "e+") {
		t.Fatalf("the cost %s does not pass a float64", r.Objective)
	}
	if exact := oracle.Parse(e.ObjectiveExact); r.Status != permuto.WithinGap || !rounds(r.Objective, exact) || r.LowerBound.Rat().Cmp(exact) > 0 {
		t.Errorf("%s with the cost %s and the bound %s", r.Status, r.Objective, r.LowerBound)
	}
}

func TestProgressOnlyImproves(t *testing.T) {
	t.Parallel()
	for _, family := range []string{"uniform", "mixed-weighted"} {
		var seen []permuto.Progress
		r := solve(t.Context(), t, familyProblem(family, 24), permuto.Options{
			Gap: 1e-10, Progress: func(p permuto.Progress) { seen = append(seen, p) },
		})
		if len(seen) < 2 {
			t.Fatalf("%s: %d reports", family, len(seen))
		}
		for i, p := range seen[1:] {
			if p.Objective.Excess(seen[i].Objective) > 1e-12 || p.LowerBound.Cmp(seen[i].LowerBound) < 0 || p.Elapsed < seen[i].Elapsed {
				t.Errorf("%s: %+v follows %+v", family, p, seen[i])
			}
		}
		if last := seen[len(seen)-1]; last.Objective != r.Objective || last.LowerBound != r.LowerBound {
			t.Errorf("%s: the last report is %+v, for a result of %s and %s", family, last, r.Objective, r.LowerBound)
		}
	}
}

// The solves share one Problem, so the race detector also sees any write to it.
func TestSameOrderOnAnyNumberOfCores(t *testing.T) {
	defer runtime.GOMAXPROCS(runtime.GOMAXPROCS(0))
	for family, n := range map[string]int{"pareto": 70_000, "ties": 300, "mixed-weighted": 300} {
		p, opts := familyProblem(family, n), permuto.Options{Gap: 1e-3, TimeLimit: permuto.NoTimeLimit}
		runtime.GOMAXPROCS(1)
		want := solve(t.Context(), t, p, opts)
		runtime.GOMAXPROCS(4)
		var solves sync.WaitGroup
		for range 2 {
			solves.Go(func() {
				if r, err := permuto.Solve(t.Context(), p, opts); err != nil || !slices.Equal(r.Order, want.Order) || r.LowerBound != want.LowerBound {
					t.Errorf("%s: the result differs (%v)", family, err)
				}
			})
		}
		solves.Wait()
		if !reflect.DeepEqual(p, familyProblem(family, n)) {
			t.Errorf("%s: Solve changed its argument", family)
		}
	}
}
