package polytope_test

import (
	"context"
	"fmt"
	"log"

	"gonum.org/v1/gonum/mat"

	"github.com/mpt4go/mpt4go/polytope"
)

func check[T any](value T, err error) T {
	if err != nil {
		log.Fatal(err)
	}
	return value
}

func Example() {
	ctx := context.Background()
	square := check(polytope.FromBounds([]float64{0, 0}, []float64{2, 2}))
	below := check(polytope.FromConstraints(2, mat.NewDense(1, 2, []float64{1, 1}), []float64{3}, nil, nil))
	pentagon := check(square.Intersect(ctx, below))
	fmt.Println(pentagon)
	fmt.Println("area:", check(pentagon.Volume(ctx)))
	fmt.Println("holds (2, 2):", pentagon.Contains([]float64{2, 2}))
	// Output:
	// polyhedron in ℝ^2 (inequalities: 5, equalities: 0)
	// area: 3.5
	// holds (2, 2): false
}

func ExamplePolyhedron_Describe() {
	triangle := check(polytope.FromVertices(2, mat.NewDense(4, 2, []float64{0, 0, 0, 3, 1, 1, 3, 0}), nil))
	d := check(triangle.Describe(context.Background()))
	for i, b := range d.B {
		fmt.Println(mat.Row(nil, i, d.A), "· x ≤", b, "through vertices", d.FacetVertices[i])
	}
	// Unordered output:
	// [-1 0] · x ≤ 0 through vertices [0 1]
	// [0 -1] · x ≤ 0 through vertices [0 2]
	// [1 1] · x ≤ 3 through vertices [1 2]
}

// Constraints are tightened by a disturbance, which may be any convex set.
func ExamplePolyhedron_PontryaginDifference() {
	states := check(polytope.FromBounds([]float64{-5, -2}, []float64{5, 2}))
	noise := check(polytope.NewBall([]float64{0, 0}, 0.5))
	fmt.Println(check(states.PontryaginDifference(context.Background(), noise)).BoundingBox())
	// Output: [-4.5 -1.5] [4.5 1.5]
}

// The states from which some |u| ≤ 1 takes x⁺ = 2x + u into [−1, 3].
func ExamplePolyhedron_Project() {
	ctx := context.Background()
	targetAndInput := check(polytope.FromBounds([]float64{-1, -1}, []float64{3, 1}))
	stateAndInput := check(targetAndInput.Preimage(ctx, mat.NewDense(2, 2, []float64{2, 1, 0, 1}), nil))
	fmt.Println(check(stateAndInput.Project(ctx, []int{0})).BoundingBox())
	// Output: [-1] [2]
}

func ExampleZonotope() {
	ctx := context.Background()
	hexagon := check(polytope.NewZonotope([]float64{0, 0}, mat.NewDense(2, 3, []float64{1, 0, 1, 0, 1, 1})))
	fmt.Printf("area %.4g, %v\n", check(hexagon.Volume(ctx)), check(hexagon.Polyhedron(ctx)))
	// Output: area 12, polyhedron in ℝ^2 (inequalities: 6, equalities: 0)
}

func ExampleSeparate() {
	square := check(polytope.FromBounds([]float64{-1, -1}, []float64{0, 0}))
	disc := check(polytope.NewBall([]float64{3, 4}, 1))
	plane := check(polytope.Separate(context.Background(), square, disc))
	fmt.Printf("%.3f · x = %.3f\n", plane.Normal(), plane.Offset())
	// Output: [0.600 0.800] · x = 2.000
}
