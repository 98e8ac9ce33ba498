package polytope

import (
	"fmt"
	"math"

	"gonum.org/v1/gonum/mat"

	"github.com/mpt4go/mpt4go/internal/valid"
)

// A Polyhedron is the set of points x with Ax ≤ b and Ae x = be. It is
// immutable, and safe to share between goroutines.
type Polyhedron struct {
	dim      int
	ineq, eq [][]float64
}

// FromConstraints returns {x ∈ ℝ^dim : Ax ≤ b, Ae x = be}. Either matrix may be nil.
func FromConstraints(dim int, a mat.Matrix, b []float64, ae mat.Matrix, be []float64) (*Polyhedron, error) {
	m, _ := valid.Dims(a)
	me, _ := valid.Dims(ae)
	if dim < 0 {
		return nil, fmt.Errorf("the dimension is %d, expected 0 or more", dim)
	}
	if err := valid.First(
		valid.Matrix("A", a, m, dim, "inequalities × dimension"),
		valid.Required("b", b, m, "row of A"),
		valid.Matrix("Ae", ae, me, dim, "equalities × dimension"),
		valid.Required("be", be, me, "row of Ae"),
	); err != nil {
		return nil, err
	}
	return &Polyhedron{dim: dim, ineq: join(a, b), eq: join(ae, be)}, nil
}

// FromBounds returns the box lower ≤ x ≤ upper. An infinite bound is no bound.
func FromBounds(lower, upper []float64) (*Polyhedron, error) {
	dim := len(lower)
	if len(upper) != dim {
		return nil, fmt.Errorf("upper has length %d, expected %d (one for each lower bound)", len(upper), dim)
	}
	if err := valid.First(
		valid.Bound("lower", lower, dim, "coordinate", math.Inf(-1)),
		valid.Bound("upper", upper, dim, "coordinate", math.Inf(1)),
	); err != nil {
		return nil, err
	}
	p := &Polyhedron{dim: dim}
	for j := range dim {
		for _, side := range [][2]float64{{1, upper[j]}, {-1, -lower[j]}} {
			if !math.IsInf(side[1], 0) {
				row := make([]float64, dim+1)
				row[j], row[dim] = side[0], side[1]
				p.ineq = append(p.ineq, row)
			}
		}
	}
	return p, nil
}

// Dim returns the dimension of the space in which p lies.
func (p *Polyhedron) Dim() int { return p.dim }

// Inequalities returns a copy of A and b, as they were given, or nil if there are none.
func (p *Polyhedron) Inequalities() (a mat.Matrix, b []float64) { return split(p.ineq, p.dim) }

// Equalities returns a copy of Ae and be, as they were given, or nil if there are none.
func (p *Polyhedron) Equalities() (ae mat.Matrix, be []float64) { return split(p.eq, p.dim) }

// Contains reports whether x lies in p, up to rounding. It is false for an x
// of another dimension or with a NaN.
func (p *Polyhedron) Contains(x []float64) bool {
	if len(x) != p.dim {
		return false
	}
	for k, rows := range [][][]float64{p.ineq, p.eq} {
		for _, row := range rows {
			excess, size := -row[p.dim], math.Abs(row[p.dim])
			for j, v := range x {
				excess += row[j] * v
				size += math.Abs(row[j] * v)
			}
			if k == 1 {
				excess = math.Abs(excess)
			}
			if !(excess <= 1e-9*size) {
				return false
			}
		}
	}
	return true
}

func join(a mat.Matrix, b []float64) [][]float64 {
	_, n := valid.Dims(a)
	rows := make([][]float64, len(b))
	for i := range rows {
		rows[i] = make([]float64, n+1)
		rows[i][n] = b[i]
	}
	valid.Each(a, func(i, j int, v float64) { rows[i][j] = v })
	return rows
}

func split(rows [][]float64, dim int) (mat.Matrix, []float64) {
	if len(rows) == 0 || dim == 0 {
		return nil, nil
	}
	a, b := mat.NewDense(len(rows), dim, nil), make([]float64, len(rows))
	for i, row := range rows {
		a.SetRow(i, row[:dim])
		b[i] = row[dim]
	}
	return a, b
}
