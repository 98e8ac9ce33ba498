package mpc_test

import (
	"context"
	"fmt"
	"log"
	"os"
	"path/filepath"

	"gonum.org/v1/gonum/mat"

	"github.com/mpt4go/mpt4go/explicit/export"
	"github.com/mpt4go/mpt4go/mpc"
	"github.com/mpt4go/mpt4go/plcp"
	"github.com/mpt4go/mpt4go/plotting"
	"github.com/mpt4go/mpt4go/polytope"
	"github.com/mpt4go/mpt4go/qp"
)

// From a plant to its explicit controller: a double integrator.
func Example() {
	problem := &mpc.Problem{
		Plant: mpc.Plant{A: mat.NewDense(2, 2, []float64{1, 1, 0, 1}), B: mat.NewDense(2, 1, []float64{0.5, 1})},
		N:     6, Q: mat.NewDiagDense(2, []float64{1, 1}), R: mat.NewDiagDense(1, []float64{1}), LQRCost: true, LQRSet: true,
		XMin: []float64{-10, -3}, XMax: []float64{10, 3}, UMin: []float64{-1}, UMax: []float64{1},
	}
	controller, err := problem.Explicit(context.Background(), plcp.Settings{})
	if err != nil {
		log.Fatal(err)
	}
	move, err := controller.Control(context.Background(), []float64{-6.5, 2})
	fmt.Printf("%d regions; %v, u = %.4f, %v\n", controller.Regions.Len(), move.Status, move.U, err)
	// Output: 73 regions; optimal, u = [0.7392], <nil>
}

// From a plant to a picture of its controller, and a C file.
func ExampleExplicit_SaveC() {
	problem := &mpc.Problem{
		Plant: mpc.Plant{A: mat.NewDense(2, 2, []float64{1, 1, 0, 1}), B: mat.NewDense(2, 1, []float64{0.5, 1})},
		N:     6, Q: mat.NewDiagDense(2, []float64{1, 1}), R: mat.NewDiagDense(1, []float64{1}), LQRCost: true, LQRSet: true,
		XMin: []float64{-10, -3}, XMax: []float64{10, 3}, UMin: []float64{-1}, UMax: []float64{1},
	}
	ctx, folder := context.Background(), must(os.MkdirTemp("", "mpc")) // must panics at an error
	defer os.RemoveAll(folder)

	controller := must(problem.Explicit(ctx, plcp.Settings{}))
	figure := must(plotting.Regions(ctx, controller.Regions, plotting.Settings{Names: problem.Parameters().WithUnits()}))
	if err := figure.Save(filepath.Join(folder, "regions.png")); err != nil {
		panic(err)
	}
	must(controller.SaveC(ctx, filepath.Join(folder, "law.c"), export.Settings{}))

	for _, file := range must(os.ReadDir(folder)) {
		fmt.Println(file.Name())
	}
	// Output:
	// law.c
	// law.h
	// regions.png
}

// An online controller fills a tank to a reference, with limits on its valve and on how fast that moves.
func ExampleSimulate() {
	scalar := func(x float64) mat.Matrix { return mat.NewDense(1, 1, []float64{x}) }
	problem := &mpc.Problem{
		Plant: mpc.Plant{A: scalar(-0.2), B: scalar(1), Continuous: true, Ts: 1},
		N:     10, Q: scalar(1), R: scalar(0.1), LQRCost: true, Track: []int{0},
		UMin: []float64{0}, UMax: []float64{1}, DUMin: []float64{-0.4}, DUMax: []float64{0.4},
	}
	controller, err := problem.Online(context.Background(), qp.Settings{})
	if err != nil {
		log.Fatal(err)
	}
	run, err := mpc.Simulate(context.Background(), controller, mpc.Scenario{Start: []float64{0}, References: [][]float64{{3}}, Steps: 12})
	if err != nil {
		log.Fatal(err)
	}
	fmt.Println(problem.Parameters().Names, run.Status)
	fmt.Printf("first inputs %.2f, last level %.2f\n", run.Inputs[:4], run.States[12])
	// Output:
	// [x1 x1_ref u1_last] optimal
	// first inputs [[0.40] [0.80] [1.00] [1.00]], last level [3.00]
}

func ExamplePlant_LQR() {
	one := mat.NewDense(1, 1, []float64{1})
	plant := mpc.Plant{A: one, B: one}
	gain, riccati, err := plant.LQR(one, one)
	if err != nil {
		log.Fatal(err)
	}
	fmt.Printf("K = %.6f, P = %.6f\n", gain.At(0, 0), riccati.At(0, 0))
	// Output: K = 0.618034, P = 1.618034
}

// With x⁺ = 2x + u + w, |u| ≤ 1 and |w| ≤ 0.2, the input can hold only |x| ≤ 0.8.
func ExampleSystem_ControlInvariant() {
	within := func(size float64) *polytope.Polyhedron {
		set, _ := polytope.FromBounds([]float64{-size}, []float64{size})
		return set
	}
	system := mpc.System{
		Plant:  mpc.Plant{A: mat.NewDense(1, 1, []float64{2}), B: mat.NewDense(1, 1, []float64{1})},
		States: within(5), Inputs: within(1), Disturbances: within(0.2),
	}
	set, err := system.ControlInvariant(context.Background())
	if err != nil {
		log.Fatal(err)
	}
	lower, upper := set.BoundingBox()
	fmt.Printf("%.6f to %.6f\n", lower, upper)
	// Output: [-0.800000] to [0.800000]
}
