package format

import (
	"bytes"
	"math/rand/v2"
	"testing"

	"gonum.org/v1/gonum/mat"

	"github.com/mpt4go/mpt4go/mpqp"
)

func BenchmarkReadProblem(b *testing.B) {
	rng := rand.New(rand.NewPCG(1, 2))
	a := mat.NewDense(50, 10, nil)
	a.Apply(func(_, _ int, _ float64) float64 { return rng.NormFloat64() }, a)
	var file bytes.Buffer
	if err := WriteProblem(&file, &Problem{QP: &mpqp.QuadraticProgram{A: a}}); err != nil {
		b.Fatal(err)
	}
	b.SetBytes(int64(file.Len()))
	for b.Loop() {
		must(ReadProblem(bytes.NewReader(file.Bytes())))
	}
}

func BenchmarkOpenTable(b *testing.B) {
	file := stored(b, stairs(100_000))
	b.SetBytes(int64(len(file)))
	for b.Loop() {
		must(ReadSolution(bytes.NewReader(file)))
	}
}
