package search

import (
	"github.com/permuto-solver/permuto/internal/engine/general/path"
	"github.com/permuto-solver/permuto/internal/model"
)

const (
	// The program over tails begins at firstTailWidth, and each run is tailGrowth times as wide.
	firstTailWidth, tailGrowth = 256, 4
	// It gets this share of the other work if the graph is pinned, and otherwise looseShare.
	pinnedShare, looseShare = 1.0, 0.02
	// From this width on, a graph that is not pinned is given up once a run does not close in.
	mostLooseWidth = 4096
)

// A tailing is the program over the tails of the root's first graph. Refining makes more nodes of
// one time, and so more tails, which is why it stays with that graph.
type tailing struct {
	tails *path.Tails // nil once it is given up
	bytes int64
	width int // of the next run
	// The work of all runs, and of the last.
	spent, last int64
}

// beginTails turns the graph in hand backwards, if that leaves the dynamic programs enough room.
// Under the other objectives no few jobs settle the cost.
func (w *worker) beginTails() {
	if bytes := w.TailsBytes(); !w.closed() && w.p.In.Objective == model.Tardiness && bytes < w.room.states/4 {
		w.tailing = tailing{tails: w.Tails(w.Cutoff()), bytes: bytes, width: firstTailWidth}
	}
}

// statesRoom returns the bytes that a dynamic program may take.
func (w *worker) statesRoom() int64 { return w.room.states - w.tailing.bytes }

// followTails raises the bound on all branches, for as long as that closes in fast or has credit.
func (w *worker) followTails() {
	t := &w.tailing
	for closingIn := false; t.tails != nil && !w.closed(); {
		share := looseShare
		if t.tails.Pinned() {
			share = pinnedShare
		}
		if !closingIn && float64(t.spent+tailGrowth*t.last) > share*float64(w.spent-t.spent) {
			return
		}
		began, known, widest := w.spent, w.proven(), t.tails.MaxWidth(w.statesRoom())
		w.floor = max(w.floor, t.tails.Bound(w.Cutoff(), known, min(t.width, widest)))
		w.raise(0)
		closingIn = w.Cutoff()-w.floor < 0.6*(w.Cutoff()-known)
		t.last, t.spent = w.spent-began, t.spent+w.spent-began
		if t.width >= widest || !closingIn && !t.tails.Pinned() && t.width >= mostLooseWidth {
			t.tails, t.bytes = nil, 0
		}
		t.width *= tailGrowth
	}
}
