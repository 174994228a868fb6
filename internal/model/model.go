// Package model is what the engines share: a checked job list, the cost of an
// order, and the question and answer of a search.
package model

import "github.com/permuto-solver/permuto/internal/num"

// An Instance is a job list with at least one job, all of whose numbers pass
// num.CheckInput. None is -0. Job j, started at t, takes Base[j] + Rate[j]*t.
type Instance struct {
	Base, Rate, Weight num.Column
	Start              float64
	Makespan           bool // minimise the last end, not the weighted sum of ends
}

// Len returns the number of jobs.
func (in *Instance) Len() int { return len(in.Rate.Values) }

// CommonBase reports whether all bases are equal and all weights are equal.
func (in *Instance) CommonBase() bool { return in.Base.AllEqual() && in.Weight.AllEqual() }

// Identity returns the order 0, 1, ..., n-1.
func Identity(n int) []int {
	order := make([]int, n)
	for i := range order {
		order[i] = i
	}
	return order
}

// AlwaysProven is the length up to which an engine proves the optimum unasked.
const AlwaysProven = 16

// A Goal tells an engine when to stop. It also stops, with its best order and a
// true bound, as soon as its context ends.
type Goal struct {
	// Gap asks for cost <= (1+Gap) * bound. Zero asks for an exact proof, and so
	// does any gap too small for the engine's floating-point margin.
	Gap float64
	// Memory caps the bytes that a search holds beyond its O(n) tables.
	Memory int64
	// Progress, if not nil, gets each better cost or bound, one call at a time.
	// The cost is an estimate; the bound is true.
	Progress func(cost, bound num.Wide)
}

// An Outcome is an engine's answer.
type Outcome struct {
	Order       []int
	Cost        num.Scaled // of Order, as accurate as Instance.Cost; 0 if the engine has none such
	Bound       num.Wide   // no order costs less, rounding included
	Optimal     bool       // Order is proven best in exact arithmetic; Bound may then be left 0
	OutOfMemory bool       // Goal.Memory ended the search
	States      int        // partial orders that the search kept, in all
}
