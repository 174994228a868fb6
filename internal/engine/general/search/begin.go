package search

import (
	"math"

	"github.com/permuto-solver/permuto/internal/engine/general/path"
	"github.com/permuto-solver/permuto/internal/engine/general/surrogate"
	"github.com/permuto-solver/permuto/internal/model"
)

const (
	// finestSplit is the most cells to a band in a first graph.
	finestSplit = 32
	// wholeSplit is the widest band that is cut into single times, if times are whole numbers.
	// That loses nothing, and is much stronger than any coarser grid.
	wholeSplit = 128
)

// begin builds the root's first graphs, each on a finer grid within the windows that the last has
// left. It reports whether there was room for one.
func (w *worker) begin() bool {
	root := w.inHand
	if !w.p.Tighten(root.windows, w.Cutoff()) {
		w.raise(math.Inf(1))
		return false
	}
	runs, busy := w.reference()
	frame := path.NewFrame(w.p, root.windows, busy)
	if frame.Bytes() > w.room.graph/2 {
		return false
	}
	bound := frame.NewBound(w.Spend)
	prices := bound.Guess(runs, root.windows)
	for split := 2; bound.Build(root.windows, prices, split, w.maxSize()); split *= 4 {
		if math.IsNaN(bound.Value) { // the prices have passed the range of a float64
			w.Bound = nil
			break
		}
		w.Bound = bound
		w.climb()
		if w.closed() {
			break
		}
		w.drawChart()
		if float64(split) >= frame.Usual() && w.p.Arithmetic != surrogate.Floats || w.narrow() {
			break
		}
		prices = w.Prices
		if w.p.Arithmetic == surrogate.Whole && frame.Usual() <= wholeSplit {
			split = wholeSplit / 2
		} else if !w.blurred() || split >= finestSplit {
			break
		}
	}
	return w.Bound != nil
}

// reference returns the times of the best plan, or else of a dispatch that ignores deadlines.
func (w *worker) reference() (runs []path.Run, last float64) {
	plan := w.best.Plan()
	if plan.Order == nil {
		plan = model.Plan{Order: w.p.Order}
	}
	return w.times(plan)
}

// times returns those of a plan in the worker's arithmetic.
func (w *worker) times(plan model.Plan) (runs []path.Run, last float64) {
	free := make([]float64, len(w.p.Crews))
	for k, crew := range w.p.Crews {
		free[k] = crew.Free
	}
	runs = make([]path.Run, len(plan.Order))
	for _, j := range plan.Order {
		job, chosen := &w.p.Jobs[j], -1
		for k, crew := range w.p.Crews {
			if job.Allowed[crew.Class] && (chosen < 0 || free[k] < free[chosen]) {
				chosen = k
			}
			if plan.Crew != nil && plan.Crew[j] == crew.Index {
				chosen = k
				break
			}
		}
		start := max(free[chosen], job.Release)
		for _, before := range job.Before {
			start = max(start, runs[before].End)
		}
		free[chosen] = w.p.End(job, start)
		runs[j], last = path.Run{Start: start, End: free[chosen]}, max(last, free[chosen])
	}
	return runs, last
}
