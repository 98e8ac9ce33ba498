package polytope

import (
	"testing"

	"gonum.org/v1/gonum/floats"
)

func TestZonotopeIsTheImageOfACube(t *testing.T) {
	forAll(t, boundedShapes, 4, func(t *testing.T, d dice) {
		count := d.dim + d.IntN(3)
		if d.flat {
			count = 1 + d.IntN(d.dim)
		}
		ctx, center, g := t.Context(), d.vector(), matrixOf(d.vectors(d.dim, count), count)
		z, want := must(NewZonotope(center, g)), must(copyV(t, cube(count, -1, 1)).Image(ctx, g, center))
		expectEqual(t, "polyhedron", must(z.Polyhedron(ctx)), want)
		expectNear(t, "volume", must(z.Volume(ctx)), must(want.Volume(ctx)), 1e-9)
		lower, _ := z.BoundingBox()
		wantLower, _ := want.BoundingBox()
		expectPoint(t, "lower bounds", lower, wantLower, 1e-12)
		for range 5 {
			c := d.vector()
			expectNear(t, "support", must(z.Support(c)), must(want.Support(c)), 1e-12)
			expectNear(t, "extreme point", floats.Dot(c, must(z.Extreme(c))), must(want.Support(c)), 1e-12)
			expectPoint(t, "nearest point", must(z.Nearest(c)), must(want.Nearest(c)), 1e-10)
			if z.Contains(c) != want.Contains(c) || !z.Contains(must(z.Extreme(c))) {
				t.Errorf("membership is wrong for %v", c)
			}
		}
	})
}
