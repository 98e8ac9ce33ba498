package explicit

import (
	"cmp"
	"errors"
	"fmt"
	"math"
	"slices"

	"gonum.org/v1/gonum/floats"
)

// Nearest tells where [Evaluator.EvalNearest] took its value.
type Nearest struct {
	Region int
	// Outside tells that θ is in no region. The value is then not the solution at
	// θ but at Point, the nearest point of any region, which is Distance away.
	Outside  bool
	Point    []float64
	Distance float64
}

// EvalNearest is [Evaluator.Eval], but for a θ in no region it gives the value at
// the nearest point that is in one, by Euclidean distance in θ. That looks at every
// region, and allocates. The error for a θ that is not finite, or a solution
// without regions, is that of Eval.
func (e *Evaluator) EvalNearest(dst, theta []float64) (Nearest, error) {
	region, err := e.Eval(dst, theta)
	if !errors.Is(err, e.missing) || !finite(theta) || e.table.Regions() == 0 {
		return Nearest{Region: region}, err
	}
	nearest := Nearest{Region: -1, Outside: true, Distance: math.Inf(1)}
	for _, c := range e.byLeastDistance(theta) {
		if c.atLeast >= nearest.Distance {
			break
		}
		point, err := e.regions.Set(c.region).Nearest(theta)
		if err != nil {
			return Nearest{Region: -1}, fmt.Errorf("the distance to region %d: %w", c.region, err)
		}
		if distance := floats.Distance(point, theta, 2); distance < nearest.Distance {
			nearest.Region, nearest.Point, nearest.Distance = c.region, point, distance
		}
	}
	if nearest.Region < 0 { // every distance overflows
		return Nearest{Region: -1}, err
	}
	e.apply(dst, nearest.Region, nearest.Point, e.local(nearest.Point))
	return nearest, nil
}

// A contender is a region with a lower bound on its distance.
type contender struct {
	region  int
	atLeast float64
}

// byLeastDistance orders the regions by the distance of the farthest half-space that θ violates.
func (e *Evaluator) byLeastDistance(theta []float64) []contender {
	table, phi := e.table, e.local(theta)
	contenders, gradient := make([]contender, table.Regions()), make([]float64, len(phi))
	for i := range contenders {
		contenders[i].region = i
		for _, row := range table.RowsOf(i) {
			if v := table.Value(row, phi); v < 0 {
				floats.MulTo(gradient, table.Planes[row.Plane()*(1+len(phi))+1:][:len(phi)], table.Gain)
				contenders[i].atLeast = max(contenders[i].atLeast, -v/floats.Norm(gradient, 2))
			}
		}
	}
	slices.SortStableFunc(contenders, func(a, b contender) int { return cmp.Compare(a.atLeast, b.atLeast) })
	return contenders
}

// local returns θ in the table's coordinates.
func (e *Evaluator) local(theta []float64) []float64 {
	phi := floats.SubTo(make([]float64, len(theta)), theta, e.table.Origin)
	floats.Mul(phi, e.table.Gain)
	return phi
}
