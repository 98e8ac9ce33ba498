package convert

import (
	"context"
	"math"
	"slices"

	"gonum.org/v1/gonum/floats"

	"github.com/mpt4go/mpt4go/internal/geom/cone"
	"github.com/mpt4go/mpt4go/internal/geom/exact"
	"github.com/mpt4go/mpt4go/internal/geom/gauss"
	"github.com/mpt4go/mpt4go/internal/geom/hrep"
	"github.com/mpt4go/mpt4go/internal/geom/simplex"
	"github.com/mpt4go/mpt4go/internal/geom/vrep"
)

// roundDirection returns a ray or a row in floating point, with ±1 as the largest entry before the last.
func roundDirection(v exact.Vec) exact.Vec {
	n := len(v.F)
	largest := n - 1
	for j, x := range v.F[:n-1] {
		if x != 0 && (largest == n-1 || math.Abs(x) > math.Abs(v.F[largest])) {
			largest = j
		}
	}
	rounded := exact.Of(v.Select(append(gauss.Range(n), largest)).Coordinates())
	if v.SignAt(largest) < 0 {
		return rounded.Neg()
	}
	return rounded
}

// roundGenerators returns the generators in floating point. A vertex that is
// only where rounding made parallel edges meet becomes the ray that it stands for.
func roundGenerators(l Lattice, s *hrep.Set) []exact.Vec {
	facetsAt := cone.Transpose(l.Incidence, len(l.Generators))
	rounded := make([]exact.Vec, len(l.Generators))
	for k, g := range l.Generators {
		x, tight := g.Coordinates(), slices.Concat(hrep.Pick(l.Facets, facetsAt[k]), s.Eq)
		switch ray := escapingPart(withoutNoise(x, tight), s, tight); {
		case ray != nil:
			rounded[k] = roundDirection(exact.Of(append(ray, 0)))
		case g.IsPoint():
			rounded[k] = exact.Of(append(x, 1))
		default:
			rounded[k] = roundDirection(g)
		}
	}
	if !slices.ContainsFunc(rounded, exact.Vec.IsPoint) {
		return l.Generators
	}
	return rounded
}

// withoutNoise returns x without the coordinates that some tight row cannot tell from zero.
func withoutNoise(x []float64, tight []exact.Vec) []float64 {
	clean := slices.Clone(x)
	for _, row := range tight {
		_, size := exact.Dot(row.F, x)
		for j := range x {
			if row.F[j] != 0 && math.Abs(row.F[j]*x[j]) < hrep.Crosstalk*size {
				clean[j] = 0
			}
		}
	}
	return clean
}

// escapingPart clears coordinates of a generator until it is, up to rounding,
// a ray of s along all the tight rows. Of a true vertex nothing is left: nil.
func escapingPart(ray []float64, s *hrep.Set, tight []exact.Vec) []float64 {
	for hrep.Reach(ray) > 0 {
		i := slices.IndexFunc(tight, func(row exact.Vec) bool {
			slope, size := exact.Dot(row.F, ray)
			return math.Abs(slope) > simplex.Tolerance*size
		})
		var blocking []float64
		if i >= 0 {
			blocking = tight[i].F
		} else if i = s.Blocking(ray); i >= 0 {
			blocking = s.Row(i).F
		} else {
			return ray
		}
		for j := range ray {
			if blocking[j] != 0 {
				ray[j] = 0
			}
		}
	}
	return nil
}

// merge drops the facets and generators that differ from others only by
// rounding. The generators of l are those of v.
func merge(ctx context.Context, l Lattice, eq []exact.Vec, v *vrep.Set) (Lattice, error) {
	near, grown, err := nearIncidence(ctx, l, v)
	if err != nil || !grown {
		return l, err
	}
	l.Incidence = near
	// Incidence names the suspects. In a set so thin that it misleads, a linear program clears them.
	generators := cone.Maximal(cone.Transpose(near, len(l.Generators)), len(l.Facets))
	hull := vrep.Trusted(v.Dim, hrep.Pick(l.Generators, generators), v.Lines, false)
	hull.Box = v.Box
	generators, err = restore(ctx, generators, l.Generators, func(g exact.Vec) bool { return hull.Covers(g, hrep.Agreement) })
	if err != nil {
		return l, err
	}
	facets := cone.Maximal(cone.Restrict(near, gauss.Range(len(near)), generators), len(generators))
	outer := hrep.Analyze(v.Dim, hrep.Pick(l.Facets, facets), eq)
	facets, err = restore(ctx, facets, l.Facets, func(row exact.Vec) bool { return !outer.Empty && outer.Implies(row, v.Box) })
	return l.restrict(facets, generators), err
}

// nearIncidence adds the generators that are on a facet up to rounding, and reports whether there are any.
func nearIncidence(ctx context.Context, l Lattice, v *vrep.Set) (near [][]int, grown bool, err error) {
	reach := make([]float64, len(v.Points))
	for k, x := range v.Points {
		reach[k] = hrep.Reach(x)
	}
	near = make([][]int, len(l.Facets))
	for i, row := range l.Facets {
		if err := ctx.Err(); err != nil {
			return nil, false, err
		}
		on, normal := l.Incidence[i], row.F[:v.Dim]
		length := floats.Norm(normal, 1)
		for k, g := range l.Generators {
			var touches bool
			switch {
			case len(on) > 0 && on[0] == k:
				on, touches = on[1:], true
			case k < len(v.Points):
				excess, size := simplex.Excess(row.F, v.Points[k])
				touches = length > 0 && v.Box.Allows(-excess, normal, size, reach[k], hrep.Rounding)
			default:
				slope, size := exact.Dot(row.F, g.F)
				touches = -slope <= hrep.Rounding*size
			}
			if touches {
				near[i] = append(near[i], k)
			}
		}
		grown = grown || len(near[i]) > len(l.Incidence[i])
	}
	return near, grown, nil
}

// restore returns the sorted indices kept, and those of the other vectors that are not implied.
func restore(ctx context.Context, kept []int, vecs []exact.Vec, implied func(exact.Vec) bool) ([]int, error) {
	var needed []int
	for i, v := range vecs {
		if err := ctx.Err(); err != nil {
			return nil, err
		}
		if _, ok := slices.BinarySearch(kept, i); ok || !implied(v) {
			needed = append(needed, i)
		}
	}
	return needed, nil
}
