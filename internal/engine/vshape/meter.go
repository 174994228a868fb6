package vshape

import (
	"context"

	"github.com/permuto-solver/permuto/internal/cores"
)

// A meter counts work, in units of about one bound, and watches a context. All budgets are
// in work, so the clock can end a run but never steer it.
type meter struct {
	ctx                   context.Context
	work, limit, nextPoll int
	interrupted           bool
}

// spend counts work, and reports whether the context has ended or the limit is passed.
func (m *meter) spend(work int) bool {
	m.work += work
	if m.work >= m.nextPoll && !m.interrupted {
		m.nextPoll, m.interrupted = m.work+1<<10, m.ctx.Err() != nil
	}
	return m.interrupted || m.work > m.limit
}

// inParallel cuts the indices below n into stretches, and calls task with each. An index takes
// about the given work. No task may write what another reads, and no result may depend on where
// the stretches end.
func (m *meter) inParallel(n, workEach int, task func(m *meter, from, to int)) {
	const leastShare = 256 // less work is not worth handing to another core
	tasks := min(n, n*workEach/leastShare, 16*cores.Count())
	if tasks < 2 || cores.Count() == 1 || m.limit < unlimited {
		task(m, 0, n)
		return
	}
	meters := make([]meter, tasks)
	cores.Share(cores.Count(), tasks, func(_, i int) {
		own := meter{ctx: m.ctx, limit: unlimited}
		task(&own, n*i/tasks, n*(i+1)/tasks)
		meters[i] = own
	})
	for _, own := range meters {
		m.work, m.interrupted = m.work+own.work, m.interrupted || own.interrupted
	}
}
