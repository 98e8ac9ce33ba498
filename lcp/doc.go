// Package lcp solves linear complementarity problems: it finds z and w with
//
//	w − M z = q,   w ≥ 0,   z ≥ 0,   wᵀz = 0.
//
// Graves' and Lemke's methods both break ties by the lexicographic rule, and
// settle every problem whose M is positive semidefinite or a P-matrix. For any
// other M they are followed by a bounded search, which may end without an answer.
//
// An answer is checked against the data as given before it is returned, entry
// by entry, so that the units of rows and variables do not matter. A solve that
// fails the check is repeated with more care, at last in exact arithmetic if
// the problem is small.
//
// Package plcp solves a problem with parameters for all of their values.
package lcp
