package num

import (
	"fmt"
	"math"
	"strconv"
	"strings"
)

// Limits on an input number. Inside them the product of three inputs is still a
// normal float64, which the engines' error bounds rely on.
const (
	MinInput  = 1e-100 // the smallest value other than 0
	MaxInput  = 1e100
	MaxDigits = 200 // significant digits
)

// CheckInput says why x cannot be a base, rate, weight or start time. The error
// reads on from the value, as in "-1 is negative".
func CheckInput(x float64) error {
	if x == 0 || MinInput <= x && x <= MaxInput {
		return nil
	}
	return inputFault(x)
}

func inputFault(x float64) error {
	switch {
	case math.IsNaN(x) || math.IsInf(x, 0):
		return fmt.Errorf("is not a finite number")
	case x < 0:
		return fmt.Errorf("is negative")
	case x < MinInput:
		return fmt.Errorf("is below the limit of %g for a value other than 0", MinInput)
	}
	return fmt.Errorf("is above the limit of %g", MaxInput)
}

// ParseInput reads a plain decimal such as "12.5" or "3e-7" and checks it as
// CheckInput does. It returns the nearest float64. If that float's shortest
// spelling is another number, long is the text, and otherwise it is empty.
func ParseInput(text string) (x float64, long string, err error) {
	s, ok := scan(text)
	switch {
	case !ok:
		return 0, "", fmt.Errorf("is not a number")
	case s.digits == "":
		return 0, "", nil
	case s.negative:
		return 0, "", inputFault(-1)
	case len(s.digits) > MaxDigits:
		return 0, "", fmt.Errorf("has more than the limit of %d significant digits", MaxDigits)
	}
	x, _ = strconv.ParseFloat(text, 64) // out of range gives 0 or +Inf
	if x < MinInput || x > MaxInput {
		return 0, "", inputFault(min(x, math.MaxFloat64))
	}
	if len(s.digits) > Digits && shortest(x) != s {
		long = text
	}
	return x, long, nil
}

// A spelling is the decimal digits * 10^exp. Its digits neither start nor end
// with a zero, so equal numbers have equal spellings.
type spelling struct {
	negative bool
	digits   string
	exp      int
}

func scan(text string) (s spelling, ok bool) {
	if text != "" && (text[0] == '-' || text[0] == '+') {
		s.negative, text = text[0] == '-', text[1:]
	}
	whole, text := cutDigits(text)
	fraction := ""
	if text != "" && text[0] == '.' {
		fraction, text = cutDigits(text[1:])
	}
	if whole == "" && fraction == "" {
		return spelling{}, false
	}
	if text != "" {
		exp, err := strconv.ParseInt(text[1:], 10, 32)
		if err != nil || text[0]|0x20 != 'e' {
			return spelling{}, false
		}
		s.exp = int(exp)
	}
	all := strings.TrimLeft(strings.TrimLeft(whole, "0")+fraction, "0")
	if s.digits = strings.TrimRight(all, "0"); s.digits == "" {
		return spelling{}, true
	}
	s.exp += len(all) - len(s.digits) - len(fraction)
	return s, true
}

func cutDigits(text string) (digits, rest string) {
	i := 0
	for i < len(text) && text[i]-'0' <= 9 {
		i++
	}
	return text[:i], text[i:]
}

func shortest(x float64) spelling {
	s, _ := scan(strconv.FormatFloat(x, 'e', -1, 64))
	return s
}

// minus returns s-x, to 31 digits of x, where x is the float64 nearest to s.
func (s spelling) minus(x float64) float64 {
	kept := s.digits[:min(len(s.digits), 36)]
	exp := s.exp + len(s.digits) - len(kept)
	var d DD
	for kept != "" {
		n := min(len(kept), Digits)
		chunk, _ := strconv.ParseUint(kept[:n], 10, 64)
		d, kept = d.Mul(Pow10(n)).Add(DD{Hi: float64(chunk)}), kept[n:]
	}
	d = d.Mul(Pow10(exp))
	return (d.Hi - x) + d.Lo
}

// DDOf returns the shortest decimal spelling of the valid input x.
//
// It rounds x to 15 digits or fewer, then to one more at a time, until the
// decimal is within half an ulp of x. That is ten times faster than printing x,
// which it leaves to the close calls and to powers of two, whose rounding
// interval is lopsided.
func DDOf(x float64) DD {
	if x < 1<<53 && x == float64(int64(x)) {
		return DD{Hi: x}
	}
	if bits := math.Float64bits(x); bits<<12 != 0 {
		k := Digits - 2 - decade(x)
		scaled := Pow10(k).Mul(DD{Hi: x})
		halfUlp := math.Float64frombits(bits&^(1<<52-1)) * Unit * Pow10(k).Hi
		excess := (scaled.Hi - math.RoundToEven(scaled.Hi)) + scaled.Lo
		for ; ; k, excess, halfUlp = k+1, excess*10, halfUlp*10 {
			excess -= math.RoundToEven(excess)
			size := math.Abs(excess)
			if math.Abs(size-halfUlp) < 1e-9 || size < halfUlp && size > 0.5-1e-9 {
				break
			}
			if size < halfUlp {
				return DD{x, -excess * Pow10(-k).Hi}
			}
		}
	}
	return DD{x, shortest(x).minus(x)}
}

// RateOf returns coefficient-1 as ParseInput would. Floating point would change
// the spelling: there 1.1-1 is not 0.1.
func RateOf(coefficient Dec) (rate float64, long string, err error) {
	d := coefficient.Sub(DecOf(1))
	if d.Sign() < 0 {
		return 0, "", fmt.Errorf("is below 1")
	}
	return ParseInput(d.String())
}
