package mpc

import (
	"errors"
	"math"

	"gonum.org/v1/gonum/floats"
	"gonum.org/v1/gonum/mat"
)

// singular is the singular value, of rows of length one, below which a direction does not move them.
const singular = 1e-11

// steadyState returns the s at which the plant rests for a reference, as rows on s.
func (s *stage) steadyState() (*mat.Dense, error) {
	if s.r == nil {
		return mat.NewDense(s.size(), s.size(), nil), nil
	}
	given := stack(selector(0, 1, s.size()), s.r)
	rest := solutions{point: mul(given.T(), given), directions: mul(stack(s.x, s.u).T())}

	drift := difference(s.next.Slice(1, 1+height(s.x), 0, s.size()), s.x)
	for i := range height(drift) {
		if length := floats.Norm(drift.RawRowView(i)[1:], 2); length > 0 {
			floats.Scale(1/length, drift.RawRowView(i))
		}
	}
	tracked := scaled(-1, s.r)
	for k, i := range s.problem.Track {
		floats.Add(tracked.RawRowView(k), s.y.RawRowView(i))
	}
	for _, rows := range []*mat.Dense{drift, tracked, s.u, s.x} {
		rest.minimise(rows)
	}
	if !isFinite(rest.point) || largest(mul(drift, rest.point.ColView(0))) > math.Sqrt(singular)*largest(drift.ColView(0)) {
		return nil, errors.New("the plant has no steady state to track: no input makes up for f")
	}
	rest.dropNoise()
	if s.last != nil {
		rest.point.Add(rest.point, mul(s.last.T(), s.u, rest.point))
	}
	return rest.point, nil
}

// solutions is an affine set for each column of point: that column plus the span of the directions.
type solutions struct {
	point      *mat.Dense
	directions *mat.Dense // orthonormal columns; nil once none is left
}

// minimise keeps the solutions v with the least ‖rows·v‖.
func (a *solutions) minimise(rows *mat.Dense) {
	var svd mat.SVD
	if a.directions == nil || !isFinite(rows) || !svd.Factorize(mul(rows, a.directions), mat.SVDFull) {
		return
	}
	rank := floats.Count(func(v float64) bool { return v > singular*largest(columns(rows, 1, width(rows))) }, svd.Values(nil))
	if rank == 0 {
		return
	}
	var step, v mat.Dense
	svd.SolveTo(&step, mul(rows, a.point), rank)
	a.point.Sub(a.point, mul(a.directions, &step))
	if svd.VTo(&v); rank == width(&v) {
		a.directions = nil
	} else {
		a.directions = mul(a.directions, columns(&v, rank, width(&v)))
	}
}

// dropNoise restores the zeros that rotations have spoilt.
func (a *solutions) dropNoise() {
	for j := range width(a.point) {
		floor := noise * largest(a.point.Slice(1, height(a.point), j, j+1))
		for i := 1; i < height(a.point); i++ {
			if math.Abs(a.point.At(i, j)) < floor {
				a.point.Set(i, j, 0)
			}
		}
	}
}
