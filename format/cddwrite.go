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
	numberType, text := "integer", (*big.Rat).RatString
	switch {
	case !isExact:
		numberType, text = "real", func(x *big.Rat) string {
			nearest, _ := x.Float64()
			return string(appendEntry(nil, nearest))
		}
	case slices.ContainsFunc(slices.Concat(rows...), func(x *big.Rat) bool { return !x.IsInt() }):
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
			entries = negatedRats(entries)
		}
		fmt.Fprintf(out, " %s %s\n", text(row[r.Dim]), joinNumbers(entries, " ", text))
	}
	fmt.Fprintln(out, "end")
	return out.Flush()
}
