package main

import (
	"strconv"

	"github.com/spf13/cobra"

	"github.com/mpt4go/mpt4go/format"
)

func newInfoCommand() *cobra.Command {
	var asJSON bool
	cmd := &cobra.Command{
		Use:   "info (PROBLEM | SOLUTION)",
		Short: "Tell what a problem file or a stored solution holds",
		Long: `Tell what a problem file or a stored solution holds, without solving: the kind
of problem, its sizes and names, and a solution's status, regions and functions.`,
		Example: `  mpt info problem.json
  mpt info solution.mpt --json`,
		Args: oneArgument("a problem file or a solution file"),
		RunE: func(cmd *cobra.Command, args []string) error {
			stored, err := readArgument(cmd, args[0], readSolutionOrProblem)
			if err != nil {
				return err
			}
			r := &report{json: asJSON}
			describeProblem(r, stored.Problem)
			if stored.Regions != nil {
				r.word("status", stored.Status.String())
				r.add("partial", strconv.FormatBool(!stored.Status.Answered()))
				r.count("regions", stored.Regions.Len())
				r.words("functions", stored.Regions.Names())
				r.points("gaps", stored.Gaps)
			}
			return r.write(cmd.OutOrStdout())
		},
	}
	cmd.Flags().BoolVar(&asJSON, "json", false, "print the result as JSON")
	return cmd
}

func describeProblem(r *report, p *format.Problem) {
	variables := "variable_names"
	switch {
	case p.MPC != nil:
		states, inputs, _ := p.MPC.Sizes()
		r.word("kind", "MPC")
		r.count("states", states)
		r.count("inputs", inputs)
		r.count("horizon", p.MPC.N)
		variables = "input_names"
	case p.LCP != nil:
		sizes, kind := p.LCP.Sizes(), "LCP"
		if sizes.Parameters > 0 {
			kind = "pLCP"
		}
		r.word("kind", kind)
		r.count("variables", sizes.Variables)
	default:
		sizes := p.QP.Sizes()
		r.word("kind", p.QP.Type().String())
		r.count("variables", sizes.Variables)
		r.count("inequalities", sizes.Inequalities)
		r.count("equalities", sizes.Equalities)
	}
	r.count("parameters", parameterCount(p))
	r.words("parameter_names", p.ParameterNames)
	r.words(variables, p.VariableNames)
}
