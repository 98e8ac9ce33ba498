package main

import (
	"encoding/json"
	"path/filepath"
	"testing"

	"github.com/mpt4go/mpt4go/format"
	"github.com/mpt4go/mpt4go/status"
)

// x = clip(θ, −1, 1), in three regions.
const clipProblem = `{"H": [[1]], "pF": [[-1]], "lb": [-1], "ub": [1], "Ath": [[1], [-1]], "bth": [3, 3]}`

func TestVerifyPasses(t *testing.T) {
	for _, problem := range []string{
		clipProblem,
		`{"M": [[2, 1], [1, 2]], "q": [1, -1], "Q": [[1], [2]]}`,
		`{"H": [[1]], "pF": [[1]], "lb": [1], "A": [[1]], "b": [0]}`,
	} {
		solution := filepath.Join(t.TempDir(), "solution.mpt")
		mptWithInput(t, problem, "solve", "-", "-o", solution).expect(t, exitAnswer)
		mpt(t, "verify", solution, "--json").expect(t, exitAnswer, `"ok":true`, `"faults":[]`)
		mpt(t, "verify", solution, "--workers", "1").expect(t, exitAnswer, "residual")
	}
	mpt(t, "verify", tempFile(t, "problem.json", clipProblem)).expect(t, exitBadInput, "problem.json")
}

func TestVerifyPartialSolution(t *testing.T) {
	file := filepath.Join(t.TempDir(), "solution.mpt")
	mptWithInput(t, clipProblem, "solve", "-", "-o", file, "--max-regions", "2").expect(t, exitNoAnswer)
	mpt(t, "verify", file, "--json").expect(t, exitNoAnswer, `"ok":false`, `"partial":true`, `"faults":[]`, "the regions pass")

	// Passed off as complete, it has a hole.
	solution, err := format.ReadSolutionFile(file)
	if err != nil {
		t.Fatal(err)
	}
	solution.Status = status.Optimal
	if err := format.WriteSolutionFile(file, solution); err != nil {
		t.Fatal(err)
	}
	mpt(t, "verify", file).expect(t, exitNoAnswer, "hole: ", "at theta = ")
	var got struct {
		OK     bool
		Faults []struct {
			Kind  string
			Theta []float64
		}
	}
	if err := json.Unmarshal([]byte(mpt(t, "verify", file, "--json").expect(t, exitNoAnswer).stdout), &got); err != nil {
		t.Fatal(err)
	}
	if got.OK || len(got.Faults) == 0 {
		t.Fatalf("no fault: %+v", got)
	}
	for _, f := range got.Faults {
		if _, inside := solution.Regions.Locate(f.Theta); f.Kind != "hole" || inside || f.Theta[0] < -3 || f.Theta[0] > 3 {
			t.Errorf("%+v is not in the hole", f)
		}
	}
}
