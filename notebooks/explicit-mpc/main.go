// Explicit-mpc is a notebook that goes from a plant to a verified controller in C.
package main

import (
	"context"
	_ "embed"
	"os"
	"path/filepath"
	"strings"

	"gonum.org/v1/gonum/mat"

	"github.com/mpt4go/mpt4go/explicit/export"
	"github.com/mpt4go/mpt4go/mpc"
	"github.com/mpt4go/mpt4go/mpqp"
	"github.com/mpt4go/mpt4go/notebooks/internal/nb"
	"github.com/mpt4go/mpt4go/plcp"
	"github.com/mpt4go/mpt4go/plotting"
	"github.com/mpt4go/mpt4go/reduce"
)

//go:embed main.go
var source string

func main() { nb.Notebook{Source: source, Run: run}.Main() }

func run(page *nb.Page) {
	// # Explicit MPC, from a plant to C
	//
	// A predictive controller solves a QP at every step, and the QP depends on nothing but the state. Solved for all states
	// in advance, it becomes a table that a small processor can look up.
	//
	// ## The plant and the problem
	//
	// A cart on a rail is to come to rest at the origin. The rail ends 10 m to either side, and the speed and the thrust are
	// limited. The plant is continuous, and is sampled once a second. The controller looks six steps ahead, and must then be
	// where the LQR can finish the job within the limits.
	problem := &mpc.Problem{
		Plant: mpc.Plant{
			A: mat.NewDense(2, 2, []float64{0, 1, 0, 0}), B: mat.NewDense(2, 1, []float64{0, 1}),
			Continuous: true, Ts: 1,
			States: mpc.Labels{Names: []string{"position", "speed"}, Units: []string{"m", "m/s"}},
			Inputs: mpc.Labels{Names: []string{"thrust"}, Units: []string{"N/kg"}},
		},
		N: 6, Q: mat.NewDiagDense(2, []float64{1, 1}), R: mat.NewDiagDense(1, []float64{1}),
		XMin: []float64{-10, -3}, XMax: []float64{10, 3},
		UMin: []float64{-1}, UMax: []float64{1},
		LQRCost: true, LQRSet: true,
	}

	// Behind it is a parametric QP, with the state as θ.
	ctx := context.Background()
	condensed := nb.Must(problem.Condense(ctx))
	page.Printf("%+v", condensed.QP.Sizes())

	// ## The law
	//
	// Around the origin the law is the LQR. Further out the thrust is mostly at one of its limits.
	controller := nb.Must(problem.Explicit(ctx, plcp.Settings{}))
	page.Printf("%v, %d regions", controller.Status, controller.Regions.Len())
	names := problem.Parameters().WithUnits()
	page.Show("The thrust over the state", nb.Must(plotting.Graph(ctx, controller.Regions, plotting.Settings{
		Names: names, Function: mpc.FirstInput, ValueName: "thrust (N/kg)",
		Color: plotting.ByValue, Azimuth: -25, Elevation: 35,
	})))

	// ## The closed loop
	//
	// The cart starts near the end of the rail, and is rolling towards it.
	loop := nb.Must(mpc.Simulate(ctx, controller, mpc.Scenario{Start: []float64{-8.5, -1.5}, Steps: 15}))
	page.Printf("%v; the first inputs are %.3f", loop.Status, loop.Inputs[:6])
	page.Show("Position, speed and thrust against their limits", nb.Must(plotting.Trajectory(problem, loop)))

	// A controller keeps only the first input and the cost. The full solution has the predictions and the multipliers too,
	// and so can tell how many constraints are active along the cart's path.
	full := nb.Must(condensed.Solve(ctx, plcp.Settings{}))
	page.Printf("the plan at the start: %.3f", nb.Must(full.Regions.Eval(mpc.PredictedInputs, loop.States[0])))
	page.Show("The path of the cart over the regions", nb.Must(plotting.Regions(ctx, full.Regions, plotting.Settings{
		Names: names, Color: plotting.ByActive, Paths: [][][]float64{loop.Thetas},
	})))

	// ## Two checks before it ships
	//
	// `Verify` checks the table against the problem. `FindEscape` looks for a state from which the law leads out of the
	// table. Thanks to the terminal set there is none.
	page.Printf("verified: %t", nb.Must(controller.Verify(ctx, mpqp.VerifySettings{})).OK())
	page.Printf("invariant: %t", nb.Must(controller.FindEscape(ctx, nil)) == nil)

	// ## A smaller table
	//
	// Many regions differ only in the later inputs, which are never applied. Package `reduce` merges them, and leaves the
	// saturated ones to a clip of the output. The law stays the same.
	small := nb.Must(mpc.NewExplicit(problem, nb.Must(reduce.Solution(ctx, &controller.Solution, reduce.Settings{}))))
	again := nb.Must(mpc.Simulate(ctx, small, mpc.Scenario{Start: loop.States[0], Steps: 15}))
	page.Printf("%d regions; the first inputs are %.3f", small.Regions.Len(), again.Inputs[:6])

	// ## C
	//
	// `SaveC` writes `cart.c` and `cart.h`: constant tables and one function, which needs no library and no heap.
	folder := nb.Must(os.MkdirTemp("", "cart"))
	defer os.RemoveAll(folder)
	nb.Must(small.SaveC(ctx, filepath.Join(folder, "cart.c"), export.Settings{}))
	for line := range strings.Lines(string(nb.Must(os.ReadFile(filepath.Join(folder, "cart.h"))))) {
		if strings.Contains(line, "] is ") || strings.Contains(line, "cart_eval(") {
			page.Printf("%s", strings.Trim(line, " *\n"))
		}
	}

	// The firmware calls it once a step:
	//
	// ```c
	// double theta[CART_N_THETA] = {position, speed}, thrust[CART_N_OUT];
	// if (cart_eval(theta, thrust) < 0)
	//     emergency_stop(); /* no inputs keep the limits from this state */
	// ```
	//
	// ## The same from the command line
	//
	// `examples/double-integrator.json` states this controller as a file.
	//
	//     mpt solve examples/double-integrator.json -o cart.mpt
	//     mpt simulate cart.mpt --x0 -8.5,-1.5 --plot loop.png
	//     mpt verify cart.mpt
	//     mpt invariant cart.mpt
	//     mpt reduce cart.mpt -o small.mpt
	//     mpt export small.mpt --format c -o cart.c
}
