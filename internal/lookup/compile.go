package lookup

import (
	"context"
	"errors"
	"fmt"
	"math"
	"slices"

	"gonum.org/v1/gonum/floats"

	"github.com/mpt4go/mpt4go/internal/law"
	"github.com/mpt4go/mpt4go/internal/partition"
)

const (
	// crackSlack makes ¾ of the slack cover the widest crack that a solver leaves, 1e-9.
	crackSlack = 2e-9
	// maxSlack is the slack from which a precision has only a few values for a parameter.
	maxSlack = 0.25
	// The limits are below the square roots of the largest numbers.
	doubleLimit, singleLimit = 1e150, 1e18
)

// Settings are the choices in compiling a table.
type Settings struct {
	// MaxEntries limits the total length of the leaves' lists. Zero means a default.
	// Up to the number of regions, there is no tree.
	MaxEntries int
	// Single makes the slack wide enough for the table's [Table.Single].
	Single bool
}

// Compile returns the table of the affine law l on p. With a nil l it only locates.
func Compile(ctx context.Context, p *partition.Partition, l *law.Law, s Settings) (*Table[float64], error) {
	if s.MaxEntries < 0 {
		return nil, fmt.Errorf("MaxEntries is %d, expected a positive limit or zero for the default", s.MaxEntries)
	}
	t := &Table[float64]{
		Index:  Index{Dim: p.Dim, Hull: p.Hull, RowStart: []int32{0}, LawOf: make([]int32, len(p.Regions))},
		Origin: p.Origin, Slack: crackSlack + 8*p.Noise(), Limit: doubleLimit, Planes: p.Planes.Data,
	}
	precision := "double"
	if s.Single {
		precision, t.Slack, t.Limit = "single", singleSlack(p), singleLimit
	}
	if t.Slack > maxSlack {
		return nil, fmt.Errorf("%s precision cannot resolve these parameters: their range is too small for their distance from zero", precision)
	}
	for _, unit := range p.Unit {
		t.Gain = append(t.Gain, 1/unit)
	}
	for _, r := range p.Regions {
		t.Rows = append(t.Rows, r.Rows...)
		t.RowStart = append(t.RowStart, int32(len(t.Rows)))
	}
	if l != nil {
		laws, err := p.Laws(ctx, l)
		if err != nil {
			return nil, err
		}
		t.Outputs, t.Laws, t.Lower, t.Upper = len(l.Entries), laws.Data, l.Lower, l.Upper
		for k := 0; k*(1+p.Dim) < len(t.Laws); k++ {
			floats.Scale(laws.Scale[k%t.Outputs], t.Laws[k*(1+p.Dim):][:1+p.Dim])
		}
		for i, law := range laws.Of {
			t.LawOf[i] = int32(law)
		}
	}
	if err := t.plant(ctx, p, t.Slack, s.MaxEntries); err != nil {
		return nil, err
	}
	return t, nil
}

// singleSlack returns a slack of which ¾ covers a crack and all rounding in a
// row's value near its plane, where the terms add up to at most twice the
// magnitude: that of θ, of its difference from the origin, of the plane, and of
// the products and sums.
func singleSlack(p *partition.Partition) float64 {
	const roundoff = 0x1p-24
	const shrinkage = 1.25 // of the magnitude, at most, when the origin is rounded
	return crackSlack + 4.0/3*roundoff*(shrinkage*p.Offset()+2+2*float64(p.Dim+2))
}

// Single returns t in single precision. It must have been compiled for that.
func (t *Table[T]) Single() (*Table[float32], error) {
	origin := narrow(t.Origin)
	// Planes and laws follow the origin as it is rounded, which then costs no accuracy.
	shift := make([]T, t.Dim)
	for j, rounded := range origin {
		shift[j] = (T(rounded) - t.Origin[j]) * t.Gain[j]
	}
	shifted := func(functions []T) []float32 {
		functions = slices.Clone(functions)
		for f := range slices.Chunk(functions, 1+t.Dim) {
			f[0] = affine(f, shift)
		}
		return narrow(functions)
	}
	single := &Table[float32]{
		Index: t.Index, Origin: origin, Gain: narrow(t.Gain), Slack: float32(t.Slack), Limit: float32(t.Limit),
		Planes: shifted(t.Planes), Laws: shifted(t.Laws), Lower: narrow(t.Lower), Upper: narrow(t.Upper),
	}
	tooLarge := func(v float32) bool { return v == math.MaxFloat32 || v == -math.MaxFloat32 }
	extremeGain := func(v float32) bool { return v > singleLimit || v < 1/singleLimit }
	if slices.ContainsFunc(single.Laws, tooLarge) || slices.ContainsFunc(single.Gain, extremeGain) {
		return nil, errors.New("the numbers of this solution are beyond the range of single precision")
	}
	return single, nil
}

// narrow rounds to single precision, with the largest number for those beyond it.
func narrow[T Float](values []T) (single []float32) {
	for _, v := range values {
		single = append(single, float32(min(max(v, -math.MaxFloat32), math.MaxFloat32)))
	}
	return single
}
