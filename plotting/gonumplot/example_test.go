package gonumplot_test

import (
	"context"
	"fmt"
	"log"

	"gonum.org/v1/plot"
	"gonum.org/v1/plot/vg/draw"
	"gonum.org/v1/plot/vg/vgimg"

	"github.com/mpt4go/mpt4go/plotting"
	"github.com/mpt4go/mpt4go/plotting/gonumplot"
	"github.com/mpt4go/mpt4go/polytope"
	"github.com/mpt4go/mpt4go/union"
)

func ExampleNewRegions() {
	box, err := polytope.FromBounds([]float64{0, 0}, []float64{100, 200})
	if err != nil {
		log.Fatal(err)
	}
	sets, err := union.FromSets(2, box)
	if err != nil {
		log.Fatal(err)
	}
	regions, err := gonumplot.NewRegions(context.Background(), sets, plotting.Settings{})
	if err != nil {
		log.Fatal(err)
	}
	p := plot.New()
	p.Add(regions) // and any other plotter on top
	fmt.Printf("%.0f to %.0f, %.0f to %.0f\n", p.X.Min, p.X.Max, p.Y.Min, p.Y.Max)

	canvas := vgimg.New(150, 150)
	p.Draw(draw.New(canvas))
	fmt.Println(canvas.Image().At(120, 80))
	// Output:
	// -3 to 103, -6 to 206
	// {119 170 221 255}
}
