package qp_test

import (
	"bytes"
	"context"
	"log/slog"
	"math"
	"slices"
	"strings"
	"testing"
	"time"

	"gonum.org/v1/gonum/floats"
	"gonum.org/v1/gonum/mat"

	"github.com/mpt4go/mpt4go/qp"
	"github.com/mpt4go/mpt4go/status"
)

func TestBadSettings(t *testing.T) {
	for want, settings := range map[string]qp.Settings{
		"qp.Method(9)":          {Method: 9},
		"qp.Algebra(-1)":        {Algebra: -1},
		"qp.Variant(3)":         {Variant: 3},
		"no dense algebra":      {Method: qp.Interior, Algebra: qp.Dense},
		"expected custom":       {Refinement: qp.Refinement{Steps: 1}},
		"positive perturbation": {Variant: qp.Custom},
		"accuracy is NaN":       {Accuracy: math.NaN()},
		"none negative":         {MaxTime: -1},
		"Lower[0] is 4":         {Start: &qp.State{Lower: []int{4}}},
	} {
		if _, err := qp.Solve(t.Context(), quadrotor(), settings); err == nil || !strings.Contains(err.Error(), want) {
			t.Errorf("error %v, want one with %q", err, want)
		}
	}
}

func TestLimits(t *testing.T) {
	cancelled, cancel := context.WithCancel(t.Context())
	cancel()
	p := chain(64)
	p.B = slices.Repeat([]float64{0.5}, len(p.B))
	for _, base := range everyMethod() {
		iterations, duration, memory := base, base, base
		iterations.MaxIterations, duration.MaxTime, memory.MaxMemory = 1, time.Nanosecond, 64
		for want, r := range map[status.Code]*qp.Result{
			status.NotConverged: must(qp.Solve(t.Context(), p, iterations)),
			status.TimeLimit:    must(qp.Solve(t.Context(), p, duration)),
			status.MemoryLimit:  must(qp.Solve(t.Context(), p, memory)),
			status.Interrupted:  must(qp.Solve(cancelled, p, base)),
		} {
			if r.Status != want || r.Iterations > 1 || len(r.X) != 64 {
				t.Errorf("%s: %v after %d iterations, want %v", label(base), r.Status, r.Iterations, want)
			}
		}
	}
}

// A solve that is cut short has residuals large enough to compare.
func TestResidualsAreThoseOfTheProblem(t *testing.T) {
	var largest [3]float64
	for _, settings := range everyMethod() {
		for seed := range uint64(20) {
			q := plant(seed, 12, status.Optimal).problem(1)
			q.Lb, q.Ub, q.Ae, q.Be, settings.MaxIterations = nil, nil, nil, nil, 2
			r := must(qp.Solve(t.Context(), q, settings))
			if r.Status != status.NotConverged || q.A == nil {
				continue
			}
			x := mat.NewVecDense(len(r.X), r.X)
			var slack, gradient, pull mat.VecDense
			slack.MulVec(q.A, x)
			gradient.MulVec(q.H, x)
			pull.MulVec(q.A.T(), mat.NewVecDense(len(q.B), r.Dual.Ineq))
			var want qp.Residuals
			for i, y := range r.Dual.Ineq {
				excess := slack.AtVec(i) - q.B[i]
				want.Primal, want.Sign = max(want.Primal, excess), max(want.Sign, -y)
				want.Complementarity = max(want.Complementarity, math.Abs(y*excess))
			}
			for j, f := range q.F {
				want.Stationarity = max(want.Stationarity, math.Abs(gradient.AtVec(j)+f+pull.AtVec(j)))
			}
			list := func(r qp.Residuals) []float64 { return []float64{r.Primal, r.Stationarity, r.Complementarity, r.Sign} }
			if !floats.EqualApprox(list(r.Residuals), list(want), 1e-8*(1+floats.Norm(r.X, 1))) {
				t.Errorf("%s, seed %d: residuals %+v, want %+v", label(settings), seed, r.Residuals, want)
			}
			largest = [3]float64{max(largest[0], want.Primal), max(largest[1], want.Stationarity), max(largest[2], want.Complementarity)}
		}
	}
	if floats.Min(largest[:]) < 1 {
		t.Errorf("the residuals compared were no larger than %v", largest)
	}
}

func TestVariantsMeetTheAccuracy(t *testing.T) {
	for _, settings := range []qp.Settings{
		{Variant: qp.Tuned, Accuracy: 1e-13},
		{Variant: qp.Fixed, Accuracy: 1e-9},
		{Variant: qp.Custom, Accuracy: 1e-3, Refinement: qp.Refinement{Steps: 0, Tolerance: 1e-15, Perturbation: 1e-9}},
		{Variant: qp.Custom, Accuracy: 1e-6, Refinement: qp.Refinement{Steps: 1, Tolerance: 1e-15, Perturbation: 1e-9}},
	} {
		settings.Method, settings.Algebra = qp.Dual, qp.Sparse
		r := must(qp.Solve(t.Context(), chain(1024), settings))
		if e := r.Residuals; r.Status != status.Optimal || max(e.Primal, e.Stationarity, e.Complementarity, e.Sign) > settings.Accuracy {
			t.Errorf("%v: %v with %+v", settings.Variant, r.Status, e)
		}
	}
}

func TestOnlyTunedSweeps(t *testing.T) {
	for variant, want := range map[qp.Variant]int{qp.Tuned: 4, qp.Fixed: 1} {
		var log bytes.Buffer
		p := chain(64)
		for j := range p.F {
			p.F[j] = -math.Sqrt(float64(j + 2)) // so that no residual is zero by luck
		}
		r := must(qp.Solve(t.Context(), p, qp.Settings{
			Method: qp.Dual, Algebra: qp.Sparse, Variant: variant, Accuracy: 1e-30,
			Logger: slog.New(slog.NewTextHandler(&log, &slog.HandlerOptions{Level: slog.LevelDebug})),
		}))
		if tries := strings.Count(log.String(), "auxiliary=false"); r.Status != status.Inaccurate || tries != want || r.Residuals.Stationarity > 1e-12 {
			t.Errorf("%v: %v with %+v after %d tries, want the best of %d", variant, r.Status, r.Residuals, tries, want)
		}
	}
}

func TestAutoChoosesFromSizeAndSparsity(t *testing.T) {
	linear := chain(4096)
	linear.H, linear.Ub = nil, slices.Repeat([]float64{1}, 4096)
	for _, c := range []struct {
		p       *qp.Problem
		method  qp.Method
		algebra qp.Algebra
	}{{quadrotor(), qp.Dual, qp.Dense}, {chain(16384), qp.Dual, qp.Sparse}, {linear, qp.Interior, qp.Sparse}} {
		r := must(qp.Solve(t.Context(), c.p, qp.Settings{}))
		if r.Status != status.Optimal || r.Method != c.method || r.Algebra != c.algebra || r.Iterations > 20 {
			t.Errorf("%d variables: %v by %v, %v in %d iterations", len(r.X), r.Status, r.Method, r.Algebra, r.Iterations)
		}
	}
}
