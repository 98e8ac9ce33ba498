// Polyhedra is a notebook on sets by constraints and by vertices, and the operations on them.
package main

import (
	"context"
	_ "embed"

	"gonum.org/v1/gonum/mat"

	"github.com/mpt4go/mpt4go/notebooks/internal/nb"
	"github.com/mpt4go/mpt4go/plotting"
	"github.com/mpt4go/mpt4go/polytope"
	"github.com/mpt4go/mpt4go/union"
)

//go:embed main.go
var source string

func main() { nb.Notebook{Source: source, Run: run}.Main() }

func run(page *nb.Page) {
	// # Polyhedra
	//
	// A polyhedron is given by constraints, Ax ≤ b, or by vertices and rays. Package `polytope` takes either form and finds
	// the other when it is needed. Sets never change: every operation returns a new one.
	//
	// ## Two forms of one set
	//
	// Here is a house, by its five corners and a point inside that adds nothing.
	ctx := context.Background()
	house := nb.Must(polytope.FromVertices(2, mat.NewDense(6, 2, []float64{
		0, 0, 4, 0, 4, 2, 2, 4, 0, 2, 1, 1,
	}), nil))
	a, b := house.Inequalities()
	page.Printf("A =\n%g\nb = %g", a, b)
	page.Printf("area %g", nb.Must(house.Volume(ctx)))

	// A box comes from its bounds. Where it meets the house is a polyhedron too.
	box := nb.Must(polytope.FromBounds([]float64{3, 1}, []float64{6, 3.5}))
	common := nb.Must(house.Intersect(ctx, box))
	page.Printf("vertices:\n%g", nb.Must(common.Describe(ctx)).Vertices)
	draw := func(sets ...*polytope.Polyhedron) *plotting.Figure {
		return nb.Must(plotting.Polyhedra(ctx, sets, plotting.Settings{}))
	}
	page.Show("The house, the box and their intersection", draw(house, box, common))

	// ## Questions
	//
	// Each of these takes at most a small linear or quadratic program, whichever form the set has.
	_, radius, err := house.ChebyshevBall(ctx)
	nb.Check(err)
	page.Printf("radius of the largest ball: %.4f", radius)
	page.Printf("holds (1, 3): %t", house.Contains([]float64{1, 3}))
	page.Printf("nearest to (5, 4): %.4g", nb.Must(house.Nearest([]float64{5, 4})))
	page.Printf("largest x₁ + 2 x₂: %.4g", nb.Must(house.Support([]float64{1, 2})))

	// ## Growing and shrinking
	//
	// The Minkowski sum P ⊕ W is where a point of P can end up after a push from W. The Pontryagin difference P ⊖ W holds
	// the points that no such push moves out of P. Robust control is built from these two.
	push := nb.Must(polytope.FromVertices(2, mat.NewDense(4, 2, []float64{
		0.5, 0, 0, 0.5, -0.5, 0, 0, -0.5,
	}), nil))
	grown := nb.Must(house.MinkowskiSum(ctx, push))
	shrunk := nb.Must(house.PontryaginDifference(ctx, push))
	page.Printf("areas %.4g and %.4g", nb.Must(grown.Volume(ctx)), nb.Must(shrunk.Volume(ctx)))
	page.Show("The house between its grown and its shrunk form", draw(grown, house, shrunk))

	// ## Unbounded and flat sets
	//
	// Neither is a special case. A picture clips an unbounded set to its view, and draws a flat one as a line.
	cone := nb.Must(polytope.FromVertices(2,
		mat.NewDense(1, 2, []float64{3, 1}),       // the apex
		mat.NewDense(2, 2, []float64{1, 0, 1, 1}), // the rays
	))
	line := nb.Must(polytope.FromConstraints(2, nil, nil, mat.NewDense(1, 2, []float64{1, 2}), []float64{4}))
	chord := nb.Must(house.Intersect(ctx, line))
	page.Printf("cone: bounded %t, area %g", cone.IsBounded(), nb.Must(cone.Volume(ctx)))
	page.Printf("chord: dimension %d, area %g", chord.AffineDim(), nb.Must(chord.Volume(ctx)))
	page.Show("The house, a cone and a chord", draw(house, cone, chord))

	// ## More dimensions
	//
	// The product of the house and an interval is a prism. We cut off one of its corners. The projection on the first two
	// coordinates is still the whole house, but a slice near the cut is not.
	prism := nb.Must(house.Product(ctx, nb.Must(polytope.FromBounds([]float64{0}, []float64{3}))))
	knife := nb.Must(polytope.NewHyperplane([]float64{1, -1, 1}, 5))
	solid := nb.Must(prism.Intersect(ctx, knife.Halfspace()))
	shadow := nb.Must(solid.Project(ctx, []int{0, 1}))
	slice := nb.Must(solid.Slice(ctx, []int{2}, []float64{2.5}))
	page.Printf("volume %.4f", nb.Must(solid.Volume(ctx)))
	page.Printf("the shadow is the house: %t", nb.Must(shadow.Equal(ctx, house)))
	page.Printf("area of the slice: %.3f", nb.Must(slice.Volume(ctx)))
	page.Show("A prism with a corner cut off", draw(solid))

	// ## Unions
	//
	// The difference of two polyhedra need not be convex. Package `union` returns it as pieces that do not overlap. The
	// regions of a parametric solution are such a union too.
	door := nb.Must(polytope.FromBounds([]float64{1.5, 0}, []float64{2.5, 1.5}))
	wall := nb.Must(nb.Must(union.FromSets(2, house)).Difference(ctx, nb.Must(union.FromSets(2, door))))
	page.Printf("area %.4g, convex: %t", nb.Must(wall.Volume(ctx)), nb.Must(wall.IsConvex(ctx)))
	page.Show("The house without its door, in convex pieces",
		nb.Must(plotting.Regions(ctx, wall, plotting.Settings{Names: []string{"x₁", "x₂"}})))
}
