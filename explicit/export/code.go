package export

import (
	"context"
	"errors"
	"fmt"
	"slices"

	"github.com/mpt4go/mpt4go/internal/lookup"
	"github.com/mpt4go/mpt4go/internal/partition"
	"github.com/mpt4go/mpt4go/plcp"
)

// ErrEmpty is the error of [Compile] for a solution without regions.
var ErrEmpty = errors.New("the solution has no regions")

// Code is a solution compiled for source code. It is immutable.
type Code struct {
	subject   *subject
	name      string
	partition *partition.Partition
	double    *lookup.Table[float64]
	single    *lookup.Table[float32] // nil for double precision
	report    Report
}

// Compile builds the tables and the search tree of a solution. For single
// precision it also searches for the largest error, and refuses a solution that
// single precision cannot represent.
func Compile(ctx context.Context, solution *plcp.Solution, s Settings) (*Code, error) {
	sub, err := s.subject(solution)
	if err != nil {
		return nil, err
	}
	if solution.Regions.Len() == 0 {
		return nil, fmt.Errorf("%w (%v), so there is no law to compile", ErrEmpty, solution.Status)
	}
	c := &Code{subject: sub, name: s.Name}
	if c.partition, err = partition.New(ctx, solution.Regions); err != nil {
		return nil, err
	}
	if c.double, err = lookup.Compile(ctx, c.partition, sub.law, lookup.Settings{MaxEntries: s.MaxEntries, Single: s.Single}); err != nil {
		return nil, err
	}
	c.report.Regions, c.report.Operations = c.double.Regions(), c.operations()
	if s.Single {
		if c.single, err = c.double.Single(); err == nil {
			err = c.measureError(ctx)
		}
		if err != nil {
			return nil, err
		}
	}
	for _, a := range c.arrays() {
		c.report.Bytes += a.bytes()
	}
	return c, nil
}

// Report returns the cost of the code, which is the same in C and in Go.
func (c *Code) Report() *Report {
	r := c.report
	r.MaxErrorTheta = slices.Clone(r.MaxErrorTheta)
	return &r
}

// operations follows the templates.
func (c *Code) operations() int {
	const (
		perParameter = 6 // to shift and scale it, take its size, and compare that twice
		perRow       = 3 // beside its sum: the sign, and two comparisons
		perRegion    = 2 // two comparisons
		perClip      = 2
		once         = 3 // for the slack and the hull
	)
	t := c.double
	sum := 2 * t.Dim
	return once + perParameter*t.Dim + t.Costliest(sum+perRow, perRegion) + sum*t.Outputs + perClip*len(t.Lower)
}

// eval returns what the generated code does for θ.
func (c *Code) eval(theta []float64) (region int, out []float64) {
	if c.single != nil {
		return evalAs(c.single, theta)
	}
	return evalAs(c.double, theta)
}

// round returns θ in the code's precision.
func (c *Code) round(theta []float64) []float64 {
	if c.single != nil {
		return convert[float64](convert[float32](theta))
	}
	return theta
}

func evalAs[T lookup.Float](t *lookup.Table[T], theta []float64) (region int, out []float64) {
	values := make([]T, t.Outputs)
	region = t.Eval(values, convert[T](theta), make([]T, t.Dim))
	return region, convert[float64](values)
}

func convert[To, From lookup.Float](values []From) []To {
	converted := make([]To, len(values))
	for k, v := range values {
		converted[k] = To(v)
	}
	return converted
}
