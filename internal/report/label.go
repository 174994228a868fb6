package report

import (
	"strings"
	"unicode"

	"github.com/permuto-solver/permuto/internal/words"
)

// maxNameRunes bounds a name in the table or a tooltip, and with it the page's size.
const maxNameRunes = 120

// name returns what a job is called in the report.
func (p Plan) name(job int) string {
	name := clean(p.ID(job))
	if !strings.ContainsFunc(name, visible) {
		return "(job " + words.Count(job+1) + ")"
	}
	return name
}

// clean makes a user's text harmless and bounds its length.
func clean(text string) string {
	return shorten(words.Text(text), maxNameRunes, func(rune) float64 { return 1 })
}

func visible(r rune) bool {
	return !unicode.In(r, unicode.White_Space, unicode.Cf, unicode.Variation_Selector, unicode.Other_Default_Ignorable_Code_Point)
}

// shorten cuts the middle out of a text that is wider than room. Names in one
// list often differ only at their ends.
func shorten(text string, room float64, width func(rune) float64) string {
	runes := []rune(text)
	if widthOf(text, width) <= room {
		return text
	}
	room -= width('…')
	head, tail := 0, len(runes)
	for {
		if room -= width(runes[head]); room < 0 {
			break
		}
		head++
		if room -= width(runes[tail-1]); room < 0 {
			break
		}
		tail--
	}
	return string(runes[:head]) + "…" + string(runes[tail:])
}

func widthOf(text string, width func(rune) float64) (sum float64) {
	for _, r := range text {
		sum += width(r)
	}
	return sum
}

// pixels estimates the width of r in a chart's 11-pixel sans-serif, erring on the
// wide side, since the reader's font is unknown.
func pixels(r rune) float64 {
	switch {
	case unicode.Is(unicode.Mn, r):
		return 1 // not 0, so that a heap of accents is cut too
	case strings.ContainsRune(" .,:;'!|()-/fijlrtI", r):
		return 4.5
	case r >= '\u2e80':
		return 13 // East Asian scripts and emoji
	case strings.ContainsRune("mwMW@%…", r):
		return 11
	case unicode.IsUpper(r) || r > unicode.MaxASCII:
		return 8.5
	}
	return 6.7
}
