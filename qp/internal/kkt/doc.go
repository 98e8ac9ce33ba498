// Package kkt solves the sparse systems
//
//	⎡H + diag(s)  Aᵀ      ⎤ ⎡x⎤   ⎡g⎤
//	⎣A            −diag(t)⎦ ⎣y⎦ = ⎣b⎦
//
// of a model, for any subset of their rows and columns. It factorises a
// perturbed matrix, which needs no pivoting, and refines the perturbation away.
package kkt
