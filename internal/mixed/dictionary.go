package mixed

import (
	"math"
	"slices"

	"github.com/mpt4go/mpt4go/internal/bitset"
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

// A Dictionary gives the basic variables of one basis as functions of θ.
// It serves one goroutine.
type Dictionary struct {
	// Rows holds the basic variable of each pair as an affine function of θ.
	// Rows and gradients that are zero but for rounding are exactly zero.
	Rows kernel.Matrix
	// Error estimates the largest error that rounding, here or in the data, has
	// left in a row, relative to the row. It is at most MaxError.
	Error float64

	factor
	rhs, unknowns, low, lowRows kernel.Matrix
	refined                     bool

	// Each of these has one column. The noise of a value is the size of the terms
	// that it is made of, amplified by the inverse.
	slopes, noise, sizes, terms, unknownNoise kernel.Matrix
	ones                                      []float64

	pivoting
	lexicon
	search
}

// NewDictionary returns a dictionary for s with no basis loaded.
func NewDictionary(s *System) *Dictionary {
	d := &Dictionary{ones: slices.Repeat([]float64{1}, 1+s.Dim())}
	d.sys, d.slot = s, slices.Repeat([]int{-1}, s.Pairs())
	d.curvature = largest(s.H.Data)
	return d
}

// Slopes returns the 1-norm of each row's gradient.
func (d *Dictionary) Slopes() []float64 { return d.slopes.Col(0) }

// IsZero reports whether row i is zero for every θ.
func (d *Dictionary) IsZero(i int) bool { return d.Rows.Data[i] == 0 && d.slopes.Data[i] == 0 }

// Unknowns returns a matrix whose first rows hold x as affine functions of θ.
func (d *Dictionary) Unknowns() *kernel.Matrix { return &d.unknowns }

// Load computes the rows of a basis. It reports false if the basis is singular
// as far as the arithmetic can tell.
func (d *Dictionary) Load(basis bitset.Set) bool {
	if !d.factorize(basis) {
		return false
	}
	s := d.sys
	n := s.Free()
	d.rhs.Reset(d.size(), 1+s.Dim())
	for j := range d.rhs.Cols {
		column, source := d.rhs.Col(j), s.RHS.Col(j)
		copy(column, s.Cost.Col(j))
		for a, i := range d.active {
			column[n+a] = source[i]
		}
	}
	d.solve(&d.unknowns, &d.square, &d.rhs)
	d.Rows.Clone(s.RHS)
	kernel.MulAdd(&d.Rows, 1, d.coupling, &d.unknowns)
	d.finishRows()
	d.refined = false
	d.estimateNoise()
	return d.clean() || d.Refine()
}

// Refine makes the rows accurate to the last bit or so, whatever cancels in them.
func (d *Dictionary) Refine() bool {
	if d.refined {
		return true
	}
	if !d.refine(&d.unknowns, &d.low, &d.square, &d.rhs) {
		return false
	}
	d.refined = true
	d.Rows.Clone(d.sys.RHS)
	d.lowRows.Reset(d.Rows.Rows, d.Rows.Cols)
	kernel.MulAddExact(&d.Rows, &d.lowRows, 1, d.coupling, &d.unknowns)
	kernel.MulAdd(&d.lowRows, 1, d.coupling, &d.low)
	d.Rows.Add(&d.lowRows)
	d.unknowns.Add(&d.low)
	d.finishRows()
	return d.clean()
}

// finishRows puts the basic z in the place of their w, and measures the gradients.
func (d *Dictionary) finishRows() {
	for _, i := range d.active {
		d.Rows.SetRow(i, 1, &d.unknowns, d.slot[i])
	}
	gradients, ones := d.Rows.Columns(1, d.Rows.Cols), kernel.Vector(d.ones)
	d.slopes.Reset(d.Rows.Rows, 1)
	kernel.MulAddAbs(&d.slopes, &gradients, &ones)
}

// estimateNoise computes Skeel's bound |K⁻¹|(|K||v| + |rhs|), and from it one for each row.
func (d *Dictionary) estimateNoise() {
	s := d.sys
	n, ones := s.Free(), kernel.Vector(d.ones)
	d.sizes.Reset(d.size(), 1)
	kernel.MulAddAbs(&d.sizes, &d.unknowns, &ones)
	raiseToFloor(d.sizes.Data[:n])
	raiseToFloor(d.sizes.Data[n:d.size()])

	d.terms.Reset(d.size(), 1)
	copy(d.terms.Data, s.CostSize)
	for a, i := range d.active {
		d.terms.Data[n+a] = s.RHSSize[i]
	}
	kernel.MulAddAbs(&d.terms, &d.matrix, &d.sizes)
	d.unknownNoise.Reset(d.size(), 1)
	kernel.MulAddAbs(&d.unknownNoise, &d.inverse, &d.terms)

	d.noise.Reset(s.Pairs(), 1)
	copy(d.noise.Data, s.RHSSize)
	kernel.MulAddAbs(&d.noise, d.coupling, &d.unknownNoise)
	for a, i := range d.active {
		d.noise.Data[i] = d.unknownNoise.Data[n+a]
	}
}

func raiseToFloor(sizes []float64) {
	least := floor * (1 + largest(sizes))
	for i := range sizes {
		sizes[i] += least
	}
}

// clean turns rounding noise into zeros, and sets Error. It reports false if the
// rows are not accurate enough for that.
func (d *Dictionary) clean() bool {
	constants, slopes, noises := d.Rows.Col(0), d.slopes.Col(0), d.noise.Col(0)
	worst := 0.0
	for i, noise := range noises {
		size := math.Abs(constants[i]) + slopes[i]
		if !(epsilon*noise <= MaxError*size) || slopes[i] <= zeroRow*noise {
			if !d.cleanRow(i, size) {
				return false
			}
		} else if noise > worst*size {
			worst = noise / size
		}
	}
	if d.Error = epsilon * worst; d.refined && d.Error > MaxError/10 {
		d.Error = MaxError
	}
	return true
}

// cleanRow handles a row that is inaccurate, or whose gradient may be zero.
func (d *Dictionary) cleanRow(i int, size float64) bool {
	noise, slope := d.noise.Data[i], d.slopes.Data[i]
	if !(noise < math.MaxFloat64) {
		return false
	}
	if inaccurate := epsilon*noise > MaxError*size; inaccurate && size != 0 {
		if !d.refined {
			return false
		}
		if slope > zeroRow*noise {
			return true
		}
		noise = d.sharpNoise(i)
	}
	first := 1
	switch {
	case size <= zeroRow*noise:
		first = 0
	case slope > zeroRow*noise:
		return true
	}
	d.slopes.Data[i] = 0
	for j := first; j < d.Rows.Cols; j++ {
		d.Rows.Set(i, j, 0)
	}
	return true
}

// sharpNoise returns the noise of row i from its own row of the inverse, which
// allows for the cancellation between nearly parallel rows.
func (d *Dictionary) sharpNoise(i int) float64 {
	if u := d.slot[i]; u >= 0 {
		return min(d.noise.Data[i], harmless/zeroRow*(d.sizes.Data[u]+largest(d.terms.Data[:d.sys.Free()])))
	}
	own := d.sys.RHSSize[i]
	for j := range d.coupling.Cols {
		own += math.Abs(d.coupling.At(i, j)) * d.sizes.Data[j]
	}
	if size := math.Abs(d.Rows.Data[i]) + d.slopes.Data[i]; size <= zeroRow*own {
		return own
	}
	noise := own
	for e, v := range d.sensitivity(i) {
		noise += math.Abs(v) * d.terms.Data[e]
	}
	return min(noise, harmless/zeroRow*own)
}
