package main

import (
	"time"

	"github.com/spf13/cobra"

	"github.com/mpt4go/mpt4go/format"
	"github.com/mpt4go/mpt4go/lcp"
)

func (o *solveOptions) solveLCP(cmd *cobra.Command, problem *format.Problem, theta []float64) error {
	method, err := o.pivotingMethod()
	if err != nil {
		return err
	}
	begin := time.Now()
	result, err := problem.LCP.SolveForParam(cmd.Context(), theta, lcp.Settings{
		Method: method, MaxPivots: int(o.maxPivots), MaxTime: time.Duration(o.timeout), ZeroTol: o.zeroTol, Logger: o.logger(cmd),
	})
	if err != nil {
		return err
	}
	took := time.Since(begin)
	r := o.newReport(result.Status)
	r.vector("z", result.Z, problem.VariableNames)
	r.vector("w", result.W, nil)
	r.vector("certificate", result.Certificate, nil)
	r.count("pivots", result.Pivots)
	return finish(cmd, r, result.Status, took)
}
