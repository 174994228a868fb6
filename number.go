package permuto

import (
	"fmt"
	"math/big"

	"github.com/permuto-solver/permuto/internal/num"
)

// A Number is a time or a cost: a decimal with 15 significant digits and an
// exponent of any size, since 2,000 ordinary jobs already pass the range of a
// float64. It is exactly the number that it prints. Equal Numbers are ==, and
// the zero value is 0.
type Number struct{ wide num.Wide }

// String returns a decimal such as "3627" or "4.18220931517e+167731".
func (n Number) String() string { return n.wide.String() }

// AppendText appends what String returns. It never fails.
func (n Number) AppendText(buf []byte) ([]byte, error) { return n.wide.Append(buf), nil }

// MarshalText returns what String does, so that a Number is a string in JSON.
func (n Number) MarshalText() ([]byte, error) { return n.AppendText(nil) }

// UnmarshalText reads a decimal that is not negative, rounding it to 15 digits.
func (n *Number) UnmarshalText(text []byte) error {
	d, ok := num.ParseDec(string(text))
	if !ok || d.Sign() < 0 {
		return fmt.Errorf("%q is not a decimal number of 0 or more", text)
	}
	n.wide = d.Round()
	return nil
}

// Float64 returns n as a float64, and +Inf if it is too large for one.
func (n Number) Float64() float64 { return n.wide.Float64() }

// Log10 returns the decimal logarithm of n, which is finite unless n is 0.
func (n Number) Log10() float64 { return n.wide.Log10() }

// Rat returns n as a new fraction. Its size grows with the exponent.
func (n Number) Rat() *big.Rat { return n.wide.Dec().Rat() }

// Cmp returns -1, 0 or 1 as n is less than, equal to or greater than m.
func (n Number) Cmp(m Number) int { return n.wide.Cmp(m.wide) }

// Excess returns n/m - 1, the share by which n is above m. It is 0 if they are
// equal, negative if n is smaller, and never above math.MaxFloat64.
func (n Number) Excess(m Number) float64 { return n.wide.Excess(m.wide) }
