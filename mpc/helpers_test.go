package mpc_test

import (
	"math"
	"math/rand/v2"
	"slices"
	"strings"
	"testing"

	"gonum.org/v1/gonum/mat"

	"github.com/mpt4go/mpt4go/mpc"
	"github.com/mpt4go/mpt4go/polytope"
)

type vec = []float64

func matrix(rows ...vec) *mat.Dense {
	return mat.NewDense(len(rows), len(rows[0]), slices.Concat(rows...))
}

func diagonal(entries ...float64) mat.Matrix { return mat.NewDiagDense(len(entries), entries) }

// must unwraps a result that a test relies on.
func must[T any](value T, err error) T {
	if err != nil {
		panic(err)
	}
	return value
}

// effort returns how many samples a test takes: fewer with -short, which is for the race detector.
func effort(samples int) int {
	if testing.Short() {
		return samples / 4
	}
	return samples
}

// box returns the x with |x| ≤ sizes.
func box(sizes ...float64) *polytope.Polyhedron {
	lower := make(vec, len(sizes))
	for i, s := range sizes {
		lower[i] = -s
	}
	return must(polytope.FromBounds(lower, sizes))
}

// halfSpaces returns the x with rows[:n]·x ≤ rows[n].
func halfSpaces(rows ...vec) *polytope.Polyhedron {
	m, n := matrix(rows...), len(rows[0])-1
	return must(polytope.FromConstraints(n, m.Slice(0, len(rows), 0, n), mat.Col(nil, n, m), nil, nil))
}

func randomPoint(rng *rand.Rand, sizes vec) vec {
	x := make(vec, len(sizes))
	for i, s := range sizes {
		x[i] = s * (2*rng.Float64() - 1)
	}
	return x
}

func times(m mat.Matrix, x vec) vec {
	var y mat.VecDense
	y.MulVec(m, mat.NewVecDense(len(x), x))
	return y.RawVector().Data
}

func near(got, want vec, tolerance float64) bool {
	return slices.EqualFunc(got, want, func(a, b float64) bool { return math.Abs(a-b) <= tolerance*max(1, math.Abs(b)) })
}

func expectError(t *testing.T, err error, text string) {
	t.Helper()
	if err == nil || !strings.Contains(err.Error(), text) {
		t.Errorf("got the error %v, want one with %q", err, text)
	}
}

// doubleIntegrator returns a plain problem, after the given changes.
func doubleIntegrator(changes ...func(*mpc.Problem)) *mpc.Problem {
	p := &mpc.Problem{
		Plant: mpc.Plant{A: matrix(vec{1, 1}, vec{0, 1}), B: matrix(vec{0.5}, vec{1})},
		N:     4, Q: diagonal(1, 0.5), R: diagonal(0.7),
		XMin: vec{-5, -2}, XMax: vec{6, 2.5}, UMin: vec{-1}, UMax: vec{0.8},
	}
	for _, change := range changes {
		change(p)
	}
	return p
}

func withLQR(p *mpc.Problem) { p.LQRCost, p.LQRSet = true, true }

func withTwoInputs(p *mpc.Problem) {
	p.A, p.B = matrix(vec{1.1, 0.6}, vec{-0.2, 0.8}), matrix(vec{1, 0.3}, vec{0.2, 0.7})
	p.N, p.R = 3, matrix(vec{0.5, 0.1}, vec{0.1, 0.3})
	p.UMin, p.UMax = vec{-1, -0.5}, vec{1, math.Inf(1)}
}
