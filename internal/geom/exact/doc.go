// Package exact decides signs of dot products without error.
//
// Its vectors are homogeneous: the row (a, −b) stands for a·x ≤ b, the vector
// (x, t) for the point x/t if t > 0 and for the direction x if t = 0. A positive
// factor changes none of them, so all arithmetic is on integers. Floating point
// gives most signs; math/big gives those that it cannot.
package exact
