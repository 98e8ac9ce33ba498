// Complementarity is a notebook that takes a QP to an LCP and back, step by step.
package main

import (
	"context"
	_ "embed"

	"gonum.org/v1/gonum/mat"

	"github.com/mpt4go/mpt4go/lcp"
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
	// # From a QP to an LCP, step by step
	//
	// A linear complementarity problem (LCP) asks for vectors z and w with
	//
	//     w − M z = q,   w ≥ 0,   z ≥ 0,   wᵀz = 0.
	//
	// So of each pair (wᵢ, zᵢ), one is zero. The optimality conditions of every convex QP and LP have this form, which is
	// why one parametric solver serves them all.
	//
	// ## One LCP
	//
	// To solve it is to find the basis: which member of each pair may be positive. Graves' and Lemke's methods both do so
	// by pivoting.
	ctx := context.Background()
	small := &lcp.LinearComplementarityProblem{
		M: mat.NewDense(3, 3, []float64{2, 1, 0, 1, 2, 1, 0, 1, 2}),
		Q: []float64{-4, 1, -2},
	}
	for _, method := range []lcp.Method{lcp.Graves, lcp.Lemke} {
		r := nb.Must(lcp.Solve(ctx, small, lcp.Settings{Method: method}))
		page.Printf("%-6v %v: z = %.4g, w = %.4g, z is basic: %v", method, r.Status, r.Z, r.W, r.Basis)
	}

	// A problem without a solution comes with a proof: a y ≥ 0 with Mᵀy ≤ 0 and qᵀy < 0. Here the two rows add up to
	// w₁ + w₂ = −1.
	impossible := nb.Must(lcp.Solve(ctx, &lcp.LinearComplementarityProblem{
		M: mat.NewDense(2, 2, []float64{1, -1, -1, 1}),
		Q: []float64{1, -2},
	}, lcp.Settings{}))
	page.Printf("%v: y = %.4g", impossible.Status, impossible.Farkas)

	// ## Step 1: a QP with a parameter
	//
	// Find the point of a triangle that is nearest to (θ, 1):
	//
	//     minimise    ½ x₁² + ½ x₂² − θ x₁ − x₂
	//     subject to  x₁ + x₂ ≤ 2,   x ≥ 0,   for −1 ≤ θ ≤ 4.
	problem := &mpqp.QuadraticProgram{
		H: mat.NewDiagDense(2, []float64{1, 1}), F: []float64{0, -1}, PF: mat.NewDense(2, 1, []float64{-1, 0}),
		A: mat.NewDense(1, 2, []float64{1, 1}), B: []float64{2}, Lb: []float64{0, 0},
		Ath: mat.NewDense(2, 1, []float64{1, -1}), Bth: []float64{4, 1},
	}

	// ## Step 2: its LCP
	//
	// `QP2LCP` removes any equalities, and takes for new variables y ≥ 0 the slacks of as many inequalities as there are
	// variables. That leaves
	//
	//     minimise ½ yᵀĤ y + (F̂ θ + f̂)ᵀy   subject to   s = Â y − b̂ − B̂ θ ≥ 0,   y ≥ 0.
	//
	// With the multipliers λ of s and ν of y, its optimality conditions are the LCP with z = (y, λ), w = (ν, s) and
	//
	//     M = [Ĥ −Âᵀ; Â 0],   q = [f̂; −b̂],   Q = [F̂; −B̂],
	//
	// whose right side is q + Qθ. In Go, q is the field `Q` and Q is `PQ`.
	conversion := nb.Must(problem.QP2LCP())
	page.Printf("M =\n%.4g", conversion.LCP.M)
	page.Printf("q = %.4g", conversion.LCP.Q)
	page.Printf("Q = %.4g", mat.Col(nil, 0, conversion.LCP.PQ))

	// ## Step 3: solve it at one θ
	theta := []float64{2}
	r := nb.Must(conversion.LCP.SolveForParam(ctx, theta, lcp.Settings{}))
	page.Printf("z = %.4g, w = %.4g", r.Z, r.W)

	// ## Step 4: the way back
	//
	// The conversion holds an affine map from (z, w, θ) to x, and one to each kind of multiplier. The direct QP solver,
	// which knows nothing of the LCP, agrees.
	back := conversion.Recover[mpqp.Primal]
	page.Printf("x = Z z + %.4g, with Z =\n%.4g", back.Constant, back.Z)
	x := nb.Must(back.Eval(r.Z, r.W, theta))
	multiplier := nb.Must(conversion.Recover[mpqp.DualIneq].Eval(r.Z, r.W, theta))
	direct := nb.Must(problem.SolveForParam(ctx, theta, qp.Settings{}))
	page.Printf("through the LCP: x = %.4g, multiplier %.4g", x, multiplier)
	page.Printf("directly:        x = %.4g, multiplier %.4g", direct.X, direct.Dual.Ineq)

	// ## Step 5: solve it for every θ
	//
	// For one basis, z and w are affine in θ, and the basis is right as long as they are not negative. That is a critical
	// region. At its edge a variable reaches zero, and a pivot on that variable gives the basis of the next region.
	solution := nb.Must(plcp.Solve(ctx, conversion.LCP, plcp.Settings{}))
	page.Printf("%v, %d regions", solution.Status, solution.Regions.Len())
	for _, inside := range []float64{-0.5, 0.5, 2, 3.5} {
		i, _ := solution.Regions.Locate([]float64{inside})
		from, to := solution.Regions.Set(i).BoundingBox()
		z := solution.Regions.Function(i, plcp.Z)
		page.Printf("%2.4g ≤ θ ≤ %.4g:  z = %4.4g θ + %4.4g", from[0], to[0], mat.Col(nil, 0, z.Linear()), z.Constant())
	}

	// ## All steps at once
	//
	// `Solve` on the QP does all of this, and returns x and the multipliers in place of z and w. The nearest point rests on
	// the left side of the triangle, moves through its inside, slides down the long side, and stops in the corner.
	regions := nb.Must(problem.Solve(ctx, plcp.Settings{})).Regions
	page.Show("x₁ as a piecewise affine function of θ", nb.Must(plotting.Graph(ctx, regions, plotting.Settings{
		Names: []string{"θ"}, Function: mpqp.Primal, Output: 0, ValueName: "x₁", Color: plotting.ByActive,
	})))
}
