package plcp_test

import (
	"strings"
	"testing"

	"gonum.org/v1/gonum/mat"

	"github.com/mpt4go/mpt4go/lcp"
	"github.com/mpt4go/mpt4go/plcp"
)

func TestSolveRefusesAMatrixWithSeveralSolutions(t *testing.T) {
	for _, m := range [][]float64{{-1, 0, 0, 1}, {1, 2, 2, 1}, {0, 1, 1, 0}} {
		p := &lcp.LinearComplementarityProblem{M: mat.NewDense(2, 2, m), PQ: mat.NewDiagDense(2, []float64{1, 1})}
		if _, err := plcp.Solve(t.Context(), p, plcp.Settings{}); err == nil || !strings.Contains(err.Error(), "P-matrix") {
			t.Errorf("M = %v: got the error %v", m, err)
		}
	}
}
