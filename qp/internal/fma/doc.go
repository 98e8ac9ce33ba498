// Package fma holds the matrix kernels of the direct solver, in AVX2 assembly
// and in plain Go. The build tag purego selects the latter.
//
// A matrix is a slice in which row i starts at i·stride. Its size follows from
// the lengths of the vectors.
package fma
