package mpqp_test

import (
	"context"
	"fmt"
	"math"
	"strings"
	"testing"

	"gonum.org/v1/gonum/mat"

	"github.com/mpt4go/mpt4go/mpqp"
	"github.com/mpt4go/mpt4go/qp"
	"github.com/mpt4go/mpt4go/status"
)

// everyTerm is min ½‖x‖² − θx₀ + 2θ² + 3θ + 4 with x₀ ≤ 3 − θ, x₁ = 1 + 2θ and x₀ ≥ −2, for θ ≥ −1.
func everyTerm() *mpqp.QuadraticProgram {
	return &mpqp.QuadraticProgram{
		H: mat.NewDiagDense(2, []float64{1, 1}), PF: mat.NewDense(2, 1, []float64{-1, 0}),
		PY: mat.NewDense(1, 1, []float64{2}), PC: []float64{3}, C: 4,
		A: mat.NewDense(1, 2, []float64{1, 0}), B: []float64{3}, PB: mat.NewDense(1, 1, []float64{-1}),
		Ae: mat.NewDense(1, 2, []float64{0, 1}), Be: []float64{1}, PE: mat.NewDense(1, 1, []float64{2}),
		Lb:  []float64{-2, math.Inf(-1)},
		Ath: mat.NewDense(1, 1, []float64{-1}), Bth: []float64{1},
	}
}

func TestSolveForParamAgreesWithTheClosedForm(t *testing.T) {
	var settings qp.Settings
	for theta := -2.0; theta <= 6; theta += 0.25 {
		r, err := everyTerm().SolveForParam(t.Context(), []float64{theta}, settings)
		if err != nil {
			t.Fatal(err)
		}
		settings.Start = r.State()
		if theta < -1 || theta > 5 {
			if r.Status != status.Infeasible {
				t.Errorf("θ = %v: %v, want infeasible", theta, r.Status)
			}
			continue
		}
		x0, x1 := min(theta, 3-theta), 1+2*theta
		objective := (x0*x0+x1*x1)/2 - theta*x0 + 2*theta*theta + 3*theta + 4
		if r.Status != status.Optimal || math.Abs(r.X[0]-x0)+math.Abs(r.X[1]-x1)+math.Abs(r.Objective-objective)+math.Abs(r.Dual.Eq[0]+x1) > 1e-12 {
			t.Errorf("θ = %v: %+v, want x = (%v, %v) and the objective %v", theta, r, x0, x1, objective)
		}
	}
}

func TestSolveForParamForgivesCancellation(t *testing.T) {
	p := &mpqp.QuadraticProgram{H: mat.NewDense(1, 1, []float64{1}), B: []float64{0.3e9}, PB: mat.NewDense(1, 1, []float64{-1e9})}
	for theta, want := range map[float64]status.Code{math.Nextafter(0.3, 1): status.Optimal, 0.3000001: status.Infeasible} {
		if r, err := p.SolveForParam(t.Context(), []float64{theta}, qp.Settings{}); err != nil || r.Status != want {
			t.Errorf("θ = %v: %+v, error %v; want %v", theta, r, err, want)
		}
	}
}

func TestSolveForParamChecksTheta(t *testing.T) {
	for _, theta := range [][]float64{nil, {1, 2}, {math.NaN()}, {1e300}} {
		if _, err := everyTerm().SolveForParam(t.Context(), theta, qp.Settings{}); err == nil || !strings.Contains(err.Error(), "theta") {
			t.Errorf("θ = %v: error %v", theta, err)
		}
	}
}

func ExampleQuadraticProgram_SolveForParam() {
	// The point of [−1, 1] that is nearest to θ.
	p := &mpqp.QuadraticProgram{
		H: mat.NewDense(1, 1, []float64{1}), PF: mat.NewDense(1, 1, []float64{-1}),
		Lb: []float64{-1}, Ub: []float64{1},
	}
	r, err := p.SolveForParam(context.Background(), []float64{3}, qp.Settings{})
	if err != nil {
		panic(err)
	}
	fmt.Println(r.Status, r.X, r.Dual.Upper)
	// Output: optimal [1] [2]
}
