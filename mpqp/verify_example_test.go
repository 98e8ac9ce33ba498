package mpqp_test

import (
	"context"
	"fmt"
	"log"

	"gonum.org/v1/gonum/mat"

	"github.com/mpt4go/mpt4go/mpqp"
	"github.com/mpt4go/mpt4go/plcp"
)

func ExampleQuadraticProgram_Verify() {
	// Minimise ½x² − θx for x ≤ 1 and −3 ≤ θ ≤ 3.
	p := &mpqp.QuadraticProgram{
		H: mat.NewDense(1, 1, []float64{1}), PF: mat.NewDense(1, 1, []float64{-1}), Ub: []float64{1},
		Ath: mat.NewDense(2, 1, []float64{1, -1}), Bth: []float64{3, 3},
	}
	ctx := context.Background()
	solution, err := p.Solve(ctx, plcp.Settings{})
	if err != nil {
		log.Fatal(err)
	}
	// The same regions do not cover a wider set of parameters.
	for _, limit := range []float64{3, 4} {
		p.Bth[0] = limit
		report, err := p.Verify(ctx, solution, mpqp.VerifySettings{})
		if err != nil {
			log.Fatal(err)
		}
		if report.OK() {
			fmt.Println("ok")
		} else {
			fmt.Println(report.Faults[0].Kind, "beyond 3:", report.Faults[0].Theta[0] > 3)
		}
	}
	// Output:
	// ok
	// hole beyond 3: true
}
