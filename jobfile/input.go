package jobfile

import (
	"math"
	"strconv"
	"strings"

	"github.com/permuto-solver/permuto"
	"github.com/permuto-solver/permuto/internal/num"
)

// An input is a job's base, rate or weight.
type input struct {
	value float64
	long  string // every digit, if value's shortest spelling is another number
}

var one = input{value: 1}

func inputsOf(j *permuto.Job) (base, rate, weight input) {
	base, rate, weight = input{value: j.Base}, input{value: j.Rate}, one
	if j.Weight != nil {
		weight.value = *j.Weight
	}
	if d := j.Digits; d != nil {
		base, rate, weight = base.or(d.Base), rate.or(d.Rate), weight.or(d.Weight)
	}
	return base, rate, weight
}

// or returns the number that digits spells, or x if it spells none.
func (x input) or(digits string) input {
	if value, long, err := num.ParseInput(digits); err == nil {
		return input{value, strings.TrimPrefix(long, "+")}
	}
	return x
}

func (x input) append(buf []byte) []byte {
	switch v := math.Abs(x.value); { // -0 is 0
	case x.long != "":
		return append(buf, x.long...)
	case v < 1e15 && v == math.Trunc(v):
		return strconv.AppendUint(buf, uint64(v), 10)
	case v < 1e-6 || v >= 1e15:
		return strconv.AppendFloat(buf, v, 'e', -1, 64)
	default:
		return strconv.AppendFloat(buf, v, 'f', -1, 64)
	}
}

func (x input) decimal() num.Dec {
	if d, ok := num.ParseDec(x.long); ok {
		return d
	}
	return num.DecOf(x.value)
}

// coefficientOf returns rate+1, taken in decimal.
func coefficientOf(rate input) input {
	var n numeral
	var room [32]byte
	if n.scan(string(rate.append(room[:0]))) && n.mantissa < maxMantissa && n.exponent == 0 && len(n.fraction) <= 18 {
		if x, ok := exactFloat(n.mantissa+uint64(powersOfTen[len(n.fraction)]), -len(n.fraction)); ok {
			return input{value: x}
		}
	}
	text := rate.decimal().Add(num.DecOf(1)).String()
	value, long, err := num.ParseInput(text)
	if err != nil {
		long = text
	}
	return input{value, long}
}
