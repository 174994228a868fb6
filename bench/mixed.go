package main

import (
	"cmp"
	"fmt"
	"slices"
	"time"

	"github.com/permuto-solver/permuto"
	"github.com/permuto-solver/permuto/internal/words"
)

// A mixedGoal is a gap that lists of one length should reach in a time.
type mixedGoal struct {
	n        int
	gap      float64
	ys       int
	mostOnly bool // one list in five may miss
}

var mixedGoals = []mixedGoal{
	{30, 1e-9, 50, false},
	{50, 1e-9, 50, false},
	{100, 1e-9, 300, true},
	{1_000, 1e-4, 100, false},
	{10_000, 1e-3, 300, false},
	{100_000, 1e-3, 300, false},
}

// A mixedColumn is the runs for one goal.
type mixedColumn struct {
	mixedGoal
	target *target
	runs   map[string][]measurement // by family
	memory int64
}

func (b *bench) mixed(s *section) error {
	const memoryFrom, maxMemory = 10_000, 1 << 30
	kinds := families(true)
	var columns []*mixedColumn
	for _, goal := range mixedGoals {
		if goal.n < b.largest {
			columns = append(columns, newMixedColumn(s, goal, len(kinds)*b.seeds))
		}
	}
	small := s.target("Mixed: under 1 GiB from %s", words.Jobs(memoryFrom))

	// Half of the time left stays for the largest exact optima. Seeds are the outer
	// loop, so that running out of time thins the whole table evenly.
	end := time.Now().Add(time.Until(b.deadline) / 2)
	for seed := 1; seed <= b.seeds; seed++ {
		for _, c := range columns {
			limit := b.ys(c.ys)
			for _, k := range kinds {
				if time.Until(end) < limit || c.target.missed() && successes(c.runs[k.name], limit) < len(c.runs[k.name]) {
					continue
				}
				m, err := measure(k.problem(c.n, seed), permuto.Options{Gap: c.gap, TimeLimit: limit})
				if err != nil {
					return err
				}
				name := fmt.Sprintf("%s, seed %d", k.name, seed)
				c.target.record(name, m.provenWithin(limit))
				if c.n >= memoryFrom {
					small.record(name+", "+words.Count(c.n), m.memory < maxMemory)
				}
				m.Order = nil
				c.runs[k.name], c.memory = append(c.runs[k.name], m), max(c.memory, m.memory)
			}
		}
	}

	header, memory := row{"Jobs, gap"}, row{"Most memory in MiB"}
	for _, c := range columns {
		header, memory = append(header, words.Count(c.n)+", "+power(c.gap)), append(memory, mebibytes(c.memory))
	}
	var rows []row
	for _, k := range kinds {
		r := row{k.name}
		for _, c := range columns {
			r = append(r, b.mixedCell(c.runs[k.name], b.ys(c.ys)))
		}
		rows = append(rows, r)
	}
	s.say(`The slowest time in Y, with the target as the limit, or the widest gap left if a run was cut short. In
brackets are the seeds that met the target and the seeds run. Seeds are left out when the run's time is
used up, and for a family that has missed a target which can no longer be met.`)
	s.table(header, append(rows, memory)...)
	return nil
}

func newMixedColumn(s *section, goal mixedGoal, lists int) *mixedColumn {
	t := s.target("Mixed: %s to gap %s within %d Y", words.Jobs(goal.n), power(goal.gap), goal.ys)
	if t.planned = lists; goal.mostOnly {
		t.text, t.spare = t.text+", on four lists in five", lists/5
	}
	return &mixedColumn{mixedGoal: goal, target: t, runs: map[string][]measurement{}}
}

func successes(runs []measurement, limit time.Duration) (count int) {
	for _, m := range runs {
		if m.provenWithin(limit) {
			count++
		}
	}
	return count
}

func (b *bench) mixedCell(runs []measurement, limit time.Duration) string {
	if len(runs) == 0 {
		return "*not run*"
	}
	gapLeft := func(m measurement) float64 {
		if m.proven() {
			return -1
		}
		return m.Gap
	}
	worst := slices.MaxFunc(runs, func(x, y measurement) int {
		return cmp.Or(cmp.Compare(gapLeft(x), gapLeft(y)), cmp.Compare(x.elapsed, y.elapsed))
	})
	return fmt.Sprintf("%s (%d/%d)", b.timeCell(worst), successes(runs, limit), len(runs))
}
