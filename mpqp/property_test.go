package mpqp_test

import (
	"fmt"
	"math"
	"math/rand/v2"
	"slices"
	"testing"

	"gonum.org/v1/gonum/floats"
	"gonum.org/v1/gonum/mat"

	"github.com/mpt4go/mpt4go/mpqp"
	"github.com/mpt4go/mpt4go/plcp"
	"github.com/mpt4go/mpt4go/status"
)

// solveVerified solves p, and expects the status and a verification without faults.
func solveVerified(t *testing.T, p *mpqp.QuadraticProgram, want status.Code) *plcp.Solution {
	t.Helper()
	solution, err := p.Solve(t.Context(), plcp.Settings{MaxRegions: 50_000})
	if err != nil {
		t.Fatal(err)
	}
	if solution.Status != want {
		t.Fatalf("status %v, want %v", solution.Status, want)
	}
	report, err := p.Verify(t.Context(), solution, mpqp.VerifySettings{Samples: 20})
	if err != nil {
		t.Fatal(err)
	}
	if !report.OK() {
		t.Fatalf("%d faults in %d regions, first %v", len(report.Faults), solution.Regions.Len(), report.Faults[0])
	}
	return solution
}

// expectOptimum expects the solution at θ to be feasible and as good as x, or absent if x is nil.
func expectOptimum(t *testing.T, p *mpqp.QuadraticProgram, solution *plcp.Solution, theta, x []float64) {
	t.Helper()
	got, err := solution.Regions.Eval(mpqp.Primal, theta)
	if (err == nil) != (x != nil) {
		t.Fatalf("at θ = %v: x = %v, want %v", theta, got, x)
	}
	if x == nil {
		return
	}
	fixed, err := p.ForParam(theta)
	if err != nil {
		t.Fatal(err)
	}
	cost := func(x []float64) float64 {
		return floats.Dot(times(p.H, x, len(x)), x)/2 + floats.Dot(fixed.F, x) + fixed.C
	}
	violation := 0.0
	for i, v := range times(p.A, got, len(fixed.B)) {
		violation = max(violation, v-fixed.B[i])
	}
	for i, v := range times(p.Ae, got, len(fixed.Be)) {
		violation = max(violation, math.Abs(v-fixed.Be[i]))
	}
	for j := range p.Lb {
		violation = max(violation, p.Lb[j]-got[j])
	}
	for j := range p.Ub {
		violation = max(violation, got[j]-p.Ub[j])
	}
	const tol = 1e-9
	objective, _ := solution.Regions.Eval(mpqp.Objective, theta)
	if want := cost(x); violation > tol || !floats.EqualApprox([]float64{cost(got), objective[0]}, []float64{want, want}, tol) ||
		!floats.EqualApprox(times(p.H, got, len(x)), times(p.H, x, len(x)), tol) { // all optima have the same H x
		t.Fatalf("at θ = %v: x = %v with objective %v, want %v with %v", theta, got, objective, x, want)
	}
}

// times returns m·x, which has the given length even if m is nil.
func times(m mat.Matrix, x []float64, rows int) []float64 {
	y := make([]float64, rows)
	for i := 0; m != nil && i < rows; i++ {
		y[i] = floats.Dot(mat.Row(nil, i, m), x)
	}
	return y
}

// A dice draws test data.
type dice struct{ *rand.Rand }

func (r dice) vector(n int) []float64 {
	v := make([]float64, n)
	for i := range v {
		v[i] = r.NormFloat64()
	}
	return v
}

func (r dice) matrix(rows, cols int) *mat.Dense { return mat.NewDense(rows, cols, r.vector(rows*cols)) }

// gram returns a positive semidefinite matrix of rank at most that given.
func (r dice) gram(n, rank int) *mat.Dense {
	h := mat.NewDense(n, n, nil)
	if rank > 0 {
		l := r.matrix(n, rank)
		h.Mul(l, l.T())
	}
	return h
}

// program returns a strictly convex QP that is feasible around θ = 0, for θ in a box.
func (r dice) program(n, m, d int) *mpqp.QuadraticProgram {
	p := &mpqp.QuadraticProgram{H: r.gram(n, n+2), F: r.vector(n), PF: r.matrix(n, d)}
	if m > 0 {
		p.A, p.B, p.PB = r.matrix(m, n), filled(m, 1), r.matrix(m, d)
	}
	p.Ath, p.Bth = parameterBox(d, 2)
	return p
}

func filled(n int, v float64) []float64 { return slices.Repeat([]float64{v}, n) }

func scaledIdentity(n int, v float64) *mat.Dense {
	return mat.DenseCopyOf(mat.NewDiagDense(n, filled(n, v)))
}

func parameterBox(d int, limit float64) (mat.Matrix, []float64) {
	var a mat.Dense
	a.Stack(scaledIdentity(d, 1), scaledIdentity(d, -1))
	return &a, filled(2*d, limit)
}

// withRow returns m, which may be nil, with one more row.
func withRow(m mat.Matrix, row []float64) mat.Matrix {
	last := mat.NewDense(1, len(row), slices.Clone(row))
	if m == nil {
		return last
	}
	var stacked mat.Dense
	stacked.Stack(m, last)
	return &stacked
}

// A constraint is a·x against b + pb·θ.
type constraint struct {
	a  []float64
	b  float64
	pb []float64
}

func inequalityOf(p *mpqp.QuadraticProgram, i int) constraint {
	return constraint{mat.Row(nil, i, p.A), p.B[i], mat.Row(nil, i, p.PB)}
}

func (c constraint) times(factor float64) constraint {
	scale := func(x []float64) []float64 { return floats.ScaleTo(make([]float64, len(x)), factor, x) }
	return constraint{scale(c.a), factor * c.b, scale(c.pb)}
}

func (c constraint) plus(d constraint) constraint {
	return constraint{floats.AddTo(slices.Clone(c.a), c.a, d.a), c.b + d.b, floats.AddTo(slices.Clone(c.pb), c.pb, d.pb)}
}

func (c constraint) addInequality(p *mpqp.QuadraticProgram) {
	p.A, p.B, p.PB = withRow(p.A, c.a), append(slices.Clip(p.B), c.b), withRow(p.PB, c.pb)
}

func (c constraint) addEquality(p *mpqp.QuadraticProgram) {
	p.Ae, p.Be, p.PE = withRow(p.Ae, c.a), append(slices.Clip(p.Be), c.b), withRow(p.PE, c.pb)
}

// eachSeed runs a property in parallel subtests.
func eachSeed(t *testing.T, name string, seeds int, property func(t *testing.T, r dice)) {
	for seed := range seeds {
		t.Run(fmt.Sprintf("%s/%d", name, seed), func(t *testing.T) {
			t.Parallel()
			property(t, dice{rand.New(rand.NewPCG(uint64(seed), 9))})
		})
	}
}
