package sparse

import (
	"cmp"
	"fmt"
	"slices"

	"gonum.org/v1/gonum/mat"
)

// A Matrix is an immutable sparse matrix. Unlike a mat.Dense it may have no
// rows or no columns. The zero Matrix is 0×0.
type Matrix struct {
	rows, cols int
	entries    []entry // by row, then by column; no repeats and no zeros
}

type entry struct {
	i, j int
	v    float64
}

func byPosition(a, b entry) int {
	if a.i != b.i {
		return cmp.Compare(a.i, b.i)
	}
	return cmp.Compare(a.j, b.j)
}

var (
	_ mat.Matrix      = (*Matrix)(nil)
	_ mat.NonZeroDoer = (*Matrix)(nil)
)

// New returns the rows×cols matrix with v[k] in row i[k] and column j[k],
// counted from zero. Repeats add up. The slices are not kept.
func New(rows, cols int, i, j []int, v []float64) (*Matrix, error) {
	if rows < 0 || cols < 0 {
		return nil, fmt.Errorf("the size %d×%d is negative", rows, cols)
	}
	if len(i) != len(v) || len(j) != len(v) {
		return nil, fmt.Errorf("i, j and v have lengths %d, %d and %d, expected the same", len(i), len(j), len(v))
	}
	entries := make([]entry, len(v))
	for k := range v {
		if i[k] < 0 || i[k] >= rows {
			return nil, fmt.Errorf("i[%d] is %d, outside the %d rows, which count from 0", k, i[k], rows)
		}
		if j[k] < 0 || j[k] >= cols {
			return nil, fmt.Errorf("j[%d] is %d, outside the %d columns, which count from 0", k, j[k], cols)
		}
		entries[k] = entry{i[k], j[k], v[k]}
	}
	return assemble(rows, cols, entries), nil
}

// assemble sorts entries and merges them in place.
func assemble(rows, cols int, entries []entry) *Matrix {
	slices.SortFunc(entries, byPosition)
	merged := entries[:0]
	for _, e := range entries {
		if last := len(merged) - 1; last >= 0 && byPosition(merged[last], e) == 0 {
			merged[last].v += e.v
		} else {
			merged = append(merged, e)
		}
	}
	return &Matrix{rows, cols, slices.DeleteFunc(merged, func(e entry) bool { return e.v == 0 })}
}

// Dims returns the numbers of rows and columns.
func (m *Matrix) Dims() (rows, cols int) { return m.rows, m.cols }

// NNZ returns the number of non-zero entries.
func (m *Matrix) NNZ() int { return len(m.entries) }

// At returns the entry in row i and column j, in time logarithmic in the number
// of non-zeros. Like gonum's matrices, it panics if either is out of range.
func (m *Matrix) At(i, j int) float64 {
	if i < 0 || i >= m.rows {
		panic(mat.ErrRowAccess)
	}
	if j < 0 || j >= m.cols {
		panic(mat.ErrColAccess)
	}
	if k, found := slices.BinarySearchFunc(m.entries, entry{i: i, j: j}, byPosition); found {
		return m.entries[k].v
	}
	return 0
}

// T returns the transpose. It is a new *Matrix, since a mat.Transpose would
// hide that it is sparse.
func (m *Matrix) T() mat.Matrix {
	entries := make([]entry, len(m.entries))
	for k, e := range m.entries {
		entries[k] = entry{e.j, e.i, e.v}
	}
	return assemble(m.cols, m.rows, entries)
}

// DoNonZero calls visit for each non-zero entry, row by row and from left to right.
func (m *Matrix) DoNonZero(visit func(i, j int, v float64)) {
	for _, e := range m.entries {
		visit(e.i, e.j, e.v)
	}
}
