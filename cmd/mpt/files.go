package main

import (
	"fmt"
	"io"
	"os"

	"github.com/spf13/cobra"

	"github.com/mpt4go/mpt4go/internal/atomicfile"
)

// readArgument reads the named file, or standard input if the name is "-".
func readArgument[T any](cmd *cobra.Command, name string, read func(io.Reader) (T, error)) (result T, err error) {
	input := cmd.InOrStdin()
	if name == "-" {
		name = "standard input"
	} else {
		file, err := os.Open(name)
		if err != nil {
			return result, err
		}
		defer file.Close()
		input = file
	}
	if result, err = read(input); err != nil {
		return result, fmt.Errorf("%s: %w", name, err)
	}
	return result, nil
}

// checkOutput tells, before the work is done, whether its result can be
// written without destroying the input.
func checkOutput(output, input string) error {
	outputInfo, outputErr := os.Stat(output)
	inputInfo, inputErr := os.Stat(input)
	if outputErr == nil && inputErr == nil && os.SameFile(outputInfo, inputInfo) {
		return fmt.Errorf("-o %s would overwrite the input", output)
	}
	return atomicfile.Check(output)
}
