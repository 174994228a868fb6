package jobfile

import (
	"regexp"
	"slices"
	"strings"

	"github.com/permuto-solver/permuto"
	"github.com/permuto-solver/permuto/internal/cores"
)

// readDelimited reads CSV and its kin.
func readDelimited(text string, p place, s settings) (*List, error) {
	t, body, err := findSeparator(text, p, s.mapped)
	if err != nil {
		return nil, err
	}
	parts, err := body.split()
	if err != nil {
		return nil, err
	}
	whole := t
	t.parts = parts
	l, err := t.list(s.mark)
	if len(parts) > 1 && endsInQuote(err) { // a cut may have fallen inside a quoted cell
		whole.parts = []part{body.part()}
		return whole.list(s.mark)
	}
	return l, err
}

// separatorLine is how a file tells Excel its separator.
var separatorLine = regexp.MustCompile(`^(?i)"?sep=([\t -!#-/:-@^|~])"?[,;\t ]*(\r\n|\r|\n)`)

// A trial is the top of a text, as split by one separator.
type trial struct {
	head  []row
	after []scanner // each row of head
	heading
	found bool
}

func try(s scanner, mapped mapping) trial {
	var t trial
	for len(t.head) < maxHeadRows && s.next() {
		t.head, t.after = append(t.head, s.row.clone()), append(t.after, s)
	}
	t.heading, t.found = findHeading(t.head, mapped)
	return t
}

// score orders the trials that found a header. Spaces come last, because they
// split any title, and then those that fit the rows best come first.
func (t *trial) score(s separator) []int {
	fits := !slices.ContainsFunc(t.head[t.length:], func(r row) bool { return len(r.cells) != len(t.header.cells) })
	count := func(b bool) int {
		if b {
			return 1
		}
		return 0
	}
	return []int{count(!s.isSpace() && t.known() > 1), count(t.hasFirst), count(!s.isSpace()), t.known(), count(len(t.header.cells) > 1), count(fits)}
}

// findSeparator returns the table whose header is the most convincing, as yet
// with no rows, and a scanner that stands at the first of them.
func findSeparator(text string, p place, mapped mapping) (table, scanner, error) {
	start := scanner{place: p.at(1), text: text}
	candidates := []separator{',', ';', '\t', '|', spaces, wideGaps}
	if m := separatorLine.FindStringSubmatch(text); m != nil {
		start.pos, start.line, candidates = len(m[0]), 2, []separator{separator(m[1][0])}
	}
	var best, closest trial
	var bestScore []int
	closestScore := 0
	for _, start.separator = range candidates {
		t := try(start, mapped)
		if len(t.head) == 0 {
			return table{}, scanner{}, noHeading(p, nil, mapped)
		} else if t.found && (t.hasFirst || !start.separator.isSpace() || t.known() == len(t.header.cells)) {
			if score := t.score(start.separator); slices.Compare(score, bestScore) > 0 {
				best, bestScore = t, score
			}
		} else if bestScore == nil {
			r, score := likeliestHeader(t.head, mapped)
			if score > closestScore && (!start.separator.isSpace() || len(closest.header.cells) < 2) {
				closest, closestScore = trial{head: t.head, heading: heading{header: r}}, score
			}
		}
	}
	if !best.found {
		return table{}, scanner{}, noHeading(p, closest.head, mapped)
	}
	body := best.after[best.length-1]
	if len(best.header.cells) == 1 && len(candidates) > 1 {
		body.separator = oneColumn
	}
	t := table{place: p, heading: best.heading, separator: body.separator}
	if t.separator != ';' && t.separator != '\t' { // which spreadsheets write in any locale
		t.usualMark = '.'
	}
	return t, body, nil
}

// part returns all the rows that are left.
func (s scanner) part() part {
	rest := s.text[min(s.pos, len(s.text)):]
	size := countLineEnds(rest) + 1
	if size > permuto.MaxJobs+1 { // then count the rows themselves, as far as matters
		size = 0
		for range s.all {
			if size++; size > permuto.MaxJobs {
				break
			}
		}
	}
	return part{s.place, size, s.all}
}

// split cuts the rows that are left into a part for each core.
func (s scanner) split() ([]part, error) {
	const rowBytes = 32 // about
	rest := s.text[min(s.pos, len(s.text)):]
	lineStart := func(i int) int {
		if i *= rowBytes; i == 0 {
			return 0
		} else if n := strings.IndexByte(rest[min(i, len(rest)):], '\n'); n >= 0 {
			return i + n + 1
		}
		return len(rest)
	}
	type piece struct {
		text     string
		lineEnds int
	}
	var parts []part
	next, lines := s, 0
	for _, p := range cores.Map(len(rest)/rowBytes+1, func(from, to int) piece {
		text := rest[lineStart(from):lineStart(to)]
		return piece{text, countLineEnds(text)}
	}) {
		next.text, next.pos, next.line = p.text, 0, s.line+lines
		size := p.lineEnds
		if !strings.HasSuffix(p.text, "\n") {
			size++
		}
		parts, lines = append(parts, part{next.place, size, next.all}), lines+p.lineEnds
	}
	if lines > permuto.MaxJobs {
		if parts = []part{s.part()}; parts[0].size > permuto.MaxJobs {
			return nil, tooManyJobs(s.place)
		}
	}
	return parts, nil
}
