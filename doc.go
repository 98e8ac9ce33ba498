// Package mpt4go is a toolbox for multi-parametric programming and explicit
// model predictive control. It holds no code itself. Start at one of these:
//
//   - [github.com/mpt4go/mpt4go/mpc] makes a controller from a plant.
//   - [github.com/mpt4go/mpt4go/mpqp] solves a QP or LP for all its parameters.
//   - [github.com/mpt4go/mpt4go/plcp] does so for a linear complementarity problem.
//   - [github.com/mpt4go/mpt4go/explicit] evaluates a solution, and exports it.
//   - [github.com/mpt4go/mpt4go/qp] and [github.com/mpt4go/mpt4go/lcp] solve problems without parameters.
//   - [github.com/mpt4go/mpt4go/polytope] and [github.com/mpt4go/mpt4go/union] compute with sets.
//
// # Conventions
//
// Matrices are gonum's mat.Matrix, and nil means absent. Vectors are []float64.
// Each Settings type works as its zero value. Long work takes a context.
//
// A solver returns an error only for bad input. Any other ending, be it an
// optimum, a proof that there is none or a limit, is a
// [github.com/mpt4go/mpt4go/status.Code] in its result. Check it before you use the result.
package mpt4go
