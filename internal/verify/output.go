package verify

import (
	"math"
	"slices"

	"gonum.org/v1/gonum/floats"
	"gonum.org/v1/gonum/mat"

	"github.com/mpt4go/mpt4go/status"
)

const (
	// forwardTol is the relative difference allowed from a direct solve. Unlike a
	// residual it grows with the problem's condition.
	forwardTol = 1e-6
	// inset is the share of the way to its centre by which a corner of a cell is
	// moved before a direct solve, to keep it off the edge of the solvable set.
	inset = 1e-4
)

// checkOutputs checks a region that keeps only some outputs. It solves directly
// at the centre, and tries to show that the same basis is optimal and gives those
// outputs all over the region. That fails for a region merged from several, and
// may where the solution is not unique. Such a region is checked at points.
func (w *worker) checkOutputs(region int, c *cell, extremes [][]float64) {
	if l, ok := w.basisLaw(w.direct.solve(w.ctx, w.frame.theta(c.center))); ok {
		t := w.newTrial(c, extremes, l)
		m, _ := t.optimality()
		for _, out := range w.outputs {
			if m.passes() {
				m = worse(m, t.agreement(region, out))
			}
		}
		if m = worse(m, t.objectiveOver(region, extremes)); m.passes() {
			w.judge(m, region, "")
			return
		}
		extremes = append(extremes, m.u)
	}
	w.sampled[region] = true
	for _, u := range append(extremes, c.scatter(region, len(extremes), extremes)...) {
		u = between(u, c.center, inset)
		if a := w.direct.solve(w.ctx, w.frame.theta(u)); !w.compare(region, u, a) {
			return
		}
	}
}

// basisLaw returns the law of v in the basis of a direct solve.
func (v *view) basisLaw(a answer) (law, bool) {
	k, n := len(a.basic), v.frame.dim()
	l := law{slices.Repeat([]affine{{slope: make([]float64, n)}}, len(v.unit)), slices.Clone(v.unit)}
	if a.status != status.Optimal || k == 0 {
		return l, a.status == status.Optimal
	}
	m, rhs := mat.NewDense(k, k, nil), mat.NewDense(k, n+1, nil)
	for row, i := range a.basic {
		f := v.problem.W[i]
		scale := 1 / sumAbs(f.V, v.stepUnit)
		for _, t := range f.V {
			if col, ok := slices.BinarySearch(a.basic, t.Index); ok {
				m.RawRowView(row)[col] += scale * t.Value
			}
		}
		rhs.SetRow(row, scaled(-scale, append(slices.Clone(v.rests[i].slope), v.rests[i].offset)))
	}
	var x mat.Dense
	_ = x.Solve(m, rhs) // the law is tested before it is used, whatever the condition
	for row, i := range a.basic {
		values := x.RawRowView(row)
		l.values[i] = affine{values[:n], values[n]}
		l.sizes[i] += floats.Norm(values, 1)
	}
	return l, floats.Sum(l.sizes) <= math.MaxFloat64
}

// compare checks a region at one of its points against a direct solve, and reports whether they agree.
func (w *worker) compare(region int, u []float64, a answer) bool {
	s := spot{u, w.frame.theta(u), a.v}
	switch {
	case a.status == status.Infeasible && w.cells[region].holds(u, reach*w.frame.crack):
		w.fault(Excess, u, "a direct solve finds no solution", region)
		return false
	case a.status != status.Optimal:
		w.unanswered++
		return true
	}
	w.compared++
	sizes := slices.Clone(w.unit)
	for j, v := range a.v {
		sizes[j] += math.Abs(v)
	}
	if w.hasObjective && !(w.objective(w.regions.Function(region, w.problem.Objective), s, sizes).residual <= forwardTol) {
		w.fault(Mismatch, u, "a direct solve gives another objective", region)
		return false
	}
	if w.hasVariables && !w.complementary(w.variables(region), s) || !w.hasVariables && !w.attains(region, s, sizes) {
		w.fault(Mismatch, u, "a direct solve gives another solution", region)
		return false
	}
	return true
}

// complementary reports whether a law's v is complementary to the W of a direct
// solve, and the other way round. That holds between any two solutions.
func (v *view) complementary(l law, s spot) bool {
	x := l.at(s.u)
	sizes := scaled(noiseTol/forwardTol, l.sizes)
	for j := range sizes {
		sizes[j] += math.Abs(x[j]) + math.Abs(s.v[j]) + v.unit[j]
	}
	for i, f := range v.problem.W {
		vTol, wTol := forwardTol*sizes[i], forwardTol*f.size(sizes, v.thetaSize)
		if !v.problem.Free[i] && (x[i] > vTol && f.at(s.v, s.theta) > wTol || s.v[i] > vTol && f.at(x, s.theta) > wTol) {
			return false
		}
	}
	return true
}

// A target is the value that a stored output asks of a form, with the error allowed.
type target struct {
	Form
	gap, tol float64 // the gap is the stored value less that of the direct solve
}

// attains reports whether some solution at a spot has the outputs that the region gives.
func (w *worker) attains(region int, s spot, sizes []float64) bool {
	var targets []target
	agree := true
	for _, out := range w.outputs {
		l := w.lawOf(w.regions.Function(region, out.Name))
		for i, value := range l.at(s.u) {
			if len(out.Lower) > 0 {
				value = max(value, out.Lower[i])
			}
			if len(out.Upper) > 0 {
				value = min(value, out.Upper[i])
			}
			f := out.Forms[i]
			t := target{f, value - f.at(s.v, s.theta), forwardTol*f.size(s.v, s.theta) +
				residualTol*f.size(sizes, w.thetaSize) + reach*w.frame.crack*l.sizes[i]}
			targets, agree = append(targets, t), agree && math.Abs(t.gap) <= t.tol
		}
	}
	return agree || w.reaches(s, sizes, targets)
}

// reaches looks among all the solutions at a spot for one that meets the targets.
// They are the v with the right signs that are complementary to the known one,
// and differ from it by a null vector of M + Mᵀ.
func (w *worker) reaches(s spot, sizes []float64, targets []target) bool {
	// The coordinates are the scaled steps of the v that can move, and a bound on the misses.
	p := w.problem
	place, n := make([]int, len(p.W)), 1
	for i, f := range p.W {
		if p.Free[i] || f.at(s.v, s.theta) <= noiseTol*f.size(sizes, s.theta) {
			place[i], n = n, n+1
		}
	}
	row := func(terms []Term, sign, slack, miss float64) half {
		h := half{make([]float64, n), slack}
		for _, t := range terms {
			h.a[place[t.Index]] += sign * t.Value * sizes[t.Index]
		}
		h.a[0] = -miss
		h.normalize()
		return h
	}
	var rows, held []half
	for i, f := range p.W {
		if p.Free[i] || s.v[i] > noiseTol*sizes[i] {
			held = append(held, row(f.V, 1, 0, 0))
		} else {
			rows = append(rows, row(f.V, -1, f.at(s.v, s.theta), 0))
		}
		if !p.Free[i] {
			rows = append(rows, row([]Term{{i, 1}}, -1, s.v[i], 0))
		}
	}
	for _, terms := range p.symmetricPart() {
		held = append(held, row(terms, 1, 0, 0))
	}
	start := make([]float64, n)
	for _, t := range targets {
		if t.tol == 0 && t.gap != 0 {
			return false
		} else if t.tol > 0 {
			rows = append(rows, row(t.V, 1, t.gap, t.tol/forwardTol), row(t.V, -1, -t.gap, t.tol/forwardTol))
			start[0] = max(start[0], forwardTol*math.Abs(t.gap)/t.tol)
		}
	}
	w.lp.start(rows, start)
	for _, h := range held {
		w.lp.hold(h.a)
	}
	down := make([]float64, n)
	down[0] = -1
	w.lp.maximize(down)
	return w.lp.x[0] <= forwardTol
}

// symmetricPart returns the rows of M + Mᵀ, without what is left of entries that cancel.
func (p *Problem) symmetricPart() [][]Term {
	k := len(p.W)
	m := mat.NewDense(k, k, nil)
	for i, f := range p.W {
		for _, t := range f.V {
			m.RawRowView(i)[t.Index] += t.Value
		}
	}
	rows := make([][]Term, k)
	for i := range rows {
		for j, v := range m.RawRowView(i) {
			if both := v + m.At(j, i); math.Abs(both) > flatTol*math.Abs(v) {
				rows[i] = append(rows[i], Term{j, both})
			}
		}
	}
	return rows
}
