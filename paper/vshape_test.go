package paper

import "testing"

func TestIsVShaped(t *testing.T) {
	for _, c := range []struct {
		values []float64
		want   bool
	}{
		{nil, true},
		{[]float64{2}, true},
		{[]float64{2, 3, 4}, true},
		{[]float64{4, 3, 2}, true},
		{[]float64{5, 5, 2, 2, 3, 3}, true},
		{[]float64{2, 3, 2}, false},
		{[]float64{4, 2, 3, 3, 2, 5}, false},
	} {
		for _, a := range []Sequence{mustNew(t, c.values...), mustFromRates(t, c.values...)} {
			if got := a.IsVShaped(); got != c.want {
				t.Errorf("IsVShaped of %v is %v", a.Coefficients(), got)
			}
		}
	}
}

func TestSomeOptimalOrderIsVShaped(t *testing.T) {
	rng := seeded(4)
	for range 100 {
		a := join(single(whole(2)), randomFractions(rng, 5))
		shapes := vShapes(sorted(a))
		least := shapes[0].W()
		for _, v := range shapes {
			if w := v.W(); w.Cmp(least) < 0 {
				least = w
			}
		}
		wantEqual(t, "the least V-shaped W", a, least, add(asJobs(a).Optimum(), one))
	}
}
