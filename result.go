package permuto

import "time"

// A Status says what has been proven about an order.
type Status string

// The statuses.
const (
	Optimal   Status = "optimal"    // no order is better: proven exactly, or by a sorting rule
	WithinGap Status = "within_gap" // the asked gap is proven
	Feasible  Status = "feasible"   // the asked gap is not proven; the lower bound still holds
)

// A Stop says why a search ended.
type Stop string

// The reasons to stop.
const (
	Done        Stop = "done"
	TimeLimit   Stop = "time_limit" // Options.TimeLimit, or the context's deadline
	MemoryLimit Stop = "memory_limit"
	Interrupted Stop = "interrupted" // the context was cancelled
)

// A Slot is one job's place in a schedule.
type Slot struct {
	Job                  int // an index into Problem.Jobs
	Start, Duration, End Number
}

// An Evaluation is the cost and the timetable of one order.
type Evaluation struct {
	Objective Number
	// ObjectiveExact is every digit of the objective, as a plain decimal. It is
	// empty unless exact arithmetic was asked for and had the time to finish.
	ObjectiveExact string
	Schedule       []Slot
}

// A Result is the best order that Solve found, and what it proved.
type Result struct {
	Evaluation
	Order               []int // indices into Problem.Jobs, first job first
	Status              Status
	Stop                Stop
	LowerBound          Number  // no order costs less
	Gap                 float64 // Objective/LowerBound - 1, and 0 for an optimal order
	InputOrderObjective Number  // the cost of the jobs in the order given
	Method              string  // what ran: "rule", "vshape", "mixed", "greedy", "dp" or "fptas"
	States              int     // partial orders that the search kept, in all
	Elapsed             time.Duration
}

// Saving returns the share of the given order's cost that the result saves, from 0 to 1.
// It is negative if one of the paper's methods found a worse order than the given one.
func (r Result) Saving() float64 { return 0 - r.Objective.Excess(r.InputOrderObjective) }
