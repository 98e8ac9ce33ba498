package ldl

import "github.com/mpt4go/mpt4go/qp/internal/fma"

// blockedWidth is the width from which a supernode is worth gathering into a dense vector.
const blockedWidth = 4

// Solve sets x to the solution for the right-hand side b. They may be the same.
func (f *Factor) Solve(x, b []float64) {
	w := f.work
	for k, i := range f.order {
		w[k] = b[i]
	}
	for s := range f.nodes {
		f.forward(&f.nodes[s], w)
	}
	for k, d := range f.d {
		w[k] /= d
	}
	for s := len(f.nodes) - 1; s >= 0; s-- {
		f.backward(&f.nodes[s], w)
	}
	for k, i := range f.order {
		x[i], w[k] = w[k], 0
	}
}

func (f *Factor) forward(s *supernode, w []float64) {
	width, height := int(s.width), int(s.height)
	rows, block, own := f.rows[s.rows:][:height], f.l[s.block:], w[s.first:][:width]
	if width < blockedWidth {
		for c := range own {
			v, column := own[c], block[c*height:][:height]
			for t := c + 1; t < height; t++ {
				w[rows[t]] -= v * column[t]
			}
		}
		return
	}
	for c := range own {
		fma.AddScaled(own[c+1:], -own[c], block[c*height+c+1:])
	}
	below := f.gathered[:height-width]
	clear(below)
	fma.Combine(below, block[width:], height, own)
	for t, k := range rows[width:] {
		w[k] -= below[t]
	}
}

func (f *Factor) backward(s *supernode, w []float64) {
	width, height := int(s.width), int(s.height)
	rows, block, own := f.rows[s.rows:][:height], f.l[s.block:], w[s.first:][:width]
	if width < blockedWidth {
		for c := width - 1; c >= 0; c-- {
			v, column := own[c], block[c*height:][:height]
			for t := c + 1; t < height; t++ {
				v -= column[t] * w[rows[t]]
			}
			own[c] = v
		}
		return
	}
	sums, below := f.gathered[:width], f.gathered[width:height]
	for t, k := range rows[width:] {
		below[t] = w[k]
	}
	fma.Dots(sums, block[width:], height, below)
	for c := width - 1; c >= 0; c-- {
		own[c] -= sums[c] + fma.Dot(own[c+1:], block[c*height+c+1:])
	}
}
