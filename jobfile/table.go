package jobfile

import (
	"iter"
	"slices"
	"strings"
	"unicode"
)

// A table is what every format is turned into: a header and the rows below it.
type table struct {
	place // the line is unset
	heading
	parts     []part
	separator separator // of delimited text
	// usualMark is the decimal mark to assume where no number shows it, or 0 if
	// this kind of file comes with either.
	usualMark byte
	// sharedLines is set if a line has several rows. Each is then a job, and
	// messages give its number.
	sharedLines bool
	notes       []string
}

// A part is a run of a table's rows that can be read alongside the others.
type part struct {
	place
	size int            // no fewer than its rows
	rows iter.Seq[*row] // none is blank, and each is valid until the next
}

type row struct {
	line      int
	cells     []cell
	multiline []string // the quoted cells that hold a line end, untrimmed
	flaw      error    // why the cells cannot be trusted, and no rows follow
}

type cell struct {
	text string // trimmed
	kind cellKind
}

// A cellKind is what a format knows about a cell beyond its text.
type cellKind uint8

const (
	textCell    cellKind = iota
	numberCell           // has a decimal point, whatever the user's locale
	dateCell             // a date or a time of day
	unsavedCell          // a formula that was never worked out
	absentCell           // a key that other JSON objects have
)

// cell returns the cell in a column, which is empty if the row is too short.
func (r *row) cell(column int) cell {
	if uint(column) < uint(len(r.cells)) {
		return r.cells[column]
	}
	return cell{}
}

func (c cell) filled() bool { return c.text != "" }

func (r *row) blank() bool { return r.flaw == nil && !slices.ContainsFunc(r.cells, cell.filled) }

// texts returns what the filled cells hold.
func (r *row) texts() []string {
	var texts []string
	for _, c := range r.cells {
		if c.filled() {
			texts = append(texts, c.text)
		}
	}
	return texts
}

func (r *row) clone() row {
	c := *r
	c.cells, c.multiline = slices.Clone(r.cells), slices.Clone(r.multiline)
	return c
}

// trim removes padding, including the kinds that cannot be seen.
func trim(s string) string {
	if s == "" || int8(s[0]) > ' ' && int8(s[len(s)-1]) > ' ' { // visible ASCII
		return s
	}
	return strings.TrimFunc(s, isPadding)
}

func isPadding(r rune) bool { return unicode.IsSpace(r) || r == 0 || r == '\u200b' || r == '\ufeff' }
