package plotting

import (
	"bytes"
	"encoding/xml"
	"errors"
	"image/color"
	"image/png"
	"io"
	"math"
	"slices"
	"strings"
	"testing"

	"github.com/golang/geo/r1"
	"gonum.org/v1/plot/vg"
	"gonum.org/v1/plot/vg/draw"
	"gonum.org/v1/plot/vg/vgimg"

	"github.com/mpt4go/mpt4go/mpqp"
	"github.com/mpt4go/mpt4go/polytope"
)

// pixels draws r over [−4, 4]², and returns a way to look up the colour at a point.
func pixels(r *Layer) func(x, y float64) color.Color {
	const inches = 4
	const side = inches * defaultDPI
	canvas := vgimg.NewWith(vgimg.UseWH(inches*vg.Inch, inches*vg.Inch), vgimg.UseDPI(defaultDPI))
	place := func(x float64) vg.Length { return vg.Length(4+x) / 8 * inches * vg.Inch }
	r.Draw(draw.New(canvas), place, place)
	return func(x, y float64) color.Color {
		return color.NRGBAModel.Convert(canvas.Image().At(int((4+x)*side/8), int((4-y)*side/8)))
	}
}

func TestPixelsShowTheirRegion(t *testing.T) {
	u := clipping(2)
	r := must(NewLayer(t.Context(), u, Settings{}))
	at := pixels(r)
	for _, x := range []float64{-2, 0.5, 1.2} {
		for _, y := range []float64{-2.9, 0, 2} {
			if region, _ := u.Locate([]float64{x, y}); at(x, y) != r.colors[region] {
				t.Errorf("(%v, %v) is %v, want %v", x, y, at(x, y), r.colors[region])
			}
		}
	}
	if at(3.5, 0) != rgb(0xffffff) {
		t.Errorf("outside it is %v", at(3.5, 0))
	}
}

func TestPixelsShowTheirValue(t *testing.T) {
	at := pixels(must(NewLayer(t.Context(), clipping(2), Settings{Color: ByValue, Function: mpqp.Objective})))
	for _, c := range []struct{ x, y, cost float64 }{{0.6, 0, -0.18}, {2, 0.5, -1.625}, {-2.5, 2.8, -4.3}} {
		got, want := at(c.x, c.y).(color.NRGBA), ramp(1+c.cost/5) // the cost is from −5 to 0
		if math.Abs(float64(got.G)-float64(want.G)) > 6 {
			t.Errorf("(%v, %v) is %v, want about %v", c.x, c.y, got, want)
		}
	}
}

// textsOf returns the texts of a figure's SVG, which must be well-formed.
func textsOf(t *testing.T, f *Figure) (texts []string) {
	t.Helper()
	var svg bytes.Buffer
	if err := f.Encode(&svg, "svg"); err != nil || strings.Contains(svg.String(), "NaN") {
		t.Fatalf("the SVG has a NaN, or fails with %v", err)
	}
	for decoder := xml.NewDecoder(&svg); ; {
		token, err := decoder.Token()
		if errors.Is(err, io.EOF) {
			return texts
		} else if err != nil {
			t.Fatal(err)
		}
		if text, ok := token.(xml.CharData); ok {
			texts = append(texts, string(text))
		}
	}
}

func TestEveryKindInEveryFormat(t *testing.T) {
	const name = `</text>$\x{ & "q"`
	ctx, u := t.Context(), clipping(3)
	with := func(color Coloring, axes ...int) Settings {
		return Settings{Names: []string{name, "b\x00", "c"}, Axes: axes, Color: color, Function: mpqp.Objective, Labels: true}
	}
	for kind, figure := range map[string]*Figure{
		"intervals": must(Regions(ctx, u, with(ByValue, 0))),
		"plane":     must(Regions(ctx, u, with(ByActive, 0, 1))),
		"space":     must(Regions(ctx, u, with(ByNeighbor, 0, 1, 2))),
		"curve":     must(Graph(ctx, u, with(ByNeighbor, 0))),
		"surface":   must(Graph(ctx, u, with(ByValue, 1, 0))),
		"facets":    must(Graph(ctx, u, Settings{Names: []string{name, "b", "c"}, Function: mpqp.Primal, Labels: true})),
		"polyhedra": must(Polyhedra(ctx, []*polytope.Polyhedron{u.Set(0), polytope.Space(3)}, with(ByNeighbor))),
		"series": must(TimeSeries("step", []float64{0, 1, 2},
			Series{Name: name, Values: []float64{1, 1, 1}}, Series{Values: []float64{3, 4}, Held: true, Limits: []float64{5, math.Inf(-1)}})),
	} {
		if !slices.Contains(textsOf(t, figure), name) {
			t.Errorf("%s: the name is lost or changed", kind)
		}
		var pdf, picture bytes.Buffer
		figure.DPI = 50
		if err := errors.Join(figure.Encode(&pdf, "pdf"), figure.Encode(&picture, "png")); err != nil {
			t.Fatal(err)
		}
		if _, err := png.Decode(&picture); err != nil || !bytes.HasPrefix(pdf.Bytes(), []byte("%PDF")) {
			t.Errorf("%s: the PDF or the PNG is not one: %v", kind, err)
		}
	}
}

func TestSeriesShowTheirLimits(t *testing.T) {
	figure := must(TimeSeries("step", []float64{0, 1}, Series{Values: []float64{0, 1}, Limits: []float64{-100}}))
	if texts := textsOf(t, figure); !slices.Contains(texts, "−100") {
		t.Errorf("the axis does not reach the limit: %q", texts)
	}
	for _, bad := range []Series{{Values: []float64{1, 2, 3}}, {Values: []float64{math.NaN()}}, {Limits: []float64{math.NaN()}}} {
		if _, err := TimeSeries("step", []float64{0, 1}, bad); err == nil {
			t.Errorf("no error for %+v", bad)
		}
	}
}

func TestTicks(t *testing.T) {
	for want, r := range map[string]r1.Interval{
		"−1.0 −0.5 0 0.5 1.0":                 {Lo: -1.4, Hi: 1.4},
		"1000000.001 1000000.002 1000000.003": {Lo: 1e6 + 5e-4, Hi: 1e6 + 35e-4},
		"0 1e−7 2e−7 3e−7 4e−7 5e−7":          {Lo: 0, Hi: 5.5e-7},
		"0 5.0e8 1.0e9 1.5e9 2.0e9 2.5e9":     {Lo: -1, Hi: 2.5e9},
	} {
		var labels []string
		for _, tick := range ticks(r, 6, false) {
			labels = append(labels, tick.label)
		}
		if got := strings.Join(labels, " "); got != want {
			t.Errorf("got %q, want %q", got, want)
		}
	}
}

func BenchmarkFiftyThousandRegions(b *testing.B) {
	u := bricks(224)
	for _, format := range []string{"png", "svg", "pdf"} {
		b.Run(format, func(b *testing.B) {
			for b.Loop() {
				if err := must(Regions(b.Context(), u, Settings{})).Encode(io.Discard, format); err != nil {
					b.Fatal(err)
				}
			}
		})
	}
}
