package union

import (
	"errors"
	"fmt"
	"slices"

	"gonum.org/v1/gonum/floats"
	"gonum.org/v1/gonum/mat"

	"github.com/mpt4go/mpt4go/internal/valid"
)

// A Function is an affine map or a scalar quadratic function of θ:
//
//	Fθ + g    or    θᵀYθ + Fθ + g.
//
// It is immutable. The zero Function has no outputs, and stands for a function
// that is not there.
type Function struct {
	dim int
	y   []float64 // dim×dim by rows; nil if affine
	f   []float64 // len(g)×dim by rows
	g   []float64

	origin  []float64    // the point about which y, f and g are given; nil for zero
	factors *composition // of which y, f and g are the expansion, or nil
}

// Affine returns the function Fθ + g. A nil g is zero.
func Affine(f mat.Matrix, g []float64) (Function, error) {
	if valid.Absent(f) {
		return Function{}, errors.New("the matrix F (outputs × parameters) is missing")
	}
	outputs, dim := f.Dims()
	if err := valid.First(
		valid.Matrix("F", f, outputs, dim, "outputs × parameters"),
		valid.Vector("g", g, outputs, "row of F"),
	); err != nil {
		return Function{}, err
	}
	fn := Function{dim: dim, f: flatten(f, outputs, dim), g: make([]float64, outputs)}
	copy(fn.g, g)
	return fn, nil
}

// Quadratic returns the function θᵀYθ + c·θ + k. Either Y or c may be nil for
// zero; without Y the function is affine.
func Quadratic(y mat.Matrix, c []float64, k float64) (Function, error) {
	dim := len(c)
	if !valid.Absent(y) {
		dim, _ = y.Dims()
	}
	if err := valid.First(
		valid.Matrix("Y", y, dim, dim, "parameters × parameters"),
		valid.Vector("c", c, dim, "row of Y"),
		valid.Scalar("k", k),
	); err != nil {
		return Function{}, err
	}
	fn := Function{dim: dim, f: make([]float64, dim), g: []float64{k}}
	copy(fn.f, c)
	if !valid.Absent(y) {
		fn.y = flatten(y, dim, dim)
	}
	return fn, nil
}

// Translate returns the function θ ↦ f(θ − offset). Its Eval subtracts first, and
// so stays accurate near an offset that is far from zero, where the expanded
// coefficients would cancel.
func (f Function) Translate(offset []float64) (Function, error) {
	if err := valid.Required("offset", offset, f.dim, "parameter"); err != nil {
		return Function{}, err
	}
	origin := slices.Clone(offset)
	if f.origin != nil {
		floats.Add(origin, f.origin)
	}
	f.origin = origin
	return f, nil
}

// Untranslated undoes [Function.Translate]: it returns the function and the
// offset that f was made from. The offset is nil if f was not translated.
func (f Function) Untranslated() (base Function, offset []float64) {
	offset, f.origin = slices.Clone(f.origin), nil
	return f, offset
}

// Dims returns the number of outputs and the length of θ.
func (f Function) Dims() (outputs, dim int) { return len(f.g), f.dim }

// IsAffine reports whether f has no matrix Y.
func (f Function) IsAffine() bool { return f.y == nil }

// Linear returns a copy of F, which for a quadratic function is the single row c.
// It is nil for the zero Function.
func (f Function) Linear() mat.Matrix {
	if f.origin == nil || f.y == nil {
		return unflatten(f.f, f.dim)
	}
	return mat.NewDense(1, f.dim, f.slopesAt(make([]float64, f.dim)))
}

// Constant returns a copy of g, which for a quadratic function is the single number k.
func (f Function) Constant() []float64 {
	if f.origin == nil {
		return slices.Clone(f.g)
	}
	return f.at(make([]float64, f.dim))
}

// Quadratic returns a copy of Y as it was given, or nil if f is affine.
func (f Function) Quadratic() mat.Matrix { return unflatten(f.y, f.dim) }

// Eval returns the value of f at θ.
func (f Function) Eval(theta []float64) ([]float64, error) {
	if len(f.g) == 0 {
		return nil, errors.New("there is no such function")
	}
	if err := valid.Required("theta", theta, f.dim, "parameter"); err != nil {
		return nil, err
	}
	return f.at(theta), nil
}

func (f Function) at(theta []float64) []float64 {
	if f.origin != nil {
		theta = floats.SubTo(make([]float64, f.dim), theta, f.origin)
	}
	if f.factors != nil {
		return f.factors.outer.at(f.factors.inner.at(theta))
	}
	out := slices.Clone(f.g)
	for i := range out {
		out[i] += floats.Dot(f.f[i*f.dim:(i+1)*f.dim], theta)
	}
	if f.y != nil {
		for i, t := range theta {
			out[0] += t * floats.Dot(f.y[i*f.dim:(i+1)*f.dim], theta)
		}
	}
	return out
}

// String describes the kind and the size of f.
func (f Function) String() string {
	if f.IsAffine() {
		return fmt.Sprintf("affine function from ℝ^%d to ℝ^%d", f.dim, len(f.g))
	}
	return fmt.Sprintf("quadratic function on ℝ^%d", f.dim)
}

func flatten(m mat.Matrix, rows, cols int) []float64 {
	data := make([]float64, rows*cols)
	valid.Each(m, func(i, j int, v float64) { data[i*cols+j] = v })
	return data
}

func unflatten(data []float64, cols int) mat.Matrix {
	if len(data) == 0 {
		return nil
	}
	return mat.NewDense(len(data)/cols, cols, slices.Clone(data))
}
