// Package sparse holds matrices that are mostly zero.
//
// A [Matrix] is accepted wherever this module takes a mat.Matrix. The direct
// solver of package qp keeps it sparse, so its size is limited by its non-zeros
// and not by its dimensions.
package sparse
