// Portfolio is a notebook that finds a whole efficient frontier with one parametric solve.
package main

import (
	"cmp"
	"context"
	_ "embed"
	"math"
	"slices"

	"gonum.org/v1/gonum/floats"
	"gonum.org/v1/gonum/mat"
	"gonum.org/v1/plot"
	"gonum.org/v1/plot/plotter"
	"gonum.org/v1/plot/vg/draw"

	"github.com/mpt4go/mpt4go/mpqp"
	"github.com/mpt4go/mpt4go/notebooks/internal/nb"
	"github.com/mpt4go/mpt4go/plcp"
	"github.com/mpt4go/mpt4go/plotting"
)

//go:embed main.go
var source string

func main() { nb.Notebook{Source: source, Run: run}.Main() }

func run(page *nb.Page) {
	// # The efficient frontier of a portfolio
	//
	// Markowitz's investor wants the least variance for an expected return of at least θ:
	//
	//     minimise    xᵀΣ x
	//     subject to  μᵀx ≥ θ,   x₁ + … + xₙ = 1,   0 ≤ x ≤ 0.6.
	//
	// The usual way to the frontier is to solve this on a grid of θ. One parametric solve gives all of it exactly, with the
	// corners where an asset enters or leaves.
	//
	// ## The market
	//
	// The five assets and their numbers are made up. Returns and volatilities are in percent a year.
	assets := []string{"bonds", "gold", "property", "shares", "start-ups"}
	returns := []float64{3, 4, 6, 8, 11}
	volatility := []float64{5, 15, 12, 17, 30}
	correlation := mat.NewDense(5, 5, []float64{
		1, 0.1, 0.3, 0.1, 0,
		0.1, 1, 0.1, -0.1, 0,
		0.3, 0.1, 1, 0.5, 0.3,
		0.1, -0.1, 0.5, 1, 0.6,
		0, 0, 0.3, 0.6, 1,
	})

	// ## The problem
	//
	// The objective is ½ xᵀH x, so H is 2Σ. The demand on the return is the row −μᵀx ≤ 0 − θ. We ask only for θ ≥ 3; the
	// solver finds out how high θ can go.
	var h mat.Dense
	h.Apply(func(i, j int, rho float64) float64 { return 2 * rho * volatility[i] * volatility[j] }, correlation)
	each := func(x float64) []float64 { return slices.Repeat([]float64{x}, len(assets)) }
	minusOne := mat.NewDense(1, 1, []float64{-1})
	problem := &mpqp.QuadraticProgram{
		H: &h,
		A: mat.NewDense(1, 5, floats.ScaleTo(each(0), -1, returns)), B: []float64{0}, PB: minusOne,
		Ae: mat.NewDense(1, 5, each(1)), Be: []float64{1},
		Lb: each(0), Ub: each(0.6),
		Ath: minusOne, Bth: []float64{-3},
	}
	ctx := context.Background()
	solution := nb.Must(problem.Solve(ctx, plcp.Settings{}))
	regions := solution.Regions
	page.Printf("%v, %d regions", solution.Status, regions.Len())

	// ## The corner portfolios
	//
	// Each region is an interval of θ on which the weights are affine. So every efficient portfolio is a mix of two
	// neighbouring rows of this table. The first row is the portfolio of least variance: to ask for less return gains nothing.
	var corners [][]float64
	for i := range regions.Len() {
		_, upper := regions.Set(i).BoundingBox()
		corners = append(corners, upper)
	}
	slices.SortFunc(corners, func(a, b []float64) int { return cmp.Compare(a[0], b[0]) })
	risk := func(theta []float64) float64 { return math.Sqrt(nb.Must(regions.Eval(mpqp.Objective, theta))[0]) }
	page.Printf("return   risk  %9s", assets)
	for _, theta := range corners {
		page.Printf("%6.2f %6.2f  %9.3f", theta[0], risk(theta), nb.Must(regions.Eval(mpqp.Primal, theta)))
	}

	// The weights are piecewise affine. Shares gain as the demand grows, then give way to start-ups.
	page.Show("The weight of shares over the demanded return", nb.Must(plotting.Graph(ctx, regions, plotting.Settings{
		Names: []string{"demanded return (%)"}, Function: mpqp.Primal, Output: 3, ValueName: "weight of shares",
		Color: plotting.ByActive,
	})))

	// ## The frontier
	//
	// The variance is piecewise quadratic in θ, and the risk is its root. The rings are the corners. The frontier does not
	// reach bonds or start-ups, since no asset may take more than 60%.
	var frontier, rings, alone plotter.XYs
	for _, theta := range floats.Span(make([]float64, 200), corners[0][0], corners[len(corners)-1][0]) {
		frontier = append(frontier, plotter.XY{X: risk([]float64{theta}), Y: theta})
	}
	for _, theta := range corners {
		rings = append(rings, plotter.XY{X: risk(theta), Y: theta[0]})
	}
	for i := range assets {
		alone = append(alone, plotter.XY{X: volatility[i], Y: returns[i]})
	}
	names := nb.Must(plotter.NewLabels(plotter.XYLabels{XYs: alone, Labels: assets}))
	names.Offset.X, names.Offset.Y = 6, -3
	dots := nb.Must(plotter.NewScatter(alone))
	dots.Shape = draw.CircleGlyph{}
	p := plot.New()
	p.Add(nb.Must(plotter.NewLine(frontier)), nb.Must(plotter.NewScatter(rings)), dots, names)
	p.X.Label.Text, p.X.Min, p.X.Max = "risk (%)", 0, 35
	p.Y.Label.Text, p.Y.Min, p.Y.Max = "expected return (%)", 2, 12
	page.Show("The efficient frontier, and each asset alone", p)

	// ## The price of return
	//
	// The multiplier of the demand is the slope of the variance: what a little more return costs.
	for _, theta := range []float64{3.5, 6, 9} {
		page.Printf("at %.1f%%: %.1f", theta, nb.Must(regions.Eval(mpqp.DualIneq, []float64{theta}))[0])
	}
}
