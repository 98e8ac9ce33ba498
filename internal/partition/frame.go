package partition

import (
	"math"
	"slices"

	"gonum.org/v1/gonum/floats"

	"github.com/mpt4go/mpt4go/internal/kernel"
	"github.com/mpt4go/mpt4go/internal/lp"
	"github.com/mpt4go/mpt4go/union"
)

const (
	// sampleSize is the number of regions that a frame is fitted to.
	sampleSize = 64
	// negligible is the relative size of a coordinate that may be a rounded zero.
	negligible = 1e-12
	// maxExponent keeps units, and products with them, far from overflow.
	maxExponent = 300
)

// A Frame gives the local coordinates φ = (θ − Origin)/Unit. Units are powers of two.
type Frame struct{ Origin, Unit []float64 }

// Theta returns the θ of a point φ.
func (f Frame) Theta(phi []float64) []float64 {
	theta := make([]float64, len(phi))
	for j, v := range phi {
		theta[j] = f.Origin[j] + f.Unit[j]*v
	}
	return theta
}

// Phi is the inverse of Theta.
func (f Frame) Phi(theta []float64) []float64 {
	phi := floats.SubTo(make([]float64, len(theta)), theta, f.Origin)
	floats.Div(phi, f.Unit)
	return phi
}

// Offset returns the distance of the origin from θ = 0 in units. A rounding of θ
// is that much larger in φ.
func (f Frame) Offset() float64 {
	offset := 0.0
	for j, origin := range f.Origin {
		offset = max(offset, math.Abs(origin/f.Unit[j]))
	}
	return offset
}

// localize turns an affine function of θ into one of φ.
func (f Frame) localize(g []float64) {
	for j, unit := range f.Unit {
		g[0] = math.FMA(g[1+j], f.Origin[j], g[0])
		g[1+j] *= unit
	}
}

// globalize is the inverse of localize.
func (f Frame) globalize(g []float64) {
	for j, unit := range f.Unit {
		g[1+j] /= unit
		g[0] = math.FMA(-g[1+j], f.Origin[j], g[0])
	}
}

// fitFrame returns a frame in which a typical region reaches to about one along each axis.
func fitFrame(u *union.PolyUnion) Frame {
	var sample [][][]float64
	for k, n := 0, min(sampleSize, u.Len()); k < n; k++ {
		set := u.Set(k * u.Len() / n)
		sample = append(sample, append(functions(set.Inequalities()), bothWays(functions(set.Equalities()))...))
	}
	// The first survey may be made in poor units; the second is not.
	return guessFrame(u.Dim(), slices.Concat(sample...)).refit(sample).refit(sample)
}

// guessFrame takes the units from where the planes meet the axes or, for cones, from their slopes.
func guessFrame(dim int, planes [][]float64) Frame {
	f := Frame{Origin: make([]float64, dim), Unit: make([]float64, dim)}
	for j := range dim {
		var intercepts, runs []float64
		for _, plane := range planes {
			if slope := math.Abs(plane[1+j]); slope > 0 {
				runs = append(runs, floats.Norm(plane[1:], 1)/slope)
				if plane[0] != 0 {
					intercepts = append(intercepts, math.Abs(plane[0])/slope)
				}
			}
		}
		f.Unit[j] = powerOfTwo(median(intercepts, median(runs, 1)))
	}
	return f
}

// refit returns the frame that the regions' extreme points suggest, as found in f.
func (f Frame) refit(regions [][][]float64) Frame {
	dim := len(f.Unit)
	var vertices [][]float64 // of each region
	lower, upper := slices.Repeat([]float64{math.Inf(1)}, dim), slices.Repeat([]float64{math.Inf(-1)}, dim)
	var s Solver
	for _, planes := range regions {
		f.load(&s.rows, planes)
		inside := make([]float64, dim)
		if radius, ok := s.Center(inside); !ok || radius < -negligible*lp.Magnitude(inside) {
			continue
		}
		box := s.Box(inside)
		vertices = append(vertices, box.Vertices)
		for j := range dim {
			lower[j], upper[j] = min(lower[j], box.Lower[j]), max(upper[j], box.Upper[j])
		}
	}
	if len(vertices) == 0 {
		return f
	}

	fitted := Frame{Origin: make([]float64, dim), Unit: make([]float64, dim)}
	for j, unit := range f.Unit {
		origin := -f.Origin[j] / unit // θ = 0, unless that is far from the regions
		if nearest := min(max(origin, lower[j]), upper[j]); math.Abs(nearest-origin) > upper[j]-lower[j] {
			origin = nearest
			fitted.Origin[j] = f.Origin[j] + unit*origin
		}
		var distances []float64
		for _, points := range vertices {
			// Only the farthest counts: the others may lie near the axis by chance.
			farthest := 0.0
			for point := range slices.Chunk(points, dim) {
				if d := math.Abs(point[j] - origin); d > negligible*lp.Magnitude(point) {
					farthest = max(farthest, d)
				}
			}
			if farthest > 0 {
				distances = append(distances, farthest)
			}
		}
		fitted.Unit[j] = powerOfTwo(unit * median(distances, 1))
	}
	return fitted
}

// load stores planes on θ in rows, as normalised planes on φ.
func (f Frame) load(rows *kernel.Matrix, planes [][]float64) {
	rows.Reset(len(planes), 1+len(f.Unit))
	for i, plane := range planes {
		local := slices.Clone(plane)
		f.localize(local)
		for j, v := range local {
			rows.Set(i, j, v)
		}
	}
	lp.Normalize(rows)
}

func median(values []float64, otherwise float64) float64 {
	if len(values) == 0 {
		return otherwise
	}
	slices.Sort(values)
	return values[len(values)/2]
}

// powerOfTwo rounds a positive x down to a power of two.
func powerOfTwo(x float64) float64 {
	return math.Ldexp(1, min(max(math.Ilogb(x), -maxExponent), maxExponent))
}
