package mpqp_test

import (
	"math"
	"testing"

	"gonum.org/v1/gonum/floats"
	"gonum.org/v1/gonum/mat"

	"github.com/mpt4go/mpt4go/mpc"
	"github.com/mpt4go/mpt4go/mpqp"
	"github.com/mpt4go/mpt4go/status"
)

// These are the kinds of problem on which parametric solvers are known to go
// wrong. Verification, which is independent of the solver, is the judge.

type family map[string]func(r dice) *mpqp.QuadraticProgram

// solveAll solves each member as it is, with a Hessian of rank one, and as an LP.
func (f family) solveAll(t *testing.T, seeds int) {
	for name, draw := range f {
		eachSeed(t, name, seeds, func(t *testing.T, r dice) { solveVerified(t, draw(r), status.Optimal) })
		for rank, kind := range []string{" linear", " semidefinite"} {
			eachSeed(t, name+kind, seeds, func(t *testing.T, r dice) {
				p := draw(r)
				n := p.Sizes().Variables
				p.H = r.gram(n, rank)
				if p.Ub == nil {
					p.Lb, p.Ub = filled(n, -20), filled(n, 20)
				}
				solveVerified(t, p, status.Optimal)
			})
		}
	}
}

// The flag that lengthens the enumeration lengthens these tests in proportion.
func seeds(n int) int {
	if testing.Short() {
		return 1
	}
	return max(n**problemCount/450, 1)
}

func TestDegenerateProblems(t *testing.T) {
	family{
		"ties": func(r dice) *mpqp.QuadraticProgram { // all variables reach their bounds together
			n := 2 + r.IntN(3)
			p := r.program(n, 0, 2)
			p.H, p.F, p.Lb, p.Ub = scaledIdentity(n, 1), filled(n, 0), filled(n, -1), filled(n, 1)
			p.PF = nil
			for range n {
				p.PF = withRow(p.PF, []float64{1, float64(r.IntN(2))})
			}
			return p
		},
		"40 rows through a point": func(r dice) *mpqp.QuadraticProgram {
			p, apex, drift := r.program(5, 0, 2), r.vector(5), r.matrix(2, 5)
			for range 40 {
				a := r.vector(5)
				a[0] = 1 + math.Abs(a[0])
				constraint{a, floats.Dot(a, apex), times(drift, a, 2)}.addInequality(p)
			}
			p.F[0] -= 30
			return p
		},
		"repeated and parallel rows": func(r dice) *mpqp.QuadraticProgram {
			p := r.program(3, 4, 2)
			for i := range 4 {
				c := inequalityOf(p, i).times([]float64{1, 3, 0.1}[r.IntN(3)])
				if i%2 == 0 {
					c.pb = r.vector(2)
				}
				c.addInequality(p)
			}
			return p
		},
		"implied rows": func(r dice) *mpqp.QuadraticProgram {
			p := r.program(3, 5, 2)
			for i := range 4 {
				inequalityOf(p, i).plus(inequalityOf(p, i+1)).addInequality(p)
			}
			return p
		},
		"weakly active rows": func(r dice) *mpqp.QuadraticProgram { // the free optimum lies on them for every θ
			p := r.program(3, 3, 2)
			p.H = scaledIdentity(3, 1)
			for range 2 {
				a := r.vector(3)
				a[0] = 0
				c := constraint{a, floats.Dot(a, p.F), times(p.PF.T(), a, 2)}.times(-1)
				c.a = a
				c.addInequality(p)
			}
			p.A.(*mat.Dense).SetCol(0, []float64{1, 1, 1, 0, 0})
			return p
		},
	}.solveAll(t, seeds(4))
}

func TestTrivialShapes(t *testing.T) {
	zeroRow := func(b float64, add func(constraint, *mpqp.QuadraticProgram)) func(dice) *mpqp.QuadraticProgram {
		return func(r dice) *mpqp.QuadraticProgram {
			p := r.program(2, 3, 2)
			add(constraint{filled(2, 0), b, filled(2, 0)}, p)
			return p
		}
	}
	equalities := func(extra int) func(dice) *mpqp.QuadraticProgram {
		return func(r dice) *mpqp.QuadraticProgram { // each one beyond the variables flattens the solvable set
			p := r.program(2, 3, 2)
			for range 2 + extra {
				constraint{r.vector(2), 0, r.vector(2)}.addEquality(p)
			}
			return p
		}
	}
	family{
		"no constraints":      func(r dice) *mpqp.QuadraticProgram { return r.program(3, 0, 2) },
		"one variable":        func(r dice) *mpqp.QuadraticProgram { return r.program(1, 4, 3) },
		"one parameter":       func(r dice) *mpqp.QuadraticProgram { return r.program(4, 8, 1) },
		"an interval":         func(r dice) *mpqp.QuadraticProgram { return r.program(1, 2, 1) },
		"0 ≤ 0":               zeroRow(0, constraint.addInequality),
		"0 = 0":               zeroRow(0, constraint.addEquality),
		"0 ≤ −1e-17":          zeroRow(-1e-17, constraint.addInequality),
		"x is determined":     equalities(0),
		"θ is on a line":      equalities(1),
		"θ is determined":     equalities(2),
		"θ is overdetermined": equalities(3),
	}.solveAll(t, seeds(3))
	eachSeed(t, "0 ≤ −9", 3, func(t *testing.T, r dice) {
		solveVerified(t, zeroRow(-9, constraint.addInequality)(r), status.Infeasible)
	})
	eachSeed(t, "0 = 9", 3, func(t *testing.T, r dice) {
		solveVerified(t, zeroRow(9, constraint.addEquality)(r), status.Infeasible)
	})
}

func TestNearlyEqualData(t *testing.T) {
	family{
		"a plane 1e-7 from a corner": func(r dice) *mpqp.QuadraticProgram {
			p := r.program(3, 0, 2)
			p.Lb, p.Ub = filled(3, -1), filled(3, 1)
			floats.AddConst(-4, p.F)
			constraint{filled(3, 1), 3 + 1e-7*float64(2*r.IntN(2)-1), filled(2, 0)}.addInequality(p)
			return p
		},
		"normals opposite to 4e-9": func(r dice) *mpqp.QuadraticProgram {
			p := r.program(3, 3, 2)
			c := inequalityOf(p, 0).times(-1)
			floats.AddScaled(c.a, 4e-9, r.vector(3))
			c.b = 1
			c.addInequality(p)
			return p
		},
		"normals equal to 4e-9": func(r dice) *mpqp.QuadraticProgram {
			p := r.program(3, 3, 2)
			c := inequalityOf(p, 0)
			floats.AddScaled(c.a, 4e-9, r.vector(3))
			c.addInequality(p)
			return p
		},
		"an inequality nearly a multiple of an equality": func(r dice) *mpqp.QuadraticProgram {
			p, c := r.program(3, 3, 2), constraint{r.vector(3), 0, r.vector(2)}
			c.addEquality(p)
			c = c.times(3)
			floats.AddScaled(c.a, 1e-7, r.vector(3))
			c.b = 1e-7
			c.addInequality(p)
			return p
		},
	}.solveAll(t, seeds(4))
}

func TestUnboundedSets(t *testing.T) {
	family{
		"no parameter set": func(r dice) *mpqp.QuadraticProgram {
			p := r.program(3, 5, 2)
			p.Ath, p.Bth = nil, nil
			return p
		},
		"b = 0 over a quadrant": func(r dice) *mpqp.QuadraticProgram {
			p := r.program(3, 3, 2)
			p.F, p.B, p.Ath, p.Bth = nil, nil, scaledIdentity(2, -1), nil
			return p
		},
		"fewer rows than dimensions": func(r dice) *mpqp.QuadraticProgram {
			p := r.program(4, 2, 4)
			p.Ath, p.Bth = r.matrix(1, 4), []float64{1}
			return p
		},
	}.solveAll(t, seeds(4))
	eachSeed(t, "unbounded for some θ", seeds(6), func(t *testing.T, r dice) {
		p := r.program(3, 4, 2)
		p.H, p.F = r.gram(3, r.IntN(2)), times(p.A.T(), filled(4, -0.1), 3) // bounded at θ = 0
		solveVerified(t, p, status.Optimal)
	})
}

func TestLargeBounds(t *testing.T) {
	f := family{}
	for name, bound := range map[string]float64{"1e4": 1e4, "1e6": 1e6, "1e9": 1e9} {
		f["on x "+name] = func(r dice) *mpqp.QuadraticProgram {
			p := r.program(2, 5, 2)
			p.Lb, p.Ub = filled(2, -bound), filled(2, bound)
			return p
		}
		f["on θ "+name] = func(r dice) *mpqp.QuadraticProgram {
			p := r.program(2, 4, 2)
			p.Ath, p.Bth = parameterBox(2, bound)
			return p
		}
	}
	f.solveAll(t, seeds(3))
}

// Rounding to single precision leaves rows that were dependent 1e-8 from it.
func TestSinglePrecisionData(t *testing.T) {
	single := func(x []float64) []float64 {
		for i, v := range x {
			x[i] = float64(float32(v))
		}
		return x
	}
	family{
		"implied rows": func(r dice) *mpqp.QuadraticProgram {
			p := r.program(3, 4, 2)
			for i := range 3 {
				c := inequalityOf(p, i).plus(inequalityOf(p, i+1))
				constraint{single(c.a), c.b, single(c.pb)}.addInequality(p)
			}
			return p
		},
	}.solveAll(t, seeds(4))
}

// A pole near 1 makes many rows and regions that are nearly alike.
func TestPolesNearOne(t *testing.T) {
	eachSeed(t, "plant", seeds(9), func(t *testing.T, r dice) {
		pole := func() float64 { return 1 + math.Pow(10, -2-3*r.Float64())*float64(r.IntN(3)-1) }
		step := math.Pow(10, -2*r.Float64())
		p := mpc.Problem{
			Plant: mpc.Plant{A: mat.NewDense(2, 2, []float64{pole(), step, 0, pole()}), B: mat.NewDense(2, 1, []float64{step * step / 2, step})},
			N:     4, Norm: mpc.Norm(r.IntN(3)), Q: scaledIdentity(2, 1), R: scaledIdentity(1, 0.1),
			XMin: filled(2, -5), XMax: filled(2, 5), UMin: filled(1, -1), UMax: filled(1, 1),
		}
		solveVerified(t, checked(p.Condense(t.Context())).QP, status.Optimal)
	})
}

func TestDeficientRank(t *testing.T) {
	family{
		"transport": func(r dice) *mpqp.QuadraticProgram { // 2 sources and 3 sinks: the equalities add up alike
			p := r.program(6, 0, 2)
			p.Lb, p.Ub = filled(6, 0), filled(6, math.Inf(1))
			for _, c := range []constraint{
				{[]float64{1, 1, 1, 0, 0, 0}, 2, []float64{1, 0}}, {[]float64{0, 0, 0, 1, 1, 1}, 1, []float64{0, 1}},
				{[]float64{1, 0, 0, 1, 0, 0}, 1, []float64{1, 0}}, {[]float64{0, 1, 0, 0, 1, 0}, 1, []float64{0, 1}},
				{[]float64{0, 0, 1, 0, 0, 1}, 1, []float64{0, 0}},
			} {
				c.addEquality(p)
			}
			return p
		},
		"assignment": func(r dice) *mpqp.QuadraticProgram {
			p := r.program(9, 0, 2)
			p.Lb, p.Ub = filled(9, 0), filled(9, 1)
			for i := range 3 {
				row, col := filled(9, 0), filled(9, 0)
				for j := range 3 {
					row[3*i+j], col[3*j+i] = 1, 1
				}
				constraint{row, 1, filled(2, 0)}.addEquality(p)
				constraint{col, 1, filled(2, 0)}.addEquality(p)
			}
			return p
		},
	}.solveAll(t, seeds(4))
	eachSeed(t, "a Hessian with one non-zero", seeds(6), func(t *testing.T, r dice) {
		p, h, j := r.program(3, 4, 2), mat.NewDense(3, 3, nil), r.IntN(3)
		h.Set(j, j, 1)
		p.H, p.Lb, p.Ub = h, filled(3, -3), filled(3, 3)
		solveVerified(t, p, status.Optimal)
	})
}

func TestFlatSets(t *testing.T) {
	family{
		"opposite rows": func(r dice) *mpqp.QuadraticProgram {
			p, c := r.program(3, 4, 2), constraint{r.vector(3), 0, r.vector(2)}
			c.addInequality(p)
			c.times(-3).addInequality(p)
			return p
		},
		"three rows that add up to zero": func(r dice) *mpqp.QuadraticProgram {
			p, c, d := r.program(4, 4, 2), constraint{r.vector(4), 0, r.vector(2)}, constraint{r.vector(4), 0, r.vector(2)}
			for _, c := range []constraint{c, d, c.plus(d).times(-1)} {
				c.addInequality(p)
			}
			return p
		},
		"a strip far from the origin": func(r dice) *mpqp.QuadraticProgram {
			p, c := r.program(2, 0, 3), constraint{a: r.vector(3), b: 1e6}
			p.Ath, p.Bth = mat.NewDense(2, 3, []float64{0, 1, 0, 0, -1, 0}), []float64{5e5 + 3, -5e5 + 3}
			for _, c := range []constraint{c, c.times(-2)} {
				p.Ath, p.Bth = withRow(p.Ath, c.a), append(p.Bth, c.b)
			}
			return p
		},
		"opposite rows of Ath": func(r dice) *mpqp.QuadraticProgram {
			p, c := r.program(3, 5, 3), constraint{a: r.vector(3), b: 0.01}
			for _, c := range []constraint{c, c.times(-3)} {
				p.Ath, p.Bth = withRow(p.Ath, c.a), append(p.Bth, c.b)
			}
			return p
		},
		"a fixed variable": func(r dice) *mpqp.QuadraticProgram {
			p := r.program(3, 4, 2)
			p.Lb, p.Ub = []float64{-5, 0.1, -5}, []float64{5, 0.1, 5}
			return p
		},
	}.solveAll(t, seeds(4))
}

// In x[i] = min(θ₀, 1 + i·width), each variable adds regions of that width.
func TestRegionsThinnerThanTheTolerances(t *testing.T) {
	const n = 4
	for _, width := range []float64{1e-6, 1e-9, 3e-10, 1e-10, 1e-11, 1e-13, 1e-15} {
		p := &mpqp.QuadraticProgram{H: scaledIdentity(n+1, 1), Ub: filled(n+1, 0)}
		for i := range n {
			p.PF, p.Ub[i] = withRow(p.PF, []float64{-1, 0}), 1+float64(i)*width
		}
		p.PF = withRow(p.PF, []float64{0, -1})
		p.Ath, p.Bth = parameterBox(2, 2)
		solution := solveVerified(t, p, status.Optimal)
		if got := solution.Regions.Len(); width >= 1e-10 && got != 2*(n+1) {
			t.Errorf("width %g: %d regions, want %d", width, got, 2*(n+1))
		}
		for _, first := range []float64{0, 1, 1 + width/2, 1 + width, 1 + 2.5*width, 2} {
			for _, second := range []float64{-1, 0, 1} {
				want := append(filled(n, first), second)
				for i := range want {
					want[i] = min(want[i], p.Ub[i])
				}
				got, err := solution.Regions.Eval(mpqp.Primal, []float64{first, second})
				if err != nil || !floats.EqualApprox(got, want, 2e-11) {
					t.Errorf("width %g: x = %v, %v; want %v", width, got, err, want)
				}
			}
		}
	}
}
