package main

import (
	"encoding/json"
	"os"
	"path/filepath"
	"slices"
	"strings"
	"testing"

	"gonum.org/v1/gonum/floats"
)

// For a state between −1.5 and 1.5 the input is −2x/3, and the cost 5x²/3.
const scalarController = `{"A": 1, "B": 1, "N": 1, "Q": 1, "R": 1, "Qf": 2, "xmin": -4, "xmax": 4, "umin": -1, "umax": 1,
	"state_names": "level", "state_units": "m", "input_names": "flow", "input_units": "l/s"}`

type controllerAnswer struct {
	U, Theta, Next []float64
	Objective      float64
	States, Inputs [][]float64
}

func (o outcome) controllerAnswer(t *testing.T) (a controllerAnswer) {
	t.Helper()
	if err := json.Unmarshal([]byte(o.stdout), &a); err != nil {
		t.Fatal(err, o.stdout, o.stderr)
	}
	return a
}

func TestControllerCommands(t *testing.T) {
	problem, solution := tempFile(t, "p.json", scalarController), storedSolution(t, scalarController, exitAnswer)
	for _, o := range []outcome{mpt(t, "eval", solution, "--theta", "0.6", "--json"), mpt(t, "solve", problem, "--theta", "0.6", "--json")} {
		if a := o.expect(t, exitAnswer).controllerAnswer(t); !nearly(append(a.U, a.Objective), -0.4, 0.6) {
			t.Errorf("got %+v", a)
		}
	}
	mpt(t, "solve", problem, "--theta", "5").expect(t, exitAnswer, "infeasible")
	mpt(t, "verify", solution).expect(t, exitAnswer)
	mpt(t, "convert", problem, "--qp").expect(t, exitAnswer, `"pB"`, "level")

	full := storedSolution(t, scalarController, exitAnswer, "--all")
	mpt(t, "eval", full, "--theta", "3", "--all").expect(t, exitAnswer, "flow = -1", "states: 2 ", "dual-ineq")
	mpt(t, "verify", full).expect(t, exitAnswer)
	if o := mpt(t, "eval", solution, "--theta", "3", "--all"); strings.Contains(o.stdout, "states") {
		t.Errorf("the default solution holds more than u and the cost: %s", o.stdout)
	}
}

func TestUnitsReachPicturesAndExports(t *testing.T) {
	solution := storedSolution(t, scalarController, exitAnswer)
	mpt(t, "export", solution, "--format", "json").expect(t, exitAnswer, `"parameters":["level"]`, `"parameter_units":["m"]`, `"output_units":["l/s"]`)
	mpt(t, "export", solution, "--format", "csv").expect(t, exitAnswer, "level (m)")
	mpt(t, "export", solution, "--format", "go").expect(t, exitAnswer, "level (m)", "flow (l/s)")
	for _, args := range [][]string{{"plot", solution}, {"simulate", solution, "--x0", "3"}} {
		picture := filepath.Join(t.TempDir(), "p.svg")
		mpt(t, append(args, "-o", picture)...).expect(t, exitAnswer)
		if svg, _ := os.ReadFile(picture); !strings.Contains(string(svg), "level (m)") || !strings.Contains(string(svg), "flow (l/s)") {
			t.Errorf("the picture of %s lacks a name or a unit", args[0])
		}
	}
}

func TestSimulate(t *testing.T) {
	problem, solution := tempFile(t, "p.json", scalarController), storedSolution(t, scalarController, exitAnswer)
	for _, source := range [][]string{{problem}, {solution}, {solution, "--online"}} {
		args := append([]string{"simulate", "--x0", "3", "--steps", "3", "--json", "--disturbances", tempFile(t, "w.csv", "level\n0.25\n")}, source...)
		if a := mpt(t, args...).expect(t, exitAnswer).controllerAnswer(t); !nearly(slices.Concat(a.States...), 3, 2.25, 1.25, 1.25/3) {
			t.Errorf("%v: got %+v", source, a)
		}
	}
	mpt(t, "simulate", solution, "--x0", "3", "--disturbance", "1.75").
		expect(t, exitNoAnswer, "step,level,flow,cost\n0,3,", "outside the feasible set at step 2, with level = 4.5")
	mpt(t, "simulate", storedSolution(t, scalarController, exitNoAnswer, "--max-regions", "1"), "--x0", "9").expect(t, exitNoAnswer, "not explored")

	mpt(t, "simulate", solution).expect(t, exitBadInput, "needs --x0")
	mpt(t, "simulate", solution, "--x0", "1,2").expect(t, exitBadInput, "--x0 has length 2, expected 1")
	mpt(t, "simulate", solution, "--x0", "1", "--reference", "1").expect(t, exitBadInput, "tracks none")
	mpt(t, "simulate", solution, "--x0", "1", "-o", solution).expect(t, exitBadInput, "overwrite")
	mpt(t, "simulate", tempFile(t, "qp.json", `{"H": 1, "pF": 1}`), "--x0", "1").expect(t, exitBadInput, "no plant")
}

func TestInvariant(t *testing.T) {
	solution := storedSolution(t, scalarController, exitAnswer)
	mpt(t, "invariant", solution, "--disturbance-bound", "1", "--json").expect(t, exitAnswer, `{"invariant":true}`)
	a := mpt(t, "invariant", solution, "--disturbance-set", tempFile(t, "w.json", `{"V": [[0], [1.5]]}`), "--json").expect(t, exitNoAnswer).controllerAnswer(t)
	if a.Theta[0] > 4 || a.Next[0] <= 4 || !nearly(a.Next, a.Theta[0]+0.5) {
		t.Errorf("%+v is no escape", a)
	}
	mpt(t, "invariant", tempFile(t, "p.json", scalarController)).expect(t, exitBadInput, "expected a stored solution")
}

func TestExampleControllers(t *testing.T) {
	for name, run := range map[string][]string{
		"double-integrator": {"--x0", "-8,-1"},
		"cart-tracking":     {"--x0", "-2,0", "--reference", "3"},
		"pendulum-soft":     {"--x0", "0.2,0.8"},
	} {
		problem, solution := filepath.Join("..", "..", "examples", name+".json"), filepath.Join(t.TempDir(), "s.mpt")
		mpt(t, "solve", problem, "-o", solution).expect(t, exitAnswer)
		var states [2][]float64
		for i, file := range []string{problem, solution} {
			states[i] = slices.Concat(mpt(t, append([]string{"simulate", file, "--json"}, run...)...).expect(t, exitAnswer).controllerAnswer(t).States...)
		}
		if !floats.EqualApprox(states[0], states[1], 1e-8) {
			t.Errorf("%s: the online and the explicit loop differ", name)
		}
	}
}
