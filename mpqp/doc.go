// Package mpqp states convex quadratic and linear programs with parameters θ,
// and solves them for every θ at once.
//
// A [QuadraticProgram] is a plain struct of gonum matrices and slices, in which
// nil means zero or absent. [QuadraticProgram.Solve] returns its explicit
// solution: polyhedral regions of θ, on each of which the optimum is affine and
// the cost quadratic. [QuadraticProgram.SolveForParam] solves at one θ, and
// [QuadraticProgram.QP2LCP] gives the problem as a linear complementarity problem.
//
// H may be singular or absent, constraints may repeat or depend on each other,
// and the set of parameters may be unbounded or flat. No method changes its problem.
package mpqp
