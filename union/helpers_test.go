package union

import (
	"math"
	"math/rand/v2"
	"slices"
	"testing"

	"gonum.org/v1/gonum/floats"
	"gonum.org/v1/gonum/mat"

	"github.com/mpt4go/mpt4go/polytope"
)

var inf = math.Inf(1)

func must[T any](value T, err error) T {
	if err != nil {
		panic(err)
	}
	return value
}

func box(x0, y0, x1, y1 float64) *polytope.Polyhedron {
	return must(polytope.FromBounds([]float64{x0, y0}, []float64{x1, y1}))
}

func of(sets ...*polytope.Polyhedron) *PolyUnion { return must(FromSets(sets[0].Dim(), sets...)) }

func normals(rng *rand.Rand, n int) []float64 {
	x := make([]float64, n)
	for i := range x {
		x[i] = rng.NormFloat64()
	}
	return x
}

func cloud(rng *rand.Rand, dim, points int) *polytope.Polyhedron {
	return must(polytope.FromVertices(dim, mat.NewDense(points, dim, normals(rng, points*dim)), nil))
}

// voronoi cuts whole into the cells of random sites. Each number of each cell is off by the given relative noise.
func voronoi(t testing.TB, rng *rand.Rand, whole *polytope.Polyhedron, count int, noise float64) []*polytope.Polyhedron {
	dim, sites := whole.Dim(), make([][]float64, count)
	for i := range sites {
		sites[i] = normals(rng, dim)
	}
	shake := func(x float64) float64 { return x * (1 + noise*rng.NormFloat64()) }
	var cells []*polytope.Polyhedron
	for _, site := range sites {
		var a, b []float64
		for _, other := range sites {
			a = append(a, floats.SubTo(slices.Clone(other), other, site)...)
			b = append(b, (floats.Dot(other, other)-floats.Dot(site, site))/2)
		}
		cell := must(whole.Intersect(t.Context(), must(polytope.FromConstraints(dim, mat.NewDense(count, dim, a), b, nil, nil))))
		if cell.IsEmpty() {
			continue
		}
		if rows, b := cell.Inequalities(); rows != nil {
			var shaken mat.Dense
			shaken.Apply(func(_, _ int, x float64) float64 { return shake(x) }, rows)
			for i := range b {
				b[i] = shake(b[i])
			}
			ae, be := cell.Equalities()
			cell = must(polytope.FromConstraints(dim, &shaken, b, ae, be))
		}
		cells = append(cells, cell)
	}
	return cells
}

func expectNear(t *testing.T, what string, got, want, tolerance float64) {
	t.Helper()
	if got != want && !(math.Abs(got-want) <= tolerance) {
		t.Errorf("%s is %v, want %v", what, got, want)
	}
}
