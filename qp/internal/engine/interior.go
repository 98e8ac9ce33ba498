package engine

import (
	"context"

	"github.com/mpt4go/mpt4go/qp/internal/interior"
	"github.com/mpt4go/mpt4go/qp/internal/model"
	"github.com/mpt4go/mpt4go/status"
)

func (e *Engine) interior(ctx context.Context) status.Code {
	if !e.Sparse || e.Method != Auto && e.Method != Interior {
		return status.Inaccurate
	}
	if !e.Fitted {
		e.fitUnits()
	}
	return e.sweep(ctx, e.Refinements[:1], (*Engine).runInterior)
}

func (e *Engine) interiorSweep(ctx context.Context) status.Code {
	return e.sweep(ctx, e.Refinements[1:], (*Engine).runInterior)
}

func (e *Engine) runInterior(ctx context.Context) status.Code {
	e.Used, e.UsedDense, e.loaded = Interior, false, false
	code, iterations := interior.Solve(ctx, e.Point, e.system, e.MaxIterations-e.Iterations)
	e.Iterations += iterations
	if (code == status.Optimal || code == status.Inaccurate) && e.polish(ctx) {
		return status.Optimal
	}
	return code
}

// polish tries to finish an interior point with the dual active-set method,
// for exact zeros in the slacks and multipliers. If that fails, the point stays.
func (e *Engine) polish(ctx context.Context) bool {
	const near = 1e-4
	if !(e.Error() < near) {
		return false
	}
	inside := model.NewPoint(e.Model)
	inside.Set(e.Point)
	e.active.InitSparse(e.Point, e.system)
	e.active.MaxIterations = min(polishSteps, e.MaxIterations-e.Iterations)
	e.active.Load(ctx)
	code := e.active.Resume(ctx)
	e.Iterations += e.active.Iterations
	if e.loaded = code == status.Optimal && e.Error() <= max(model.Tight, inside.Error()); !e.loaded {
		e.Set(inside)
	}
	return e.loaded
}

// polishSteps allows for a few wrong guesses at a fraction of the cost so far.
const polishSteps = 12

// diagnose looks for a proof that the problem has no solution.
func (e *Engine) diagnose(ctx context.Context) status.Code {
	if e.auxiliary {
		return status.Inaccurate
	}
	if !e.Fitted {
		e.fitUnits()
	}
	clear(e.X)
	clear(e.Y)
	method := e.Method
	e.Method = Auto
	code := e.findFeasible(ctx)
	e.Method = method
	if code != status.Optimal {
		return code
	}
	if e.Definite {
		return status.Inaccurate
	}
	lp := e.Recession()
	if code := e.solveAuxiliary(ctx, lp, false); code != status.Optimal {
		return code
	}
	if copy(e.Ray, lp.X); e.ProvesUnbounded() {
		return status.Unbounded
	}
	return status.Inaccurate
}
