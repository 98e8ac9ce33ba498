package qp

import (
	"context"
	"slices"
	"sync"
)

// idleSolvers keeps the memory of finished solves, and nothing else of them.
// Collecting it would take twice as long as solving a small problem.
var idleSolvers sync.Pool

// maxIdleFloats keeps large workspaces, whose cost is small beside their solve, out of idleSolvers.
const maxIdleFloats = 1 << 20

// Solve solves p. The error is for bad input, which includes an H that is not
// convex ([NonConvexError]); every other ending is in the result's Status.
func Solve(ctx context.Context, p *Problem, settings Settings) (*Result, error) {
	if settings.MaxTime > 0 {
		var cancel context.CancelFunc
		ctx, cancel = context.WithTimeout(ctx, settings.MaxTime)
		defer cancel()
	}
	s, ok := idleSolvers.Get().(*Solver)
	if !ok {
		s = new(Solver)
	}
	if err := s.init(ctx, p, &settings); err != nil {
		return nil, err
	}
	r := s.solve(ctx).Clone()
	if memory := s.model.Memory; memory.Floats.Asked() <= maxIdleFloats {
		*s = Solver{}
		s.model.Memory = memory
		s.model.Memory.Reset()
		idleSolvers.Put(s)
	}
	return r, nil
}

// Clone returns a copy of r that shares no memory with it or with its [Solver].
func (r *Result) Clone() *Result {
	c := *r
	c.sides = slices.Clone(r.sides)
	vectors := [...]*[]float64{
		&c.X, &c.Ray, &c.Dual.Ineq, &c.Dual.Eq, &c.Dual.Lower, &c.Dual.Upper,
		&c.Farkas.Ineq, &c.Farkas.Eq, &c.Farkas.Lower, &c.Farkas.Upper,
	}
	total := 0
	for _, v := range vectors {
		total += len(*v)
	}
	memory := make([]float64, total)
	for _, v := range vectors {
		if *v != nil {
			n := copy(memory, *v)
			*v, memory = memory[:n:n], memory[n:]
		}
	}
	return &c
}
