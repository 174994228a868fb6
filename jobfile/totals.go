package jobfile

import (
	"math"
	"slices"
	"strings"
	"unicode"
	"unicode/utf8"

	"github.com/permuto-solver/permuto"
)

// totalsWords label a row of sums or means, in lower case and without spaces.
var totalsWords = func() map[string]bool {
	all := map[string]bool{}
	for word := range strings.FieldsSeq(`total totals grandtotal subtotal sum sums overall average avg mean
		summe gesamt gesamtsumme gesamtergebnis zwischensumme ergebnis insgesamt mittelwert durchschnitt
		somme totaux totalgénéral soustotal moyenne suma totales totalgeneral promedio totale somma soma
		totaal eindtotaal summa totalt ialt yhteensä razem celkem összesen toplam σύνολο итого итог всего сумма
		合计 总计 小计 合計 総計 總計 小計 합계 총계 σ ∑`) {
		all[word] = true
	}
	return all
}()

type labelKind uint8

const (
	noLabel    labelKind = iota
	partLabel            // "North total", but also "Total overhaul"
	wholeLabel           // "Total:"
)

// totalsLabel says how much text looks like the label of a totals row.
func totalsLabel(text string) labelKind {
	var room [64]byte
	if len(text) > len(room) || skipDigits(text, 0) == len(text) {
		return noLabel
	}
	letters, firstEnd, lastStart, inWord := room[:0], 0, 0, false
	for _, r := range text {
		was := inWord
		if inWord = unicode.IsLetter(r) || unicode.IsDigit(r) || r == '∑'; !inWord {
			continue
		} else if !was {
			lastStart = len(letters)
		}
		if letters = utf8.AppendRune(letters, unicode.ToLower(r)); lastStart == 0 {
			firstEnd = len(letters)
		}
	}
	switch {
	case totalsWords[string(letters)]:
		return wholeLabel
	case lastStart > 0 && (totalsWords[string(letters[:firstEnd])] || totalsWords[string(letters[lastStart:])]):
		return partLabel
	}
	return noLabel
}

// sums adds up the base, the rate and the weight of some jobs.
type sums struct {
	of   [3]float64
	jobs int
}

func (b *builder) numbersOf(j *permuto.Job) [3]float64 {
	base, rate, weight := inputsOf(j)
	if b.has(coefficientRole) {
		rate.value++
	}
	return [3]float64{base.value, rate.value, weight.value}
}

func (s *sums) add(numbers [3]float64) {
	for i, x := range numbers {
		s.of[i] += x
	}
	s.jobs++
}

// matches counts the columns in which numbers has the sums of two jobs or more,
// to within a share that allows for rounding on display.
func (b *builder) matches(s sums, numbers [3]float64, tolerance float64) int {
	count := 0
	for i, present := range [3]bool{b.has(baseRole), true, b.has(weightRole)} {
		if present && s.jobs > 1 && s.of[i] > 0 && math.Abs(numbers[i]-s.of[i]) <= tolerance*s.of[i] {
			count++
		}
	}
	return count
}

// totalsRows returns a fault for each job that is likely a row of totals, going
// by its label, its place and its numbers. It notes a row that only might be.
func (b *builder) totalsRows(l *List) faults {
	const rounded, exact = 5e-3, 1e-9
	var f faults
	var all, section sums // of the jobs so far, and of those since the last totals
	var doubtful example
	last := len(b.jobs) - 1
	for i := range b.jobs {
		job := &b.jobs[i]
		numbers, text := b.numbersOf(job), job.ID
		if text == "" && (i == last || b.has(idRole)) {
			if k := slices.IndexFunc(l.carried, func(c carriedColumn) bool { return totalsLabel(c.value(i)) != noLabel }); k >= 0 {
				text = l.carried[k].value(i)
			}
		}
		label, unnamed := totalsLabel(text), job.ID == "" && b.jobs[0].ID != ""
		if (label != noLabel || unnamed || i == last || i == 0) && !(b.plan && b.placed[i]) {
			above := all
			if i == 0 && label != noLabel { // totals may stand on top
				for k := range b.jobs[1:] {
					above.add(b.numbersOf(&b.jobs[k+1]))
				}
			}
			here := b.placeOf(i)
			addsUp := b.matches(above, numbers, rounded)+b.matches(section, numbers, rounded) > 0
			columns := b.matches(all, numbers, exact)
			switch {
			case label == wholeLabel && (addsUp || i == last && i > 0), label == partLabel && addsUp:
				f.addf(here, "%s looks like a row of totals, not a job; delete the row, or rename it if it is a job", quote(text))
				section = sums{}
				continue
			case unnamed && addsUp, job.ID == "" && i > 2 && columns > 1:
				f.addf(here, "this row has no id and adds up the rows above it, like a row of totals; delete it, or give it an id if it is a job")
				section = sums{}
				continue
			case label == wholeLabel, i > 2 && columns > 0 && (columns > 1 || len(b.inputs()) == 1 || b.matches(all, [3]float64{numbers[0]}, exact) > 0):
				doubtful.add(&here, l.ID(i))
			}
		}
		all.add(numbers)
		section.add(numbers)
	}
	if doubtful.count > 0 {
		b.note(doubtful.place, "took %s as a job; delete the row if it holds totals", quote(doubtful.text))
	}
	return f
}
