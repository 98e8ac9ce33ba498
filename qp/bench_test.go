package qp_test

import (
	"bytes"
	"flag"
	"fmt"
	"os"
	"path/filepath"
	"slices"
	"testing"

	"gonum.org/v1/gonum/mat"

	"github.com/mpt4go/mpt4go/format"
	"github.com/mpt4go/mpt4go/qp"
	"github.com/mpt4go/mpt4go/sparse"
	"github.com/mpt4go/mpt4go/status"
)

// chain draws n variables to 1 and to each other, and holds every fourth at 0 or below.
func chain(n int) *qp.Problem {
	var b qp.Builder
	succeed(b.AddVector("x", n))
	var i, j []int
	var v []float64
	for k := range n {
		i, j, v = append(i, k), append(j, k), append(v, 1)
		if k > 0 {
			i, j, v = append(i, k, k-1, k, k-1), append(j, k, k-1, k-1, k), append(v, 0.2, 0.2, -0.2, -0.2)
		}
	}
	succeed(b.AddHessian([]string{"x"}, must(sparse.New(n, n, i, j, v)), slices.Repeat([]float64{1}, n), 0))
	i, j, v = nil, nil, nil
	for k := range n / 4 {
		i, j, v = append(i, k), append(j, 4*k), append(v, 1)
	}
	must(b.AddConstraint([]qp.Term{{Key: "x", A: must(sparse.New(n/4, n, i, j, v))}}, qp.LessEqual, nil))
	return must(b.Problem())
}

// quadrotor shares a thrust and three torques among four rotors, of which one saturates.
func quadrotor() *qp.Problem {
	const arm, yaw = 0.25, 0.05
	mixer := mat.NewDense(4, 4, []float64{1, 1, 1, 1, arm, arm, -arm, -arm, arm, -arm, arm, -arm, yaw, -yaw, -yaw, yaw})
	var b qp.Builder
	succeed(b.AddVector("u", 4))
	succeed(b.AddLeastSquares([]qp.Term{{Key: "u", A: mixer}}, []float64{3.4, 0.1, 0.15, 0}))
	succeed(b.AddHessian([]string{"u"}, mat.NewDiagDense(4, slices.Repeat([]float64{1e-6}, 4)), nil, 0))
	must(b.AddConstraint([]qp.Term{{Key: "u", A: identity(4)}}, qp.LessEqual, []float64{1, 1, 1, 1}))
	must(b.AddConstraint([]qp.Term{{Key: "u", A: identity(4)}}, qp.GreaterEqual, nil))
	p := must(b.Problem())
	p.H, p.A = mat.DenseCopyOf(p.H), mat.DenseCopyOf(p.A)
	return p
}

func eachActiveSetMethod(b *testing.B, run func(*testing.B, qp.Settings)) {
	for _, method := range []qp.Method{qp.Primal, qp.Dual} {
		for _, algebra := range []qp.Algebra{qp.Dense, qp.Sparse} {
			settings := qp.Settings{Method: method, Algebra: algebra}
			b.Run(label(settings), func(b *testing.B) { run(b, settings) })
		}
	}
}

func benchmarkCold(b *testing.B, p *qp.Problem, settings qp.Settings) {
	for b.Loop() {
		if r := must(qp.Solve(b.Context(), p, settings)); r.Status != status.Optimal {
			b.Fatal(r.Status)
		}
	}
}

func benchmarkWarm(b *testing.B, p *qp.Problem, settings qp.Settings) {
	ctx := b.Context()
	s := must(qp.NewSolver(ctx, p, settings))
	s.Solve(ctx)
	for b.Loop() {
		succeed(s.SetCost(p.F, p.C))
		succeed(s.SetRightSides(p.B, p.Be))
		if r := s.Solve(ctx); r.Status != status.Optimal {
			b.Fatal(r.Status)
		}
	}
}

func BenchmarkChain(b *testing.B) {
	for n := 32; n <= 1024; n *= 2 {
		b.Run(fmt.Sprint(n), func(b *testing.B) {
			eachActiveSetMethod(b, func(b *testing.B, settings qp.Settings) { benchmarkCold(b, chain(n), settings) })
		})
	}
	b.Run("16384", func(b *testing.B) { benchmarkCold(b, chain(16384), qp.Settings{}) })
}

func BenchmarkQuadrotor(b *testing.B) {
	p := quadrotor()
	b.Run("cold", func(b *testing.B) { benchmarkCold(b, p, qp.Settings{}) })
	eachActiveSetMethod(b, func(b *testing.B, settings qp.Settings) {
		benchmarkWarm(b, p, settings)
	})
}

var problemFiles = flag.String("problems", "", "a pattern for the files that BenchmarkFiles solves")

func BenchmarkFiles(b *testing.B) {
	for _, name := range must(filepath.Glob(*problemFiles)) {
		file := must(format.ReadProblem(bytes.NewReader(must(os.ReadFile(name)))))
		p := must(file.QP.ForParam(nil))
		b.Run(filepath.Base(name)+"/cold", func(b *testing.B) { benchmarkCold(b, p, qp.Settings{}) })
		b.Run(filepath.Base(name)+"/warm", func(b *testing.B) { benchmarkWarm(b, p, qp.Settings{}) })
	}
}
