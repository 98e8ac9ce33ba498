// Package status names the ways in which a solve can end.
//
// Every solver in this module reports bad input as an error, and everything
// else as a [Code] in its result: an infeasible problem or a limit that was
// reached is not an error.
package status

import (
	"context"
	"errors"
	"fmt"
)

// A Code tells how a solve ended. The zero Code is not an answer.
type Code int

// Only Optimal, Infeasible and Unbounded are answers. Stored solutions hold
// these numbers, so new codes go at the end.
const (
	// Unsolved means that no solve has taken place.
	Unsolved Code = iota
	// Optimal means that a solution was found. For a parametric problem, some
	// θ has a solution and the regions cover every such θ.
	Optimal
	// Infeasible means that the constraints were proved to have no solution.
	Infeasible
	// Unbounded means that the constraints can be met but the cost has no minimum.
	Unbounded
	// Inaccurate means that the arithmetic could not reach the accuracy needed.
	Inaccurate
	// NotConverged means that the limit on iterations or pivots was reached.
	NotConverged
	// Ray means that a pivoting method ended on a ray that proves nothing.
	Ray
	// RegionLimit means that the limit on regions was reached.
	RegionLimit
	// TimeLimit means that the time limit or the context's deadline passed.
	TimeLimit
	// MemoryLimit means that going on would have taken too much memory.
	MemoryLimit
	// Interrupted means that the context was cancelled.
	Interrupted
)

var names = [...]string{
	Unsolved:     "unsolved",
	Optimal:      "optimal",
	Infeasible:   "infeasible",
	Unbounded:    "unbounded",
	Inaccurate:   "inaccurate",
	NotConverged: "not-converged",
	Ray:          "ray",
	RegionLimit:  "region-limit",
	TimeLimit:    "time-limit",
	MemoryLimit:  "memory-limit",
	Interrupted:  "interrupted",
}

// String returns the word that the mpt command prints for c.
func (c Code) String() string {
	if c < 0 || int(c) >= len(names) {
		return fmt.Sprintf("status.Code(%d)", int(c))
	}
	return names[c]
}

// Answered reports whether c settles the problem: Optimal, Infeasible or Unbounded.
func (c Code) Answered() bool {
	return c == Optimal || c == Infeasible || c == Unbounded
}

// FromContext returns TimeLimit or Interrupted for a context that is done, and
// Unsolved for one that is not.
func FromContext(ctx context.Context) Code {
	switch err := ctx.Err(); {
	case err == nil:
		return Unsolved
	case errors.Is(err, context.DeadlineExceeded):
		return TimeLimit
	default:
		return Interrupted
	}
}
