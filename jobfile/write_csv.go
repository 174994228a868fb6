package jobfile

import (
	"io"
	"strings"

	"github.com/permuto-solver/permuto"
	"github.com/permuto-solver/permuto/internal/num"
)

// WriteCSV writes the plan of e, which must have a schedule, as UTF-8 with
// commas and decimal points. Text that a spreadsheet would take for a formula
// gets an apostrophe in front, which [Read] removes again.
func WriteCSV(w io.Writer, l *List, e permuto.Evaluation) error {
	p, err := newPlan(l, e.Schedule)
	if err != nil {
		return err
	}
	var header csvRows
	for _, name := range p.header {
		header.text(name)
	}
	header.endRow()
	if _, err := w.Write(header.buf); err != nil {
		return err
	}
	return writeRows(w, len(p.schedule), func(buf []byte, from, to int) []byte {
		rows := csvRows{buf}
		for k := from; k < to; k++ {
			p.row(k, &rows)
			rows.endRow()
		}
		return rows.buf
	})
}

// csvRows is a rowWriter that puts a comma after each cell.
type csvRows struct{ buf []byte }

func (r *csvRows) endRow() { r.buf[len(r.buf)-1] = '\n' }

func (r *csvRows) input(x input) { r.buf = append(x.append(r.buf), ',') }

func (r *csvRows) time(t permuto.Number) {
	r.buf, _ = t.AppendText(r.buf)
	r.buf = append(r.buf, ',')
}

func (r *csvRows) text(s string) {
	if needsGuard(s) {
		s = "'" + s
	}
	// Spreadsheets in other locales also split at semicolons and tabs.
	if strings.ContainsAny(s, "\",;\t\r\n") {
		s = `"` + strings.ReplaceAll(s, `"`, `""`) + `"`
	}
	r.buf = append(append(r.buf, s...), ',')
}

// carried leaves a negative number a number.
func (r *csvRows) carried(s string) {
	if strings.HasPrefix(s, "-") {
		if _, ok := num.ParseDec(s); ok {
			r.buf = append(append(r.buf, s...), ',')
			return
		}
	}
	r.text(s)
}

// needsGuard reports whether s could start a formula, perhaps after white
// space, or starts with the guard itself.
func needsGuard(s string) bool {
	return s != "" && (s[0] <= ' ' || strings.IndexByte("=+-@'", s[0]) >= 0)
}

// unguard undoes what csvRows.text does to text that needs a guard.
func unguard(s string) string {
	if rest, ok := strings.CutPrefix(s, "'"); ok && needsGuard(rest) {
		return rest
	}
	return s
}
