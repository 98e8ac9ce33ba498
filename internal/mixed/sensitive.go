package mixed

import (
	"math"

	"github.com/mpt4go/mpt4go/internal/kernel"
)

// Along an unstable chain of rows, the entries of one column of the dictionary
// span many orders of magnitude, and the small ones are as real as the large.
// The functions here tell such entries from noise by Skeel's first-order bound,
// supposing that the data's zeros are exact and its other entries, however
// small, have the errors of the largest.

// substantial is an entry that no rounding explains, however large its neighbours.
const substantial = 1e-4

// unknownIsReal reports whether errors of the size of tiny cannot explain the move of unknown u.
func (d *Dictionary) unknownIsReal(u int) bool {
	size := math.Abs(d.move.Data[u])
	return size > d.tiny && d.standsOut(size, d.moveNoise()[u])
}

func (d *Dictionary) standsOut(size, noise float64) bool {
	isReal := size > min(substantial, d.tiny*noise)
	d.strained = d.strained || isReal
	return isReal
}

// rateIsReal is unknownIsReal for the rate of the basic variable of pair k.
func (d *Dictionary) rateIsReal(k int) bool {
	if u := d.slot[k]; u >= 0 {
		return d.unknownIsReal(u)
	}
	size, noise := math.Abs(d.rates.Data[k]), 1.0
	if size <= d.tiny {
		return false
	}
	for j, ofUnknown := range d.moveNoise()[:d.coupling.Cols] {
		if v := d.coupling.At(k, j); v != 0 {
			noise += math.Abs(d.move.Data[j]) + math.Abs(v)*ofUnknown
		}
	}
	return d.standsOut(size, noise)
}

// moveNoise returns how far errors of size one could move each entry of move.
func (d *Dictionary) moveNoise() []float64 {
	if !d.hasDrift {
		d.hasDrift = true
		d.exposure.Reset(d.size(), 1)
		exposure := d.exposure.Col(0)
		addWhereNonzero(exposure, d.push.Col(0), 1)
		for j, v := range d.move.Col(0) {
			addWhereNonzero(exposure, d.matrix.Col(j), math.Abs(v))
		}
		d.drift.ProductAbs(nil, &d.inverse, &d.exposure)
	}
	return d.drift.Col(0)
}

// sensitive is the memory for moveNoise.
type sensitive struct {
	exposure, drift kernel.Matrix
	hasDrift        bool
	strained        bool // whether the last judgement needed it
}

func addWhereNonzero(sums, pattern []float64, v float64) {
	for i, entry := range pattern {
		if entry != 0 {
			sums[i] += v
		}
	}
}
