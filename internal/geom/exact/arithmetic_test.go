package exact

import (
	"math"
	"math/big"
	"math/rand/v2"
	"testing"
)

func ratDot(u, v Vec) *big.Rat {
	sum, b := new(big.Rat), v.Rats()
	for j, a := range u.Rats() {
		sum.Add(sum, a.Mul(a, b[j]))
	}
	return sum
}

func TestAgainstRationals(t *testing.T) {
	rng := rand.New(rand.NewPCG(1, 1))
	kinds := []func() float64{
		func() float64 { return float64(rng.IntN(7) - 3) },
		func() float64 { return float64(rng.Int64N(1<<30) - 1<<29) },
		rng.NormFloat64,
		func() float64 { return math.Ldexp(rng.NormFloat64(), rng.IntN(2000)-1000) },
	}
	for trial := range 1000 {
		draw := kinds[trial%len(kinds)]
		vec := func() Vec { return Of([]float64{draw(), draw(), draw(), draw()}) }
		u, v, row := vec(), vec(), vec()
		if ratDot(row, v).Sign() == 0 {
			continue
		}
		want, _ := new(big.Rat).Quo(ratDot(u, row), ratDot(v, row)).Float64()
		if got := Quotient(u, v, row); got != want && math.Abs(want) > 1e-300 {
			t.Fatalf("trial %d: quotient %v, want %v", trial, got, want)
		}
		// The rounded w is so nearly orthogonal to row that floating point cannot tell the sign.
		w := Eliminate(u, v, row)
		if ratDot(w, row).Sign() != 0 {
			t.Fatalf("trial %d: not orthogonal", trial)
		}
		for _, x := range []Vec{u, w, Of(w.F), w.Neg()} {
			if got, want := Sign(row, x), ratDot(row, x).Sign(); got != want {
				t.Fatalf("trial %d: sign %d, want %d", trial, got, want)
			}
		}
		// Across v, the result is a positive multiple of u.
		across := Of([]float64{v.F[1], -v.F[0], 0, 0})
		if Sign(across, w) != Sign(across, u) {
			t.Fatalf("trial %d: the factor of u is not positive", trial)
		}
	}
}

func TestUnrounded(t *testing.T) {
	for x, want := range map[float64]bool{0: true, -0.375: true, 1<<53 - 1: true, 0x1p-900: true, 0.1: false, 1e20: false} {
		if Of([]float64{1, x}).Unrounded() != want {
			t.Errorf("%v: want %v", x, want)
		}
	}
}
