package num

import (
	"math"
	"math/big"
)

// maxPow10 keeps both halves of every tabled power a normal float64.
const maxPow10 = 290

var pow10Table = func() (table [2*maxPow10 + 1]DD) {
	const precision = 192
	split := func(f *big.Float) DD {
		hi, _ := f.Float64()
		lo, _ := new(big.Float).Sub(f, big.NewFloat(hi)).Float64()
		return DD{hi, lo}
	}
	ten := big.NewFloat(10)
	up := new(big.Float).SetPrec(precision).SetInt64(1)
	down := new(big.Float).Copy(up)
	for k := range maxPow10 + 1 {
		table[maxPow10+k], table[maxPow10-k] = split(up), split(down)
		up.Mul(up, ten)
		down.Quo(down, ten)
	}
	return table
}()

// Pow10 returns 10^k for k <= 290, and 0 for k < -290.
func Pow10(k int) DD {
	if k < -maxPow10 {
		return DD{}
	}
	return pow10Table[maxPow10+k]
}

// decade returns floor(log10(x)), or one less, for a normal x > 0.
func decade(x float64) int {
	exp2 := int(math.Float64bits(x)>>52) - 1023
	return exp2 * 78913 >> 18 // 78913/2^18 is log10(2)
}

// BigPow10 returns 10^k for k >= 0.
func BigPow10(k int) *big.Int {
	return new(big.Int).Exp(big.NewInt(10), big.NewInt(int64(k)), nil)
}
