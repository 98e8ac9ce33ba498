package explicit

import (
	"context"
	"errors"
	"fmt"
	"math"
	"slices"
	"sync"

	"github.com/mpt4go/mpt4go/internal/law"
	"github.com/mpt4go/mpt4go/internal/lookup"
	"github.com/mpt4go/mpt4go/internal/partition"
	"github.com/mpt4go/mpt4go/plcp"
	"github.com/mpt4go/mpt4go/union"
)

var (
	// ErrOutside is the error for a θ that has no solution, or is not finite.
	ErrOutside = union.ErrOutside
	// ErrNotExplored is the error for a θ in no region of a partial solution. It
	// may well have a solution.
	ErrNotExplored = errors.New("theta is not explored: the solution is partial")
)

// A Method is a way to find the region of a θ.
type Method int

// The methods.
const (
	// Tree descends a search tree and tries the few regions of a leaf.
	Tree Method = iota
	// Scan tries all regions in order. It takes no time to set up.
	Scan
)

// String returns the name of m.
func (m Method) String() string {
	switch m {
	case Tree:
		return "tree"
	case Scan:
		return "scan"
	}
	return fmt.Sprintf("explicit.Method(%d)", int(m))
}

// Settings say what to evaluate, and how. The zero value is ready for use.
type Settings struct {
	// Function names the function of the solution. The default is the first of
	// "u", "primal" and "z" that it has, or the one that a reduction kept.
	Function string
	// Outputs are the entries of the function to return, counted from 0 in the
	// solution as it was before any reduction. The default is all that it has.
	Outputs []int

	Method Method
	// MaxEntries limits the total length of the lists at the tree's leaves, and
	// with it the tree's memory and the time to build it. More entries give
	// shorter lists. The default is 8 to 32 for each region.
	MaxEntries int
}

// An Evaluator gives the value of one function of a solution. It is immutable,
// and safe for concurrent use.
type Evaluator struct {
	table   *lookup.Table[float64]
	regions *union.PolyUnion
	missing error // for a finite θ in no region

	points     sync.Pool // of *[]float64, for more than stackDim parameters
	neighbours func() []int32
}

// stackDim is the number of parameters up to which a point is kept on the stack.
const stackDim = 16

// New returns an evaluator for a solution, whether whole, partial or reduced.
func New(ctx context.Context, solution *plcp.Solution, s Settings) (*Evaluator, error) {
	switch {
	case solution == nil || solution.Regions == nil:
		return nil, errors.New("the solution has no Regions")
	case s.Method != Tree && s.Method != Scan:
		return nil, fmt.Errorf("the Method is %v, expected Tree or Scan", s.Method)
	case s.Method == Scan:
		s.MaxEntries = 1
	}
	l, err := law.Select(solution.Regions, s.Function, s.Outputs)
	if err != nil {
		return nil, err
	}
	p, err := partition.New(ctx, solution.Regions)
	if err != nil {
		return nil, err
	}
	table, err := lookup.Compile(ctx, p, l, lookup.Settings{MaxEntries: s.MaxEntries})
	if err != nil {
		return nil, err
	}
	e := &Evaluator{table: table, regions: solution.Regions, missing: ErrOutside}
	if !solution.Status.Answered() {
		e.missing = ErrNotExplored
	}
	e.points.New = func() any { return new(make([]float64, p.Dim)) }
	e.neighbours = sync.OnceValue(func() []int32 { return findNeighbours(p, table) })
	return e, nil
}

// Dims returns the number of outputs and the length of θ. A solution without
// regions has no outputs, unless Settings.Outputs names some.
func (e *Evaluator) Dims() (outputs, dim int) { return e.table.Outputs, e.table.Dim }

// Eval stores the value at θ in dst, and returns the number of θ's region in the
// solution. Without one it returns −1 and [ErrOutside] or [ErrNotExplored], and
// leaves dst as it was. It allocates nothing.
func (e *Evaluator) Eval(dst, theta []float64) (region int, err error) {
	if len(theta) != e.table.Dim || len(dst) != e.table.Outputs {
		return -1, e.misfit(dst, theta)
	}
	if len(theta) <= stackDim {
		var phi [stackDim]float64
		return e.verdict(e.table.Eval(dst, theta, phi[:len(theta)]), theta)
	}
	phi := e.points.Get().(*[]float64)
	defer e.points.Put(phi)
	return e.verdict(e.table.Eval(dst, theta, *phi), theta)
}

func (e *Evaluator) verdict(region int, theta []float64) (int, error) {
	switch {
	case region >= 0:
		return region, nil
	case !finite(theta):
		return -1, ErrOutside
	}
	return -1, e.missing
}

// misfit returns the error for arguments of which one has a wrong length.
func (e *Evaluator) misfit(dst, theta []float64) error {
	switch {
	case len(theta) != e.table.Dim:
		return fmt.Errorf("theta has length %d, expected %d (one for each parameter)", len(theta), e.table.Dim)
	case e.table.Regions() == 0: // no length of dst is wrong
		_, err := e.verdict(-1, theta)
		return err
	}
	return fmt.Errorf("dst has length %d, expected %d (one for each output)", len(dst), e.table.Outputs)
}

func finite(theta []float64) bool {
	return !slices.ContainsFunc(theta, func(v float64) bool { return math.IsNaN(v) || math.IsInf(v, 0) })
}
