package nb

import (
	"bytes"
	"errors"
	"fmt"
	"math"
	"runtime"

	"gonum.org/v1/gonum/mat"
	"gonum.org/v1/plot/vg"
	"gonum.org/v1/plot/vg/draw"
	"gonum.org/v1/plot/vg/vgimg"

	"github.com/mpt4go/mpt4go/plotting"
)

const (
	dpi                         = 130
	defaultWidth, defaultHeight = 14 * vg.Centimeter, 10 * vg.Centimeter
)

// A Page collects what a notebook prints and draws. It serves only the notebook's own goroutine.
type Page struct {
	function string // the notebook's, as stack frames name it
	cells    []cell
	files    map[string][]byte
	err      error
}

// Printf prints a line below the code that calls it. Numbers, alone or in
// vectors and matrices, are first rounded to nine decimals, so that no digit or
// sign on the page depends on the processor.
func (p *Page) Printf(format string, args ...any) {
	shown := make([]any, len(args))
	for i, arg := range args {
		switch arg := arg.(type) {
		case float64:
			shown[i] = round(arg)
		case []float64:
			v := make([]float64, len(arg))
			for j, x := range arg {
				v[j] = round(x)
			}
			shown[i] = v
		case mat.Matrix:
			var m mat.Dense
			m.Apply(func(_, _ int, x float64) float64 { return round(x) }, arg)
			shown[i] = mat.Formatted(&m, mat.Squeeze())
		default:
			shown[i] = arg
		}
	}
	p.add(result{text: fmt.Sprintf(format, shown...) + "\n"})
}

func round(x float64) float64 { return math.Round(x*1e9)/1e9 + 0 } // +0 turns −0 into 0

// A Picture is a figure of package plotting, or a plot of gonum's.
type Picture interface {
	Draw(draw.Canvas)
}

// Show puts a picture below the code that calls it.
func (p *Page) Show(caption string, picture Picture) {
	width, height := defaultWidth, defaultHeight
	if figure, ok := picture.(*plotting.Figure); ok {
		width, height = figure.Width, figure.Height
	}
	canvas := vgimg.NewWith(vgimg.UseWH(width, height), vgimg.UseDPI(dpi))
	picture.Draw(draw.New(canvas))
	var png bytes.Buffer
	_, err := vgimg.PngCanvas{Canvas: canvas}.WriteTo(&png)
	name := fmt.Sprintf("figure%d.png", len(p.files)+1)
	p.files[name], p.err = png.Bytes(), errors.Join(p.err, err)
	p.add(result{text: caption, picture: name})
}

// add gives a result to the cell that is running.
func (p *Page) add(r result) {
	const deepest = 64
	callers := make([]uintptr, deepest)
	frames := runtime.CallersFrames(callers[:runtime.Callers(1, callers)])
	frame, more := frames.Next()
	for more && frame.Function != p.function {
		frame, more = frames.Next()
	}
	if frame.Function != p.function {
		p.err = errors.Join(p.err, fmt.Errorf("%q comes from outside the notebook's function", r.text))
		return
	}
	c := &p.cells[0]
	for i := range p.cells {
		if p.cells[i].line < frame.Line {
			c = &p.cells[i]
		}
	}
	if last := len(c.results) - 1; last >= 0 && c.results[last].picture == "" && r.picture == "" {
		c.results[last].text += r.text
	} else {
		c.results = append(c.results, r)
	}
}
