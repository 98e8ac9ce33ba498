//go:build !purego

package kernel

import "golang.org/x/sys/cpu"

// Each of the functions below jumps to its generic twin unless useAVX2 is set.
var useAVX2 = cpu.X86.HasAVX2 && cpu.X86.HasFMA //nolint:unused // read by the assembly

//go:noescape
func pivot(t *Matrix, r, c int)

//go:noescape
func mulAdd(dst *Matrix, sign float64, a, x *Matrix)

//go:noescape
func mulAddAbs(dst, a, x *Matrix)

//go:noescape
func mulAddExact(hi, lo *Matrix, sign float64, a, x *Matrix)

//go:noescape
func ratio(values, rates []float64, sign, slack float64, skip int) int

//go:noescape
func leastValues(least []float64, t *Matrix, upper []float64)
