package partition

import (
	"context"
	"fmt"
	"math"
	"slices"

	"gonum.org/v1/gonum/floats"
	"gonum.org/v1/gonum/mat"

	"github.com/mpt4go/mpt4go/internal/law"
	"github.com/mpt4go/mpt4go/internal/lp"
	"github.com/mpt4go/mpt4go/union"
)

// SameLaw is the difference, relative to the size of an output, up to which two laws are one.
const SameLaw = 1e-12

// Laws are the distinct laws of a partition's regions, before clipping.
type Laws struct {
	// Pool holds an affine function for each output, in units of its Scale.
	*Pool
	// Scale is the size of each output, as a power of two.
	Scale []float64
	// Of is the law of each region.
	Of []int
	// Quadratic tells that the functions f₀, f₁, … of a law stand for the
	// single output f₀ + φ₁f₁ + φ₂f₂ + …
	Quadratic bool
}

// Laws returns l on the regions of p.
func (p *Partition) Laws(ctx context.Context, l *law.Law) (*Laws, error) {
	laws := &Laws{Scale: make([]float64, len(l.Entries)), Of: make([]int, len(p.Regions))}
	all := make([]union.Function, len(p.Regions))
	for i, r := range p.Regions {
		err := ctx.Err()
		if err == nil {
			all[i], err = l.Unclipped(i)
		}
		if err != nil {
			return nil, err
		}
		laws.Quadratic = laws.Quadratic || !all[i].IsAffine()
		center := slices.Clone(r.Center)
		p.Lift(center)
		values, _ := all[i].Eval(p.Theta(center)) // none if θ overflows
		for k, v := range values {
			laws.Scale[k] = max(laws.Scale[k], math.Abs(v)/lp.Magnitude(center))
		}
	}
	for k, size := range laws.Scale {
		laws.Scale[k] = powerOfTwo(size)
	}
	count := len(l.Entries)
	if laws.Quadratic {
		count = 1 + p.Dim
	}
	laws.Pool = NewPool(count, p.Dim, SameLaw)
	item := make([]float64, count*(1+p.Dim))
	for i, f := range all {
		if laws.Quadratic {
			p.localQuadratic(item, f, laws.Scale[0])
		} else {
			p.localAffine(item, f, laws.Scale)
		}
		if size := floats.Norm(item, 1); math.IsInf(size, 0) || math.IsNaN(size) {
			return nil, fmt.Errorf("the law of region %d has numbers too large for double precision", i)
		}
		laws.Of[i] = laws.Index(item)
	}
	return laws, nil
}

func (p *Partition) localAffine(item []float64, f union.Function, scale []float64) {
	gain := f.Linear()
	for k, offset := range f.Constant() {
		output := item[k*(1+p.Dim):][:1+p.Dim]
		output[0] = offset
		mat.Row(output[1:], k, gain)
		p.localize(output)
		p.substitute(output)
		floats.Scale(1/scale[k], output)
	}
}

// localQuadratic writes f as the sum of an affine function and of θⱼ·(Yθ)ⱼ, where θⱼ = Originⱼ + Unitⱼφⱼ.
func (p *Partition) localQuadratic(item []float64, f union.Function, scale float64) {
	clear(item)
	first := item[:1+p.Dim]
	p.localAffine(first, f, []float64{1})
	if y := f.Quadratic(); y != nil {
		for j := range p.Dim {
			factor := item[(1+j)*(1+p.Dim):][:1+p.Dim]
			mat.Row(factor[1:], j, y)
			p.localize(factor)
			floats.AddScaled(first, p.Origin[j], factor)
			floats.Scale(p.Unit[j], factor)
		}
	}
	floats.Scale(1/scale, item)
}

// Output returns output k of an affine law, which the caller must not change.
func (l *Laws) Output(law, k int) []float64 { return l.At(law)[k*l.width:][:l.width] }

// Function returns affine outputs, in units of scale, as a function of θ.
func (p *Partition) Function(outputs [][]float64, scale []float64) (union.Function, error) {
	gain, offset := mat.NewDense(len(outputs), p.Dim, nil), make([]float64, len(outputs))
	f := make([]float64, 1+p.Dim)
	for k, output := range outputs {
		p.globalize(floats.ScaleTo(f, scale[k], output))
		offset[k] = f[0]
		gain.SetRow(k, f[1:])
	}
	return union.Affine(gain, offset)
}
