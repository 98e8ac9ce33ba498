package verify

import (
	"math"
	"slices"

	"gonum.org/v1/gonum/floats"
)

const (
	// surveyed is the number of regions from which the frame is estimated.
	surveyed = 400
	// outliers is the share of corners, at each end of an axis, that the frame of
	// an unbounded solution leaves to wider frames. Rows that are parallel but for
	// rounding meet at any distance.
	outliers = 0.1
	// maxNearZoom keeps a near frame clear of what the whole one would round off.
	maxNearZoom = 1e12
)

// survey returns the frame that the corners of the regions fill. Where they
// show no length, as for cones, it takes the units of the problem. There may be a near frame too.
func (j *job) survey() (whole, near *frame) {
	d := j.problem.Parameters
	_, unit := j.problem.units(make([]float64, d), true)
	first := j.regions.Set(0)
	rough := newFrame(first, make([]float64, d), unit)
	corners, endless := j.corners(rough)
	center, scale := slices.Clone(rough.origin), slices.Clone(unit)
	for k, values := range corners {
		if len(values) == 0 {
			break
		}
		slices.Sort(values)
		if slices.Contains(endless, true) {
			cut := int(outliers * float64(len(values)))
			values = values[cut : len(values)-cut]
		}
		low, high := values[0], values[len(values)-1]
		center[k] = low/2 + high/2
		if length := high/2 - low/2; endless[k] {
			scale[k] = max(length, unit[k])
		} else if length > crackTol*max(unit[k], math.Abs(center[k])) {
			scale[k] = length
		} else {
			scale[k] = max(unit[k], math.Abs(center[k]))
		}
	}
	whole = newFrame(first, center, scale)
	return whole, j.nearFrame(whole, corners, unit)
}

// nearFrame returns a frame about the θ closest to zero, if the whole one dwarfs
// the problem's units or the distance to many corners. Otherwise it returns nil.
func (j *job) nearFrame(whole *frame, corners [][]float64, unit []float64) *frame {
	center, scale, ratio := slices.Clone(whole.origin), slices.Clone(whole.scale), 1.0
	for k, length := range whole.scale {
		closest, size := min(max(0, center[k]-length), center[k]+length), unit[k]
		var distances []float64
		for _, corner := range corners[k] {
			if d := math.Abs(corner - closest); d > whole.grain*length {
				distances = append(distances, d)
			}
		}
		if slices.Sort(distances); len(distances) > 0 {
			size = min(size, distances[len(distances)/4])
		}
		if size = max(size, math.Abs(closest), length/maxNearZoom); length > zoom*size {
			center[k], scale[k], ratio = closest, size, max(ratio, length/size)
		}
	}
	if ratio == 1 {
		return nil
	}
	near := newFrame(j.regions.Set(0), center, scale)
	// The solver had only the resolution of the whole frame to work with.
	near.crack = max(near.crack, min(ratio*crackTol, maxCrack), ratio*combinedTol)
	return near
}

// corners returns, axis by axis, the θ at which some of the regions are extreme,
// and tells on which axes one of them has no end.
func (j *job) corners(f *frame) (corners [][]float64, endless []bool) {
	d, n := j.problem.Parameters, j.regions.Len()
	corners, endless = make([][]float64, d), make([]bool, d)
	var c climber
	for i := 0; i < n && j.ctx.Err() == nil; i += 1 + n/surveyed {
		rows, ok := f.rows(j.regions.Set(i))
		inside, radius := c.ball(rows, nil, make([]float64, f.dim()), 0)
		if !ok || radius < -f.crack {
			continue
		}
		c.start(rows, inside)
		for k := range d {
			for _, sign := range []float64{-1, 1} {
				toward := make([]float64, d)
				toward[k] = sign
				if toward = f.along(toward); floats.Norm(toward, 2) > dependentTol && c.maximize(toward) != reached {
					endless[k] = true
				}
				corners[k] = append(corners[k], f.theta(c.x)[k])
			}
		}
	}
	return corners, endless
}
