package polytope

import (
	"math"
	"slices"
	"testing"

	"gonum.org/v1/gonum/floats"
	"gonum.org/v1/gonum/mat"
)

// A point y of a convex set is nearest to x just if it is extreme along x − y.
func TestEllipsoidNearestPoint(t *testing.T) {
	forAll(t, boundedShapes, 4, func(t *testing.T, d dice) {
		count := 1 + d.IntN(d.dim+1)
		e := must(NewEllipsoid(d.vector(), matrixOf(d.vectors(d.dim, count), count)))
		for _, x := range d.vectors(5, d.dim) {
			y := must(e.Nearest(x))
			away := floats.SubTo(slices.Clone(x), x, y)
			expectNear(t, "support", must(e.Support(away)), floats.Dot(away, y), 1e-10)
			if !e.Contains(y) || !e.Contains(must(e.Extreme(x))) || e.Contains(x) != (floats.Norm(away, 2) < 1e-9) {
				t.Errorf("membership is wrong for %v, nearest to %v", y, x)
			}
		}
	})
}

func TestLevelSetInAnyUnits(t *testing.T) {
	for _, unit := range []float64{1, 1e-9, 1e9} {
		p := mat.NewDense(2, 2, vec{2 * unit * unit, 2 * unit, 0, 1}) // determinant of the symmetric part: unit²
		e := must(NewLevelSet(vec{0, 5}, p))
		expectNear(t, "area", e.Volume()*unit, math.Pi, 1e-13)
		for _, direction := range [][]float64{{1 / unit, 0}, {0, 1}, {1 / unit, -1}} {
			x := mat.NewVecDense(2, direction)
			at := func(level float64) []float64 {
				return floats.AddScaledTo(vec{0, 0}, e.Center(), level/math.Sqrt(mat.Inner(x, p, x)), direction)
			}
			if !e.Contains(at(1)) || e.Contains(at(1+1e-7)) {
				t.Errorf("unit %v: the boundary is not at %v", unit, at(1))
			}
		}
	}
	ball := must(NewBall(vec{0, 0, 0}, 3))
	expectNear(t, "volume", ball.Volume(), 36*math.Pi, 1e-12)
	expectNear(t, "flat volume", must(ball.Image(mat.NewDense(2, 3, vec{.1, .2, .7, .3, .6, 2.1}), nil)).Volume(), 0, 0)
}
