package export_test

import (
	"context"
	"fmt"
	"log"
	"os"
	"strings"

	"gonum.org/v1/gonum/mat"

	"github.com/mpt4go/mpt4go/explicit/export"
	"github.com/mpt4go/mpt4go/mpqp"
	"github.com/mpt4go/mpt4go/plcp"
)

// half returns the solution x = θ/2 for 0 ≤ θ.
func half() *plcp.Solution {
	problem := &mpqp.QuadraticProgram{
		H: mat.NewDense(1, 1, []float64{2}), PF: mat.NewDense(1, 1, []float64{-1}),
		Ath: mat.NewDense(1, 1, []float64{-1}), Bth: []float64{0},
	}
	solution, err := problem.Solve(context.Background(), plcp.Settings{})
	if err != nil {
		log.Fatal(err)
	}
	return solution
}

func ExampleWriteCSV() {
	settings := export.Settings{ParameterNames: []string{"demand"}, ParameterUnits: []string{"kW"}}
	if _, err := export.WriteCSV(context.Background(), os.Stdout, half(), settings); err != nil {
		log.Fatal(err)
	}
	// Output:
	// region,is_law,row,demand (kW),constant
	// 0,0,0,-1,0
	// 0,1,0,0.5,0
}

func ExampleCompile() {
	code, err := export.Compile(context.Background(), half(), export.Settings{Name: "heater", Single: true})
	if err != nil {
		log.Fatal(err)
	}
	var header strings.Builder
	if err := code.WriteHeader(&header); err != nil { // and WriteC for the source
		log.Fatal(err)
	}
	for line := range strings.Lines(header.String()) {
		if strings.HasPrefix(line, "int ") {
			fmt.Print(line)
		}
	}
	fmt.Println(code.Report().Bytes, "bytes")
	// Output:
	// int heater_eval(const float *theta, float *out);
	// 31 bytes
}
