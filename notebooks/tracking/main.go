// Tracking is a notebook on following a reference within hard and soft limits.
package main

import (
	"context"
	_ "embed"
	"slices"

	"gonum.org/v1/gonum/floats"
	"gonum.org/v1/gonum/mat"

	"github.com/mpt4go/mpt4go/mpc"
	"github.com/mpt4go/mpt4go/notebooks/internal/nb"
	"github.com/mpt4go/mpt4go/plcp"
	"github.com/mpt4go/mpt4go/plotting"
	"github.com/mpt4go/mpt4go/qp"
)

//go:embed main.go
var source string

func main() { nb.Notebook{Source: source, Run: run}.Main() }

func run(page *nb.Page) {
	// # Tracking with constraints
	//
	// A cart with friction is to go where it is told. Its speed and its force are limited, and so is the change of the force
	// from one step to the next.
	//
	// ## The problem
	//
	// `Track` lists the outputs that follow a reference. Without a matrix C the outputs are the states, so 0 is the position.
	// `Blocks` holds the later inputs for several steps each: the controller looks eight steps ahead with four variables.
	problem := &mpc.Problem{
		Plant: mpc.Plant{
			A: mat.NewDense(2, 2, []float64{0, 1, 0, -0.5}), B: mat.NewDense(2, 1, []float64{0, 1}),
			Continuous: true, Ts: 0.5,
			States: mpc.Labels{Names: []string{"position", "speed"}, Units: []string{"m", "m/s"}},
			Inputs: mpc.Labels{Names: []string{"force"}, Units: []string{"N"}},
		},
		N: 8, Blocks: []int{1, 1, 2, 4},
		Q: mat.NewDiagDense(2, []float64{4, 1}), R: mat.NewDiagDense(1, []float64{0.1}), LQRCost: true,
		Track: []int{0}, RMin: []float64{-4}, RMax: []float64{4},
		XMin: []float64{-5, -1.5}, XMax: []float64{5, 1.5},
		UMin: []float64{-1}, UMax: []float64{1},
		DUMin: []float64{-0.5}, DUMax: []float64{0.5}, Rdu: mat.NewDiagDense(1, []float64{0.5}),
	}

	// The law now depends on the reference and on the last input, so both join the state in θ.
	page.Printf("θ = %v", problem.Parameters().Names)

	// ## Following steps
	//
	// The reference jumps to 3.5 m, and later to −3 m. The cart speeds up as fast as it may and brakes in time. On
	// the long way back it cruises at its speed limit.
	ctx := context.Background()
	controller := nb.Must(problem.Explicit(ctx, plcp.Settings{}))
	scenario := mpc.Scenario{
		Start: []float64{0, 0}, Steps: 40,
		References: append(slices.Repeat([][]float64{{3.5}}, 16), []float64{-3}),
	}
	loop := nb.Must(mpc.Simulate(ctx, controller, scenario))
	page.Printf("%v; the cart ends at %.2f m", loop.Status, loop.States[40][0])
	page.Show("The cart follows two steps of its reference", nb.Must(plotting.Trajectory(problem, loop)))

	// ## The law in four dimensions
	//
	// A picture shows a slice: here for a reference of 2 m and a last force of zero, from which the force can reach only
	// ±0.5 N.
	page.Show("The force over position and speed", nb.Must(plotting.Regions(ctx, controller.Regions, plotting.Settings{
		Names: problem.Parameters().WithUnits(), At: []float64{0, 0, 2, 0},
		Color: plotting.ByValue, Function: mpc.FirstInput, ValueName: "force (N)",
	})))

	// ## The same controller, online
	//
	// Each parameter more multiplies the regions. Where a table gets too large, `Online` solves the QP at each step, from the
	// last step's active set. Both kinds are an `mpc.Controller`, and they give the same loop.
	online := nb.Must(mpc.Simulate(ctx, nb.Must(problem.Online(ctx, qp.Settings{})), scenario))
	page.Printf("the inputs agree to 1e-8: %t",
		floats.EqualApprox(slices.Concat(loop.Inputs...), slices.Concat(online.Inputs...), 1e-8))

	// ## When a limit cannot be kept
	//
	// A gust hits the cart near full speed and pushes it over its speed limit. With hard limits the controller has no answer,
	// and the loop reports where.
	scenario.Disturbances = append(slices.Repeat([][]float64{{0, 0}}, 21), []float64{0, -0.8})
	loop = nb.Must(mpc.Simulate(ctx, controller, scenario))
	step := len(loop.Inputs)
	page.Printf("%v at step %d, with the state %.2f", loop.Status, step, loop.States[step])

	// Soft limits put a price on each breach instead. With a linear price that is high enough, the controller keeps a limit
	// whenever it can, and otherwise returns to it soon. The limits on the force stay hard.
	soft := *problem
	soft.SoftLinear = 1000
	loop = nb.Must(mpc.Simulate(ctx, nb.Must(soft.Online(ctx, qp.Settings{})), scenario))
	page.Printf("%v; the cart ends at %.2f m", loop.Status, loop.States[40][0])
	page.Show("With soft limits the loop survives the gust", nb.Must(plotting.Trajectory(&soft, loop)))
}
