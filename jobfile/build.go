package jobfile

import (
	"fmt"
	"math"
	"slices"
	"strconv"
	"strings"
	"sync"

	"github.com/permuto-solver/permuto"
	"github.com/permuto-solver/permuto/internal/words"
)

// A builder turns a table into a List.
type builder struct {
	*table
	named   int            // columns up to the last with a header
	columns []numberColumn // as each part starts with them
	others  []int          // columns with no role
	readers []*partReader

	// These have an entry for each job.
	jobs    []permuto.Job
	weights []float64
	lines   []int32
	placed  []bool // in a plan: it has a position, so the user did not add it
}

func (t *table) list(mark byte) (*List, error) {
	if err := t.check(t.place); err != nil {
		return nil, err
	}
	b := newBuilder(t, mark)
	if err := b.checkRateUnit(); err != nil {
		return nil, err
	}
	if err := b.readParts(); err != nil {
		return nil, err
	}
	var whole faults
	columns := b.settleColumns(&whole)
	b.closeGaps()
	if len(b.jobs) > permuto.MaxJobs {
		return nil, tooManyJobs(b.placeOf(permuto.MaxJobs))
	}

	l := &List{Problem: permuto.Problem{Jobs: b.jobs}}
	b.noteSkipped()
	b.noteNumbers(columns)
	b.setGoal(&l.Problem, &whole)
	l.carried = b.carriedColumns()
	var repeats faults
	var wg sync.WaitGroup
	wg.Go(func() { repeats = b.repeatedIDs(l) })
	totals := b.totalsRows(l)
	wg.Wait()
	all := []faults{whole, repeats, totals}
	for _, p := range b.readers {
		all = append(all, p.faults)
	}
	if err := joinFaults(all...); err != nil {
		return nil, err
	}
	if len(b.jobs) == 0 {
		return nil, t.at(t.header.line).errorf("there are no jobs below the header; add a row for each")
	}
	b.noteCarried(l.carried)
	l.Notes = t.notes
	return l, nil
}

func newBuilder(t *table, mark byte) *builder {
	b := &builder{table: t}
	for i, c := range t.header.cells {
		if c.filled() {
			b.named = i + 1
		}
		if !slices.Contains(t.column[:], i) {
			b.others = append(b.others, i)
		}
	}
	numbers := t.inputs()
	if t.plan && !t.has(coefficientRole) {
		numbers = append(numbers, startRole)
	}
	for _, r := range numbers {
		i := t.column[r]
		b.columns = append(b.columns, numberColumn{role: r, index: i, header: t.header.cells[i].text, measure: t.measure(i), given: mark})
	}
	return b
}

// checkRateUnit refuses a rate such as "minutes per hour", which is 60 times the model's.
func (b *builder) checkRateUnit() error {
	m, header := b.measure(b.growth()), b.header.cell(b.growth()).text
	if m.of.quantity == duration && m.per.quantity == duration && m.of != m.per {
		return b.at(b.header.line).errorf("column %s is in %s per %s, but a rate is time lost per time waited in one unit; convert the column and its header", quote(header), m.of.name, m.per.name)
	}
	return nil
}

func (b *builder) readParts() error {
	size := 0
	for _, in := range b.parts {
		b.readers = append(b.readers, b.newPartReader(in.place, size))
		size += in.size
	}
	b.jobs, b.lines = make([]permuto.Job, size), make([]int32, size)
	if b.has(weightRole) {
		b.weights = make([]float64, size)
	}
	if b.plan {
		b.placed = make([]bool, size)
	}
	var wg sync.WaitGroup
	for i, p := range b.readers {
		wg.Go(func() { p.readAll(b.parts[i]) })
	}
	wg.Wait()
	for _, p := range b.readers {
		if p.stop != nil {
			return p.stop
		}
	}
	return nil
}

// wholeColumns merges what the parts have seen of each number column.
func (b *builder) wholeColumns() []numberColumn {
	columns := slices.Clone(b.columns)
	for i := range columns {
		for _, p := range b.readers {
			columns[i].merge(&p.numbers[i])
		}
	}
	return columns
}

// settleColumns reads the cells that waited for a decimal mark: their own
// column's, or else the one that all other columns agree on, or else the
// format's. Then it checks each column as a whole.
func (b *builder) settleColumns(f *faults) []numberColumn {
	columns := b.wholeColumns()
	var all numberColumn
	for i := range columns {
		all.merge(&columns[i])
	}
	for i, c := range columns {
		mark := c.shownMark()
		if mark == 0 && c.marks[0].count > 0 {
			continue // check refuses the mixture
		} else if mark == 0 {
			mark = all.shownMark()
		}
		if mark == 0 && all.marks[0].count == 0 && !b.waitsWith(otherMark(b.usualMark)) {
			mark = b.usualMark
		}
		b.settleColumn(i, mark, f)
	}
	columns = b.wholeColumns()
	for i := range columns {
		columns[i].check(f)
	}
	return columns
}

// waitsWith reports whether any waiting cell has the mark in it.
func (b *builder) waitsWith(mark byte) bool {
	for _, p := range b.readers {
		for i := range p.numbers {
			if slices.ContainsFunc(p.numbers[i].waiting, func(w waitingCell) bool { return strings.IndexByte(w.text, mark) >= 0 }) {
				return true
			}
		}
	}
	return false
}

func (b *builder) settleColumn(i int, mark byte, f *faults) {
	for _, p := range b.readers {
		c := &p.numbers[i]
		for _, w := range c.waiting {
			if p.here.line = int(w.line); mark == 0 {
				decimal, thousands := bothWays(w.text)
				f.addf(p.here, "column %s: %s could be %s or %s, and no other number settles it; give --decimal point or --decimal comma",
					quote(c.header), quote(w.text), decimal, thousands)
				return
			}
			p.readNumber(c, int(w.job), cell{text: w.text}, mark)
		}
	}
}

// closeGaps moves the parts' jobs together, where a part had fewer than it might.
func (b *builder) closeGaps() {
	n := 0
	for _, p := range b.readers {
		if p.from > n {
			copy(b.jobs[n:], b.jobs[p.from:p.to])
			copy(b.lines[n:], b.lines[p.from:p.to])
			if b.plan {
				copy(b.placed[n:], b.placed[p.from:p.to])
			}
		}
		p.from, p.to = n, n+p.to-p.from
		n = p.to
	}
	b.jobs = b.jobs[:n:n]
}

func (b *builder) placeOf(job int) place {
	i := slices.IndexFunc(b.readers, func(p *partReader) bool { return job < p.to })
	return b.readers[i].here.at(int(b.lines[job]))
}

// setGoal gives p the start time and the objective that the columns imply.
func (b *builder) setGoal(p *permuto.Problem, f *faults) {
	start, objective := math.Inf(1), example{}
	for _, r := range b.readers {
		if objective.count > 0 && r.objective.count > 0 && r.objective.text != objective.text {
			refuseObjective(f, r.objective, objective)
		}
		start = min(start, r.start)
		objective.merge(r.objective)
	}
	if b.has(coefficientRole) {
		p.Start, p.CountStart = 1, true
	} else if start > 0 && !math.IsInf(start, 1) {
		p.Start = start
		b.note(b.place, `the first job starts at %s, the earliest time in column "start"; --start sets another`, input{value: start}.append(nil))
	}
	switch objective.text {
	case string(permuto.Makespan):
		p.Objective = permuto.Makespan
	case totalWithStart:
		p.CountStart = true
	}
}

// carriedColumns joins the parts of the columns with no role. Of those with no
// header either, it drops the empty ones and a count of the rows, and takes a
// first one for the ids if there are no others.
func (b *builder) carriedColumns() []carriedColumn {
	var columns []carriedColumn
	for i, index := range b.others {
		c := carriedColumn{header: b.text(b.header.cells[index])}
		for _, p := range b.readers {
			if p.carried[i] == nil {
				continue
			} else if c.values == nil {
				c.values = make([]string, len(b.jobs))
			}
			copy(c.values[p.from:p.to], p.carried[i])
			p.carried[i] = nil
		}
		if c.header == "" || c.header == "Unnamed: 0" { // as pandas names it
			if c.values == nil || index == 0 && countsRows(c.values) {
				continue
			}
			if index == 0 && !b.has(idRole) && !isNumber(cell{text: c.values[0]}) {
				for j, id := range c.values {
					b.jobs[j].ID = id
				}
				b.column[idRole] = 0
				continue
			}
			c.header = fmt.Sprintf("column %d", index+1)
		}
		columns = append(columns, c)
	}
	return columns
}

// countsRows reports whether values count up from 0 or 1.
func countsRows(values []string) bool {
	first := 0
	if values[0] == "1" {
		first = 1
	}
	for i, text := range values {
		if n, err := strconv.Atoi(text); err != nil || n != first+i {
			return false
		}
	}
	return true
}

// rowCount returns "1 row" or "1,200 rows".
func rowCount(n int) string {
	if n == 1 {
		return "1 row"
	}
	return words.Count(n) + " rows"
}
