// Package model states a problem for the methods of package qp, and judges their answers.
//
// The data is never rescaled. Each variable has a unit instead, and whatever
// compares one variable or row with another does so in those units. So every
// residual is one of the user's own problem.
package model
