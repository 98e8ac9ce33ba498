package mpc_test

import (
	"context"
	"maps"
	"math"
	"slices"

	"gonum.org/v1/gonum/mat"

	"github.com/mpt4go/mpt4go/mpc"
	"github.com/mpt4go/mpt4go/polytope"
	"github.com/mpt4go/mpt4go/qp"
	"github.com/mpt4go/mpt4go/sparse"
	"github.com/mpt4go/mpt4go/status"
)

// An oracle states a problem at one θ as its documentation does, with every
// state a variable. It shares no code with the package.
type oracle struct {
	*mpc.Problem
	// steady gives the steady state for a reference, worked out by hand.
	steady func(r vec) (x, u vec)

	variables        int
	cost             [][2]expression // products
	below, equalZero []expression
}

// An expression is affine in the variables. Index 0 holds the constant.
type expression map[int]float64

type signal []expression

func constants(x vec) signal {
	s := make(signal, len(x))
	for i, v := range x {
		s[i] = expression{0: v}
	}
	return s
}

func (o *oracle) unknowns(n int) signal {
	s := make(signal, n)
	for i := range s {
		o.variables++
		s[i] = expression{o.variables: 1}
	}
	return s
}

func (e expression) plus(factor float64, f expression) expression {
	total := make(expression, len(e)+len(f))
	maps.Copy(total, e)
	for j, v := range f {
		total[j] += factor * v
	}
	return total
}

func (s signal) plus(factor float64, t signal) signal {
	total := slices.Clone(s)
	for i := range t {
		total[i] = s[i].plus(factor, t[i])
	}
	return total
}

func (s signal) through(m mat.Matrix) signal {
	if m == nil {
		return nil
	}
	rows, _ := m.Dims()
	image := make(signal, rows)
	for i := range image {
		for j := range s {
			image[i] = image[i].plus(m.At(i, j), s[j])
		}
	}
	return image
}

func (o *oracle) output(x, u signal) signal {
	if o.C == nil {
		return slices.Clone(x)
	}
	return x.through(o.C).plus(1, u.through(o.D))
}

func (o *oracle) weigh(w mat.Matrix, s signal) {
	var bound expression
	for i, e := range s.through(w) {
		if o.Norm == mpc.Quadratic {
			o.cost = append(o.cost, [2]expression{s[i], e})
			continue
		}
		if i == 0 || o.Norm == mpc.One {
			bound = o.unknowns(1)[0]
			o.cost = append(o.cost, [2]expression{bound, {0: 1}})
		}
		o.below = append(o.below, e.plus(-1, bound), expression{}.plus(-1, e).plus(-1, bound))
	}
}

// limit adds the constraints on a signal, each as the mode has it.
func (o *oracle) limit(s signal, lower, upper vec, set *polytope.Polyhedron, mode func(expression)) {
	for i := range s {
		if lower != nil && !math.IsInf(lower[i], 0) {
			mode(expression{0: lower[i]}.plus(-1, s[i]))
		}
		if upper != nil && !math.IsInf(upper[i], 0) {
			mode(s[i].plus(-1, expression{0: upper[i]}))
		}
	}
	if set == nil {
		return
	}
	a, b := set.Inequalities()
	ae, be := set.Equalities()
	for _, e := range s.through(a).plus(-1, constants(b)) {
		mode(e)
	}
	o.equalZero = append(o.equalZero, s.through(ae).plus(-1, constants(be))...)
}

func (o *oracle) hard(e expression) { o.below = append(o.below, e) }

func (o *oracle) onStates(e expression) {
	switch {
	case o.SoftLinear+o.SoftQuadratic == 0:
		o.hard(e)
	case len(e) > 1: // else x₀ decides it
		excess := o.unknowns(1)[0]
		o.below = append(o.below, e.plus(-1, excess), expression{}.plus(-1, excess))
		o.cost = append(o.cost, [2]expression{excess, expression{0: o.SoftLinear}.plus(o.SoftQuadratic, excess)})
	}
}

// step adds the limits of one step, and returns the next state.
func (o *oracle) step(x, u, last signal, onStates func(expression)) signal {
	o.limit(x, o.XMin, o.XMax, o.StateSet, onStates)
	o.limit(o.output(x, u), o.YMin, o.YMax, o.OutputSet, onStates)
	o.limit(u, o.UMin, o.UMax, o.InputSet, o.hard)
	o.limit(u.plus(-1, last), o.DUMin, o.DUMax, nil, o.hard)
	next := o.unknowns(len(x))
	o.equalZero = append(o.equalZero, next.plus(-1, x.through(o.A)).plus(-1, u.through(o.B)).plus(-1, constants(o.F))...)
	return next
}

// isFree reports whether the input may change at step k.
func (o *oracle) isFree(k int) bool {
	for _, steps := range o.Blocks {
		if k -= steps; k < 0 {
			return k == -steps
		}
	}
	return o.ControlHorizon == 0 || k < o.ControlHorizon
}

// solve returns the status, all inputs and the cost at θ. In place of the LQR's
// terminal cost and set, it lets the horizon go on.
func (o oracle) solve(theta vec) (code status.Code, inputs vec, cost float64) {
	const tail = 40
	n, m, _ := o.Sizes()
	r, xs, us := theta[n:n+len(o.Track)], make(vec, n), make(vec, m)
	if len(r) > 0 {
		xs, us = o.steady(r)
	}
	ys := o.output(constants(xs), constants(us))
	for k, i := range o.Track {
		if ys[i] = (expression{0: r[k]}); o.C == nil {
			xs[i] = r[k]
		}
	}
	weigh := func(x, u, last signal) {
		o.weigh(o.Q, x.plus(-1, constants(xs)))
		o.weigh(o.R, u.plus(-1, constants(us)))
		o.weigh(o.Qy, o.output(x, u).plus(-1, ys))
		o.weigh(o.Rdu, u.plus(-1, last))
	}
	o.limit(constants(theta), nil, nil, o.Domain, o.hard)
	o.limit(constants(r), o.RMin, o.RMax, nil, o.hard)

	var plan signal
	x, last := constants(theta[:n]), constants(theta[n+len(r):])
	for k := range o.N {
		u := last
		if o.isFree(k) {
			u = o.unknowns(m)
		}
		weigh(x, u, last)
		plan, x, last = append(plan, u...), o.step(x, u, last, o.onStates), u
	}
	o.weigh(o.Qf, x.plus(-1, constants(xs)))
	o.limit(x, o.XMin, o.XMax, o.StateSet, o.onStates)
	if o.D == nil {
		o.limit(o.output(x, nil), o.YMin, o.YMax, o.OutputSet, o.onStates)
	}
	o.limit(x, nil, nil, o.TerminalSet, o.hard)
	for k, x, last := 0, x, last; k < tail && o.LQRCost; k++ {
		u, next := o.unknowns(m), o.unknowns(n)
		weigh(x, u, last)
		o.equalZero = append(o.equalZero, next.plus(-1, x.through(o.A)).plus(-1, u.through(o.B)).plus(-1, constants(o.F))...)
		x, last = next, u
	}
	if o.LQRSet {
		gain := valueIteration(o.A, o.B, o.Q, o.R)
		for range tail {
			u := constants(us).plus(-1, x.plus(-1, constants(xs)).through(gain))
			x, last = o.step(x, u, last, o.hard), u
		}
	}

	result := must(qp.Solve(context.Background(), o.program(), qp.Settings{}))
	if result.Status == status.Optimal {
		for _, e := range plan {
			for j := range e {
				inputs = append(inputs, result.X[j-1])
			}
		}
	}
	return result.Status, inputs, result.Objective
}

func (o *oracle) program() *qp.Problem {
	p := &qp.Problem{F: make(vec, o.variables)}
	var is, js []int
	var vs vec
	for _, product := range o.cost {
		for i, a := range product[0] {
			for j, b := range product[1] {
				switch {
				case i+j == 0:
					p.C += a * b
				case i == 0 || j == 0:
					p.F[i+j-1] += a * b
				default:
					is, js, vs = append(is, i-1, j-1), append(js, j-1, i-1), append(vs, a*b, a*b)
				}
			}
		}
	}
	p.H = must(sparse.New(o.variables, o.variables, is, js, vs))
	p.A, p.B = o.rows(o.below)
	p.Ae, p.Be = o.rows(o.equalZero)
	return p
}

func (o *oracle) rows(rows []expression) (a mat.Matrix, b vec) {
	var is, js []int
	var vs vec
	for i, e := range rows {
		b = append(b, -e[0])
		for j, v := range e {
			if j > 0 {
				is, js, vs = append(is, i), append(js, j-1), append(vs, v)
			}
		}
	}
	return must(sparse.New(len(rows), o.variables, is, js, vs)), b
}

// valueIteration returns the LQR gain by the plain Riccati recursion.
func valueIteration(a, b, q, r mat.Matrix) *mat.Dense {
	var gain, curvature, pull, loop mat.Dense
	p := mat.DenseCopyOf(q)
	for range 500 {
		last := mat.DenseCopyOf(p)
		curvature.Product(b.T(), p, b)
		curvature.Add(&curvature, r)
		pull.Product(b.T(), p, a)
		if err := gain.Solve(&curvature, &pull); err != nil {
			panic(err)
		}
		loop.Mul(b, &gain)
		loop.Sub(a, &loop)
		var future, effort mat.Dense
		future.Product(loop.T(), p, &loop)
		effort.Product(gain.T(), r, &gain)
		p.Add(&future, &effort)
		if p.Add(p, q); mat.EqualApprox(p, last, 1e-15) {
			break
		}
	}
	return &gain
}
