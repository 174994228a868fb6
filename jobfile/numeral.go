package jobfile

import (
	"errors"
	"fmt"
	"regexp"
	"strconv"
	"strings"
	"unicode"
	"unicode/utf8"

	"github.com/permuto-solver/permuto/internal/num"
)

// A numeral is a number as one cell spells it.
type numeral struct {
	whole, fraction string // digits; whole may hold thousands separators too
	exponent        int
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
	if negative && strings.ContainsAny(n.whole+n.fraction, "123456789") {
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

// scan reads digits, an exponent and a unit, with no sign.
func (n *numeral) scan(text string) bool {
	i := skipDigits(text, 0)
	*n = numeral{whole: text[:i], unit: noUnit}
	if i == len(text) {
		return i > 0
	}
	grouped := false
	if 1 <= i && i <= 3 && text[0] != '0' {
		if end, by, count := scanGroups(text, i); count == 1 && (by == '.' || by == ',') && !startsFraction(text[end:]) {
			n.twoWays = true
		} else if count > 0 {
			n.whole, i, grouped = text[:end], end, true
			if by == '.' || by == ',' {
				n.mark = otherMark(byte(by))
			}
		}
	}
	if startsFraction(text[i:]) {
		if n.mark != 0 && n.mark != text[i] {
			return false
		}
		end := skipDigits(text, i+1)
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
	if !strings.ContainsRune(".,' ’\u00a0\u202f\u2009", by) {
		return 0, 0, 0
	}
	separator, width, pairs := text[lead:lead+size], 0, 0
	for end = lead; strings.HasPrefix(text[end:], separator); count++ {
		next := skipDigits(text, end+size)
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

// maxMantissa is the first integer with more than 18 digits.
const maxMantissa = 1e18

// decimal returns n as mantissa * 10^exponent, unless it has too many digits.
func (n *numeral) decimal() (mantissa uint64, exponent int, ok bool) {
	for _, digits := range [2]string{n.whole, n.fraction} {
		for i := range len(digits) {
			if d := digits[i] - '0'; d <= 9 {
				if mantissa = mantissa*10 + uint64(d); mantissa >= maxMantissa {
					return 0, 0, false
				}
			}
		}
	}
	return mantissa, n.exponent - len(n.fraction), true
}

// plain spells n as package num reads it.
func (n *numeral) plain() string {
	text := strings.Map(func(r rune) rune {
		if r < '0' || r > '9' {
			return -1
		}
		return r
	}, n.whole)
	if text == "" {
		text = "0"
	}
	if n.fraction != "" {
		text += "." + n.fraction
	}
	if n.exponent != 0 {
		text += "e" + strconv.Itoa(n.exponent)
	}
	return text
}

// value returns the number, or the reason why it is no valid input.
func (n *numeral) value() (input, error) {
	if mantissa, exponent, ok := n.decimal(); ok {
		if x, ok := exactFloat(mantissa, exponent); ok {
			return input{value: x}, nil
		}
	}
	x, long, err := num.ParseInput(n.plain())
	return input{x, long}, err
}

// lessOne returns the rate of a coefficient.
func (n *numeral) lessOne() (input, error) {
	if mantissa, exponent, ok := n.decimal(); ok && -18 <= exponent && exponent <= 0 {
		if unity := uint64(powersOfTen[-exponent]); mantissa >= unity {
			if x, ok := exactFloat(mantissa-unity, exponent); ok {
				return input{value: x}, nil
			}
		}
	}
	// Past this, any digits are out of range, and subtracting would take long.
	const reach = 2 * maxNumberBytes
	bounded := *n
	bounded.exponent = max(-reach, min(n.exponent, reach))
	coefficient, _ := num.ParseDec(bounded.plain())
	if coefficient.Cmp(num.DecOf(2*num.MaxInput)) > 0 {
		return input{}, num.CheckInput(2 * num.MaxInput)
	}
	x, long, err := num.RateOf(coefficient)
	return input{x, long}, err
}

// powersOfTen are those that a float64 holds exactly.
var powersOfTen = [...]float64{1, 1e1, 1e2, 1e3, 1e4, 1e5, 1e6, 1e7, 1e8, 1e9, 1e10, 1e11, 1e12, 1e13, 1e14, 1e15, 1e16, 1e17, 1e18, 1e19, 1e20, 1e21, 1e22}

// exactFloat returns the valid input whose shortest spelling is mantissa * 10^exponent, if there is one.
func exactFloat(mantissa uint64, exponent int) (x float64, ok bool) {
	// Every decimal of up to 15 digits is the shortest spelling of its float64,
	// and one operation on exact operands rounds correctly.
	const short = 1e15
	switch {
	case mantissa == 0:
		return 0, true
	case mantissa < short && 0 <= exponent && exponent < len(powersOfTen):
		return float64(mantissa) * powersOfTen[exponent], true
	case mantissa < short && exponent < 0 && -exponent < len(powersOfTen):
		return float64(mantissa) / powersOfTen[-exponent], true
	}
	var room [32]byte
	text := strconv.AppendInt(append(strconv.AppendUint(room[:0], mantissa, 10), 'e'), int64(exponent), 10)
	if x, _ = strconv.ParseFloat(string(text), 64); x < num.MinInput || x > num.MaxInput {
		return 0, false
	}
	for mantissa%10 == 0 {
		mantissa /= 10
	}
	if mantissa < short {
		return x, true
	}
	var shortest uint64
	for _, c := range strconv.AppendFloat(room[:0], x, 'e', -1, 64) {
		if c == 'e' {
			break
		} else if c != '.' {
			shortest = shortest*10 + uint64(c-'0')
		}
	}
	return x, shortest == mantissa
}
