package polytope

import (
	"fmt"
	"math"
	"math/rand/v2"
	"slices"
	"testing"
)

// At the ends of the range of a float64, an error will do, but no panic, hang or NaN.
func TestExtremeNumbers(t *testing.T) {
	numbers := vec{0, 0, 1, -1, .1, -3, 1e17, -1e-17, 1e150, -1e-150, 1e300, -1e300, 1e-300, math.MaxFloat64, -math.SmallestNonzeroFloat64}
	for seed := range 8 * trials {
		t.Run(fmt.Sprint(seed), func(t *testing.T) {
			ctx, rng, dim := t.Context(), rand.New(rand.NewPCG(uint64(seed), 1)), 1+seed%3
			rows := func(count, width int) [][]float64 {
				return mapped(make([]int, count), func(int) []float64 {
					return mapped(make([]int, width), func(int) float64 { return numbers[rng.IntN(len(numbers))] })
				})
			}
			set := func() *Polyhedron {
				if rng.IntN(2) == 0 {
					return withRays(dim, rows(1+rng.IntN(4), dim), rows(rng.IntN(2), dim))
				}
				return withEqualities(dim, rows(rng.IntN(6), dim+1), rows(rng.IntN(3)/2, dim+1))
			}
			values := func(what string, x []float64, err error) {
				if err == nil && slices.ContainsFunc(x, math.IsNaN) {
					t.Errorf("%s is %v", what, x)
				}
			}
			value := func(x float64, err error) { values("a number", vec{x}, err) }
			point := func(x []float64, err error) {
				if err == nil && checkVector("a point", x, len(x)) != nil {
					t.Errorf("a point is %v", x)
				}
			}
			result := func(p *Polyhedron, err error) {
				if err == nil && checkOverflow(p.rows, p.linear) != nil {
					t.Errorf("a set has the rows %v", p.rows)
				}
			}
			p, q, x := set(), set(), rows(1, dim)[0]
			lower, upper := p.BoundingBox()
			values("the box", slices.Concat(lower, upper), nil)
			p.Contains(x)
			p.Inequalities()
			value(p.Volume(ctx))
			value(p.Support(x))
			value(p.Shoot(ctx, x, x))
			value(Hausdorff(ctx, p, q))
			point(p.Nearest(x))
			point(p.Extreme(x))
			point(p.InteriorPoint())
			center, _, err := p.ChebyshevBall(ctx)
			point(center, err)
			distance, _, _, err := Distance(ctx, p, q)
			value(distance, err)
			result(p.MinimalV(ctx))
			result(p.MinimalH(ctx))
			result(p.Intersect(ctx, q))
			result(p.MinkowskiSum(ctx, q))
			result(p.PontryaginDifference(ctx, q))
			result(p.Image(ctx, matrixOf(rows(2, dim), dim), nil))
			result(p.Project(ctx, []int{0}))
			_, _ = p.IsAdjacent(ctx, q)
			_, _ = p.Equal(ctx, q)
		})
	}
}
