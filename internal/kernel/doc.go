// Package kernel holds the vector loops of the exploration.
//
// Each loop is written in AVX2 assembly with FMA, chosen at run time, and has a
// pure-Go twin that other processors and the purego build tag get. The twins
// agree to rounding, not to the bit.
//
// The loops work on whole blocks of [Block] rows and have no scalar tails. A
// [Matrix] therefore pads its columns with zeros, which every loop preserves.
package kernel
