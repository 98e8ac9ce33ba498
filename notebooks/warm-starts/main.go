// Warm-starts is a notebook on the direct QP solver: named variables, proofs, and solving again and again.
package main

import (
	"context"
	_ "embed"
	"image/color"
	"math"
	"slices"

	"gonum.org/v1/gonum/floats"
	"gonum.org/v1/gonum/mat"
	"gonum.org/v1/plot"
	"gonum.org/v1/plot/plotter"
	"gonum.org/v1/plot/vg"

	"github.com/mpt4go/mpt4go/notebooks/internal/nb"
	"github.com/mpt4go/mpt4go/plotting"
	"github.com/mpt4go/mpt4go/qp"
)

//go:embed main.go
var source string

func main() { nb.Notebook{Source: source, Run: run}.Main() }

func run(page *nb.Page) {
	// # The direct solver, with warm starts
	//
	// Package `qp` solves one QP at a time. That is the tool when there are no parameters, or too many for a table.
	//
	// An elastic rope hangs between two posts and rests on a hill. Its shape has the least energy:
	//
	//     minimise    ½ Σ (xᵢ₊₁ − xᵢ)²  +  weight · Σ xᵢ
	//     subject to  the two ends are fixed,   xᵢ ≥ the ground.
	//
	// ## Build it
	//
	// A `Builder` assembles the matrices from terms on named variables.
	const n, weight = 80, 0.003
	places := floats.Span(make([]float64, n), 0, 1)
	ground := func(hill float64) []float64 {
		heights := make([]float64, n)
		for i, at := range places {
			heights[i] = 0.8 * math.Exp(-14*(at-hill)*(at-hill))
		}
		return heights
	}
	stretch, ends := mat.NewDense(n-1, n, nil), mat.NewDense(2, n, nil)
	for i := range n - 1 {
		stretch.Set(i, i, -1)
		stretch.Set(i, i+1, 1)
	}
	ends.Set(0, 0, 1)
	ends.Set(1, n-1, 1)

	var b qp.Builder
	nb.Check(b.AddVector("rope", n))
	nb.Check(b.AddLeastSquares([]qp.Term{{Key: "rope", A: stretch}}, nil))
	nb.Check(b.AddHessian([]string{"rope"}, nil, slices.Repeat([]float64{-weight}, n), 0))
	nb.Check(b.SetBounds("rope", ground(0.4), nil))
	posts := nb.Must(b.AddConstraint([]qp.Term{{Key: "rope", A: ends}}, qp.Equal, []float64{0.7, 0.9}))
	problem := nb.Must(b.Problem())

	// ## Solve it
	//
	// The result has the point, the multipliers and the active set. Here the multipliers are forces, and together they carry
	// the rope's weight.
	ctx := context.Background()
	r := nb.Must(qp.Solve(ctx, problem, qp.Settings{}))
	page.Printf("%v; the rope touches the ground at %d of %d points", r.Status, len(r.State().Lower), n)
	page.Printf("weight %.4f: the ground carries %.4f, and the posts %.4f",
		n*weight, floats.Sum(r.Dual.Lower), -floats.Sum(posts.Multipliers(r.Dual)))

	line := func(heights []float64) *plotter.Line {
		points := make(plotter.XYs, n)
		for i := range points {
			points[i] = plotter.XY{X: places[i], Y: heights[i]}
		}
		return nb.Must(plotter.NewLine(points))
	}
	hill, rope := line(ground(0.4)), line(r.X)
	hill.FillColor, hill.Width, rope.Width = color.Gray{Y: 215}, 0, vg.Points(2)
	p := plot.New()
	p.Add(hill, rope)
	p.X.Label.Text, p.Y.Label.Text, p.Y.Min, p.Y.Max = "place", "height", 0, 1
	page.Show("The rope on the hill", p)

	// ## Solve it again and again
	//
	// Now the hill moves to the right, a little at a time. A `Solver` keeps its factorisations when only vectors change, and
	// starts from the last active set. So it has only to add and drop the few points where the contact has changed. For
	// comparison we solve each problem from nothing too. The solver's first solve is a cold one.
	settings := qp.Settings{Method: qp.Dual}
	solver := nb.Must(qp.NewSolver(ctx, problem, settings))
	hills := floats.Span(make([]float64, 41), 0.4, 0.6)
	var warm, cold []float64
	same := true
	for _, hill := range hills {
		problem.Lb = ground(hill)
		nb.Check(solver.SetBounds(problem.Lb, nil))
		again, afresh := solver.Solve(ctx), nb.Must(qp.Solve(ctx, problem, settings))
		warm, cold = append(warm, float64(again.Iterations)), append(cold, float64(afresh.Iterations))
		same = same && floats.EqualApprox(again.X, afresh.X, 1e-9)
	}
	page.Printf("iterations a solve: %.0f cold, %.0f warm", floats.Sum(cold)/41, floats.Sum(warm)/41)
	page.Printf("the same ropes: %t", same)
	page.Show("Iterations from a cold and from a warm start", nb.Must(plotting.TimeSeries("place of the hill", hills,
		plotting.Series{Name: "cold iterations", Values: cold, Held: true},
		plotting.Series{Name: "warm iterations", Values: warm, Held: true},
	)))

	// A start can also be handed from one solve to another, as a `State`. It need not be right, or even feasible: this one
	// is from the hill's first place.
	settings.Start = r.State()
	far := nb.Must(qp.Solve(ctx, problem, settings))
	page.Printf("%v; the same rope: %t", far.Status, floats.EqualApprox(far.X, solver.Solve(ctx).X, 1e-9))

	// ## No solution
	//
	// At the far left the hill is higher than the post. The result then carries a proof: multipliers that add up some of the
	// constraints to a contradiction. Those that are not zero tell what is in conflict.
	nb.Check(solver.SetBounds(ground(0), nil))
	r = solver.Solve(ctx)
	proof := slices.Clone(posts.Multipliers(r.Farkas))
	point := floats.MaxIdx(r.Farkas.Lower)
	floats.Scale(1/r.Farkas.Lower[point], proof)
	page.Printf("%v: the ground at point %d, against the posts with the weights %.3f", r.Status, point, proof)
}
