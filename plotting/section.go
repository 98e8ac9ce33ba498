package plotting

import (
	"context"
	"math"
	"runtime"
	"slices"
	"sync"

	"github.com/golang/geo/r3"
	"gonum.org/v1/gonum/mat"

	"github.com/mpt4go/mpt4go/polytope"
)

const (
	// parallelTol is the cancellation beyond which a line counts as parallel to
	// a plane. Otherwise rounding would give unbounded regions distant corners.
	parallelTol = 1e-9
	// cornerTol is the relative error of a corner that lies on several planes.
	cornerTol = 1e-12
)

// A section is a region within the slice that is shown, in the coordinates of the axes.
type section struct {
	region int
	traits
	rows   []halfspace // an equality is two of them
	extent box         // of its corners, or of points on its edges if it has none
}

// sections returns the regions that meet the slice, in their order.
func (sc *scene) sections(ctx context.Context) ([]section, error) {
	u, axes, at := sc.union, sc.Axes, sc.At
	workers := runtime.GOMAXPROCS(0)
	found := make([][]section, workers)
	var group sync.WaitGroup
	for w := range workers {
		group.Go(func() {
			for i := w; i < u.Len() && ctx.Err() == nil; i += workers {
				if rows, ok := sliceRows(u.Set(i), axes, at); ok {
					if extent := cornerExtent(rows, len(axes)); !extent.isEmpty() {
						found[w] = append(found[w], section{i, sc.traitsOf(i), rows, extent})
					}
				}
			}
		})
	}
	group.Wait()
	all := slices.Concat(found...)
	slices.SortFunc(all, func(a, b section) int { return a.region - b.region })
	return all, ctx.Err()
}

// sliceRows returns the constraints of set on the axes, with the other
// coordinates as in at. It fails if those alone violate one.
func sliceRows(set *polytope.Polyhedron, axes []int, at []float64) (rows []halfspace, ok bool) {
	add := func(a mat.Matrix, b []float64, sign float64) bool {
		for i := range b {
			var normal [3]float64
			offset, size := b[i], math.Abs(b[i])
			for j := range set.Dim() {
				if k := slices.Index(axes, j); k >= 0 {
					normal[k] = a.At(i, j)
				} else {
					offset -= a.At(i, j) * at[j]
					size += math.Abs(a.At(i, j) * at[j])
				}
			}
			scale := max(math.Abs(normal[0]), math.Abs(normal[1]), math.Abs(normal[2]))
			if scale > 0 && !math.IsInf(offset/scale, 0) && !math.IsInf(1/scale, 0) {
				rows = append(rows, halfspace{vectorOf(normal).Mul(sign / scale), sign * offset / scale})
			} else if sign*offset < -parallelTol*size {
				return false
			}
		}
		return true
	}
	a, b := set.Inequalities()
	ae, be := set.Equalities()
	ok = add(a, b, 1) && add(ae, be, 1) && add(ae, be, -1)
	return rows, ok
}

// cornerExtent finds the edges of a set in up to three dimensions by trying
// each line in which two planes meet. It needs no bounds and no scale, which
// are what it is to find.
func cornerExtent(rows []halfspace, dim int) box {
	extent := emptyBox()
	through := func(planes []halfspace) {
		for i, first := range planes {
			if dim < 3 {
				extent.addEdge(first, halfspace{normal: unitVector(2)}, rows)
				continue
			}
			for _, second := range planes[:i] {
				extent.addEdge(first, second, rows)
			}
		}
	}
	if dim > 1 {
		through(rows)
	}
	if extent.isEmpty() { // a set without edges, such as a slab in space, still meets a coordinate plane
		axial := []halfspace{{normal: unitVector(1)}}
		if dim == 3 {
			axial = append(append(axial, halfspace{normal: unitVector(0)}, halfspace{normal: unitVector(2)}), rows...)
		}
		through(axial)
	}
	return extent
}

// addEdge adds the ends of the part that rows leave of the line on two planes.
func (b *box) addEdge(first, second halfspace, rows []halfspace) {
	direction := crossWithoutNoise(first.normal, second.normal)
	if direction == (r3.Vector{}) {
		return
	}
	// Cramer's rule, with the coordinate that changes most along the line at zero.
	pinned := unitVector(int(direction.LargestComponent()))
	base := second.normal.Cross(pinned).Mul(first.offset).Add(pinned.Cross(first.normal).Mul(second.offset)).Mul(1 / direction.Dot(pinned))

	from, to := math.Inf(-1), math.Inf(1)
	var fromError, toError float64
	for _, row := range rows {
		slope, gap := row.normal.Dot(direction), -row.excess(base)
		size := math.Abs(row.offset) + row.normal.Abs().Dot(base.Abs())
		switch {
		case math.Abs(slope) <= parallelTol*row.normal.Abs().Dot(direction.Abs()):
			if gap < -cornerTol*size {
				return
			}
		case slope > 0 && gap/slope < to:
			to, toError = gap/slope, cornerTol*size/slope
		case slope < 0 && gap/slope > from:
			from, fromError = gap/slope, cornerTol*size/-slope
		}
		if from-fromError > to+toError {
			return
		}
	}
	if from > to { // one point: trust the plane that cuts the line more steeply
		if fromError > toError {
			from = to
		}
		to = from
	}
	if math.IsInf(from, 0) && math.IsInf(to, 0) {
		b.add(base)
	}
	for _, t := range []float64{from, to} {
		if !math.IsInf(t, 0) {
			b.add(base.Add(direction.Mul(t)))
		}
	}
}

// crossWithoutNoise is the cross product, with zeros for entries that are only rounding.
func crossWithoutNoise(a, b r3.Vector) r3.Vector {
	difference := func(x, y float64) float64 {
		if math.Abs(x-y) <= cornerTol*math.Abs(x) {
			return 0
		}
		return x - y
	}
	return r3.Vector{X: difference(a.Y*b.Z, a.Z*b.Y), Y: difference(a.Z*b.X, a.X*b.Z), Z: difference(a.X*b.Y, a.Y*b.X)}
}
