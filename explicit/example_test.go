package explicit_test

import (
	"context"
	"fmt"
	"log"

	"gonum.org/v1/gonum/mat"

	"github.com/mpt4go/mpt4go/explicit"
	"github.com/mpt4go/mpt4go/mpqp"
	"github.com/mpt4go/mpt4go/plcp"
)

// saturation returns the evaluator of the x in [−1, 1] that is nearest to a θ in [−3, 3].
func saturation() *explicit.Evaluator {
	problem := &mpqp.QuadraticProgram{
		H: mat.NewDense(1, 1, []float64{1}), PF: mat.NewDense(1, 1, []float64{-1}),
		Lb: []float64{-1}, Ub: []float64{1},
		Ath: mat.NewDense(2, 1, []float64{1, -1}), Bth: []float64{3, 3},
	}
	solution, err := problem.Solve(context.Background(), plcp.Settings{})
	if err != nil {
		log.Fatal(err)
	}
	e, err := explicit.New(context.Background(), solution, explicit.Settings{})
	if err != nil {
		log.Fatal(err)
	}
	return e
}

func Example() {
	e, x := saturation(), make([]float64, 1)
	for _, theta := range []float64{0.5, 2, 4} {
		if _, err := e.Eval(x, []float64{theta}); err != nil {
			fmt.Println(err)
		} else {
			fmt.Printf("%.2f\n", x)
		}
	}
	// Output:
	// [0.50]
	// [1.00]
	// theta lies in no region
}

func ExampleEvaluator_EvalNearest() {
	x := make([]float64, 1)
	nearest, err := saturation().EvalNearest(x, []float64{4})
	if err != nil {
		log.Fatal(err)
	}
	fmt.Printf("outside: %t, value %.2f at %.2f\n", nearest.Outside, x, nearest.Point)
	// Output: outside: true, value [1.00] at [3.00]
}

func ExampleWalker() {
	walker, state, u := saturation().NewWalker(), []float64{2.5}, make([]float64, 1)
	for range 4 {
		if _, err := walker.Eval(u, state); err != nil {
			log.Fatal(err)
		}
		state[0] -= 0.8 * u[0]
		fmt.Printf("%.2f\n", state[0])
	}
	// Output:
	// 1.70
	// 0.90
	// 0.18
	// 0.04
}
