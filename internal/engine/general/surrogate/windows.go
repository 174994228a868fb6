package surrogate

import (
	"cmp"
	"math"
	"slices"

	"github.com/permuto-solver/permuto/internal/model"
)

// Windows has, for each job, the span in which it must start.
type Windows []Span

// Windows returns spans that hold every canonical plan that costs less than cutoff.
func (p *Problem) Windows(cutoff float64) Windows {
	w := make(Windows, len(p.Jobs))
	for j, latest := range p.latestStarts() {
		job := &p.Jobs[j]
		w[j] = Span{math.Inf(1), min(latest, p.LastReady(job, job.Deadline))}
		for _, crew := range p.Crews {
			if job.Allowed[crew.Class] {
				w[j].Lo = min(w[j].Lo, max(crew.Free, job.Release))
			}
		}
	}
	p.Tighten(w, cutoff)
	return w
}

// Tighten narrows the windows by precedence, and by what one job alone may cost in a plan
// that costs less than cutoff. It reports whether every job still has a time to start.
func (p *Problem) Tighten(w Windows, cutoff float64) bool {
	for _, j := range p.Order {
		end := p.End(&p.Jobs[j], w[j].Lo)
		for _, next := range p.Jobs[j].After {
			w[next].Lo = max(w[next].Lo, end)
		}
	}
	spare := cutoff*(1+p.sumErr()) - p.LeastCost(w)
	for _, j := range slices.Backward(p.Order) {
		job, end := &p.Jobs[j], math.Inf(1)
		switch {
		case p.Makespan:
			end = p.Below(cutoff)
		case job.Weight > 0:
			end = max(job.Due, p.End(job, w[j].Lo)) + spare/job.Weight
			if p.Arithmetic == Ticks {
				end += 1 / job.Weight
			}
			end *= grow
		}
		for _, next := range job.After {
			end = min(end, w[next].Hi)
		}
		w[j].Hi = min(w[j].Hi, p.LastReady(job, end))
	}
	return !slices.ContainsFunc(w, Span.Empty)
}

// LeastCost returns the objective if every job starts at its earliest.
func (p *Problem) LeastCost(w Windows) float64 {
	var sum, last float64
	for j := range p.Jobs {
		end := p.End(&p.Jobs[j], w[j].Lo)
		sum, last = sum+p.Cost(&p.Jobs[j], end), max(last, end)
	}
	if p.Makespan {
		return last
	}
	return sum
}

// horizon returns a time by which every canonical plan has ended.
func (p *Problem) horizon() float64 {
	var horizon float64
	for j, start := range p.latestStarts() {
		horizon = max(horizon, start+p.Jobs[j].longest(start))
	}
	return horizon * (1 + 0x1p-40)
}

// longest bounds the exact duration of a job that starts by t.
func (job *Job) longest(t float64) float64 {
	return min(job.Cap, job.Base+job.Rate*max(0, t-job.Onset*(1-0x1p-48)))
}

// latestStarts bounds each job's start in a canonical plan, by Graham's argument. From the last
// release or free time until job j starts, all the crews are busy that j could use, so each other
// job delays j by at most its duration over that number of crews. But if any job Waits, a crew may
// stand idle in a gap that j does not fit. Then only some job surely runs, and each delays j by its
// whole duration. Without onsets and caps the delay is largest with the jobs in falling order of base/rate.
func (p *Problem) latestStarts() []float64 {
	n := len(p.Jobs)
	var settled float64
	crews := make([]float64, n)
	for _, crew := range p.Crews {
		settled = max(settled, crew.Free)
		for j := range p.Jobs {
			settled = max(settled, p.Jobs[j].Release)
			if p.Jobs[j].Allowed[crew.Class] {
				crews[j]++
			}
		}
	}
	worst := model.Identity(n)
	steepness := func(j int) float64 { return p.Jobs[j].Rate / max(p.Jobs[j].Base, math.SmallestNonzeroFloat64) }
	slices.SortFunc(worst, func(i, j int) int { return cmp.Compare(steepness(i), steepness(j)) })

	// The factor covers the rounding of the inputs, of the sort keys and of the sums.
	roundUp := 1 + float64(n*n+n)*0x1p-47
	latest, share := make([]float64, n), make([]float64, n)
	idles := slices.ContainsFunc(p.Jobs, func(job Job) bool { return job.Waits })
	for j := range p.Jobs {
		t := settled
		for _, i := range worst {
			switch {
			case i == j || p.Precedes(j, i):
				share[i] = 0
			case idles:
				share[i] = 1
			default:
				share[i] = 1 / crews[j]
			}
			t = min(1e150, t+share[i]*(p.Jobs[i].Base+p.Jobs[i].Rate*t))
		}
		// Onsets and caps count from here: no job that delays j starts after t.
		for range 4 {
			t *= roundUp
			sum := settled
			for i := range p.Jobs {
				sum += share[i] * p.Jobs[i].longest(t)
			}
			t = min(t, sum)
		}
		latest[j] = t * roundUp
		if p.Arithmetic != Floats {
			latest[j] = math.Floor(latest[j])
		}
	}
	return latest
}
