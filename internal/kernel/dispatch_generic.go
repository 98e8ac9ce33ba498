//go:build !amd64 || purego

package kernel

func pivot(t *Matrix, r, c int) { pivotGeneric(t, r, c) }

func mulAdd(dst *Matrix, sign float64, a, x *Matrix) { mulAddGeneric(dst, sign, a, x) }

func mulAddAbs(dst, a, x *Matrix) { mulAddAbsGeneric(dst, a, x) }

func mulAddExact(hi, lo *Matrix, sign float64, a, x *Matrix) { mulAddExactGeneric(hi, lo, sign, a, x) }

func ratio(values, rates []float64, sign, slack float64, skip int) int {
	return ratioGeneric(values, rates, sign, slack, skip)
}

func leastValues(least []float64, t *Matrix, upper []float64) { leastValuesGeneric(least, t, upper) }
