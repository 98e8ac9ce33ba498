package polytope

import (
	"math"
	"slices"
	"testing"

	"gonum.org/v1/gonum/floats"
)

func TestRoundTrip(t *testing.T) {
	forAll(t, allShapes, 5, func(t *testing.T, d dice) {
		v := d.generated()
		h := copyH(t, v)
		again := copyH(t, copyV(t, h))
		expectEqual(t, "V → H", h, v)
		expectEqual(t, "H → V → H", again, h)
		for _, p := range []*Polyhedron{h, again} {
			if got, want := counts(t, p), counts(t, v); got != want {
				t.Fatalf("counts %v, want %v", got, want)
			}
		}
		// The linear programs and the enumeration share no arithmetic.
		if got, want := len(must(h.MinimalH(t.Context())).rows), counts(t, v)[1]; got != want {
			t.Errorf("%d irredundant rows, but %d facets", got, want)
		}
		if got, want := len(must(v.MinimalV(t.Context())).rows), counts(t, v)[2]+counts(t, v)[3]; got != want {
			t.Errorf("%d irredundant generators, but %d extreme ones", got, want)
		}
		if h.IsBounded() != v.IsBounded() {
			t.Error("the forms disagree on boundedness")
		}
		for range 5 {
			c := d.vector()
			expectNear(t, "support", must(h.Support(c)), must(v.Support(c)), 1e-9)
			expectPoint(t, "nearest point", must(h.Nearest(c)), must(v.Nearest(c)), 1e-9)
			if h.Contains(c) != v.Contains(c) {
				t.Errorf("the forms disagree on %v", c)
			}
			for _, x := range [][]float64{must(h.Nearest(c)), must(v.Nearest(c)), must(h.InteriorPoint()), must(v.InteriorPoint())} {
				if !h.Contains(x) || !v.Contains(x) {
					t.Errorf("%v is not in both forms", x)
				}
			}
		}
	})
}

func TestSumThenDifference(t *testing.T) {
	forAll(t, allShapes, 4, func(t *testing.T, d dice) {
		p := d.set(t)
		d.rays, d.linear, d.flat = false, false, d.IntN(2) == 0
		q := d.set(t)
		sum := must(p.MinkowskiSum(t.Context(), q))
		expectEqual(t, "sum", sum, must(copyV(t, p).MinkowskiSum(t.Context(), copyV(t, q))))
		for range 5 {
			c := d.vector()
			expectNear(t, "support of the sum", must(sum.Support(c)), must(p.Support(c))+must(q.Support(c)), 1e-9)
		}
		expectEqual(t, "(P ⊕ Q) ⊖ Q", must(sum.PontryaginDifference(t.Context(), q)), p)
	})
}

func TestImageAgreesInBothForms(t *testing.T) {
	forAll(t, allShapes, 4, func(t *testing.T, d dice) {
		v := d.generated()
		outputs := 1 + d.IntN(4)
		rows, shift := d.vectors(outputs, d.dim), d.vectors(1, outputs)[0]
		if d.IntN(3) == 0 {
			floats.ScaleTo(rows[0], 0.3, rows[outputs-1])
		}
		m, s := matrixOf(rows, d.dim), v.ownGenerators()
		want := withRays(outputs, apply(rows, shift, s.Points), apply(rows, nil, rowsOf(generatorMatrix(s.Directions(), d.dim))))
		for _, p := range []*Polyhedron{v, copyH(t, v)} {
			image := must(p.Image(t.Context(), m, shift))
			expectEqual(t, "image", image, want)
			if !must(must(image.Preimage(t.Context(), m, shift)).ContainsSet(t.Context(), p)) {
				t.Error("the preimage of the image lacks the set")
			}
		}
	})
}

func TestProjectionAgreesInBothForms(t *testing.T) {
	forAll(t, allShapes, 5, func(t *testing.T, d dice) {
		v := d.generated()
		coords := d.Perm(d.dim)[:1+d.IntN(d.dim)]
		byRows, byPoints := must(copyH(t, v).Project(t.Context(), coords)), must(v.Project(t.Context(), coords))
		expectEqual(t, "projection", byRows, byPoints)
		if got, want := len(byRows.rows), counts(t, byPoints)[1]; got != want {
			t.Errorf("%d rows for %d facets", got, want)
		}
		for _, p := range []*Polyhedron{byRows, byPoints} {
			lifted := must(p.Lift(d.dim, coords))
			expectEqual(t, "projection of the lift", must(lifted.Project(t.Context(), coords)), p)
		}
	})
}

func TestMembershipOfDerivedSets(t *testing.T) {
	forAll(t, allShapes, 4, func(t *testing.T, d dice) {
		ctx, p, q := t.Context(), d.set(t), d.set(t)
		both, product, hull := must(p.Intersect(ctx, q)), must(p.Product(ctx, q)), must(p.ConvexHull(ctx, q))
		inner := must(p.InteriorPoint())
		section, cone := must(p.Slice(ctx, []int{0}, inner[:1])), p.Homogenize()
		for _, x := range append(d.vectors(10, d.dim), inner, must(q.InteriorPoint())) {
			in := p.Contains(x) && q.Contains(x)
			if both.Contains(x) != in || product.Contains(slices.Concat(x, x)) != in {
				t.Errorf("intersection or product is wrong at %v", x)
			}
			if section.Contains(x[1:]) != p.Contains(slices.Concat(inner[:1], x[1:])) {
				t.Errorf("the slice is wrong at %v", x)
			}
			if cone.Contains(append(floats.ScaleTo(make([]float64, d.dim), 4, x), 4)) != p.Contains(x) {
				t.Errorf("the cone is wrong at %v", x)
			}
			expectNear(t, "support of the hull", must(hull.Support(x)), max(must(p.Support(x)), must(q.Support(x))), 1e-9)
		}
	})
}

func TestOrderRepeatsAndUnitsChangeNothing(t *testing.T) {
	// Repeats through the origin leave only rounding to go by, and are rare, so this takes more seeds.
	forSeeds(t, 3*trials, allShapes, 4, func(t *testing.T, d dice) {
		v := d.generated()
		h := copyH(t, v)
		rows := joined(h.Inequalities())
		for _, row := range joined(h.Equalities()) {
			rows = append(rows, row, floats.ScaleTo(slices.Clone(row), -1, row))
		}
		rows = append(rows, mapped(rows, slices.Clone)...)
		for _, row := range rows {
			floats.Scale(math.Pow(10, 360*d.Float64()-180), row)
		}
		d.Shuffle(len(rows), func(i, k int) { rows[i], rows[k] = rows[k], rows[i] })
		units, factor := make([]float64, d.dim), 1.0
		overall := math.Pow(10, 120*d.Float64()-60)
		for j := range units {
			units[j] = overall * math.Pow(10, 10*d.Float64()-5)
			factor *= units[j]
		}
		origin := make([]float64, d.dim)
		scaledH := moved(withEqualities(d.dim, rows, nil), identity(d.dim), origin, units)
		scaledV := moved(v, identity(d.dim), origin, units)
		expectEqual(t, "the scaled forms", scaledH, scaledV)
		volume := must(v.Volume(t.Context()))
		for _, p := range []*Polyhedron{scaledH, scaledV} {
			if got, want := counts(t, p), counts(t, v); got != want {
				t.Fatalf("%v has counts %v, want %v", p, got, want)
			}
			expectNear(t, "volume", must(p.Volume(t.Context()))/factor, volume, 1e-9*volume)
			for range 5 {
				c := d.vector()
				expectNear(t, "support", must(p.Support(floats.DivTo(slices.Clone(c), c, units))), must(v.Support(c)), 1e-9)
				if p.Contains(floats.MulTo(slices.Clone(c), c, units)) != v.Contains(c) {
					t.Errorf("%v is wrong at %v", p, c)
				}
			}
		}
		if got, want := len(must(scaledH.MinimalH(t.Context())).rows), counts(t, v)[1]; got != want {
			t.Errorf("%d irredundant rows, want %d", got, want)
		}
	})
}

// Rotation rounds every number, which in exact arithmetic breaks all degeneracy.
func TestRotationKeepsTheFaces(t *testing.T) {
	shapes := []shape{
		{name: "bounded", integer: true}, {name: "flat", integer: true, flat: true},
		{name: "unbounded", integer: true, rays: true}, {name: "cylinder", integer: true, linear: true},
	}
	forAll(t, shapes, 4, func(t *testing.T, d dice) {
		v, q, shift, ones := d.generated(), rotation(d.Rand, d.dim), d.vector(), slices.Repeat([]float64{1}, d.dim)
		volume := must(v.Volume(t.Context()))
		for _, p := range []*Polyhedron{v, copyH(t, v)} {
			p = moved(p, q, shift, ones)
			if got, want := counts(t, p), counts(t, v); got != want {
				t.Fatalf("%v has counts %v, want %v", p, got, want)
			}
			if p.IsBounded() != v.IsBounded() {
				t.Errorf("%v changed its boundedness", p)
			}
			expectNear(t, "volume", must(p.Volume(t.Context())), volume, 1e-10*volume)
		}
	})
}

func TestFarFromTheOrigin(t *testing.T) {
	const far = 1e6
	forAll(t, boundedShapes, 4, func(t *testing.T, d dice) {
		v, shift := d.generated(), d.vector()
		floats.Scale(far, shift)
		volume, ones := must(v.Volume(t.Context())), slices.Repeat([]float64{1}, d.dim)
		farV, farH := moved(v, identity(d.dim), shift, ones), moved(copyH(t, v), identity(d.dim), shift, ones)
		expectEqual(t, "the moved forms", farH, farV)
		for _, p := range []*Polyhedron{farV, farH} {
			if got, want := counts(t, p), counts(t, v); got != want {
				t.Fatalf("%v has counts %v, want %v", p, got, want)
			}
			expectNear(t, "volume", must(p.Volume(t.Context())), volume, 1e-7*max(volume, 1))
			for _, x := range append(d.vectors(3, d.dim), must(v.Sample(t.Context(), 2, d))...) {
				if p.Contains(floats.AddTo(slices.Clone(x), x, shift)) != v.Contains(x) {
					t.Errorf("%v is wrong at %v", p, x)
				}
			}
			if x := must(p.Sample(t.Context(), 1, d))[0]; !farH.Contains(x) {
				t.Errorf("the sample %v is outside", x)
			}
		}
	})
}
