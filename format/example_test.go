package format_test

import (
	"bytes"
	"context"
	"fmt"
	"log"
	"strings"

	"github.com/mpt4go/mpt4go/format"
	"github.com/mpt4go/mpt4go/mpqp"
	"github.com/mpt4go/mpt4go/plcp"
)

func ExampleReadProblem() {
	// As MATLAB's jsonencode writes it: only H tells that A is one row.
	problem, err := format.ReadProblem(strings.NewReader(`{"H": [[1, 0], [0, 1]], "A": [1, 1], "b": 1, "pB": -1}`))
	if err != nil {
		log.Fatal(err)
	}
	fmt.Printf("%+v\n", problem.QP.Sizes())

	_, err = format.ReadProblem(strings.NewReader(`{"H": [[1, 0], [0, 1]], "f": [1, 2, 3]}`))
	fmt.Println(err)
	// Output:
	// {Variables:2 Parameters:1 Inequalities:1 Equalities:0}
	// f has length 3, expected one entry for each variable: 2, since H is 2×2
}

func ExampleWriteSolution() {
	problem, err := format.ReadProblem(strings.NewReader(`{"H": 1, "pF": -1, "lb": -1, "ub": 1}`))
	if err != nil {
		log.Fatal(err)
	}
	solution, err := problem.QP.Solve(context.Background(), plcp.Settings{})
	if err != nil {
		log.Fatal(err)
	}
	var file bytes.Buffer
	if err := format.WriteSolution(&file, &format.Solution{Solution: *solution, Problem: problem}); err != nil {
		log.Fatal(err)
	}

	stored, err := format.ReadSolution(&file)
	if err != nil {
		log.Fatal(err)
	}
	x, err := stored.Regions.Eval(mpqp.Primal, []float64{2.5})
	fmt.Printf("%v, %d regions, x = %.3f, %v\n", stored.Status, stored.Regions.Len(), x, err)
	// Output: optimal, 3 regions, x = [1.000], <nil>
}

func ExampleReadPoints() {
	const sheet = "Test drive\nspeed;gap\n0,5;12\n;\n-1,25;8\n"
	fmt.Println(format.ReadPoints(strings.NewReader(sheet), 2, []string{"gap", "speed"}))
	// Output: [[12 0.5] [8 -1.25]] <nil>
}

func ExampleNewPPOPT() {
	form, err := format.NewPPOPT(&mpqp.QuadraticProgram{F: []float64{3}, Lb: []float64{-2}, Ub: []float64{5}})
	if err != nil {
		log.Fatal(err)
	}
	fmt.Println("c:", form.C, "b:", form.B)
	// Output: c: [3] b: [2 5]
}
