// Package ldl factorises sparse symmetric quasi-definite matrices as
//
//	P K Pᵀ = L D Lᵀ
//
// Such a matrix has this factorisation for every permutation P, with the signs
// of its own diagonal in D (Vanderbei, 1995). So P is chosen once, for low fill,
// and one pattern of L serves every diagonal and every principal submatrix.
// A row that is switched off stands in the factor as a row of the identity.
package ldl
