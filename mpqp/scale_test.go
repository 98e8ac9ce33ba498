package mpqp_test

import (
	"math"
	"testing"

	"gonum.org/v1/gonum/floats"
	"gonum.org/v1/gonum/mat"

	"github.com/mpt4go/mpt4go/mpqp"
	"github.com/mpt4go/mpt4go/plcp"
	"github.com/mpt4go/mpt4go/status"
)

// chain is the control of x⁺ = pole·x + u, |u| ≤ 1, with the states as variables after the inputs.
func chain(pole float64, steps int) *mpqp.QuadraticProgram {
	dynamics, start := mat.NewDense(steps, 2*steps, nil), mat.NewDense(steps, 1, nil)
	start.Set(0, 0, pole)
	for k := range steps {
		dynamics.Set(k, k, -1)
		dynamics.Set(k, steps+k, 1)
		if k > 0 {
			dynamics.Set(k, steps+k-1, -pole)
		}
	}
	p := &mpqp.QuadraticProgram{H: scaledIdentity(2*steps, 2), Ae: dynamics, PE: start}
	p.Lb, p.Ub = append(filled(steps, -1), filled(steps, math.Inf(-1))...), append(filled(steps, 1), filled(steps, math.Inf(1))...)
	p.Ath, p.Bth = parameterBox(1, 5)
	return p
}

// The regions halve in width towards θ = 1, beyond which the states grow by 2⁴⁰.
func TestUnstableChain(t *testing.T) {
	const steps = 40
	solution := checked(chain(2, steps).Solve(t.Context(), plcp.Settings{}))
	if solution.Status != status.Optimal {
		t.Fatalf("status %v", solution.Status)
	}
	for _, theta := range []float64{0.3, 0.9, 1 - 0x1p-17, 1 - 0x1p-27, 1.001, 4} {
		// The optimum is the LQR, clipped, but for the end of the horizon.
		want, x := 0.0, theta
		for range steps {
			u := max(-1, -math.Phi*x)
			x = 2*x + u
			want += u*u + x*x
		}
		for _, sign := range []float64{1, -1} {
			if got, err := solution.Regions.Eval(mpqp.Objective, []float64{sign * theta}); err != nil || math.Abs(got[0]-want) > 1e-7*want {
				t.Errorf("at θ = %v the cost is %v (%v), want %v", sign*theta, got, err, want)
			}
		}
	}
}

// Condensing a fast pole makes rows that a geometric choice of units would level.
func TestDecayingRows(t *testing.T) {
	const steps = 25
	for _, pole := range []float64{0.05, 0.4} {
		p := &mpqp.QuadraticProgram{H: scaledIdentity(steps, 1), F: filled(steps, -2)}
		row, free := filled(steps, 0), 1.0
		for k := range steps {
			floats.Scale(pole, row)
			row[k], free = 1, free*pole
			constraint{row, 1, []float64{-free}}.addInequality(p)
		}
		p.Lb, p.Ub = filled(steps, -1), filled(steps, 1)
		p.Ath, p.Bth = parameterBox(1, 1e4)
		solveVerified(t, p, status.Optimal)
	}
}

// A short sampling time makes the inputs weigh a millionth of the states in the limits on those.
func TestFastSampling(t *testing.T) {
	const ts, steps = 0.01, 3
	a, b := mat.NewDense(3, 3, []float64{1, ts, 0, 0, 1, ts, 0, 0, 1}), []float64{0, ts * ts / 2, ts}
	h, pf := scaledIdentity(steps, 0.01), mat.NewDense(steps, 3, nil)
	p := &mpqp.QuadraticProgram{H: h, PF: pf, Lb: filled(steps, -1), Ub: filled(steps, 1)}
	p.Ath, p.Bth = parameterBox(3, 5)
	free, forced := scaledIdentity(3, 1), mat.NewDense(3, steps, nil)
	for k := range steps {
		free, forced = product(1, a, free), product(1, a, forced)
		forced.SetCol(k, b)
		h.Add(h, product(1, forced.T(), forced))
		pf.Add(pf, product(1, forced.T(), free))
		for i := range 3 {
			for _, sign := range []float64{1, -1} {
				c := constraint{mat.Row(nil, i, forced), 5 * sign, floats.ScaleTo(filled(3, 0), -1, mat.Row(nil, i, free))}
				c.times(sign).addInequality(p)
			}
		}
	}
	solveVerified(t, p, status.Optimal)
}

func TestFaintNumbersDoNotSetTheUnits(t *testing.T) {
	one := func(v float64) mat.Matrix { return mat.NewDense(1, 1, []float64{v}) }

	// θ hardly enters, and its bound must hold all the same.
	p := &mpqp.QuadraticProgram{H: one(1), F: []float64{-2}, A: one(1), B: []float64{1}, PB: one(-1e-11), Ath: one(1), Bth: []float64{0.15}}
	solution := solveVerified(t, p, status.Optimal)
	expectOptimum(t, p, solution, []float64{0.14}, []float64{1})
	expectOptimum(t, p, solution, []float64{0.1501}, nil)

	// The only row passes the origin but for 5e-11, beside a variable that is large.
	p = &mpqp.QuadraticProgram{
		H: mat.NewDiagDense(2, []float64{1e-7, 1}), F: []float64{-0.2, 0}, PF: mat.NewDense(2, 1, []float64{0, -1}),
		A: mat.NewDense(1, 2, []float64{0, -1}), B: []float64{5e-11},
	}
	expectOptimum(t, p, solveVerified(t, p, status.Optimal), []float64{-300}, []float64{2e6, 0})
}

func TestFlatParametersFarFromTheOrigin(t *testing.T) {
	eachSeed(t, "plane", 20, func(t *testing.T, r dice) {
		p := r.program(3, 6, 3)
		normal := r.vector(3)
		p.Ath, p.Bth = withRow(withRow(p.Ath, normal), floats.ScaleTo(filled(3, 0), -2, normal)), append(p.Bth, 0, 0)
		shift := floats.ScaleTo(filled(3, 0), 1e5, r.vector(3))
		floats.Sub(p.F, times(p.PF, shift, 3))
		floats.Sub(p.B, times(p.PB, shift, 6))
		floats.Add(p.Bth, times(p.Ath, shift, 8))
		if _, ok := solveVerified(t, p, status.Optimal).Regions.Locate(shift); !ok {
			t.Error("the middle of the parameters is in no region")
		}
	})
}

// Eliminating two nearly parallel rows leaves numbers with few digits, which must not pass for zeros.
func TestNearlyParallelRowsKeepTheCurvature(t *testing.T) {
	eachSeed(t, "singular H", 30, func(t *testing.T, r dice) {
		p := &mpqp.QuadraticProgram{H: r.gram(5, 4)}
		c := constraint{r.vector(5), 0, []float64{-1}}
		c.addInequality(p)
		floats.AddScaled(c.a, 1e-9, r.vector(5))
		c.addInequality(p)
		// The rows can be met along the direction that costs nothing.
		solution := checked(p.Solve(t.Context(), plcp.Settings{}))
		if cost, err := solution.Regions.Eval(mpqp.Objective, []float64{1}); solution.Status.Answered() && (err != nil || cost[0] > 1e-9) {
			t.Errorf("%v with the cost %v (%v), want zero", solution.Status, cost, err)
		}
	})
	eachSeed(t, "equalities", 30, func(t *testing.T, r dice) {
		p, tilt := r.program(5, 0, 1), r.vector(5)
		c := constraint{r.vector(5), 0, []float64{0}}
		c.addEquality(p)
		apart := *p
		constraint{tilt, 0, c.pb}.addEquality(&apart)
		floats.AddScaled(c.a, 1e-9, tilt)
		c.addEquality(p)
		want := checked(solveVerified(t, &apart, status.Optimal).Regions.Eval(mpqp.Primal, []float64{1}))
		// The tilt survives rounding to seven digits.
		if got, err := checked(p.Solve(t.Context(), plcp.Settings{})).Regions.Eval(mpqp.Primal, []float64{1}); err != nil || !floats.EqualApprox(got, want, 1e-4) {
			t.Errorf("x = %v (%v), want %v", got, err, want)
		}
	})
}
