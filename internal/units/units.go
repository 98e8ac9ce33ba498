// Package units chooses the units in which a problem is solved.
//
// Tolerances only mean something once the user's own units are gone. The scales
// come from a least-squares fit to the logarithms of the coefficients (Curtis
// and Reid, 1972), so a change of the user's units changes the scales and not
// the scaled problem. The fit is reweighted to ignore outliers.
package units

import (
	"math"
	"slices"

	"gonum.org/v1/gonum/mat"

	"github.com/mpt4go/mpt4go/internal/dense"
)

const (
	// span is the ratio within one row beyond which a number says nothing about
	// units: it is rounding noise, or a stand-in for infinity.
	span = 1e13
	// constantWeight lets constants, which are often loose bounds, decide only
	// what no coefficient does.
	constantWeight = 1e-3
	// outlier is the misfit, in powers of two, that halves a coefficient's weight.
	outlier = 4
	rounds  = 4
)

// A term is a coefficient that multiplies up to two variables. Variable 0 is the constant 1.
type term struct {
	i, j         int
	log          float64
	weight, base float64
}

// Choose returns a diagonal matrix of powers of two, the units of u = [1; θ; x].
// Each row of rows·u may be scaled freely. The rows of gradient·u, one for each
// x, are scaled by that x's unit and by one common factor.
func Choose(rows, gradient *dense.Matrix, parameters int) *dense.Matrix {
	var groups [][]term
	for i := range rows.Rows {
		groups = append(groups, appendTerms(nil, rows, i, 0))
	}
	var common []term
	for i := range gradient.Rows {
		common = appendTerms(common, gradient, i, 1+parameters+i)
	}
	scales := fit(append(groups, common), rows.Cols)
	for j, log := range scales {
		scales[j] = math.Exp2(log)
	}

	// Errors are measured against the larger of a value and its unit, so a unit
	// that is too small costs little, and one that is too large hides detail.
	if distances := append(distances(rows, scales), distances(gradient, scales)...); len(distances) > 0 {
		slices.Sort(distances)
		for j := 1; j < len(scales); j++ {
			scales[j] *= distances[len(distances)/4]
		}
	}
	capByBounds(scales[:1+parameters], rows)

	units := dense.New(len(scales), len(scales))
	for j, scale := range scales {
		units.Put(j, j, dense.PowerOfTwo(scale))
	}
	return units
}

func appendTerms(terms []term, m *dense.Matrix, i, partner int) []term {
	largest := m.Largest(i, 1, m.Cols)
	for j := range m.Cols {
		if v := math.Abs(m.At(i, j)); telling(v, largest) {
			weight := 1.0
			if j == 0 {
				weight = constantWeight
			}
			terms = append(terms, term{partner, j, math.Log2(v), weight, weight})
		}
	}
	return terms
}

func telling(v, largest float64) bool { return v*span > largest && v < span*largest }

// fit returns the logarithms of the scales that make the terms of each group most alike.
func fit(groups [][]term, variables int) []float64 {
	logs := make([]float64, variables)
	for range rounds {
		normal, rhs := normalEquations(groups, variables)
		var chol mat.Cholesky
		if !chol.Factorize(normal) {
			break
		}
		_ = chol.SolveVecTo(mat.NewVecDense(variables, logs), rhs) // a Condition error still gives scales
		logs[0] = 0
		for _, group := range groups {
			reweigh(group, logs)
		}
	}
	return logs
}

// normalEquations eliminates each group's own factor from the least-squares problem.
func normalEquations(groups [][]term, variables int) (*mat.SymDense, *mat.VecDense) {
	const ridge = 1e-7 // leaves a variable that nothing determines in the user's units
	normal, rhs := make([]float64, variables*variables), make([]float64, variables)
	share := make([]float64, variables)
	var present []int
	for _, group := range groups {
		total, mean := 0.0, 0.0
		for _, t := range group {
			total, mean = total+t.weight, mean+t.weight*t.log
		}
		present = present[:0]
		for _, t := range group {
			for _, a := range [2]int{t.i, t.j} {
				if a == 0 {
					continue
				}
				if share[a] == 0 {
					present = append(present, a)
				}
				share[a] += t.weight
				rhs[a] -= t.weight * (t.log - mean/total)
				normal[a*variables+t.i] += t.weight
				normal[a*variables+t.j] += t.weight
			}
		}
		for _, a := range present {
			row, factor := normal[a*variables:], share[a]/total
			for _, b := range present {
				row[b] -= factor * share[b]
			}
		}
		for _, a := range present {
			share[a] = 0
		}
	}
	for a := range variables {
		normal[a*variables+a] += ridge
	}
	return mat.NewSymDense(variables, normal), mat.NewVecDense(variables, rhs)
}

func reweigh(group []term, logs []float64) {
	total, mean := 0.0, 0.0
	for _, t := range group {
		total, mean = total+t.weight, mean+t.weight*(t.log+logs[t.i]+logs[t.j])
	}
	for k, t := range group {
		misfit := (t.log + logs[t.i] + logs[t.j] - mean/total) / outlier
		group[k].weight = t.base / (1 + misfit*misfit)
	}
}

// distances returns how far from the origin each row is zero, in the given units.
func distances(m *dense.Matrix, scales []float64) (found []float64) {
	for i := range m.Rows {
		if constant := math.Abs(m.At(i, 0)); telling(constant, m.Largest(i, 1, m.Cols)) {
			slope := 0.0
			for j := 1; j < m.Cols; j++ {
				slope = max(slope, math.Abs(m.At(i, j))*scales[j])
			}
			found = append(found, constant/slope)
		}
	}
	return found
}

// capByBounds keeps the unit of a parameter within its own bounds, however weak its effect.
func capByBounds(scales []float64, rows *dense.Matrix) {
	for j := 1; j < len(scales); j++ {
		lower, upper := math.Inf(-1), math.Inf(1)
		for i, v := range rows.Col(j) {
			if v == 0 || rows.Largest(i, 1, j) > 0 || rows.Largest(i, j+1, rows.Cols) > 0 {
				continue
			}
			if bound := -rows.At(i, 0) / v; v > 0 {
				lower = max(lower, bound)
			} else {
				upper = min(upper, bound)
			}
		}
		if reach := max(math.Abs(lower), math.Abs(upper)); reach > 0 {
			scales[j] = min(scales[j], reach)
		}
	}
}
