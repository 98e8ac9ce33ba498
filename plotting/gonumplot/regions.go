// Package gonumplot offers regions as a plot.Plotter, to compose with the other
// plotters of gonum.org/v1/plot.
//
// It stands apart from package plotting because importing that library adds
// milliseconds to the start of a program.
package gonumplot

import (
	"context"

	"gonum.org/v1/plot"
	"gonum.org/v1/plot/vg/draw"

	"github.com/mpt4go/mpt4go/plotting"
	"github.com/mpt4go/mpt4go/union"
)

// Regions is a [plot.Plotter] and a [plot.DataRanger] that draws regions in the plane.
type Regions struct{ *plotting.Layer }

// NewRegions returns what [plotting.Regions] draws within its axes, of which there must be two.
func NewRegions(ctx context.Context, u *union.PolyUnion, s plotting.Settings) (Regions, error) {
	layer, err := plotting.NewLayer(ctx, u, s)
	return Regions{layer}, err
}

// Plot implements [plot.Plotter].
func (r Regions) Plot(c draw.Canvas, p *plot.Plot) {
	toX, toY := p.Transforms(&c)
	r.Draw(c, toX, toY)
}
