package report

import (
	"math"

	"github.com/permuto-solver/permuto"
	"github.com/permuto-solver/permuto/internal/words"
)

// A stretch is the time that a group of jobs takes.
type stretch struct {
	group
	base float64 // the sum of the jobs' bases
	// The time from the problem's start to the group's start and end, or +Inf.
	// They are sums of durations, which a late start cannot round away.
	from, to float64
}

func stretches(jobs []permuto.Job, schedule []permuto.Slot) []stretch {
	var all []stretch
	clock := 0.0
	for g := range groups(schedule) {
		s := stretch{group: g, from: clock}
		for i := range g.slots {
			s.base += jobBase(&jobs[g.slots[i].Job])
		}
		if g.end().Log10() > maxLinearExp {
			clock = math.Inf(1)
		} else {
			for i := range g.slots {
				clock += g.slots[i].Duration.Float64()
			}
		}
		s.to = clock
		all = append(all, s)
	}
	return all
}

// logDuration returns the decimal logarithm of the time that s takes.
func (s stretch) logDuration() float64 {
	if end := s.end(); end.Excess(s.start()) > 1e-6 {
		return end.Log10() + math.Log10(-s.start().Excess(end))
	}
	// The start and the end share too many digits to be subtracted.
	sum := math.Inf(-1)
	for i := range s.slots {
		sum = logSum(sum, s.slots[i].Duration.Log10())
	}
	return sum
}

// maxLinearExp keeps a linear time axis well inside the range of a float64.
const maxLinearExp = 250

// A timeline is the time axis that the orders in a Gantt chart share. If it is
// linear, its values are times since the start.
type timeline struct {
	axis
	start float64
}

func newTimeline(start float64, orders ...[]stretch) timeline {
	longest, median := 0.0, math.Inf(1)
	first, last := math.Inf(1), math.Inf(-1) // logarithms of the ends above 0
	for _, order := range orders {
		longest = max(longest, order[len(order)-1].to)
		median = min(median, order[len(order)/2].to)
		for _, s := range order {
			if end := s.end().Log10(); s.to > 0 {
				first, last = min(first, end), max(last, end)
			}
			if s.from == 0 && s.base > 0 {
				first = min(first, math.Log10(s.base))
			}
		}
	}
	if !math.IsInf(longest, 1) && !crowded(start+median, start+longest) {
		return timeline{linearAxis(longest), start}
	}
	if start > 0 {
		return timeline{axis{math.Floor(math.Log10(start)), last, true}, start}
	}
	return timeline{logAxis(first, last), start}
}

// span returns where a stretch starts, where it would end if its jobs took only
// their bases, and where it does end.
func (t timeline) span(s stretch) (start, split, end float64) {
	if t.log {
		from := s.start().Log10()
		start, split, end = t.at(from), t.at(logSum(from, math.Log10(s.base))), t.at(s.end().Log10())
	} else {
		start, split, end = t.at(s.from), t.at(s.from+s.base), t.at(s.to)
	}
	return start, min(split, end), end
}

// logSum returns log10(10^a + 10^b).
func logSum(a, b float64) float64 {
	a, b = max(a, b), min(a, b)
	if math.IsInf(b, -1) {
		return a
	}
	return a + math.Log10(1+math.Pow(10, b-a))
}

// scale returns the title and the ticks of the axis.
func (t timeline) scale() (string, []tick) {
	const steps = 6
	switch {
	case t.log:
		return "Time" + t.scaleName(), t.ticks(steps)
	case t.start > 1000*t.high: // clock times would all look alike
		return "Time since the start at " + words.Float(t.start), t.ticks(steps)
	}
	return "Time", axis{low: t.start, high: t.start + t.high}.ticks(steps)
}
