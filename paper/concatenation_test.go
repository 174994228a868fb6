package paper

import (
	"math/big"
	"testing"
)

func wantState(t *testing.T, a Sequence, got State) {
	t.Helper()
	want := coordinates(defined(a))
	for i, name := range []string{"L", "M", "reversed M", "pi"} {
		wantEqual(t, name, a, coordinates(got)[i], want[i])
	}
}

// forTriples passes sequences, empty ones among them, to a property.
func forTriples(seed uint64, property func(u, a, v Sequence)) {
	rng := seeded(seed)
	for range 300 {
		property(randomFractions(rng, 4), randomFractions(rng, 4), randomFractions(rng, 4))
	}
}

func TestConcat(t *testing.T) {
	forTriples(1, func(u, a, v Sequence) {
		wantState(t, a, a.State())
		wantState(t, join(u, a, v), u.State().Concat(a.State()).Concat(v.State()))
		wantState(t, join(u, a, v), u.State().Concat(a.State().Concat(v.State())))
	})
}

func TestLemma1(t *testing.T) {
	forTriples(2, func(left, _, right Sequence) {
		both := join(left, right)
		u, v, uv := defined(left), defined(right), defined(both)
		wantEqual(t, "M", both, uv.m, add(v.m, mul(v.pi, u.m)))
		wantEqual(t, "L", both, uv.l, add(u.l, v.l, mul(u.m, v.reversedM)))
	})
}

func TestLemma2(t *testing.T) {
	forTriples(3, func(left, middle, right Sequence) {
		all := join(left, middle, right)
		u, a, v, uav := defined(left), defined(middle), defined(right), defined(all)
		wantEqual(t, "M", all, uav.m, add(v.m, mul(v.pi, a.m), mul(mul(a.pi, v.pi), u.m)))
		wantEqual(t, "L", all, uav.l,
			add(u.l, a.l, v.l, mul(u.m, a.reversedM), mul(a.m, v.reversedM), mul(a.pi, mul(u.m, v.reversedM))))
	})
}

func TestLemma3(t *testing.T) {
	forTriples(4, func(left, middle, right Sequence) {
		all := join(left, middle, right)
		u, a, v := defined(left), defined(middle), defined(right)
		wantEqual(t, "the change in L", all, sub(defined(join(right, middle, left)).l, defined(all).l), add(
			mul(a.reversedM, sub(v.m, u.m)),
			mul(a.m, sub(u.reversedM, v.reversedM)),
			mul(a.pi, sub(mul(v.m, u.reversedM), mul(u.m, v.reversedM)))))
	})
}

func TestFormula1(t *testing.T) {
	rng := seeded(5)
	for range 300 {
		a, p, q := randomFractions(rng, 7), big.NewRat(3+rng.Int64N(20), 3), big.NewRat(5+rng.Int64N(30), 5)
		change := sub(defined(join(single(q), a, single(p))).l, defined(join(single(p), a, single(q))).l)
		wantEqual(t, "the change in L", a, change, mul(sub(q, p), a.State().Signature()))
	}
}
