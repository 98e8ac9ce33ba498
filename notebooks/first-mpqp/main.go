// First-mpqp is a notebook that states, solves, reads, draws and verifies a small parametric QP.
package main

import (
	"context"
	_ "embed"

	"gonum.org/v1/gonum/mat"

	"github.com/mpt4go/mpt4go/explicit"
	"github.com/mpt4go/mpt4go/mpqp"
	"github.com/mpt4go/mpt4go/notebooks/internal/nb"
	"github.com/mpt4go/mpt4go/plcp"
	"github.com/mpt4go/mpt4go/plotting"
	"github.com/mpt4go/mpt4go/qp"
)

//go:embed main.go
var source string

func main() { nb.Notebook{Source: source, Run: run}.Main() }

func run(page *nb.Page) {
	// # A first multi-parametric QP
	//
	// Two power stations serve a town. The first is cheap but far away, behind a line of limited capacity. The second is
	// near and dear. How much should each produce? That is a QP, but the demand θ₁ and the capacity θ₂ change all day:
	//
	//     minimise    ½ x₁² + x₁  +  x₂² + 3 x₂     the cost of fuel
	//     subject to  x₁ + x₂ = θ₁                  the demand is met
	//                 x₁ ≤ θ₂                       the line holds
	//                 0 ≤ x₁ ≤ 6,  0 ≤ x₂ ≤ 4       the stations' ranges
	//     for         0 ≤ θ₁ ≤ 11,  0 ≤ θ₂ ≤ 8.
	//
	// We solve it once, for all θ.
	//
	// ## State it
	//
	// The fields that begin with P multiply θ. A field that is left out is zero, or absent.
	problem := &mpqp.QuadraticProgram{
		H: mat.NewDiagDense(2, []float64{1, 2}), F: []float64{1, 3},
		Ae: mat.NewDense(1, 2, []float64{1, 1}), Be: []float64{0}, PE: mat.NewDense(1, 2, []float64{1, 0}),
		A: mat.NewDense(1, 2, []float64{1, 0}), B: []float64{0}, PB: mat.NewDense(1, 2, []float64{0, 1}),
		Lb: []float64{0, 0}, Ub: []float64{6, 4},
		Ath: mat.NewDense(4, 2, []float64{1, 0, -1, 0, 0, 1, 0, -1}), Bth: []float64{11, 0, 8, 0},
	}
	page.Printf("%v, %+v", problem.Type(), problem.Sizes())

	// ## Solve it
	//
	// An error means bad input. Every other ending is in the status, so look at it: a solve that stops at a limit returns
	// the regions that it has found so far.
	ctx := context.Background()
	solution := nb.Must(problem.Solve(ctx, plcp.Settings{}))
	regions := solution.Regions
	page.Printf("%v, %d regions with the functions %q", solution.Status, regions.Len(), regions.Names())

	// Within a critical region the same constraints are active. Where the picture is blank, the demand cannot be met.
	names := []string{"demand θ₁", "capacity of the line θ₂"}
	page.Show("The critical regions", nb.Must(plotting.Regions(ctx, regions, plotting.Settings{
		Names: names, Color: plotting.ByActive,
	})))

	// ## Read it
	//
	// On each region the optimum is an affine function Fθ + g. At a demand of 5 with a strong line, the stations share the
	// load so that their marginal costs are equal. With a weak line, the far one sends what the line takes.
	for _, theta := range [][]float64{{5, 7}, {5, 2}} {
		i, _ := regions.Locate(theta)
		law := regions.Function(i, mpqp.Primal)
		page.Printf("around θ = %g: g = %.4g, F =\n%.4g", theta, law.Constant(), law.Linear())
	}

	// The cost is piecewise quadratic, and convex.
	page.Show("The cost over the two parameters", nb.Must(plotting.Graph(ctx, regions, plotting.Settings{
		Names: names, Function: mpqp.Objective, ValueName: "cost",
		Color: plotting.ByValue, Azimuth: 150, Elevation: 25,
	})))

	// The multipliers are there too. That of the line is what one more unit of capacity would save.
	page.Printf("the line's price at (5, 2): %.4g", nb.Must(regions.Eval(mpqp.DualIneq, []float64{5, 2})))

	// ## Use it
	//
	// An evaluator finds the region with a search tree and allocates nothing. A direct solve at each θ gives the same.
	evaluator := nb.Must(explicit.New(ctx, solution, explicit.Settings{}))
	x := make([]float64, 2)
	for _, theta := range [][]float64{{1, 3}, {6.5, 6}, {9, 7}, {9, 2}} {
		direct := nb.Must(problem.SolveForParam(ctx, theta, qp.Settings{}))
		if _, err := evaluator.Eval(x, theta); err != nil {
			page.Printf("θ = %3g: %v; directly %v", theta, err, direct.Status)
		} else {
			page.Printf("θ = %3g: x = %.3f; directly %.3f", theta, x, direct.X)
		}
	}

	// ## Check it
	//
	// `Verify` does not use the code that found the regions. It checks that each law is optimal all over its region, and
	// that the regions neither overlap nor leave a hole.
	report := nb.Must(problem.Verify(ctx, solution, mpqp.VerifySettings{}))
	page.Printf("ok: %t, with %d faults", report.OK(), len(report.Faults))
}
