package matrix

import (
	"gonum.org/v1/gonum/mat"

	"github.com/mpt4go/mpt4go/internal/valid"
)

// denseGain is about how many entries of a dense row are multiplied in the time
// of one compressed entry.
const denseGain = 8

// Entries lists the entries of a matrix, the same ones at every call.
type Entries func(visit func(i, j int, v float64))

// Compress returns the compressed matrix with the given entries. Repeats add up.
func Compress(rows, cols int, entries Entries) Matrix {
	start := make([]int, rows+2)
	entries(func(i, _ int, _ float64) { start[i+2]++ })
	for i := range rows {
		start[i+2] += start[i+1]
	}
	m := Matrix{rows, cols, start[:rows+1], make([]int32, start[rows+1]), make([]float64, start[rows+1])}
	entries(func(i, j int, v float64) {
		m.index[start[i+1]], m.value[start[i+1]] = int32(j), v
		start[i+1]++
	})
	m.mergeRepeats()
	return m
}

func (m *Matrix) mergeRepeats() {
	sum := make([]float64, m.Cols)
	kept := 0
	for i := range m.Rows {
		index, value := m.Row(i)
		for t, j := range index {
			sum[j] += value[t]
		}
		m.start[i] = kept
		for _, j := range index {
			if sum[j] != 0 {
				m.index[kept], m.value[kept], sum[j] = j, sum[j], 0
				kept++
			}
		}
	}
	m.start[m.Rows], m.index, m.value = kept, m.index[:kept], m.value[:kept]
}

func newDense(rows, cols int) Matrix {
	m := Matrix{rows, cols, nil, make([]int32, cols), make([]float64, rows*cols)}
	for j := range m.index {
		m.index[j] = int32(j)
	}
	return m
}

// fill copies a into the dense m from the given row down.
func (m *Matrix) fill(first int, a mat.Matrix) {
	value, cols := m.value[first*m.Cols:], m.Cols
	if dense, ok := a.(*mat.Dense); ok && dense != nil {
		raw := dense.RawMatrix()
		for i := range raw.Rows {
			copy(value[i*cols:][:cols], raw.Data[i*raw.Stride:])
		}
	} else if a != nil {
		valid.Each(a, func(i, j int, v float64) { value[i*cols+j] = v })
	}
}

// crowded reports whether the blocks have enough non-zeros to be stored as a dense rows×cols matrix.
func crowded(rows, cols int, blocks ...mat.Matrix) bool {
	missing := int64(rows) * int64(cols) / denseGain
	for _, a := range blocks {
		if dense, ok := a.(*mat.Dense); ok && dense != nil {
			raw := dense.RawMatrix()
			for i := 0; i < raw.Rows && missing > 0; i++ {
				for _, v := range raw.Data[i*raw.Stride:][:raw.Cols] {
					if v != 0 {
						missing--
					}
				}
			}
		} else if a != nil {
			missing -= nonZeros(a)
		}
	}
	return missing <= 0
}

func nonZeros(a mat.Matrix) (count int64) {
	valid.Each(a, func(_, _ int, _ float64) { count++ })
	return count
}

// each is valid.Each, without a call through an interface for every zero of a mat.Dense.
func each(a mat.Matrix, visit func(i, j int, v float64)) {
	dense, ok := a.(*mat.Dense)
	if !ok || dense == nil {
		valid.Each(a, visit)
		return
	}
	raw := dense.RawMatrix()
	for i := range raw.Rows {
		for j, v := range raw.Data[i*raw.Stride:][:raw.Cols] {
			if v != 0 {
				visit(i, j, v)
			}
		}
	}
}

// Stack returns top above bottom. Either may be absent, and is then zero.
func Stack(top mat.Matrix, topRows int, bottom mat.Matrix, bottomRows, cols int) Matrix {
	rows := topRows + bottomRows
	if crowded(rows, cols, top, bottom) {
		m := newDense(rows, cols)
		m.fill(0, top)
		m.fill(topRows, bottom)
		return m
	}
	return Compress(rows, cols, func(visit func(i, j int, v float64)) {
		each(top, visit)
		each(bottom, func(i, j int, v float64) { visit(topRows+i, j, v) })
	})
}

// Symmetric returns the symmetric part of the n×n matrix h, which may be absent.
func Symmetric(h mat.Matrix, n int) Matrix {
	if !crowded(n, n, h) {
		return Compress(n, n, func(visit func(i, j int, v float64)) {
			each(h, func(i, j int, v float64) {
				visit(i, j, v/2)
				visit(j, i, v/2)
			})
		})
	}
	m := newDense(n, n)
	m.fill(0, h)
	for i := range n {
		row := m.value[i*n:][:i]
		for j, v := range row {
			if mirror := &m.value[j*n+i]; *mirror != v {
				row[j] = v/2 + *mirror/2
				*mirror = row[j]
			}
		}
	}
	return m
}
