package report

import (
	"strconv"

	"github.com/permuto-solver/permuto"
)

// jobBase, jobRate and jobWeight return the numbers that the solver used, to the
// precision of a float64.

func jobBase(job *permuto.Job) float64 {
	if job.Digits == nil {
		return job.Base
	}
	return spelled(job.Digits.Base, job.Base)
}

func jobRate(job *permuto.Job) float64 {
	if job.Digits == nil {
		return job.Rate
	}
	return spelled(job.Digits.Rate, job.Rate)
}

func jobWeight(job *permuto.Job) float64 {
	weight := 1.0
	if job.Weight != nil {
		weight = *job.Weight
	}
	if job.Digits == nil {
		return weight
	}
	return spelled(job.Digits.Weight, weight)
}

func spelled(digits string, otherwise float64) float64 {
	if digits == "" {
		return otherwise
	}
	x, _ := strconv.ParseFloat(digits, 64) // the solver has checked it
	return x
}
