package qp_test

import (
	"fmt"
	"math"
	"strings"
	"testing"

	"gonum.org/v1/gonum/floats"
	"gonum.org/v1/gonum/mat"

	"github.com/mpt4go/mpt4go/qp"
)

func must[T any](v T, err error) T {
	succeed(err)
	return v
}

func succeed(err error) {
	if err != nil {
		panic(err)
	}
}

func identity(n int) *mat.DiagDense {
	ones := make([]float64, n)
	floats.AddConst(1, ones)
	return mat.NewDiagDense(n, ones)
}

func TestBuilderReadsBackByKeyAndConstraint(t *testing.T) {
	var b qp.Builder
	succeed(b.AddVector("s", 1))
	succeed(b.AddMatrix("M", 2, 3))
	// M is drawn to 1..6 by columns, and s to M[0][0] + 2.
	succeed(b.AddLeastSquares([]qp.Term{{Key: "M", A: identity(6)}}, []float64{1, 2, 3, 4, 5, 6}))
	entry := func(k int) mat.Matrix { return mat.DenseCopyOf(identity(6)).RowView(k).T() }
	succeed(b.AddLeastSquares([]qp.Term{{Key: "M", A: entry(0)}, {Key: "s", A: mat.NewDense(1, 1, []float64{-1})}}, []float64{-2}))
	floor := must(b.AddConstraint([]qp.Term{{Key: "M", A: identity(6)}}, qp.GreaterEqual, []float64{0, 2.5, 0, 0, 7, 0}))
	fixed := must(b.AddConstraint([]qp.Term{{Key: "M", A: entry(2)}}, qp.Equal, []float64{5}))
	ceiling := must(b.AddConstraint([]qp.Term{{Key: "M", A: entry(5)}}, qp.LessEqual, []float64{3}))
	succeed(b.SetBounds("s", nil, []float64{2}))

	want := mat.NewDense(2, 3, []float64{0.5, 5, 7, 2.5, 4, 3})
	start := &qp.State{X: must(b.Pack(map[string]mat.Matrix{"M": want}))}
	if !floats.Equal(start.X, []float64{0, 0.5, 2.5, 5, 4, 7, 3}) {
		t.Errorf("packed as %v", start.X)
	}
	for _, settings := range everyMethod() {
		settings.Start = start
		r := must(qp.Solve(t.Context(), must(b.Problem()), settings))
		if values := must(b.Values(r.X)); !mat.EqualApprox(values["M"], want, 1e-10) || values["s"].At(0, 0) != 2 {
			t.Errorf("%s: x is %v", label(settings), r.X)
		}
		for name, c := range map[string][2][]float64{
			"≥":         {floor.Multipliers(r.Dual), {0, 0.5, 0, 0, 2, 0}},
			"=":         {fixed.Multipliers(r.Dual), {-2}},
			"≤":         {ceiling.Multipliers(r.Dual), {3}},
			"bound":     {must(b.Values(r.Dual.Upper))["s"].RawRowView(0), {0.5}},
			"objective": {{r.Objective}, {(3*0.25 + 4 + 4 + 9) / 2}},
		} {
			if !floats.EqualApprox(c[0], c[1], 1e-10) {
				t.Errorf("%s: %s is %v, want %v", label(settings), name, c[0], c[1])
			}
		}
	}
}

func TestBuilderRefusesAndStaysUnchanged(t *testing.T) {
	var b qp.Builder
	succeed(b.AddVector("x", 2))
	before := fmt.Sprint(b)
	x := qp.Term{Key: "x", A: identity(2)}
	second := func(_ qp.Constraint, err error) error { return err }
	_, packErr := b.Pack(map[string]mat.Matrix{"x": identity(2)})
	_, valuesErr := b.Values(nil)
	for want, err := range map[string]error{
		"declared twice":      b.AddVector("x", 1),
		"at least one entry":  b.AddMatrix("y", math.MaxInt, 2),
		`"y" is not declared`: b.AddLeastSquares([]qp.Term{x, {Key: "y", A: x.A}}, nil),
		"is 3×3, expected 2":  b.AddLeastSquares([]qp.Term{x, {Key: "x", A: identity(3)}}, nil),
		"is missing":          b.AddLeastSquares([]qp.Term{{Key: "x"}}, nil),
		"no terms":            b.AddLeastSquares(nil, nil),
		"g[1] is NaN":         b.AddHessian([]string{"x"}, x.A, []float64{0, math.NaN()}, 0),
		"has length 1":        second(b.AddConstraint([]qp.Term{x}, qp.Equal, []float64{1})),
		"the relation is 7":   second(b.AddConstraint([]qp.Term{x}, 7, nil)),
		"lb[0] is +Inf":       b.SetBounds("x", []float64{math.Inf(1), 0}, nil),
		"as declared":         packErr,
		"x has length 0":      valuesErr,
	} {
		if err == nil || !strings.Contains(err.Error(), want) {
			t.Errorf("error %v, want one with %q", err, want)
		}
	}
	if after := fmt.Sprint(b); after != before {
		t.Errorf("the builder changed from %s to %s", before, after)
	}
}
