package explore

import (
	"math"
	"math/bits"

	"github.com/mpt4go/mpt4go/internal/bitset"
)

// maxTied bounds the rows whose subsets are tried.
const maxTied = 5

// sharedWhole reports whether the table has a region that shares the whole of a
// facet on which several rows vanish. The basis must be loaded and refined.
//
// Bases that differ only in such rows have the same solution all over the
// facet's plane, so their regions meet that plane in the same set.
func (w *worker) sharedWhole(basis bitset.Set, row int) bool {
	w.stack = w.stack[:0]
	for i := range w.dict.Slopes() {
		if w.vanishesWith(i, row) {
			w.stack = append(w.stack, i)
		}
	}
	if len(w.stack) > maxTied {
		return false
	}
	copy(w.neighbour, basis)
	for code := uint(1); code < 1<<len(w.stack); code++ {
		w.neighbour.Flip(w.stack[bits.TrailingZeros(code)]) // a Gray code runs through the subsets
		across := w.look(w.neighbour)
		for _, i := range w.stack {
			if across.hasFacet(i) {
				return true
			}
		}
	}
	return false
}

// vanishesWith reports whether row i is zero wherever a facet's row is.
func (w *worker) vanishesWith(i, row int) bool {
	rows, slopes := &w.dict.Rows, w.dict.Slopes()
	if slopes[i] == 0 {
		return w.dict.IsZero(i)
	}
	ratio := slopes[i] / slopes[row]
	for j := range rows.Cols {
		if math.Abs(rows.At(i, j)-ratio*rows.At(row, j)) > finestCut*slopes[i] {
			return false
		}
	}
	return true
}
