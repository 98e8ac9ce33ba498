package plotting

import (
	"bytes"
	"io"

	xfont "golang.org/x/image/font"
	"golang.org/x/image/font/sfnt"
	"golang.org/x/image/math/fixed"
	"gonum.org/v1/plot/font"
	"gonum.org/v1/plot/vg"
)

// A portableSVG also names the fonts of the same metrics that other systems have.
type portableSVG struct{ vg.CanvasWriterTo }

func (c portableSVG) WriteTo(w io.Writer) (int64, error) {
	var svg bytes.Buffer
	if _, err := c.CanvasWriterTo.WriteTo(&svg); err != nil {
		return 0, err
	}
	const family = `style="font-family:Liberation Sans` // text has its quotes escaped, and so never matches
	n, err := w.Write(bytes.ReplaceAll(svg.Bytes(), []byte(family), []byte(family+",Arial,Helvetica,sans-serif")))
	return int64(n), err
}

// outlinedText draws letters as shapes. The PDF canvas itself knows only the
// letters of Western Europe, and so no θ and no minus sign.
type outlinedText struct{ vg.CanvasWriterTo }

func (c outlinedText) FillString(face font.Face, at vg.Point, text string) {
	var (
		buffer sfnt.Buffer
		path   vg.Path
		last   vg.Point
	)
	em := fixed.Int26_6(face.Face.UnitsPerEm())
	scale := face.Font.Size / vg.Length(em)
	point := func(p fixed.Point26_6) vg.Point {
		return vg.Point{X: at.X + scale*vg.Length(p.X), Y: at.Y - scale*vg.Length(p.Y)}
	}
	for _, r := range text {
		// Each error leaves a zero, which is the glyph for a missing letter or no shape at all.
		glyph, _ := face.Face.GlyphIndex(&buffer, r)
		advance, _ := face.Face.GlyphAdvance(&buffer, glyph, em, xfont.HintingNone)
		segments, _ := face.Face.LoadGlyph(&buffer, glyph, em, nil)
		for _, s := range segments {
			to := point(s.Args[0])
			switch s.Op {
			case sfnt.SegmentOpMoveTo:
				path.Move(to)
			case sfnt.SegmentOpLineTo:
				path.Line(to)
			case sfnt.SegmentOpQuadTo: // PDF has only cubic curves
				control := to
				to = point(s.Args[1])
				path.CubeTo(last.Add(control.Sub(last).Scale(2.0/3)), to.Add(control.Sub(to).Scale(2.0/3)), to)
			case sfnt.SegmentOpCubeTo:
				to = point(s.Args[2])
				path.CubeTo(point(s.Args[0]), point(s.Args[1]), to)
			}
			last = to
		}
		at.X += scale * vg.Length(advance)
	}
	if len(path) > 0 {
		c.Fill(path)
	}
}
