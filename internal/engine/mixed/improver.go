package mixed

// The local search runs beside the searches, and so uses a core that narrow batches leave
// idle. Its order is taken in when the searches have done a set amount of work, never when it
// happens to be ready, so runs still repeat.

import (
	"slices"
	"sync"
)

// seedTasks is how many tasks of a batch, from the first, may propose a seed.
const seedTasks = 3

type improver struct {
	*worker
	sync.WaitGroup
	running       bool
	dueAt         int // the work of the searches at which its order is taken in
	latest, total int // its own work: in the latest run, and in all
}

// wantsSeed reports whether the local search is free, and has had less than its share of the work.
func (s *search) wantsSeed() bool { return !s.improver.running && 4*s.improver.total < s.work }

// startImproving starts the local search from seed, which it takes over.
func (s *search) startImproving(seed []job) {
	s.finishImproving()
	p := &s.improver
	if p.worker == nil {
		p.worker = newWorker(new(incumbent))
	}
	p.follow(s.worker)
	p.running, p.dueAt = true, s.work
	descend := func() { p.localSearch.descend(seed, p.blocks, (p.upper-p.lower)/100) }
	if s.work <= quickSearch {
		descend()
		return
	}
	p.dueAt += 4 * p.latest
	p.Go(descend)
}

// finishImproving waits for the local search, if it is running, and takes in its order.
func (s *search) finishImproving() {
	p := &s.improver
	if !p.running {
		return
	}
	p.Wait()
	p.running, p.latest, p.total = false, p.work, p.total+p.work
	s.work, s.interrupted = s.work+p.work, s.interrupted || p.interrupted
	if p.upper < s.upper {
		s.offer(p.best)
	} else if s.blocks < len(s.jobs) && s.work > 128*s.blocks*len(s.jobs) {
		s.blocks *= 2 // it has failed, and a few finer sweeps are a small part of the work by now
	}
}

// seedFrom returns an order with the outer jobs of n, and the jobs of sub between them. Those go
// in the order that x suggests, if it is not nil and has just been solved. It returns nil if
// there was no time to.
func (w *worker) seedFrom(n *node, sub *subproblem, x *relaxation) []job {
	between := w.writeArms(n)
	if x == nil {
		copy(between, sub.jobs)
	} else if !sortInto(between, sub.jobs, x.estimateStarts(sub, w.newton.contacts, &w.meter), &w.meter) {
		return nil
	}
	return slices.Clone(w.order)
}

// seedFromBounded is seedFrom for the node that was bounded last.
func (w *worker) seedFromBounded(n *node) []job {
	var x *relaxation
	if w.priced {
		x = &w.views[front]
	}
	return w.seedFrom(n, &w.sub, x)
}

// writeArms sets the ends of order to the arms of n, and returns the part between them.
func (w *worker) writeArms(n *node) []job {
	w.order = resize(w.order, len(w.jobs))
	low, high := 0, len(w.order)
	for l := n.last[front]; l != nil; l = l.outer {
		w.order[low] = w.jobs[l.id]
		low++
	}
	for l := n.last[back]; l != nil; l = l.outer {
		high--
		w.order[high] = w.jobs[l.id]
	}
	slices.Reverse(w.order[:low])
	slices.Reverse(w.order[high:])
	return w.order[low:high]
}
