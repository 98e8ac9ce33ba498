package plotting

import (
	"image/color"
	"math"
	"strconv"
	"strings"

	"github.com/golang/geo/r1"
	"github.com/golang/geo/r3"
	"gonum.org/v1/plot"
	"gonum.org/v1/plot/vg"
	"gonum.org/v1/plot/vg/draw"
)

// ticks marks a range at about the given number of round values, with as many
// digits as tell them apart however small the range is and however far from zero.
func ticks(r r1.Interval, about int, whole bool) (marks []plot.Tick) {
	rough := r.Length() / float64(about)
	if whole {
		rough = max(rough, 1)
	}
	exponent := math.Floor(math.Log10(rough))
	factor := 1.0
	for _, next := range []float64{2, 5, 10} {
		if rough/math.Pow(10, exponent) > math.Sqrt(factor*next) {
			factor = next
		}
	}
	if factor == 10 {
		factor, exponent = 1, exponent+1
	}
	step, size := factor*math.Pow(10, exponent), max(math.Abs(r.Lo), math.Abs(r.Hi))
	if size/step > 1e4 && about > 3 { // long labels need room
		return ticks(r, 3, whole)
	}
	const slack = 1e-9 // of a step: a tick on the end of the range belongs to it
	first := math.Ceil(r.Lo/step - slack)
	for k := 0.0; k <= 3*float64(about) && first+k <= r.Hi/step+slack; k++ {
		x := (first + k) * step
		label := strconv.FormatFloat(x, 'f', int(max(0, -exponent)), 64)
		switch {
		case x == 0:
			label = "0"
		case size >= 1e6 && exponent >= 4 || size < 1e-3:
			label = strconv.FormatFloat(x, 'e', int(max(0, math.Floor(math.Log10(size))-exponent)), 64)
			label = strings.NewReplacer("e+0", "e", "e+", "e", "e-0", "e-").Replace(label)
		}
		marks = append(marks, plot.Tick{Value: r.ClampPoint(x), Label: withMinus(label)})
	}
	return marks
}

func withMinus(number string) string { return strings.ReplaceAll(number, "-", "−") }

// newPlot returns framed axes that show exactly the given ranges.
func newPlot(xName, yName string, x, y r1.Interval, layers ...plot.Plotter) *plot.Plot {
	p := plot.New()
	p.BackgroundColor = nil
	p.Add(append(layers, layer(drawFrame))...)
	setAxis(&p.X, xName, x)
	setAxis(&p.Y, yName, y)
	return p
}

func setAxis(axis *plot.Axis, name string, r r1.Interval) {
	const about = 6
	axis.Min, axis.Max, axis.Padding, axis.Width = r.Lo, r.Hi, 0, 0
	axis.Label.Text, axis.Label.Padding = printable(name), 4
	axis.Label.TextStyle = textStyle(nameSize, axis.Label.TextStyle.XAlign, axis.Label.TextStyle.YAlign)
	axis.Tick.Label = textStyle(tickSize, axis.Tick.Label.XAlign, axis.Tick.Label.YAlign)
	axis.Tick.Length, axis.Tick.Width = tickLength, frameWidth
	axis.Tick.Marker = plot.ConstantTicks(ticks(r, about, false))
}

// A layer is a function that is a plot.Plotter.
type layer func(draw.Canvas, *plot.Plot)

func (l layer) Plot(c draw.Canvas, p *plot.Plot) { l(c, p) }

func frameStyle() draw.LineStyle { return draw.LineStyle{Color: color.Black, Width: frameWidth} }
func gridStyle() draw.LineStyle  { return draw.LineStyle{Color: rgb(0xdadada), Width: 0.4} }

func drawFrame(c draw.Canvas, _ *plot.Plot) {
	c.SetLineStyle(frameStyle())
	c.Stroke(c.Rectangle.Path())
}

func drawGrid(c draw.Canvas, p *plot.Plot) {
	toX, toY := p.Transforms(&c)
	for _, tick := range p.X.Tick.Marker.Ticks(p.X.Min, p.X.Max) {
		c.StrokeLine2(gridStyle(), toX(tick.Value), c.Min.Y, toX(tick.Value), c.Max.Y)
	}
	for _, tick := range p.Y.Tick.Marker.Ticks(p.Y.Min, p.Y.Max) {
		c.StrokeLine2(gridStyle(), c.Min.X, toY(tick.Value), c.Max.X, toY(tick.Value))
	}
}

// drawBeside draws a picture, and to its right the colour bar of s, unless s is
// nil. The picture returns the area with which the bar is to be level.
func (s *scale) drawBeside(c draw.Canvas, picture func(draw.Canvas) vg.Rectangle) {
	if s == nil {
		picture(c)
		return
	}
	const gap, thickness, space = 12, 11, 3
	marks := ticks(s.values, 6, s.whole)
	tickStyle, nameStyle := textStyle(tickSize, draw.XLeft, draw.YCenter), textStyle(nameSize, draw.XCenter, draw.YTop)
	nameStyle.Rotation = math.Pi / 2
	var widest vg.Length
	for _, mark := range marks {
		widest = max(widest, tickStyle.Width(mark.Label))
	}
	nameWidth := nameStyle.Height(s.name)
	room := gap + thickness + tickLength + 3*space + widest + nameWidth
	level := picture(draw.Crop(c, 0, -room, 0, 0))

	left := c.Max.X - room + gap
	bar := pen{c, func(x r3.Vector) vg.Point {
		return vg.Point{X: left + vg.Length(x.X)*thickness, Y: level.Min.Y + vg.Length(x.Y)*level.Size().Y}
	}}
	unitSquare().strips(unitVector(1), s.bands, func(band int, part polygon) { bar.fill(part, s.bandColor(band), true) })
	drawFrame(draw.Canvas{Canvas: c, Rectangle: vg.Rectangle{Min: bar.project(r3.Vector{}), Max: bar.project(r3.Vector{X: 1, Y: 1})}}, nil)
	for _, mark := range marks {
		at := bar.project(r3.Vector{X: 1, Y: s.share(mark.Value)})
		c.StrokeLine2(frameStyle(), at.X, at.Y, at.X+tickLength, at.Y)
		c.FillText(tickStyle, vg.Point{X: at.X + tickLength + space, Y: at.Y}, mark.Label)
	}
	c.FillText(nameStyle, vg.Point{X: c.Max.X - nameWidth, Y: (level.Min.Y + level.Max.Y) / 2}, printable(s.name))
}

// pictureOf adapts a plot to drawBeside.
func pictureOf(p *plot.Plot) func(draw.Canvas) vg.Rectangle {
	return func(c draw.Canvas) vg.Rectangle {
		p.Draw(c)
		return p.DataCanvas(c).Rectangle
	}
}
