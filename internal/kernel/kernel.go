package kernel

// Pivot exchanges the variable of row r with that of column c in the
// dictionary t, whose rows give the basic variables in terms of the others.
func Pivot(t *Matrix, r, c int) {
	_ = t.Data[(t.Cols-1)*t.Stride+Pad(t.Rows)-1]
	_ = t.Col(c)[r]
	pivot(t, r, c)
}

// MulAdd adds sign·a·x to dst. It reads the first a.Cols rows of x.
func MulAdd(dst *Matrix, sign float64, a, x *Matrix) {
	if fits(dst, a, x) {
		mulAdd(dst, sign, a, x)
	}
}

// MulAddAbs adds |a|·x to dst, with the absolute value taken entry by entry.
func MulAddAbs(dst, a, x *Matrix) {
	if fits(dst, a, x) {
		mulAddAbs(dst, a, x)
	}
}

// MulAddExact adds sign·a·x to the unevaluated sum hi + lo, as if in twice the
// working precision (Ogita, Rump and Oishi's Dot2). The sign is 1 or −1.
func MulAddExact(hi, lo *Matrix, sign float64, a, x *Matrix) {
	if fits(hi, a, x) && fits(lo, a, x) {
		mulAddExact(hi, lo, sign, a, x)
	}
}

// fits reports whether a product has any terms. It panics if the product would
// leave its operands, which the assembly does not check.
func fits(dst, a, x *Matrix) bool {
	if a.Rows == 0 || a.Cols == 0 || x.Cols == 0 {
		return false
	}
	rows := Pad(a.Rows)
	_ = dst.Data[(x.Cols-1)*dst.Stride+rows-1]
	_ = a.Data[(a.Cols-1)*a.Stride+rows-1]
	_ = x.Data[(x.Cols-1)*x.Stride+a.Cols-1]
	return true
}

// Ratio is the ratio test. The values move at sign times their rates; it
// returns the one, other than skip, that first falls by slack below zero, or −1
// if none falls. Negative values count as zero. A positive slack settles near
// ties in favour of the faster rate, which is the safer pivot.
//
// Both slices have the same length and are followed by their padding.
func Ratio(values, rates []float64, sign, slack float64, skip int) int {
	n := Pad(len(values))
	if n == 0 {
		return -1
	}
	return ratio(values[:n], rates[:n], sign, slack, skip)
}

// Least is the row test. For each row of t, an affine function whose constant
// is in column 0, it stores in least the smallest value that the row takes for
// 0 ≤ variable j ≤ upper[j]. It ignores upper[0].
func Least(least []float64, t *Matrix, upper []float64) {
	if t.Rows == 0 {
		return
	}
	n := Pad(t.Rows)
	_ = t.Data[(t.Cols-1)*t.Stride+n-1]
	leastValues(least[:n], t, upper[:t.Cols])
}
