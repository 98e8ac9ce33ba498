package union

import (
	"errors"
	"fmt"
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
	for i := range u.Len() {
		if u.Set(i).Contains(theta) {
			return i, true
		}
	}
	return -1, false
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
