package union

import (
	"errors"
	"fmt"
	"math"
	"slices"

	"github.com/mpt4go/mpt4go/internal/valid"
)

// ErrOutside is the error of [PolyUnion.Eval] for a θ that lies in no region.
var ErrOutside = errors.New("theta lies in no region")

// Locate returns a region that holds θ. A θ in a crack that rounding has left
// between regions gets a region beside it. A θ of the wrong length, or one
// that is not finite, lies in none.
func (u *PolyUnion) Locate(theta []float64) (region int, ok bool) {
	if valid.Required("theta", theta, u.dim, "parameter") != nil {
		return -1, false
	}
	if locator, ok := u.source.(Locator); ok {
		return locator.Locate(theta)
	}
	// A region that holds θ outright is better than one that holds it up to rounding.
	region, least := -1, math.Inf(1)
	for i := range u.Len() {
		set := u.Set(i)
		if !set.Contains(theta) {
			continue
		}
		if !set.HasConstraints() {
			return i, true
		}
		if violation := set.Violation(theta); violation <= 0 {
			return i, true
		} else if region < 0 || violation < least {
			region, least = i, violation
		}
	}
	return region, region >= 0
}

// Containing returns every region that holds θ up to rounding, in increasing order.
func (u *PolyUnion) Containing(theta []float64) []int {
	var regions []int
	for i := range u.Len() {
		if u.Set(i).Contains(theta) {
			regions = append(regions, i)
		}
	}
	return regions
}

// Eval returns the value at θ of the named function of the region that
// [PolyUnion.Locate] finds, or [ErrOutside].
func (u *PolyUnion) Eval(name string, theta []float64) ([]float64, error) {
	if err := valid.Required("theta", theta, u.dim, "parameter"); err != nil {
		return nil, err
	}
	if u.Len() > 0 && !slices.Contains(u.names, name) {
		return nil, fmt.Errorf("there is no function %q, expected one of %q", name, u.names)
	}
	i, ok := u.Locate(theta)
	if !ok {
		return nil, ErrOutside
	}
	return u.source.Function(i, name).Eval(theta)
}
