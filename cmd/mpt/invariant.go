package main

import (
	"errors"
	"fmt"
	"slices"

	"github.com/spf13/cobra"
	"gonum.org/v1/gonum/floats"

	"github.com/mpt4go/mpt4go/format"
	"github.com/mpt4go/mpt4go/mpc"
	"github.com/mpt4go/mpt4go/polytope"
)

type invariantOptions struct {
	bound, set string
	json       bool
}

func newInvariantCommand() *cobra.Command {
	var o invariantOptions
	cmd := &cobra.Command{
		Use:   "invariant SOLUTION",
		Short: "Check that a controller never leaves its feasible set",
		Long: `Check that the feasible set of an explicit controller is invariant under its law,
for a constant reference and, if given, for all disturbances of the state in a set.

If it is not, the exit status is 1, and the report has parameters that leave it.`,
		Example: `  mpt invariant controller.mpt
  mpt invariant controller.mpt --disturbance-bound 0.01,0.05 --json`,
		Args: oneArgument("a controller's solution file"),
		RunE: func(cmd *cobra.Command, args []string) error { return o.run(cmd, args[0]) },
	}
	flags := cmd.Flags()
	flags.StringVar(&o.bound, "disturbance-bound", "", "the largest `sizes` of what is added to each state in a step")
	flags.StringVar(&o.set, "disturbance-set", "", "a polyhedron `file` that holds what is added to the state in a step")
	flags.BoolVar(&o.json, "json", false, "print the result as JSON")
	cmd.MarkFlagsMutuallyExclusive("disturbance-bound", "disturbance-set")
	return cmd
}

func (o *invariantOptions) run(cmd *cobra.Command, file string) error {
	stored, err := readArgument(cmd, file, readController)
	if err != nil {
		return err
	}
	switch {
	case stored.Regions == nil:
		return fmt.Errorf("%s is a problem, expected a stored solution: 'mpt solve PROBLEM -o SOLUTION' writes one", file)
	case !stored.Status.Answered():
		return noAnswer("the solution is partial (%v), so its feasible set is not known", stored.Status)
	}
	controller, err := mpc.NewExplicit(stored.Problem.MPC, &stored.Solution)
	if err != nil {
		return err
	}
	states, _, _ := stored.Problem.MPC.Sizes()
	disturbances, err := o.disturbances(cmd, states)
	if err != nil {
		return err
	}
	ctx, stop := interruptible(cmd.Context())
	defer stop()
	escape, err := controller.FindEscape(ctx, disturbances)
	if err != nil {
		return err
	}
	r, names := report{json: o.json}, stored.Problem.ParameterNames
	r.add("invariant", fmt.Sprint(escape == nil))
	if escape != nil {
		r.vector("theta", escape.Theta, names)
		r.vector(mpc.FirstInput, escape.U, stored.Problem.VariableNames)
		r.vector("disturbance", escape.Disturbance, names[:states])
		r.vector("next", escape.Next, names)
	}
	if err := r.write(cmd.OutOrStdout()); err != nil || escape == nil {
		return err
	}
	return noAnswer("the feasible set is not invariant")
}

func (o *invariantOptions) disturbances(cmd *cobra.Command, states int) (polytope.ConvexSet, error) {
	switch {
	case o.set != "":
		return readArgument(cmd, o.set, format.ReadPolyhedron)
	case o.bound == "":
		return nil, nil
	}
	upper, err := parseVector("--disturbance-bound", o.bound, states, "state")
	if err != nil {
		return nil, err
	}
	if slices.Min(upper) < 0 {
		return nil, errors.New("--disturbance-bound has a negative entry, expected sizes")
	}
	return polytope.FromBounds(floats.ScaleTo(make([]float64, states), -1, upper), upper)
}
