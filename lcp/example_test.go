package lcp_test

import (
	"context"
	"fmt"
	"log"

	"gonum.org/v1/gonum/mat"

	"github.com/mpt4go/mpt4go/lcp"
)

func ExampleSolve() {
	p := &lcp.LinearComplementarityProblem{
		M: mat.NewDense(2, 2, []float64{2, 1, 1, 2}),
		Q: []float64{-4, 1},
	}
	r, err := lcp.Solve(context.Background(), p, lcp.Settings{})
	if err != nil {
		log.Fatal(err)
	}
	fmt.Println(r.Status, "z =", r.Z, "w =", r.W)
	// Output: optimal z = [2 0] w = [0 3]
}

func ExampleSolve_infeasible() {
	// The two w add up to −1, whatever z is.
	p := &lcp.LinearComplementarityProblem{
		M: mat.NewDense(2, 2, []float64{1, -1, -1, 1}),
		Q: []float64{-2, 1},
	}
	r, err := lcp.Solve(context.Background(), p, lcp.Settings{Method: lcp.Lemke})
	if err != nil {
		log.Fatal(err)
	}
	fmt.Println(r.Status, r.Farkas)
	// Output: infeasible [1 1]
}
