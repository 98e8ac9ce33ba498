package model

import (
	"math"

	"gonum.org/v1/gonum/floats"
)

const (
	// outlier is the logarithm of the misfit at which an entry loses half its
	// say: rounding noise and stand-ins for infinity must not set a unit.
	outlier = 4.0
	// vectorWeight is the say of an entry of F, Lo or Hi beside one of a matrix.
	vectorWeight = 0.1
	// anchor pulls every unit towards 1, to settle those that the data leaves open.
	anchor = 1e-5
	// Entries outside these sizes are more likely what is left of a zero, or put for infinity, than a sign of the units.
	residue, standIn = 1e-11, 1e19
	// From this size on, a limit that the origin meets is often put for none. Units
	// that are too large would excuse real errors, so it has a say only on request.
	lavish = 1e6
	// maxLogUnit keeps products of a few units within the range of float64.
	maxLogUnit = 100.0

	reweightings = 3
	fitSteps     = 40
)

// HessianUnits sets the units in which H has a diagonal of ones. It reports
// false if that diagonal is not positive.
func (m *Model) HessianUnits() bool {
	for j := range m.Unit {
		h := m.H.Diagonal(j)
		if !(h > 0) {
			return false
		}
		m.Unit[j] = 1 / math.Sqrt(h)
	}
	m.Cost, m.Fitted, m.stiffness = 1, false, 1
	m.setNorms()
	return true
}

func (m *Model) setNorms() {
	for i := range m.A.Rows {
		m.Norm[i] = m.A.AbsDot(i, m.Unit)
	}
	copy(m.Norm[m.A.Rows:], m.Unit)
}

// A ratio asks that log + u[top] − u[bottom] be zero, for the logarithms u of the units.
type ratio struct {
	top, bottom int32
	log         float32
	say, weight float32
}

// FitUnits sets the units in which the non-zeros of the problem are nearest to
// 1, by robust least squares on their logarithms (after Curtis and Reid, 1972).
// Unlike equilibration, this undoes any change of units that the user made.
func (m *Model) FitUnits() {
	n := m.Variables()
	// After the variables and the rows come the cost, its square root, and the number 1.
	cost := n + m.A.Rows
	root, one := cost+1, cost+2
	ratios := make([]ratio, 0, len(m.A.Values())+2*n+m.Constraints())
	add := func(top, bottom int, v float64, say float32) {
		if size := math.Abs(v); size > residue && size < standIn {
			ratios = append(ratios, ratio{int32(top), int32(bottom), float32(math.Log(math.Abs(v))), say, say})
		}
	}
	m.A.Each(func(i, j int, v float64) { add(j, n+i, v, 1) })
	for j, f := range m.F {
		add(j, cost, f, vectorWeight)
		if h := m.H.Diagonal(j); h > 0 || h < -residue {
			add(j, root, math.Sqrt(math.Abs(h)), vectorWeight)
		}
	}
	for k, hi := range m.Hi {
		unit := n + k
		if k >= m.A.Rows {
			unit = k - m.A.Rows
		}
		if m.hasEntries(k) && (m.Lavish || !m.isLavish(k)) {
			add(one, unit, smallestSize(m.Lo[k], hi), vectorWeight)
		}
	}
	u := fit(ratios, one+1)
	for j := range m.Unit {
		m.Unit[j] = math.Exp(max(-maxLogUnit, min(maxLogUnit, u[j]-u[one])))
	}
	m.adoptUnits()
}

// adoptUnits derives the rest from Unit.
func (m *Model) adoptUnits() {
	m.setNorms()
	sum, count := 0.0, 0
	m.stiffness = 0
	for j, unit := range m.Unit {
		h := math.Abs(m.H.Diagonal(j)) * unit * unit
		if size := max(h, math.Abs(m.F[j])*unit); size > 0 {
			sum, count = sum+size, count+1
		}
		m.stiffness = max(m.stiffness, h)
	}
	if count == 0 { // without any cost, multipliers still need a size to vanish against
		sum, count, m.stiffness = 1, 1, 1
	}
	m.Cost, m.Fitted, m.fittedTo = sum/float64(count), true, m.magnitudes()
}

func (m *Model) isLavish(k int) bool {
	size := smallestSize(m.Lo[k], m.Hi[k])
	return m.Lo[k] <= 0 && m.Hi[k] >= 0 && size >= lavish && size < standIn
}

// HasLavishLimits reports whether Lavish would change the units.
func (m *Model) HasLavishLimits() bool {
	for k := range m.Hi {
		if m.isLavish(k) {
			return true
		}
	}
	return false
}

func (m *Model) hasEntries(k int) bool {
	if k >= m.A.Rows {
		return true
	}
	_, value := m.A.Row(k)
	return floats.Norm(value, 1) > 0
}

// smallestSize returns the magnitude of the smaller limit that is not zero.
func smallestSize(lo, hi float64) float64 {
	if size := min(math.Abs(lo), math.Abs(hi)); size > residue {
		return size
	}
	return max(math.Abs(lo), math.Abs(hi))
}

// fit returns the logarithms that best meet the ratios.
func fit(ratios []ratio, unknowns int) []float64 {
	u := make([]float64, unknowns)
	for range reweightings {
		improve(u, ratios)
		for t := range ratios {
			r := &ratios[t]
			misfit := (float64(r.log) + u[r.top] - u[r.bottom]) / outlier
			r.weight = r.say / float32(1+misfit*misfit)
		}
	}
	return u
}

// improve takes conjugate gradient steps on the weighted normal equations.
func improve(u []float64, ratios []ratio) {
	const closeEnough = 1e-3
	n := len(u)
	residual, diagonal, step, image := make([]float64, n), make([]float64, n), make([]float64, n), make([]float64, n)
	floats.AddConst(anchor, diagonal)
	floats.AddScaled(residual, -anchor, u)
	for _, r := range ratios {
		w := float64(r.weight)
		pull := w * (float64(r.log) + u[r.top] - u[r.bottom])
		residual[r.top], residual[r.bottom] = residual[r.top]-pull, residual[r.bottom]+pull
		diagonal[r.top], diagonal[r.bottom] = diagonal[r.top]+w, diagonal[r.bottom]+w
	}
	previous := math.Inf(1)
	for range fitSteps {
		size := 0.0
		for i, v := range residual {
			size += v * v / diagonal[i]
		}
		if size < closeEnough {
			return
		}
		for i, v := range residual {
			step[i] = v/diagonal[i] + size/previous*step[i]
			image[i] = anchor * step[i]
		}
		for _, r := range ratios {
			pull := float64(r.weight) * (step[r.top] - step[r.bottom])
			image[r.top], image[r.bottom] = image[r.top]+pull, image[r.bottom]-pull
		}
		length := size / floats.Dot(step, image)
		floats.AddScaled(u, length, step)
		floats.AddScaled(residual, -length, image)
		previous = size
	}
}
