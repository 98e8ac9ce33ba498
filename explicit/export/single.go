package export

import (
	"context"
	"fmt"
	"math"
	"slices"
)

// measureError compares single with double precision where they differ most: at
// the extreme vertices and on the facets of every region, and at its centre. The
// double law is taken at the θ that single precision can hold.
func (c *Code) measureError(ctx context.Context) error {
	p, solver := c.partition, c.partition.NewSolver()
	for i, r := range p.Regions {
		if err := ctx.Err(); err != nil {
			return err
		}
		if r.Radius < -p.Thin(r.Center) {
			continue
		}
		_, onFacets := solver.Facets(r)
		solver.Load(r.Rows)
		for phi := range slices.Chunk(slices.Concat(r.Center, onFacets, solver.Box(r.Center).Points), p.Dim) {
			p.Lift(phi)
			theta := p.Theta(phi)
			region, got := c.eval(theta)
			if region < 0 {
				return fmt.Errorf("single precision loses theta = %v of region %d", theta, i)
			}
			_, want := evalAs(c.double, theta)
			for k := range want {
				difference := math.Abs(got[k] - want[k])
				if math.IsNaN(difference) || math.IsInf(difference, 0) {
					return fmt.Errorf("single precision overflows at theta = %v", theta)
				}
				if difference > c.report.MaxError {
					c.report.MaxError, c.report.MaxErrorTheta = difference, theta
				}
			}
		}
	}
	return nil
}
