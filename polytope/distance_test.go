package polytope

import (
	"errors"
	"math"
	"testing"

	"gonum.org/v1/gonum/floats"
	"gonum.org/v1/gonum/mat"
)

// The distance between two sets is that from the origin to their difference.
func TestDistanceAndSeparation(t *testing.T) {
	forAll(t, allShapes, 4, func(t *testing.T, d dice) {
		ctx, shift := t.Context(), d.vector()
		floats.Scale(3, shift)
		p, q := d.generated(), must(d.generated().Image(ctx, nil, shift))
		mirror := mat.NewDense(d.dim, d.dim, nil)
		mirror.Scale(-1, matrixOf(identity(d.dim), d.dim))
		difference := must(q.MinkowskiSum(ctx, must(p.Image(ctx, mirror, nil))))
		want := floats.Norm(must(difference.Nearest(make([]float64, d.dim))), 2)
		for _, pair := range [][2]*Polyhedron{{p, q}, {copyH(t, p), copyH(t, q)}} {
			distance, x, y, err := Distance(ctx, pair[0], pair[1])
			if err != nil || !p.Contains(x) || !q.Contains(y) {
				t.Fatalf("points %v and %v, error %v", x, y, err)
			}
			expectNear(t, "distance", distance, want, 1e-9)
			expectNear(t, "distance of the points", floats.Distance(x, y, 2), want, 1e-9)
			plane, err := Separate(ctx, pair[0], pair[1])
			switch {
			case want < 1e-9 && !errors.Is(err, ErrNotSeparable), want > 1e-9 && err != nil:
				t.Fatalf("at distance %v, Separate gives the error %v", want, err)
			case err == nil:
				expectNear(t, "margin", plane.SignedDistance(y), want/2, 1e-9)
				if !must(plane.Halfspace().ContainsSet(ctx, p)) {
					t.Error("the first set is not behind the plane")
				}
			}
		}
	})
}

func TestDistanceBetweenKinds(t *testing.T) {
	ball := must(NewBall(vec{3, 4}, 1))
	for name, c := range map[string]struct {
		set  ConvexSet
		want float64
	}{
		"ball":       {must(NewBall(vec{0, 0}, 2)), 2},
		"quadrant":   {cube(2, -inf, 0), 4},
		"hyperplane": {must(NewHyperplane(vec{3, 4}, 5)), 3},
		"zonotope":   {must(NewZonotope(vec{-1, -1}, mat.NewDense(2, 2, vec{1, 0, 0, 1}))), 4},
		"overlap":    {cube(2, 0, 3.5), 0},
	} {
		distance, _, _, err := Distance(t.Context(), ball, c.set)
		if err != nil {
			t.Fatal(name, err)
		}
		expectNear(t, name, distance, c.want, 1e-12)
	}
	if _, _, _, err := Distance(t.Context(), ball, Empty(2)); !errors.Is(err, ErrEmpty) {
		t.Errorf("the empty set gives %v", err)
	}
}

func TestHausdorff(t *testing.T) {
	for name, c := range map[string]struct {
		p, q *Polyhedron
		want float64
	}{
		"nested cubes":      {cube(3, 0, 1), cube(3, 0, 2), math.Sqrt(3)},
		"shifted quadrants": {cube(2, 0, inf), cube(2, 1, inf), math.Sqrt2},
		"other rays":        {cube(2, 0, inf), must(FromBounds(vec{0, 0}, vec{inf, 1})), inf},
		"one empty":         {Empty(1), cube(1, 0, 1), inf},
		"both empty":        {Empty(1), cube(1, 1, 0), 0},
	} {
		expectNear(t, name, must(Hausdorff(t.Context(), c.p, c.q)), c.want, 1e-14)
	}
}
