package reduce_test

import (
	"context"
	"fmt"
	"log"

	"gonum.org/v1/gonum/mat"

	"github.com/mpt4go/mpt4go/explicit"
	"github.com/mpt4go/mpt4go/mpqp"
	"github.com/mpt4go/mpt4go/plcp"
	"github.com/mpt4go/mpt4go/reduce"
)

// The point of a square that is nearest to θ has nine regions. Its first entry
// has three laws, and is one law clipped.
func ExampleSolution() {
	ctx := context.Background()
	problem := &mpqp.QuadraticProgram{
		H: mat.NewDiagDense(2, []float64{1, 1}), PF: mat.NewDiagDense(2, []float64{-1, -1}),
		Lb: []float64{-1, -1}, Ub: []float64{1, 1},
	}
	whole, err := problem.Solve(ctx, plcp.Settings{})
	if err != nil {
		log.Fatal(err)
	}
	merged, err := reduce.Solution(ctx, whole, reduce.Settings{Outputs: []int{0}, NoClip: true})
	if err != nil {
		log.Fatal(err)
	}
	clipped, err := reduce.Solution(ctx, whole, reduce.Settings{Outputs: []int{0}})
	if err != nil {
		log.Fatal(err)
	}
	fmt.Println(whole.Regions.Len(), merged.Regions.Len(), clipped.Regions.Len())

	e, err := explicit.New(ctx, clipped, explicit.Settings{})
	if err != nil {
		log.Fatal(err)
	}
	x := make([]float64, 1)
	if _, err := e.Eval(x, []float64{7, 0}); err != nil {
		log.Fatal(err)
	}
	fmt.Printf("%.2f\n", x)
	// Output:
	// 9 3 1
	// [1.00]
}
