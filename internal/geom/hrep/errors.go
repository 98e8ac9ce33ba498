package hrep

import (
	"errors"
	"math"
)

var (
	// ErrInaccurate reports that rounding kept a computation from its answer.
	ErrInaccurate = errors.New("the arithmetic could not reach the accuracy needed")
	// ErrOverflow reports a result beyond the range of a float64.
	ErrOverflow = errors.New("the result has numbers too large for a float64")
)

// CheckFinite returns ErrOverflow if a computed number is infinite or NaN.
func CheckFinite(x ...float64) error {
	for _, v := range x {
		if !(math.Abs(v) <= math.MaxFloat64) {
			return ErrOverflow
		}
	}
	return nil
}
