package jobfile

import "strings"

// A unit is what a number counts. The zero value is a bare number.
type unit struct {
	name     string
	quantity quantity
	shift    int // a share is its number times 10^-shift
}

type quantity uint8

const (
	bare quantity = iota
	share
	duration
	money
)

// units has each unit under all its spellings, in lower case.
var units = func() map[string]*unit {
	all := map[string]*unit{}
	add := func(q quantity, shift int, spellings ...string) {
		for _, list := range spellings {
			names := strings.Fields(list)
			u := &unit{names[0], q, shift}
			for _, name := range names {
				all[name] = u
			}
		}
	}
	add(share, 2, "% percent percentage pct prozent pourcent porcentaje")
	add(share, 3, "‰ permille promille")
	add(share, 4, "bp bps ‱")
	add(share, 6, "ppm")
	add(duration, 0,
		"ms msec millisecond milliseconds",
		"s sec secs second seconds sek sekunden secondes segundos",
		"min m mins minute minutes minuten minutos",
		"h hr hrs hour hours std stunde stunden heure heures hora horas",
		"d day days tag tage jour jours día días",
		"wk wks week weeks woche wochen",
		"month months", "yr year years")
	add(money, 0, "$ usd", "€ eur", "£ gbp", "¥ ￥ jpy", "₹ inr", "chf", "kr")
	return all
}()

var noUnit = &unit{}

// unitOf returns the unit that text spells, or nil.
func unitOf(text string) *unit { return units[strings.ToLower(strings.TrimSuffix(text, "."))] }

// A measure is what a header says about its numbers, as in "% per hour".
type measure struct {
	text    string
	of, per *unit // noUnit if not named
	unknown bool  // some of the text is no unit
}

func measureOf(text string) measure {
	m := measure{text: text, of: noUnit, per: noUnit}
	next := &m.of
	for _, word := range headerWords(text) {
		switch u := unitOf(word); {
		case isPer(word):
			next = &m.per
		case u != nil && (*next == noUnit || *next == u):
			*next = u
		case u != nil && u.quantity == share:
			m.of, m.unknown = u, true
		case word != "in" && word != "1":
			m.unknown = true
		}
	}
	return m
}

func isPer(word string) bool { return word == "/" || word == "per" || word == "pro" }
