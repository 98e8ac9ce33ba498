// Package plcp solves parametric linear complementarity problems:
//
//	w − M z = q + Qθ,   w ≥ 0,   z ≥ 0,   wᵀz = 0,   for all θ with Ath θ ≤ bth.
//
// The solution is piecewise affine. [Solve] finds its regions by pivoting across
// their facets, on every core, and gives the same regions in the same order for
// any number of workers. Ties are broken by a lexicographic perturbation, so the
// regions do not overlap and the law has one value, even where z is not unique.
//
// M must be positive semidefinite or a P-matrix; more generally, sufficient. The
// [Settings] and the [Solution] also serve the parametric QPs of package mpqp.
package plcp
