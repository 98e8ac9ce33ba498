package lcp

import (
	"math"
	"slices"

	"gonum.org/v1/gonum/floats"
)

const (
	// refinedZeroTol is the share of its first-order error bound up to which
	// an entry of a refined column counts as zero: some tens of roundings.
	refinedZeroTol = 1e-14
	// refineSteps is enough where the tableau has half its digits left.
	refineSteps = 2
)

// A floatTable keeps the non-basic columns of the tableau in doubles.
type floatTable struct {
	*labels
	in      *instance
	entries []float64 // by columns

	// An entry is noise if it is under zeroTol times the largest of its column.
	// With refining, a column is instead corrected against the data before it is
	// used, and each entry gets a bound of its own, which no scaling affects.
	zeroTol  float64
	refining bool
	floor    []float64   // the noise of each column; negative if not yet known
	noise    [][]float64 // the noise of each entry of a refined column

	residual, size, keys, slack []float64
}

func newFloatTable(in *instance, l *labels, zeroTol float64, refining bool) *floatTable {
	n := in.n
	t := &floatTable{
		labels: l, in: in, zeroTol: zeroTol, refining: refining,
		entries: make([]float64, n*(n+2)), floor: make([]float64, n+2), noise: make([][]float64, n+2),
		residual: make([]float64, n), size: make([]float64, n), keys: make([]float64, n), slack: make([]float64, n),
	}
	floats.ScaleTo(t.entries[:n*n], -1, in.m)
	floats.AddConst(-1, t.column(l.artificial()))
	copy(t.column(l.rhs()), in.q)
	floats.AddConst(-1, t.floor)
	return t
}

func (t *floatTable) column(v int) []float64 {
	c := t.storedColumn(v)
	return t.entries[c*t.n : (c+1)*t.n]
}

func (t *floatTable) at(row, v int) float64 { return t.column(v)[row] }

// entry returns an entry in the column of any variable, and the size of its noise.
func (t *floatTable) entry(row, v int) (value, noise float64) {
	c := t.storedColumn(v)
	switch {
	case t.place[v] == row:
		return 1, 0
	case c < 0:
		return 0, 0
	case t.floor[c] < 0:
		if t.refining {
			t.refine(v)
		}
		t.floor[c] = t.zeroTol * largest(t.column(v))
	}
	if t.refining {
		return t.entries[c*t.n+row], t.noise[c][row]
	}
	return t.entries[c*t.n+row], t.floor[c]
}

func (t *floatTable) sign(row, v int) int {
	switch value, noise := t.entry(row, v); {
	case value > noise:
		return 1
	case value < -noise:
		return -1
	default:
		return 0
	}
}

func (t *floatTable) least(rows []int, r ratio) []int {
	// A row stays if, within its noise, its ratio could be the least.
	ceiling := math.Inf(1)
	for _, i := range rows {
		key, noise := t.key(i, r)
		divisor, divisorNoise := t.entry(i, r.divisor)
		scale := 1 / math.Abs(divisor)
		t.keys[i], t.slack[i] = key*scale, noise*scale
		if t.refining {
			t.slack[i] += math.Abs(t.keys[i]) * divisorNoise * scale
		}
		ceiling = min(ceiling, t.keys[i]+t.slack[i])
	}
	return slices.DeleteFunc(rows, func(i int) bool { return t.keys[i]-t.slack[i] > ceiling })
}

func (t *floatTable) key(row int, r ratio) (key, noise float64) {
	key, noise = t.entry(row, r.key)
	if r.via != none {
		viaKey, viaNoise := t.entry(r.via, r.key)
		q, qNoise := t.entry(row, t.rhs())
		viaQ, _ := t.entry(r.via, t.rhs())
		key -= viaKey * q / viaQ
		noise += (viaNoise*math.Abs(q) + math.Abs(viaKey)*qNoise) / math.Abs(viaQ)
	}
	if r.key == t.artificial() {
		key = -key
	}
	return key, noise
}

func (t *floatTable) pivot(row, v int) {
	entering, skip := t.column(v), t.storedColumn(v)
	inverse := 1 / entering[row]
	for c := range t.floor {
		t.floor[c] = -1
		column := t.entries[c*t.n : (c+1)*t.n]
		if factor := column[row] * inverse; c != skip && factor != 0 {
			floats.AddScaled(column, -factor, entering)
			column[row] = factor
		}
	}
	floats.Scale(-inverse, entering)
	entering[row] = inverse
}

// addOriginal adds a times v's column of the first tableau to the residual.
func (t *floatTable) addOriginal(a float64, v int) {
	switch {
	case v < t.n:
		t.residual[v] += a
		t.size[v] += math.Abs(a)
	case v < t.artificial():
		addProduct(t.residual, t.size, -a, t.in.column(v-t.n))
	case v == t.artificial():
		floats.AddConst(-a, t.residual)
		floats.AddConst(math.Abs(a), t.size)
	default:
		floats.AddScaled(t.residual, a, t.in.q)
		floats.AddScaled(t.size, math.Abs(a), t.in.qSize)
	}
}

// refine corrects v's column x by the residual of B x = a, where a is the
// original column, and bounds its noise by a multiple of |B⁻¹| (|B| |x| + |a|).
func (t *floatTable) refine(v int) {
	c, x := t.storedColumn(v), t.column(v)
	if t.noise[c] == nil {
		t.noise[c] = make([]float64, t.n)
	}
	noise, step := t.noise[c], make([]float64, t.n)
	for range refineSteps {
		clear(t.residual)
		clear(t.size)
		t.addOriginal(1, v)
		for i, basic := range t.basic {
			t.addOriginal(-x[i], basic)
		}
		clear(noise)
		clear(step)
		for k, r := range t.residual {
			bound := refinedZeroTol * t.size[k]
			if row, ok := t.row(k); ok {
				step[row] += r
				noise[row] += bound
				continue
			}
			for i, b := range t.column(k) {
				step[i] += b * r
				noise[i] += math.Abs(b) * bound
			}
		}
		floats.Add(x, step)
	}
}

func (t *floatTable) solution() []float64 {
	t.refine(t.rhs())
	return t.column(t.rhs())
}

func (t *floatTable) inverseRow(row int) []float64 {
	y := make([]float64, t.n)
	for step := 0; step <= refineSteps; step++ {
		for i, v := range t.basic { // the residual of Bᵀy = e
			switch {
			case v < t.n:
				t.residual[i] = -y[v]
			case v < t.artificial():
				t.residual[i] = floats.Dot(y, t.in.column(v-t.n))
			default:
				t.residual[i] = floats.Sum(y)
			}
		}
		t.residual[row]++
		for k := range y {
			if i, ok := t.row(k); ok {
				y[k] += t.residual[i]
			} else {
				y[k] += floats.Dot(t.residual, t.column(k))
			}
		}
	}
	return y
}
