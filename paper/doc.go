// Package paper implements "Solving a permutation problem by a fully
// polynomial-time approximation scheme" by Gawiejnowicz, Kurc and Pankowska,
// under the paper's own names.
//
// Problem (P) takes coefficients a_1, ..., a_n and sets Z_0 = 1 and
// Z_i = a_i*Z_(i-1) + 1. It asks for the order with the least W = Z_0 + ... + Z_n.
// The order (3, 2, 4) has Z = (1, 4, 9, 37) and W = 51, and no other does better.
//
// A [Sequence] holds coefficients and gives Z, W and the matrix A in exact
// arithmetic. A [State] sums a Sequence up in the four numbers L, M, reversed M
// and pi, which is enough to concatenate. [Greedy], [DP] and [FPTAS] find orders,
// and [SolveGeneral] does so when the ones in the recurrence are any numbers b_i.
//
// The package allows coefficients equal to 1, and corrects the paper in a few
// places that docs/paper.md lists. Nothing here changes or keeps its arguments,
// and every fraction returned is the caller's to change.
//
// These algorithms are for study and comparison. To solve a long list, use the
// package permuto.
package paper
