package format

import (
	"bufio"
	"fmt"
	"io"
	"math/big"
	"slices"

	"github.com/mpt4go/mpt4go/polytope"
)

// WriteCDD writes p in cddlib's format: as an .ine file if p is given by
// constraints, and otherwise as an .ext file. An exact polyhedron is written in
// integers or fractions, and any other in decimals that read back to the same floats.
func WriteCDD(w io.Writer, p *polytope.Polyhedron) error {
	if p == nil || p.Dim() == 0 {
		return errNoPolyhedron
	}
	r, isExact := p.Rational()
	rows := slices.Concat(r.Linear, r.Rows)
	hasFraction := func(row []*big.Rat) bool {
		return slices.ContainsFunc(row, func(x *big.Rat) bool { return !x.IsInt() })
	}
	numberType, style := "integer", numberStyle(appendFraction)
	switch {
	case !isExact:
		numberType, style = "real", appendNearestFloat
	case slices.ContainsFunc(rows, hasFraction):
		numberType = "rational"
	}
	out := bufio.NewWriter(w)
	if r.Generators {
		fmt.Fprintln(out, "V-representation")
	} else {
		fmt.Fprintln(out, "H-representation")
	}
	if len(r.Linear) > 0 {
		fmt.Fprint(out, "linearity ", len(r.Linear))
		for i := range r.Linear {
			fmt.Fprint(out, " ", i+1)
		}
		fmt.Fprintln(out)
	}
	fmt.Fprintf(out, "begin\n %d %d %s\n", len(rows), r.Dim+1, numberType)
	for _, row := range rows {
		entries := row[:r.Dim]
		if !r.Generators {
			for _, x := range entries {
				x.Neg(x)
			}
		}
		line := style(append(out.AvailableBuffer(), ' '), row[r.Dim])
		_, _ = out.Write(append(style.join(append(line, ' '), entries, " "), '\n')) // Flush reports the error
	}
	fmt.Fprintln(out, "end")
	return out.Flush()
}
