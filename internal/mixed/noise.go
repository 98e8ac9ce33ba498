package mixed

import (
	"math"

	"github.com/mpt4go/mpt4go/internal/kernel"
)

const (
	epsilon = 0x1p-53
	// MaxError is the largest relative error that a row may have in working
	// precision. Beyond it, the dictionary is refined.
	MaxError = 1e-11
	// zeroRow is the fraction of its terms below which a row is zero. It allows
	// for the roundings with which users compute rows that are meant to be dependent.
	zeroRow = 2e-14
	// harmless caps that for ill-conditioned bases: taking a row for zero may not
	// break the optimality conditions by more than this fraction of their terms.
	harmless = 1e-10
	// floor is the fraction of its neighbours' size that an unknown is assumed to
	// have at least, so that one made of rounding errors does not look accurate.
	floor = 1e-2
)

// An estimate holds the noise of a dictionary's rows: the size of the terms that
// each is made of, amplified by the inverse. A row's error is epsilon times that.
type estimate struct {
	// Each of these has one column.
	rhsSize             kernel.Matrix
	noise, own          kernel.Matrix // of each row, with and without amplification
	sizes, unknownNoise kernel.Matrix // of each unknown
	terms               kernel.Matrix // of each equation

	sharp          bool
	amplifier, sum kernel.Matrix
}

// estimateNoise computes Skeel's bound |K⁻¹|(|K||v| + |rhs|), and from it one for each row.
func (d *Dictionary) estimateNoise() {
	s := d.sys
	n, ones := s.Free(), kernel.Vector(d.ones)
	d.sizes.ProductAbs(nil, &d.unknowns, &ones)
	raiseToFloor(d.sizes.Data[:n])
	raiseToFloor(d.sizes.Data[n:d.size()])

	d.terms.Reset(d.size(), 1)
	copy(d.terms.Data, s.CostSize)
	for a, i := range d.active {
		d.terms.Data[n+a] = s.RHSSize[i]
	}
	kernel.MulAddAbs(&d.terms, &d.matrix, &d.sizes)
	d.unknownNoise.ProductAbs(nil, &d.inverse, &d.terms)

	d.sharp = false
	d.noise.ProductAbs(&d.rhsSize, d.coupling, &d.unknownNoise)
	for a, i := range d.active {
		d.noise.Data[i] = d.unknownNoise.Data[n+a]
	}
}

func raiseToFloor(sizes []float64) {
	least := floor * (1 + kernel.Largest(sizes))
	for i := range sizes {
		sizes[i] += least
	}
}

// sharpen lowers the bounds of the slacks by the cancellation between nearly
// parallel rows, and reports false if that has been done already.
func (d *Dictionary) sharpen() bool {
	// The cancellation is computed with the inverse, and is trusted only so far.
	const mostGain = 1e-7
	if d.sharp {
		return false
	}
	d.sharp = true
	d.own.ProductAbs(&d.rhsSize, d.coupling, &d.sizes)
	d.amplifier.Product(nil, 1, d.coupling, &d.inverse)
	d.sum.ProductAbs(&d.own, &d.amplifier, &d.terms)

	stationarity := kernel.Largest(d.terms.Data[:d.sys.Free()])
	for i, u := range d.slot {
		if u >= 0 {
			d.own.Data[i] = d.sizes.Data[u] + stationarity
		} else {
			d.noise.Data[i] = max(d.sum.Data[i], mostGain*d.noise.Data[i])
		}
	}
	return true
}

// clean turns rounding noise into zeros, and sets Error. It reports false if the
// rows or their bounds are not good enough for that.
func (d *Dictionary) clean() bool {
	noises := d.noise.Col(0)
	constants, slopes := d.Rows.Col(0)[:len(noises)], d.slopes.Col(0)[:len(noises)]
	worst := 0.0
	for i, noise := range noises {
		size := math.Abs(constants[i]) + slopes[i]
		if noise <= worst*size && slopes[i] > zeroRow*noise {
			continue
		}
		switch accurate := noise <= MaxError/epsilon*size; {
		case accurate && slopes[i] > zeroRow*noise:
			worst = noise / size
		case accurate:
			d.clearRow(i, 1)
		case !d.cleanInaccurate(i, size):
			return false
		}
	}
	d.Error = epsilon * worst
	return true
}

func (d *Dictionary) cleanInaccurate(i int, size float64) bool {
	const certain = 8 * epsilon // refining a row this far below its own terms would only confirm it
	noise, slope := d.noise.Data[i], d.slopes.Data[i]
	switch {
	case !(noise < math.MaxFloat64):
		return false
	case size == 0, d.stage == refined && slope > zeroRow*noise:
		return true
	case !d.sharp:
		return false
	}
	own := d.own.Data[i]
	if d.stage != refined && (size > certain*own || zeroRow*noise > harmless*own) {
		return false
	}
	if limit := min(zeroRow*noise, harmless*own); size <= limit {
		d.clearRow(i, 0)
	} else if slope <= limit {
		d.clearRow(i, 1)
	} else {
		return d.stage == refined
	}
	return true
}

func (d *Dictionary) clearRow(i, firstColumn int) {
	if firstColumn == 0 || d.slopes.Data[i] != 0 {
		d.slopes.Data[i] = 0
		for j := firstColumn; j < d.Rows.Cols; j++ {
			d.Rows.Set(i, j, 0)
		}
	}
}
