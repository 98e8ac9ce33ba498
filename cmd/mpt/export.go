package main

import (
	"fmt"
	"io"

	"github.com/spf13/cobra"

	"github.com/mpt4go/mpt4go/explicit/export"
	"github.com/mpt4go/mpt4go/format"
	"github.com/mpt4go/mpt4go/internal/atomicfile"
)

func newExportCommand() *cobra.Command {
	var kind, output string
	cmd := &cobra.Command{
		Use:     "export SOLUTION --format json",
		Short:   "Write a solution as a lookup table",
		Example: `  mpt export solution.mpt --format json -o table.json`,
		Args:    oneArgument("a solution file"),
		RunE: func(cmd *cobra.Command, args []string) error {
			if kind != "json" {
				return fmt.Errorf("--format is %q, expected json", kind)
			}
			solution, err := readArgument(cmd, args[0], format.ReadSolution)
			if err != nil {
				return err
			}
			if !solution.Status.Answered() {
				return noAnswer("the solution is partial (%v)", solution.Status)
			}
			write := func(w io.Writer) error { return export.JSON(w, solution.Regions, lawName(solution.Regions)) }
			if output == "" {
				return write(cmd.OutOrStdout())
			}
			return atomicfile.Write(output, write)
		},
	}
	cmd.Flags().StringVar(&kind, "format", "json", "the kind of export")
	cmd.Flags().StringVarP(&output, "output", "o", "", "the `file` to write")
	return cmd
}
