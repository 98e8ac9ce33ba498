// Package polytope computes with convex sets: polyhedra, zonotopes, ellipsoids,
// affine sets and hyperplanes.
//
// All sets are immutable and safe to share between goroutines. They may be
// empty, flat or unbounded. Constructors copy and check their input, and solve
// nothing. A nil matrix has no rows. Methods whose work can grow exponentially
// take a context, and return its error when it ends; the others cost at most a
// few linear programs for each dimension.
//
// # Exact and rounded polyhedra
//
// A polyhedron is exact if it comes from [FromRational], or if each of its
// numbers is an integer below 2⁵³ or has at most 26 significant bits, as 0.5 and
// 0.375 have. Its emptiness, dimension, boundedness, facets and vertices are
// then those of exact arithmetic.
//
// Any other polyhedron is taken to carry rounding. What differs by less than
// 10⁻¹² of the terms involved then counts as equal: 0.1+0.2 ≤ x ≤ 0.3 is a
// point, and a rotated cube has six facets and eight vertices.
//
// # Comparing sets
//
// Contains, ContainsSet, Equal and IsAdjacent allow each coordinate an error of
// 10⁻⁹ of the set's width in that coordinate, and 10⁻¹² of its value. A width
// counts as no more than the larger of 10 and the point's largest coordinate,
// so that a bound of 10²⁰ does not blur the rest of the set.
package polytope
