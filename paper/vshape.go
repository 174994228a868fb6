package paper

import "cmp"

// IsVShaped reports whether the coefficients never fall again once they have
// risen. Problem (P) always has an optimal order of that shape.
func (a Sequence) IsVShaped() bool {
	risen := false
	for i := 1; i < a.Len(); i++ {
		step := a.compare(i, i-1)
		if risen && step < 0 {
			return false
		}
		risen = risen || step > 0
	}
	return true
}

// compare compares the coefficients at two indices exactly.
func (a Sequence) compare(i, j int) int {
	if a.fractions != nil {
		return a.fractions[i].Cmp(a.fractions[j])
	}
	return cmp.Compare(a.rates[i], a.rates[j])
}
