package permuto

import (
	"fmt"

	"github.com/permuto-solver/permuto/internal/num"
)

// MaxJobs is the length of the longest list that Solve and Evaluate take.
const MaxJobs = 10_000_000

// A Job started at time t takes Base + Rate*t.
//
// Each number is 0 or lies from 1e-100 to 1e100. It means its shortest decimal
// spelling: 0.1 is exactly one tenth.
type Job struct {
	ID     string // a label; the solver ignores it
	Base   float64
	Rate   float64
	Weight *float64 // what a unit of this job's end time costs; nil means 1, and new(0.0) means 0
	Digits *Digits  // nil unless a number has more digits than a float64 holds
}

// Digits spells out numbers of a Job with up to 200 significant digits, such as
// "0.12345678901234567890123". One that is not empty replaces the Job's own.
type Digits struct{ Base, Rate, Weight string }

// An Objective is what an order should minimise.
type Objective string

// The objectives. The zero value means Total.
const (
	Total    Objective = "total"    // the sum of weight times end time
	Makespan Objective = "makespan" // the end of the last job
)

// A Problem is a list of jobs for one resource that does one at a time.
type Problem struct {
	Jobs      []Job
	Start     float64 // when the first job starts
	Objective Objective
	// CountStart adds Start to the Total, as the paper's problem (P) counts Z_0.
	CountStart bool
}

// FromCoefficients returns the paper's problem (P) for coefficients of 1 or more:
// jobs with base 1 and rate a-1, taken in decimal, from a start of 1 that counts.
func FromCoefficients(coefficients ...float64) (Problem, error) {
	p := Problem{Jobs: make([]Job, len(coefficients)), Start: 1, CountStart: true}
	for i, a := range coefficients {
		err := num.CheckInput(a)
		if err == nil {
			p.Jobs[i].Base = 1
			p.Jobs[i].Rate, p.Jobs[i].Digits, err = rateOf(num.DecOf(a))
		}
		if err != nil {
			return Problem{}, fmt.Errorf("%w: coefficient %d: %v %v", ErrInput, i+1, a, err)
		}
	}
	return p, nil
}

func rateOf(coefficient num.Dec) (float64, *Digits, error) {
	rate, long, err := num.RateOf(coefficient)
	if long == "" {
		return rate, nil, err
	}
	return rate, &Digits{Rate: long}, err
}
