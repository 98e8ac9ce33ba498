package qp_test

import (
	"context"
	"fmt"

	"gonum.org/v1/gonum/mat"

	"github.com/mpt4go/mpt4go/qp"
)

// The point of x₀ + x₁ ≤ 2, x ≥ 0 that is nearest to (1, 2).
func ExampleSolve() {
	r, err := qp.Solve(context.Background(), &qp.Problem{
		H: mat.NewDiagDense(2, []float64{1, 1}), F: []float64{-1, -2},
		A: mat.NewDense(1, 2, []float64{1, 1}), B: []float64{2},
		Lb: []float64{0, 0},
	}, qp.Settings{})
	if err != nil {
		panic(err)
	}
	fmt.Printf("%v: x = %.2f, multiplier %.2f\n", r.Status, r.X, r.Dual.Ineq)
	// Output: optimal: x = [0.50 1.50], multiplier [0.50]
}

// A controller solves the same problem at every step, with another cost.
func ExampleSolver() {
	ctx := context.Background()
	s, err := qp.NewSolver(ctx, &qp.Problem{
		H:  mat.NewSymDense(2, []float64{2, 1, 1, 2}),
		Lb: []float64{-1, -1}, Ub: []float64{1, 1},
	}, qp.Settings{})
	if err != nil {
		panic(err)
	}
	for _, demand := range []float64{0.6, 3, 4} {
		if err := s.SetCost([]float64{-demand, 0}, 0); err != nil {
			panic(err)
		}
		r := s.Solve(ctx)
		fmt.Printf("x = %.2f, at upper bounds: %v\n", r.X, r.State().Upper)
	}
	// Output:
	// x = [0.40 -0.20], at upper bounds: []
	// x = [1.00 -0.50], at upper bounds: [0]
	// x = [1.00 -0.50], at upper bounds: [0]
}

// Errors are checked by succeed and must, which panic.
func ExampleBuilder() {
	var b qp.Builder
	eye := mat.NewDiagDense(2, []float64{1, 1})
	succeed(b.AddVector("x", 2))
	succeed(b.AddHessian([]string{"x"}, eye, []float64{2, 3}, 13)) // ½‖x − (2, 3)‖²
	limit := must(b.AddConstraint([]qp.Term{{Key: "x", A: eye}}, qp.LessEqual, []float64{1, 1}))

	r := must(qp.Solve(context.Background(), must(b.Problem()), qp.Settings{Method: qp.Primal}))
	x := must(b.Values(r.X))["x"]
	fmt.Printf("x = %.1f, cost %.1f, multipliers %.1f\n", mat.Col(nil, 0, x), r.Objective, limit.Multipliers(r.Dual))
	// Output: x = [1.0 1.0], cost 2.5, multipliers [1.0 2.0]
}
