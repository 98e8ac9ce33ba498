package plotting

import (
	"errors"
	"fmt"
	"math"
	"slices"

	"github.com/golang/geo/r1"
	"gonum.org/v1/plot"
	"gonum.org/v1/plot/vg"
	"gonum.org/v1/plot/vg/draw"

	"github.com/mpt4go/mpt4go/internal/valid"
)

// A Series is one signal over time.
type Series struct {
	Name string
	// Values has an entry for each time, or for the first ones.
	Values []float64
	// Held draws each value as holding until the next time, as an input does.
	Held bool
	// Limits are drawn as dashed lines. Infinite ones are left out.
	Limits []float64
	// Reference, which may be nil, is drawn as a dotted line. It is held.
	Reference []float64
}

// TimeSeries draws each series against its limits in a panel of its own, over
// the same times. The time axis is labelled timeName.
func TimeSeries(timeName string, times []float64, series ...Series) (*Figure, error) {
	if len(times) == 0 || len(series) == 0 {
		return nil, errors.New("there is nothing to draw: there are no times or no series")
	}
	if err := valid.Vector("times", times, len(times), "time"); err != nil {
		return nil, err
	}
	if !slices.IsSorted(times) {
		return nil, errors.New("the times are not in increasing order")
	}
	const tallestColumn, panelHeight = 6, 3 * vg.Centimeter
	columns := min((len(series)+tallestColumn-1)/tallestColumn, 4)
	rows := (len(series) + columns - 1) / columns
	panels := make([][]*plot.Plot, rows)
	for i := range panels {
		panels[i] = make([]*plot.Plot, columns)
	}
	for i, s := range series {
		if err := s.validate(len(times)); err != nil {
			return nil, err
		}
		panel := s.panel(slices.Clone(times))
		if i%rows == rows-1 || i == len(series)-1 {
			panel.X.Label.Text = printable(timeName)
		}
		panels[i%rows][i/rows] = panel
	}
	return &Figure{
		Width:  defaultWidth * vg.Length(columns+1) / 2,
		Height: min(longestSide, panelHeight*vg.Length(rows)+2*vg.Centimeter),
		body: func(c draw.Canvas) {
			for i, row := range plot.Align(panels, draw.Tiles{Rows: rows, Cols: columns, PadX: nameSize, PadY: tickLength}, c) {
				for j, area := range row {
					if panels[i][j] != nil {
						panels[i][j].Draw(area)
					}
				}
			}
		},
	}, nil
}

func (s Series) validate(times int) error {
	if longest := max(len(s.Values), len(s.Reference)); longest > times {
		return fmt.Errorf("the series %q has %d values, expected at most %d (one for each time)", s.Name, longest, times)
	}
	if slices.ContainsFunc(s.Limits, math.IsNaN) {
		return fmt.Errorf("the series %q has a limit that is NaN", s.Name)
	}
	return valid.First(
		valid.Vector(s.Name, s.Values, len(s.Values), "time"),
		valid.Vector("the reference of "+s.Name, s.Reference, len(s.Reference), "time"),
	)
}

func (s Series) panel(times []float64) *plot.Plot {
	values, reference := slices.Clone(s.Values), slices.Clone(s.Reference)
	limits := slices.DeleteFunc(slices.Clone(s.Limits), func(x float64) bool { return math.IsInf(x, 0) })
	shown := r1.EmptyInterval()
	for _, x := range slices.Concat(values, reference, limits) {
		shown = shown.AddPoint(x)
	}
	lines := func(c draw.Canvas, p *plot.Plot) {
		pen := pen{Canvas: c}
		toX, toY := p.Transforms(&c)
		curve := func(values []float64, held bool) (points []vg.Point) {
			for k, x := range values {
				points = append(points, vg.Point{X: toX(times[k]), Y: toY(x)})
				if held && k+1 < len(times) {
					points = append(points, vg.Point{X: toX(times[k+1]), Y: toY(x)})
				}
			}
			return points
		}
		for _, limit := range limits {
			c.StrokeLine2(draw.LineStyle{Color: rgb(0xcc3311), Width: 1, Dashes: []vg.Length{5, 3}}, c.Min.X, toY(limit), c.Max.X, toY(limit))
		}
		pen.stroke(draw.LineStyle{Color: ink(), Width: 1, Dashes: []vg.Length{1, 2}}, curve(reference, true))
		blue, points := rgb(0x0077bb), curve(values, s.Held)
		pen.stroke(draw.LineStyle{Color: blue, Width: 0.8 * curveWidth}, points)
		if len(points) == 1 {
			pen.dot(points[0], dotRadius, blue)
		}
	}
	const margin, about = 0.1, 4
	span, shown := widened(r1.Interval{Lo: times[0], Hi: times[len(times)-1]}, 0), widened(shown, margin)
	panel := newPlot("", s.Name, span, shown, layer(drawGrid), layer(lines))
	panel.Y.Tick.Marker = plot.ConstantTicks(ticks(shown, about, false))
	return panel
}
