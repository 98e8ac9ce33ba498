package mpqp_test

import (
	"math"
	"testing"

	"gonum.org/v1/gonum/floats"
	"gonum.org/v1/gonum/mat"

	"github.com/mpt4go/mpt4go/mpqp"
	"github.com/mpt4go/mpt4go/status"
)

// A disguise restates a problem: x = variables·y and θ = parameters·φ + shift, with
// its rows multiplied from the left and its cost by a number.
type disguise struct {
	variables, parameters, inequalities, equalities *mat.Dense
	shift                                           []float64
	cost                                            float64
}

// shuffle returns a matrix that permutes n things, repeats some, and rescales
// them by up to the given number of decades either way.
func (r dice) shuffle(n, repeats int, decades float64) *mat.Dense {
	m := mat.NewDense(n+repeats, n, nil)
	for i, j := range r.Perm(n + repeats) {
		m.Set(i, j%n, math.Pow(10, decades*(2*r.Float64()-1)))
	}
	return m
}

func product(factor float64, matrices ...mat.Matrix) *mat.Dense {
	var m mat.Dense
	m.Product(matrices...)
	m.Scale(factor, &m)
	return &m
}

func (g disguise) apply(p *mpqp.QuadraticProgram) *mpqp.QuadraticProgram {
	// The constants of m·(c + pc·θ), in terms of φ.
	constant := func(m mat.Matrix, c []float64, pc mat.Matrix) []float64 {
		rows, _ := m.Dims()
		return times(m, floats.AddTo(make([]float64, len(c)), c, times(pc, g.shift, len(c))), rows)
	}
	x, theta := g.variables, g.parameters
	q := &mpqp.QuadraticProgram{
		H: product(g.cost, x.T(), p.H, x), PF: product(g.cost, x.T(), p.PF, theta), F: constant(product(g.cost, x.T()), p.F, p.PF),
		A: product(1, g.inequalities, p.A, x), PB: product(1, g.inequalities, p.PB, theta), B: constant(g.inequalities, p.B, p.PB),
		Ae: product(1, g.equalities, p.Ae, x), PE: product(1, g.equalities, p.PE, theta), Be: constant(g.equalities, p.Be, p.PE),
	}
	if p.Ath != nil {
		q.Ath, q.Bth = product(1, p.Ath, theta), constant(scaledIdentity(len(p.Bth), 1), p.Bth, product(-1, p.Ath))
	}
	return q
}

// Verification checks that each multiplier and variable comes back in its own place.
func TestRestatingAProblemChangesNoValue(t *testing.T) {
	const n, m, d = 4, 7, 2
	for name, c := range map[string]struct {
		repeats        int
		decades, shift float64
	}{
		"permuted":     {},
		"repeated":     {repeats: 3},
		"rescaled":     {decades: 5},
		"far and tiny": {shift: 1e4},
		"all of those": {repeats: 2, decades: 5, shift: 10},
	} {
		eachSeed(t, name, seeds(15), func(t *testing.T, r dice) {
			p, rank := r.program(n, m, d), []int{n + 2, n + 2, 1, 0}[r.IntN(4)]
			p.H = r.gram(n, rank)
			if rank < n {
				p.F = times(p.A.T(), filled(m, -1), n) // bounded around θ = 0
			}
			if r.IntN(3) == 0 {
				p.Ath, p.Bth = nil, nil
			}
			constraint{r.vector(n), 0, r.vector(d)}.addEquality(p)
			g := disguise{
				r.shuffle(n, 0, c.decades), r.shuffle(d, 0, c.decades),
				r.shuffle(m, c.repeats, c.decades), r.shuffle(1, c.repeats, c.decades),
				floats.ScaleTo(make([]float64, d), c.shift, r.vector(d)), r.shuffle(1, 0, c.decades).At(0, 0),
			}
			plain, disguised := solveVerified(t, p, status.Optimal), solveVerified(t, g.apply(p), status.Optimal)
			if a, b := plain.Regions.Len(), disguised.Regions.Len(); a != b && c.repeats == 0 {
				t.Errorf("%d regions have become %d", a, b)
			}
			var inverse mat.Dense
			inverse.Apply(func(_, _ int, v float64) float64 { return v / max(v*v, math.SmallestNonzeroFloat64) }, g.parameters.T())
			for range 50 {
				theta := r.vector(d)
				want, wantErr := plain.Regions.Eval(mpqp.Primal, theta)
				y, err := disguised.Regions.Eval(mpqp.Primal, times(&inverse, floats.SubTo(make([]float64, d), theta, g.shift), d))
				if (err == nil) != (wantErr == nil) || err == nil && !floats.EqualApprox(times(g.variables, y, n), want, 1e-7) {
					t.Fatalf("at θ = %v: y = %v (%v), but x = %v (%v)", theta, y, err, want, wantErr)
				}
			}
		})
	}
}
