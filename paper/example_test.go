package paper_test

import (
	"context"
	"fmt"
	"log"
	"math/big"

	"github.com/permuto-solver/permuto/paper"
)

// plain spells whole fractions without their "/1".
func plain(values ...*big.Rat) (texts []string) {
	for _, x := range values {
		texts = append(texts, x.RatString())
	}
	return texts
}

func Example() {
	a, err := paper.New(3, 2, 4)
	if err != nil {
		log.Fatal(err)
	}
	fmt.Println("Z:", plain(a.Z()...))
	fmt.Println("W:", a.W().RatString())
	fmt.Println("V-shaped:", a.IsVShaped())
	// Output:
	// Z: [1 4 9 37]
	// W: 51
	// V-shaped: true
}

func ExampleSequence_Inverse() {
	a, _ := paper.New(3, 2)
	for _, row := range a.Inverse() {
		fmt.Println(plain(row...))
	}
	// Output:
	// [1 0 0]
	// [3 1 0]
	// [6 2 1]
}

func ExampleState_Concat() {
	u, _ := paper.New(3, 2)
	v, _ := paper.New(4)
	s := u.State().Concat(v.State())
	fmt.Println(plain(s.L(), s.M(), s.ReversedM(), s.Pi()))
	fmt.Println("signature:", s.Signature().RatString())
	// Output:
	// [47 36 33 24]
	// signature: -3
}

func ExampleGreedy() {
	a, _ := paper.New(2, 3, 4, 6, 8, 16)
	order, err := paper.Greedy(context.Background(), a)
	if err != nil {
		log.Fatal(err)
	}
	found, _ := a.Permute(order)
	fmt.Println(plain(found.Coefficients()...), found.W().RatString())
	// Output: [8 6 2 3 4 16] 23240
}

func ExampleDP() {
	a, _ := paper.New(2, 3, 4, 6, 8, 16)
	result, err := paper.DP(context.Background(), a, paper.Options{})
	if err != nil {
		log.Fatal(err)
	}
	best, _ := a.Permute(result.Order)
	fmt.Println(plain(best.Coefficients()...), best.W().RatString())
	fmt.Println("states:", result.States)
	// Output:
	// [8 6 3 2 4 16] 23226
	// states: [1 2 4 8 16 32]
}

func ExampleFPTAS() {
	a, _ := paper.New(1, 2, 3, 4, 5, 6, 7, 8, 9, 10, 11)
	result, err := paper.FPTAS(context.Background(), a, 0.1, paper.Options{Alpha: 3})
	if err != nil {
		log.Fatal(err)
	}
	found, _ := a.Permute(result.Order)
	fmt.Printf("W = %s, within %.1f%% of the best\n", found.W().RatString(), 100*result.Gap)
	fmt.Println("states:", result.States)
	// Output:
	// W = 49202824, within 5.1% of the best
	// states: [4 31 92 95]
}

func ExampleSolveGeneral() {
	a, _ := paper.New(2, 3, 4)
	b := []float64{10, 1, 100, 1}
	order, err := paper.SolveGeneral(context.Background(), a, b)
	if err != nil {
		log.Fatal(err)
	}
	best, _ := a.Permute(order)
	z, w, _ := paper.EvaluateGeneral(best, b)
	fmt.Println(plain(best.Coefficients()...), "V-shaped:", best.IsVShaped())
	fmt.Println("Z:", plain(z...), "W:", w.RatString())
	// Output:
	// [3 4 2] V-shaped: false
	// Z: [10 31 224 449] W: 714
}
