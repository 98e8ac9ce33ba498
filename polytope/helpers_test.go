package polytope

import (
	"fmt"
	"math"
	"math/rand/v2"
	"slices"
	"testing"

	"gonum.org/v1/gonum/floats"
	"gonum.org/v1/gonum/mat"
)

// trials is the number of seeds of each property, for each shape.
const trials = 24

var inf = math.Inf(1)

type vec = []float64

func must[T any](value T, err error) T {
	if err != nil {
		panic(err)
	}
	return value
}

// fromRows returns the set of the inequalities, each written a…, b.
func fromRows(rows ...[]float64) *Polyhedron { return withEqualities(len(rows[0])-1, rows, nil) }

func withEqualities(dim int, ineq, eq [][]float64) *Polyhedron {
	last := func(row []float64) float64 { return row[dim] }
	return must(FromConstraints(dim, matrixOf(ineq, dim), mapped(ineq, last), matrixOf(eq, dim), mapped(eq, last)))
}

func fromPoints(points ...[]float64) *Polyhedron { return withRays(len(points[0]), points, nil) }

func withRays(dim int, points, rays [][]float64) *Polyhedron {
	return must(FromVertices(dim, matrixOf(points, dim), matrixOf(rays, dim)))
}

func cube(dim int, lower, upper float64) *Polyhedron {
	return must(FromBounds(slices.Repeat([]float64{lower}, dim), slices.Repeat([]float64{upper}, dim)))
}

// joined returns the rows a…, b.
func joined(a mat.Matrix, b []float64) [][]float64 {
	rows := rowsOf(a)
	for i := range rows {
		rows[i] = append(rows[i], b[i])
	}
	return rows
}

// copyH and copyV rebuild p from the floats that a user would get, so that nothing cached can help.
func copyH(t testing.TB, p *Polyhedron) *Polyhedron {
	h := must(p.MinimalH(t.Context()))
	return withEqualities(p.dim, joined(h.Inequalities()), joined(h.Equalities()))
}

func copyV(t testing.TB, p *Polyhedron) *Polyhedron {
	t.Helper()
	vertices, rays, err := p.Vertices(t.Context())
	if err != nil {
		t.Fatal(err)
	}
	return must(FromVertices(p.dim, vertices, rays))
}

// counts returns the affine dimension and the numbers of facets, vertices, rays and lines.
func counts(t testing.TB, p *Polyhedron) [5]int {
	d := must(p.Describe(t.Context()))
	return [5]int{p.AffineDim(), len(d.B), len(rowsOf(d.Vertices)), len(rowsOf(d.Rays)), len(rowsOf(d.Lines))}
}

func expectEqual(t *testing.T, what string, got, want *Polyhedron) {
	t.Helper()
	if !must(got.Equal(t.Context(), want)) {
		t.Fatalf("%s: got %v\n%v %v\nwant %v\n%v %v", what, got, got.rows, got.linear, want, want.rows, want.linear)
	}
}

func expectNear(t *testing.T, what string, got, want, tolerance float64) {
	t.Helper()
	if got != want && !(math.Abs(got-want) <= tolerance && !math.IsInf(want, 0)) {
		t.Fatalf("%s is %v, want %v", what, got, want)
	}
}

func expectPoint(t *testing.T, what string, got, want []float64, tolerance float64) {
	t.Helper()
	if len(got) != len(want) || !(floats.Distance(got, want, 2) <= tolerance) {
		t.Fatalf("%s is %v, want %v", what, got, want)
	}
}

// A shape is a kind of random polyhedron.
type shape struct {
	name                        string
	integer, flat, rays, linear bool
}

var (
	boundedShapes = []shape{{name: "generic"}, {name: "lattice", integer: true}, {name: "flat", flat: true}, {name: "flat lattice", flat: true, integer: true}}
	allShapes     = append([]shape{
		{name: "unbounded", rays: true}, {name: "unbounded lattice", rays: true, integer: true},
		{name: "cylinder", linear: true}, {name: "flat and endless", flat: true, rays: true, linear: true},
	}, boundedShapes...)
)

// A dice makes the random input of one trial.
type dice struct {
	*rand.Rand
	shape
	dim int
}

// forAll runs a property on seeded trials of each shape, in one to maxDim dimensions.
func forAll(t *testing.T, shapes []shape, maxDim int, property func(t *testing.T, d dice)) {
	forSeeds(t, trials, shapes, maxDim, property)
}

func forSeeds(t *testing.T, seeds int, shapes []shape, maxDim int, property func(t *testing.T, d dice)) {
	if testing.Short() {
		seeds /= 4
	}
	for _, s := range shapes {
		for seed := range seeds {
			t.Run(fmt.Sprint(s.name, "/", seed), func(t *testing.T) {
				property(t, dice{rand.New(rand.NewPCG(uint64(seed), 5)), s, 1 + seed%maxDim})
			})
		}
	}
}

func (d dice) vectors(count, dim int) [][]float64 {
	vectors := make([][]float64, count)
	for i := range vectors {
		for range dim {
			x := d.NormFloat64()
			if d.integer {
				x = float64(d.IntN(5) - 2)
			}
			vectors[i] = append(vectors[i], x)
		}
	}
	return vectors
}

func (d dice) vector() []float64 { return d.vectors(1, d.dim)[0] }

// generated returns a set of the shape, given by generators.
func (d dice) generated() *Polyhedron {
	inner := d.dim
	if d.flat {
		inner = d.IntN(d.dim)
	}
	points := d.vectors(inner+1+d.IntN(5), inner)
	var rays [][]float64
	if d.rays {
		rays = d.vectors(1+d.IntN(2), inner)
	}
	if d.linear {
		line := d.vectors(1, inner)[0]
		rays = append(rays, line, floats.ScaleTo(make([]float64, inner), -3, line))
	}
	if d.flat {
		basis, origin := d.vectors(d.dim, inner), d.vector()
		points, rays = apply(basis, origin, points), apply(basis, nil, rays)
	}
	return withRays(d.dim, points, rays)
}

// set returns a set of the shape, in either form.
func (d dice) set(t *testing.T) *Polyhedron {
	if p := d.generated(); d.IntN(3) > 0 {
		return copyH(t, p)
	}
	return d.generated()
}

// apply returns Mx + t for each x.
func apply(m [][]float64, t []float64, xs [][]float64) [][]float64 {
	return mapped(xs, func(x []float64) []float64 {
		y := mapped(m, func(row []float64) float64 { return floats.Dot(row, x) })
		if t != nil {
			floats.Add(y, t)
		}
		return y
	})
}

// rotation returns a random orthogonal matrix.
func rotation(rng *rand.Rand, dim int) [][]float64 {
	var qr mat.QR
	var q mat.Dense
	qr.Factorize(matrixOf(dice{Rand: rng}.vectors(dim, dim), dim))
	qr.QTo(&q)
	return rowsOf(&q)
}

// moved returns p under x → s ∘ (Qx + t) for an orthogonal Q, worked out plainly, with all its rounding.
func moved(p *Polyhedron, q [][]float64, t, s []float64) *Polyhedron {
	if p.generated {
		v := p.ownGenerators()
		points := apply(q, t, v.Points)
		rays := apply(q, nil, rowsOf(generatorMatrix(v.Directions(), p.dim)))
		for _, x := range slices.Concat(points, rays) {
			floats.Mul(x, s)
		}
		return withRays(p.dim, points, rays)
	}
	move := func(row []float64) []float64 {
		a := apply(q, nil, [][]float64{row[:p.dim]})[0]
		b := row[p.dim] + floats.Dot(a, t)
		floats.Div(a, s)
		return append(a, b)
	}
	return withEqualities(p.dim, mapped(joined(p.Inequalities()), move), mapped(joined(p.Equalities()), move))
}

func identity(dim int) [][]float64 {
	rows := make([][]float64, dim)
	for i := range rows {
		rows[i] = make([]float64, dim)
		rows[i][i] = 1
	}
	return rows
}
