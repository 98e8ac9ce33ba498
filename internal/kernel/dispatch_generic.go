//go:build !amd64 || purego

package kernel

func pivotLarge(t *Matrix, r, c int) {
	pivotGeneric(t, r, c)
}

func pivotSmall(t *Matrix, r, c int) {
	pivotGeneric(t, r, c)
}

func step(t *Matrix, r, c int, least, upper []float64, margin float64) uint64 {
	return stepGeneric(t, r, c, least, upper, margin)
}

func ratio(values, rates []float64, sign, slack float64, skip int) int {
	return ratioGeneric(values, rates, sign, slack, skip)
}

func leastValues(least []float64, t *Matrix, upper []float64) {
	leastValuesGeneric(least, t, upper)
}

func product(dst, base *Matrix, sign float64, a, x *Matrix) {
	productGeneric(dst, base, sign, a, x)
}

func productAbs(dst, base, a, x *Matrix) {
	productAbsGeneric(dst, base, a, x)
}

func mulAddExact(hi, lo *Matrix, sign float64, a, x *Matrix) {
	mulAddExactGeneric(hi, lo, sign, a, x)
}
