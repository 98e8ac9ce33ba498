package main

import (
	"errors"
	"fmt"
	"io"
	"slices"

	"github.com/spf13/cobra"

	"github.com/mpt4go/mpt4go/format"
	"github.com/mpt4go/mpt4go/internal/atomicfile"
)

type convertOptions struct {
	output          string
	ppopt, condense bool
}

func newConvertCommand() *cobra.Command {
	var o convertOptions
	cmd := &cobra.Command{
		Use:   "convert (PROBLEM | SOLUTION)",
		Short: "Write a problem as JSON, in this toolbox's form or in PPOPT's",
		Long: `Write a problem as JSON, in this toolbox's form or in PPOPT's.

The output has every matrix as a list of rows, so it also shows how a file was read.
Of a stored solution, it writes the problem inside.`,
		Example: `  mpt convert problem.mat -o problem.json
  mpt convert problem.json --ppopt`,
		Args: oneArgument("a problem file"),
		RunE: func(cmd *cobra.Command, args []string) error { return o.run(cmd, args[0]) },
	}
	cmd.Flags().StringVarP(&o.output, "output", "o", "", "write to this `file` instead of standard output")
	cmd.Flags().BoolVar(&o.ppopt, "ppopt", false, "write PPOPT's standard form")
	cmd.Flags().BoolVar(&o.condense, "qp", false, "write a controller as the parametric QP that it solves")
	return cmd
}

func (o *convertOptions) run(cmd *cobra.Command, file string) error {
	stored, err := readArgument(cmd, file, readSolutionOrProblem)
	if err != nil {
		return err
	}
	problem := stored.Problem
	if o.condense && problem.MPC != nil {
		condensed, err := problem.MPC.Condense(cmd.Context())
		if err != nil {
			return err
		}
		problem = &format.Problem{QP: condensed.QP, ParameterNames: problem.ParameterNames, ParameterUnits: problem.ParameterUnits}
	}
	if o.output == "" || o.output == "-" {
		return o.write(cmd.OutOrStdout(), problem)
	}
	if ending := extension(o.output); slices.Contains([]string{"mat", "npz", "qps", "mps", "gz"}, ending) {
		return fmt.Errorf("-o names a .%s file, but convert writes only JSON", ending)
	}
	if err := checkOutput(o.output, file); err != nil {
		return err
	}
	return atomicfile.Write(o.output, func(w io.Writer) error { return o.write(w, problem) })
}

func (o *convertOptions) write(w io.Writer, problem *format.Problem) error {
	if !o.ppopt {
		return format.WriteProblem(w, problem)
	}
	if problem.MPC != nil {
		return errors.New("a controller has PPOPT's form only as a QP: add --qp")
	}
	if problem.QP == nil {
		return errors.New("only a QP or an LP has PPOPT's form")
	}
	form, err := format.NewPPOPT(problem.QP)
	if err != nil {
		return err
	}
	return format.WritePPOPT(w, form)
}
