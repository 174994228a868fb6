// Package local finds plans for the general engine: first by list scheduling, and then by
// iterated local search on the crews' orders. It works in floats and proves nothing.
// docs/general-plans.md describes the methods.
package local

import (
	"context"

	"github.com/permuto-solver/permuto/internal/engine/general/incumbent"
	"github.com/permuto-solver/permuto/internal/model"
)

// A Search is a local search that can be resumed. The same calls give the same plans.
type Search struct {
	improver
	in        *model.Instance
	offered   grade   // of the last plan that was offered
	known     float64 // the incumbent's cost after the last Run
	suggested bool    // whether starts is still to be followed
}

// New returns a search on an instance with Rules. It takes linear time.
func New(in *model.Instance, seed uint64) *Search {
	return &Search{improver: newImprover(newProblem(in), seed), in: in, offered: worst, known: inf}
}

// Suggest gives the next Run estimated start times, none negative, to build plans from.
func (s *Search) Suggest(starts []float64) { s.starts, s.suggested = starts, true }

// Run searches for about work nanoseconds, or until ctx ends or best is done, and offers
// what it finds. Whatever the work, it makes the first plans and follows a suggestion.
func (s *Search) Run(ctx context.Context, best *incumbent.Best, work int64) {
	if s.record.order == nil {
		b := builder{problem: s.problem, ctx: ctx}
		b.byRules(s.in)
		s.adopt(b.best)
	}
	if best.Cost() < s.known {
		s.adoptFrom(best)
	}
	if s.suggested {
		b := builder{problem: s.problem, ctx: ctx}
		b.follow(s.starts)
		s.adopt(b.best)
		s.suggested, work = false, work-b.work
	}
	s.offer(best)
	if !best.Done() {
		s.goal = goalOf(best)
		s.improve(ctx, work)
		s.offer(best)
	}
	s.known = best.Cost()
}

func (s *Search) adoptFrom(best *incumbent.Best) {
	p := imported(best.Plan())
	_, g := s.time(p)
	s.adopt(graded{p, g})
	if g.better(s.offered) {
		s.offered = g
	}
}

// offer hands in the record if it is new. If the evaluator finds that it misses a deadline,
// which can only be within the tolerance, that job has to be clearly in time from then on.
func (s *Search) offer(best *incumbent.Best) {
	if s.record.overrun > 0 || !s.record.better(s.offered) {
		return
	}
	s.offered = s.record.grade
	if best.Offer(s.record.export()) || s.record.score >= best.Cost()*(1-tolerance) {
		return
	}
	violations := s.in.Evaluate(s.record.export(), nil).Violations
	if len(violations) == 0 {
		return
	}
	times, _ := s.time(s.record.plan)
	for _, v := range violations {
		s.jobs[v.Job].deadline = times.ends[v.Job] * (1 - tolerance)
	}
	_, s.record.grade = s.time(s.record.plan)
	s.next, s.whole, s.offered = s.record.plan, nil, worst
}

// Improve spends about work nanoseconds on a plan, and offers the result.
func Improve(ctx context.Context, in *model.Instance, best *incumbent.Best, start model.Plan, seed uint64, work int64) {
	imp, p := newImprover(newProblem(in), seed), imported(start)
	_, g := imp.time(p)
	imp.adopt(graded{p, g})
	imp.goal = goalOf(best)
	imp.improve(ctx, work)
	if imp.record.score < best.Cost() {
		best.Offer(imp.record.export())
	}
}

func goalOf(best *incumbent.Best) goal {
	return goal{unit: best.Unit(), bound: best.Bound(), enough: best.Bound() * (1 + best.Gap())}
}

// Polish spends about work nanoseconds on the total of best's plan, which breaks the ties of
// the makespan and the tardiness. No job gets to end later than the objective can bear.
func Polish(ctx context.Context, in *model.Instance, best *incumbent.Best, work int64) {
	if in.Objective == model.Total || !best.HasPlan() || ctx.Err() != nil {
		return
	}
	p, start := newProblem(in), imported(best.Plan())
	times, cost := p.time(start)
	for j := range p.jobs {
		job, limit := &p.jobs[j], cost.score
		if !p.makespan {
			limit = larger(job.due, times.ends[j])
		}
		if p.makespan || job.tardy > 0 {
			job.deadline = smaller(job.deadline, limit*(1+tolerance))
		}
		job.weight, job.due, job.tardy = in.Weight.Values[j], inf, 0
	}
	p.makespan = false

	b := builder{problem: p, ctx: ctx}
	b.consider(start)
	first := b.best.grade
	if work > wheelRounds*scheduleWork*int64(p.n) {
		b.follow(b.ratioRule().starts)
	}
	imp := newImprover(p, 1)
	imp.adopt(b.best)
	imp.improve(ctx, work-b.work)
	if imp.record.better(first) {
		best.Offer(imp.record.export())
	}
}
