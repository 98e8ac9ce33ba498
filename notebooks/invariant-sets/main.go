// Invariant-sets is a notebook on reachable and invariant sets, with and without disturbances.
package main

import (
	"context"
	_ "embed"
	"errors"
	"slices"

	"gonum.org/v1/gonum/mat"

	"github.com/mpt4go/mpt4go/mpc"
	"github.com/mpt4go/mpt4go/notebooks/internal/nb"
	"github.com/mpt4go/mpt4go/plcp"
	"github.com/mpt4go/mpt4go/plotting"
	"github.com/mpt4go/mpt4go/polytope"
)

//go:embed main.go
var source string

func main() { nb.Notebook{Source: source, Run: run}.Main() }

func run(page *nb.Page) {
	// # Invariant sets
	//
	// A state within the limits is not yet a safe one: a fast cart near the end of its rail cannot stop in time. Invariant
	// sets hold the states from which the limits can be kept for ever.
	//
	// An `mpc.System` is a plant with its limits. Ours is a cart with a position and a speed.
	ctx := context.Background()
	within := func(a, b float64) *polytope.Polyhedron {
		return nb.Must(polytope.FromBounds([]float64{-a, -b}, []float64{a, b}))
	}
	system := mpc.System{
		Plant:  mpc.Plant{A: mat.NewDense(2, 2, []float64{1, 1, 0, 1}), B: mat.NewDense(2, 1, []float64{0.5, 1})},
		States: within(5, 4),
		Inputs: nb.Must(polytope.FromBounds([]float64{-1}, []float64{1})),
	}
	draw := func(sets ...*polytope.Polyhedron) *plotting.Figure {
		return nb.Must(plotting.Polyhedra(ctx, sets, plotting.Settings{Names: []string{"position", "speed"}}))
	}
	describe := func(name string, set *polytope.Polyhedron) {
		page.Printf("%s: %d facets, area %.2f", name, len(nb.Must(set.Facets(ctx))), nb.Must(set.Volume(ctx)))
	}

	// ## One step
	//
	// The backward set holds the states that some input takes into a target. The forward set is where the inputs can take
	// the target's states. Here the target is a square. The backward set leans left, and the forward set right.
	square := within(1, 1)
	backward, forward := nb.Must(system.Backward(ctx, square)), nb.Must(system.Forward(ctx, square))
	page.Show("A square with its backward and forward reachable sets", draw(backward, forward, square))

	// ## For ever, with any inputs
	//
	// Backward steps from the limits shrink towards the maximal control invariant set. Outside it, no controller can keep
	// the limits.
	safe := nb.Must(system.ControlInvariant(ctx))
	describe("control invariant", safe)

	// ## For ever, with one feedback
	//
	// With a gain the loop is closed by u = −K x, and the limits on u become limits on x. The maximal positively invariant
	// set is where that feedback never breaks a limit. For the LQR it is the usual terminal set of a predictive controller.
	q, r := mat.NewDiagDense(2, []float64{1, 1}), mat.NewDiagDense(1, []float64{1})
	gain, _, err := system.Plant.LQR(q, r)
	nb.Check(err)
	closed := system
	closed.Gain = gain
	terminal := nb.Must(closed.PositivelyInvariant(ctx))
	page.Printf("K = %.4f", gain.RawRowView(0))
	describe("invariant under the LQR", terminal)
	page.Show("From the outside in: the limits, the control invariant set and the LQR's set", draw(system.States, safe, terminal))

	// ## What a horizon buys
	//
	// A controller that must reach the terminal set in N steps is feasible on the N-th backward set. These grow from the
	// terminal set, and here they soon fill the control invariant set. A longer horizon then adds no state.
	sets := []*polytope.Polyhedron{terminal}
	for n := 1; n <= 5; n++ {
		set := nb.Must(system.Backward(ctx, sets[0]))
		page.Printf("N = %d: area %.2f, all safe states: %t", n, nb.Must(set.Volume(ctx)), nb.Must(set.Equal(ctx, safe)))
		sets = slices.Insert(sets, 0, set)
	}
	page.Show("From the inside out: the terminal set, and the feasible sets for N = 1 to 5", draw(sets...))

	// ## With disturbances
	//
	// Let every step add an unknown push from a small box. Both sets shrink, since they must now hold for the worst pushes.
	system.Disturbances, closed.Disturbances = within(0.2, 0.2), within(0.2, 0.2)
	robustSafe, robustTerminal := nb.Must(system.ControlInvariant(ctx)), nb.Must(closed.PositivelyInvariant(ctx))
	describe("robust control invariant", robustSafe)
	describe("robust invariant under the LQR", robustTerminal)
	page.Show("From the outside in: the control invariant set, its robust form, the LQR's set, its robust form",
		draw(safe, robustSafe, terminal, robustTerminal))

	// Pushes that the input cannot answer leave an empty set. An iteration that has not converged gives an error and no
	// set, because its last iterate is not invariant.
	system.Disturbances = within(0.2, 1.2)
	page.Printf("empty for large pushes: %t", nb.Must(system.ControlInvariant(ctx)).IsEmpty())
	system.Disturbances, system.MaxIterations = nil, 2
	if _, err := system.ControlInvariant(ctx); errors.Is(err, mpc.ErrNotConverged) {
		page.Printf("%v", err)
	}

	// ## Does a controller stay feasible?
	//
	// Without a terminal set, a short horizon does not see the end of the rail in time. `FindEscape` returns a state that
	// has an input, and whose successor has none. With the terminal set there is no such state.
	problem := &mpc.Problem{
		Plant: system.Plant, StateSet: system.States, InputSet: system.Inputs,
		N: 2, Q: q, R: r, LQRCost: true,
	}
	for _, withSet := range []bool{false, true} {
		problem.LQRSet = withSet
		controller := nb.Must(problem.Explicit(ctx, plcp.Settings{}))
		if escape := nb.Must(controller.FindEscape(ctx, nil)); escape != nil {
			loop := nb.Must(mpc.Simulate(ctx, controller, mpc.Scenario{Start: escape.Theta, Steps: 10}))
			page.Printf("terminal set %t: a loop is %v at step %d", withSet, loop.Status, len(loop.Inputs))
		} else {
			page.Printf("terminal set %t: the feasible set is invariant", withSet)
		}
	}
}
