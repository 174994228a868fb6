package jobfile

import (
	"errors"
	"fmt"
	"regexp"
	"strconv"
	"strings"
	"unicode"
	"unicode/utf8"
)

// A numeral is a number as one cell spells it.
type numeral struct {
	whole, fraction string // digits; whole may hold thousands separators too
	exponent        int
	mantissa        uint64 // all the digits, or maxMantissa if they come to more
	unit            *unit
	// mark is the decimal mark that the spelling implies, or 0 if it has none.
	mark byte
	// twoWays is set for the likes of 1,234, where mark may separate thousands.
	twoWays bool
}

// The reasons to refuse a cell read on from its value.
var (
	errNegative  = errors.New("is negative; write a number of 0 or more")
	errNotNumber = errors.New("is not a number; write digits alone, such as 12.5")
	errNotFinite = errors.New("is not a finite number; write a number of 0 or more")
	errSheet     = errors.New("is a spreadsheet error; mend the formula, or type the number")
	errClock     = errors.New("is a clock time or a date; write a plain number in one unit, such as 90 for 1:30 in minutes")
	errLong      = fmt.Errorf("is longer than the limit of %d characters for a number; round it", maxNumberBytes)
)

func isNumber(c cell) bool {
	var n numeral
	err := n.parse(c.text)
	return err == nil || err == errNegative
}

// parse reads a trimmed cell. It allocates only for rare spellings.
func (n *numeral) parse(text string) error {
	if len(text) > maxNumberBytes {
		return errLong
	}
	if n.scan(text) {
		return nil
	}
	plain := trim(strings.Map(plainRune, text))
	plain, negative := cutSign(plain)
	prefix := unitOf(trim(plain[:max(0, strings.IndexAny(plain, "0123456789.,-"))]))
	if prefix != nil && prefix.quantity != duration { // $5, and %5 as in Turkish
		var minus bool
		plain, minus = cutSign(plain[strings.IndexAny(plain, "0123456789.,-"):])
		negative = negative || minus
	} else {
		prefix = nil
	}
	if !n.scan(plain) || prefix != nil && n.unit != noUnit {
		return whyNoNumber(text)
	}
	if prefix != nil {
		n.unit = prefix
	}
	if negative && n.mantissa > 0 {
		return errNegative
	}
	return nil
}

// cutSign also knows an accountant's minus: (5), and 5-.
func cutSign(text string) (rest string, negative bool) {
	switch last := len(text) - 1; {
	case last < 1:
	case text[0] == '+' || text[0] == '-':
		return trim(text[1:]), text[0] == '-'
	case text[0] == '(' && text[last] == ')':
		return text[1:last], true
	case text[last] == '-' && isDigit(text[last-1]):
		return text[:last], true
	}
	return text, false
}

// plainRune maps the digits and signs of other scripts to ASCII.
func plainRune(r rune) rune {
	switch {
	case '！' <= r && r <= '～':
		return r - '！' + '!'
	case '\u0660' <= r && r <= '\u0669', '\u06f0' <= r && r <= '\u06f9': // Arabic and Persian digits
		return '0' + r&0xf
	case r == '\u066b':
		return '.'
	case r == '\u066a':
		return '%'
	case r == '\u066c':
		return '\''
	case r == '−' || r == '–':
		return '-'
	case unicode.Is(unicode.Bidi_Control, r):
		return -1
	}
	return r
}

var clockTime = regexp.MustCompile(`(?i)^(\d+:\d\d|\d+ ?[dhm][a-z]* ?\d|P(T|\d+D)|\d{1,4}[-/.]\d\d?[-/.]\d{2,4}( |T|$)|\d\d?[-. ]+(jan|feb|m[aä]r|apr|ma[yi]|jun|jul|aug|sep|o[ck]t|nov|de[cz]))`)

func whyNoNumber(text string) error {
	switch word := strings.ToLower(strings.TrimLeft(text, "+-")); {
	case word == "nan" || word == "inf" || word == "infinity" || word == "∞":
		return errNotFinite
	case strings.HasPrefix(word, "#") || strings.HasPrefix(word, "err:"):
		return errSheet
	case clockTime.MatchString(text):
		return errClock
	}
	return errNotNumber
}

func isDigit(c byte) bool { return c-'0' <= 9 }

func skipDigits(text string, i int) int {
	for i < len(text) && isDigit(text[i]) {
		i++
	}
	return i
}

const maxMantissa = 1e18

// takeDigits adds the digits from text[i] on to the mantissa, and returns their end.
func (n *numeral) takeDigits(text string, i int) int {
	m := n.mantissa
	for ; i < len(text) && isDigit(text[i]); i++ {
		if m = m*10 + uint64(text[i]-'0'); m >= maxMantissa {
			n.mantissa = maxMantissa
			return skipDigits(text, i)
		}
	}
	n.mantissa = m
	return i
}

// scan reads digits, an exponent and a unit, with no sign.
func (n *numeral) scan(text string) bool {
	*n = numeral{unit: noUnit}
	i := n.takeDigits(text, 0)
	if n.whole = text[:i]; i == len(text) {
		return i > 0
	}
	grouped := false
	if 1 <= i && i <= 3 && text[0] != '0' {
		if end, by, count := scanGroups(text, i); count == 1 && (by == '.' || by == ',') && !startsFraction(text[end:]) {
			n.twoWays = true
		} else if count > 0 {
			for n.whole, grouped = text[:end], true; i < end; {
				i = n.takeDigits(text, i+utf8.RuneLen(by))
			}
			if by == '.' || by == ',' {
				n.mark = otherMark(byte(by))
			}
		}
	}
	if startsFraction(text[i:]) {
		if n.mark != 0 && n.mark != text[i] {
			return false
		}
		end := n.takeDigits(text, i+1)
		n.mark, n.fraction, i = text[i], text[i+1:end], end
	}
	if n.whole == "" && n.fraction == "" {
		return false
	}
	if rest := text[i:]; len(rest) > 1 && rest[0]|0x20 == 'e' && !grouped {
		digits := 1
		if rest[1] == '-' || rest[1] == '+' {
			digits++
		}
		if end := skipDigits(rest, digits); end > digits {
			exponent, _ := strconv.ParseInt(rest[1:end], 10, 28) // the nearest that fits is out of range too
			n.exponent, n.twoWays, i = int(exponent), false, i+end
		}
	}
	if i < len(text) {
		n.unit = unitOf(trim(text[i:]))
	}
	return n.unit != nil
}

func startsFraction(text string) bool { return text != "" && (text[0] == '.' || text[0] == ',') }

func otherMark(mark byte) byte { return '.' + ',' - mark }

// scanGroups reads the thousands groups that follow the first lead digits: of
// three digits each or, as in India, of two but for the last. It finds none if
// they are malformed.
func scanGroups(text string, lead int) (end int, by rune, count int) {
	by, size := utf8.DecodeRuneInString(text[lead:])
	switch by {
	case '.', ',', '\'', '’', ' ', '\u00a0', '\u2009', '\u202f':
	default:
		return 0, 0, 0
	}
	separator, width, pairs := text[lead:lead+size], 0, 0
	for end = lead; strings.HasPrefix(text[end:], separator); count++ {
		next := skipDigits(text[:min(len(text), end+size+4)], end+size)
		if next == end+size {
			break
		}
		if width, end = next-end-size, next; width == 2 {
			pairs++
		} else if width != 3 {
			return 0, 0, 0
		}
	}
	if width != 3 || pairs > 0 && (by != ',' || lead > 2 || pairs != count-1) {
		return 0, 0, 0
	}
	return end, by, count
}

// settle reads a numeral that goes two ways with the given decimal mark.
func (n *numeral) settle(mark byte) {
	if n.twoWays && n.mark != mark {
		n.exponent += len(n.fraction)
	}
}
