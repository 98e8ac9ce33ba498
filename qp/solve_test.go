package qp_test

import (
	"fmt"
	"math"
	"testing"

	"gonum.org/v1/gonum/floats"
	"gonum.org/v1/gonum/mat"

	"github.com/mpt4go/mpt4go/qp"
	"github.com/mpt4go/mpt4go/status"
)

// agreement is how near an answer must be to the truth, in the units in which that was planted.
const agreement = 1e-7

func everyMethod() []qp.Settings {
	return []qp.Settings{
		{},
		{Algebra: qp.Sparse},
		{Method: qp.Dual, Algebra: qp.Dense},
		{Method: qp.Dual, Algebra: qp.Sparse},
		{Method: qp.Primal, Algebra: qp.Dense},
		{Method: qp.Primal, Algebra: qp.Sparse},
		{Method: qp.Interior},
	}
}

// fewerIfShort keeps runs under the race detector short.
func fewerIfShort(seeds uint64) uint64 {
	if testing.Short() {
		return seeds / 10
	}
	return seeds
}

func label(s qp.Settings) string { return s.Method.String() + "-" + s.Algebra.String() }

// A sum keeps the size of its terms, against which it is compared with zero.
type sum struct{ value, size float64 }

func (s *sum) add(v float64) { s.value, s.size = s.value+v, s.size+math.Abs(v) }

// combine adds the constraints, weighted by y, to the gradient, and returns the sum of their limits.
func combine(q *qp.Problem, y qp.Multipliers, gradient []sum) (limit sum, err error) {
	rows := func(a mat.Matrix, b, y []float64) {
		for i, weight := range y {
			limit.add(weight * b[i])
			for j := range gradient {
				gradient[j].add(weight * a.At(i, j))
			}
		}
	}
	rows(q.A, q.B, y.Ineq)
	rows(q.Ae, q.Be, y.Eq)
	for j := range y.Lower {
		gradient[j].add(y.Upper[j] - y.Lower[j])
		if y.Lower[j] != 0 {
			limit.add(-y.Lower[j] * q.Lb[j])
		}
		if y.Upper[j] != 0 {
			limit.add(y.Upper[j] * q.Ub[j])
		}
	}
	for _, signed := range [][]float64{y.Ineq, y.Lower, y.Upper} {
		if len(signed) > 0 && floats.Min(signed) < 0 {
			return limit, fmt.Errorf("a multiplier is %g", floats.Min(signed))
		}
	}
	return limit, nil
}

// vanishes checks that all sums are zero against the largest term among them, in the planted units.
func (p *planted) vanishes(gradient []sum, least float64) error {
	worst, size := 0.0, least
	for j, g := range gradient {
		worst, size = max(worst, math.Abs(g.value)/p.varUnits[j]), max(size, g.size/p.varUnits[j])
	}
	if !(worst <= agreement*size) {
		return fmt.Errorf("a sum of size %g leaves %g", size, worst)
	}
	return nil
}

// keepsTo checks a point against the constraints or, with limits 0, a direction.
func (p *planted) keepsTo(x []float64, limits float64) error {
	worst := 0.0
	for i, row := range p.a {
		worst = max(worst, floats.Dot(row, x)-limits*p.b[i])
	}
	for i, row := range p.ae {
		worst = max(worst, math.Abs(floats.Dot(row, x)-limits*p.be[i]))
	}
	for j := range p.lb {
		if !math.IsInf(p.lb[j], 0) {
			worst = max(worst, limits*p.lb[j]-x[j])
		}
		if !math.IsInf(p.ub[j], 0) {
			worst = max(worst, x[j]-limits*p.ub[j])
		}
	}
	if !(worst <= agreement*(limits*p.scale+floats.Norm(x, 1))) {
		return fmt.Errorf("%v violates a constraint by %g", x, worst)
	}
	return nil
}

// check compares r, a result for q, with the planted answer and verifies its multipliers or its proof.
func (p *planted) check(q *qp.Problem, r *qp.Result) error {
	if r.Status != p.status {
		return fmt.Errorf("status %v, want %v", r.Status, p.status)
	}
	gradient := make([]sum, len(p.x))
	if r.Status == status.Infeasible {
		if limit, err := combine(q, r.Farkas, gradient); err != nil || !(limit.value < -1e-12*limit.size) {
			return fmt.Errorf("the proof sums to 0 ≤ %g, error %w", limit.value, err)
		}
		return p.vanishes(gradient, 0)
	}
	x := floats.MulTo(make([]float64, len(p.x)), r.X, p.varUnits)
	if err := p.keepsTo(x, 1); err != nil {
		return err
	}
	if r.Status == status.Unbounded {
		return p.checkRay(floats.MulTo(x, r.Ray, p.varUnits))
	}
	if got := r.Objective / p.costFactor; !(math.Abs(got-p.objective) <= agreement*(1+math.Abs(p.objective))) {
		return fmt.Errorf("objective %v, want %v", got, p.objective)
	}
	if p.unique && !floats.EqualApprox(x, p.x, agreement) {
		return fmt.Errorf("x is %v, want %v", x, p.x)
	}
	for j := range gradient {
		gradient[j].add(q.F[j])
		for i, v := range r.X {
			gradient[j].add(q.H.At(j, i) * v)
		}
	}
	if _, err := combine(q, r.Dual, gradient); err != nil {
		return err
	}
	return p.vanishes(gradient, p.costFactor)
}

func (p *planted) checkRay(ray []float64) error {
	floats.Scale(1/floats.Norm(ray, 1), ray)
	for _, row := range p.h {
		if bend := floats.Dot(row, ray); !(math.Abs(bend) <= agreement) {
			return fmt.Errorf("H times the ray has the entry %g", bend)
		}
	}
	if slope := floats.Dot(p.f, ray); !(slope < 0) {
		return fmt.Errorf("the cost changes by %g along the ray", slope)
	}
	return p.keepsTo(ray, 0)
}

func TestPlantedProblems(t *testing.T) {
	for _, settings := range everyMethod() {
		t.Run(label(settings), func(t *testing.T) {
			for _, answer := range []status.Code{status.Optimal, status.Infeasible, status.Unbounded} {
				for seed := range fewerIfShort(200) {
					p := plant(seed, 3+int(seed%5)*4, answer)
					for _, decades := range []float64{0, 5} {
						q := p.problem(decades)
						r, err := qp.Solve(t.Context(), q, settings)
						if err == nil {
							err = p.check(q, r)
						}
						if err != nil {
							t.Errorf("%v, seed %d, %v decades: %v", answer, seed, decades, err)
						}
					}
				}
			}
		})
	}
}
