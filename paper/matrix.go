package paper

import "math/big"

// Matrix returns the n+1 rows of A(a), which has ones on its diagonal and
// -a_1, ..., -a_n just below. Z solves A(a)*Z = (1, ..., 1).
func (a Sequence) Matrix() [][]*big.Rat {
	rows := identity(a.Len() + 1)
	for i, coefficient := range a.Coefficients() {
		rows[i+1][i].Neg(coefficient)
	}
	return rows
}

// Inverse returns the rows of the inverse of A(a). Counting from 0, row j has the
// product a_(i+1) * ... * a_j in each column i <= j. All entries add up to W.
func (a Sequence) Inverse() [][]*big.Rat {
	rows := identity(a.Len() + 1)
	for j, coefficient := range a.Coefficients() {
		for i, above := range rows[j][:j+1] {
			rows[j+1][i].Mul(above, coefficient)
		}
	}
	return rows
}

func identity(size int) [][]*big.Rat {
	rows := make([][]*big.Rat, size)
	for j := range rows {
		rows[j] = make([]*big.Rat, size)
		for i := range size {
			rows[j][i] = new(big.Rat)
		}
		rows[j][j].Set(one)
	}
	return rows
}
