package plcp_test

import (
	"context"
	"fmt"
	"log"

	"gonum.org/v1/gonum/mat"

	"github.com/mpt4go/mpt4go/lcp"
	"github.com/mpt4go/mpt4go/plcp"
)

// With q = θ and a P-matrix M, each of the four bases has a cone of parameters.
func ExampleSolve() {
	p := &lcp.LinearComplementarityProblem{
		M:  mat.NewDense(2, 2, []float64{2, -1, 1, 3}),
		PQ: mat.NewDiagDense(2, []float64{1, 1}),
	}
	solution, err := plcp.Solve(context.Background(), p, plcp.Settings{})
	if err != nil {
		log.Fatal(err)
	}
	z, err := solution.Regions.Eval(plcp.Z, []float64{-3, -5})
	fmt.Printf("%v, %d regions, z = %.1f, %v\n", solution.Status, solution.Regions.Len(), z, err)
	// Output: optimal, 4 regions, z = [2.0 1.0], <nil>
}
