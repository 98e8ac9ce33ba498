package plotting_test

import (
	"context"
	"fmt"
	"io"
	"log"

	"gonum.org/v1/gonum/mat"

	"github.com/mpt4go/mpt4go/mpqp"
	"github.com/mpt4go/mpt4go/plcp"
	"github.com/mpt4go/mpt4go/plotting"
	"github.com/mpt4go/mpt4go/union"
)

// projection returns the regions of the point of a cube that is nearest to θ.
func projection() *union.PolyUnion {
	problem := mpqp.QuadraticProgram{
		H: mat.NewDiagDense(3, []float64{1, 1, 1}), PF: mat.NewDiagDense(3, []float64{-1, -1, -1}),
		Lb: []float64{-1, -1, -1}, Ub: []float64{1, 1, 1},
	}
	solution, err := problem.Solve(context.Background(), plcp.Settings{})
	if err != nil {
		log.Fatal(err)
	}
	return solution.Regions
}

func ExampleRegions() {
	figure, err := plotting.Regions(context.Background(), projection(), plotting.Settings{
		Names: []string{"east", "north", "up"},
		Color: plotting.ByActive,
	})
	if err != nil {
		log.Fatal(err)
	}
	figure.Title = "Faces, edges and corners"
	fmt.Println(figure.Subtitle)
	fmt.Println(figure.Encode(io.Discard, "png")) // or figure.Save("regions.png")
	// Output:
	// Slice at up = 0
	// <nil>
}

func ExampleGraph() {
	figure, err := plotting.Graph(context.Background(), projection(), plotting.Settings{
		Function: mpqp.Primal, Output: 2,
		Axes: []int{2}, At: []float64{0.5, -2, 0},
	})
	if err != nil {
		log.Fatal(err)
	}
	fmt.Println(figure.Subtitle)
	// Output: Slice at θ₁ = 0.5, θ₂ = −2
}

func ExampleTimeSeries() {
	figure, err := plotting.TimeSeries("time (s)", []float64{0, 0.1, 0.2, 0.3},
		plotting.Series{Name: "speed", Values: []float64{3, 2, 1.2, 0.7}, Limits: []float64{4}},
		plotting.Series{Name: "force", Values: []float64{-1, -0.8, -0.5}, Limits: []float64{-1, 1}, Held: true},
	)
	if err != nil {
		log.Fatal(err)
	}
	fmt.Println(figure.Encode(io.Discard, "svg"))
	// Output: <nil>
}
