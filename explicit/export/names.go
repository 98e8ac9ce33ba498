package export

import (
	"cmp"
	"fmt"
	"go/token"
	"strconv"
	"strings"
	"unicode"
)

const defaultName = "law"

// identifier turns any text into a name that C and Go accept and do not reserve.
func identifier(name string) string {
	var id strings.Builder
	for _, r := range name {
		switch {
		case r > unicode.MaxASCII: // spelt out, so that different names stay different
			fmt.Fprintf(&id, "u%04x", r)
		case unicode.IsLetter(r) || unicode.IsDigit(r):
			id.WriteRune(r)
		default:
			id.WriteByte('_')
		}
	}
	text := cmp.Or(id.String(), defaultName)
	if !unicode.IsLetter(rune(text[0])) {
		return defaultName + "_" + text
	}
	return text
}

// packageName is identifier for a Go package that others can import.
func packageName(name string) string {
	id := strings.ToLower(identifier(name))
	if token.IsKeyword(id) || id == "main" || id == "init" || id == "documentation" { // go build ignores the last
		return id + defaultName
	}
	return id
}

// comment quotes text for a comment in C or Go: as one line of ASCII, which can
// neither open nor close a comment, nor form a trigraph.
func comment(text string) string {
	return strings.NewReplacer("*", `\x2a`, "?", `\x3f`).Replace(strconv.QuoteToASCII(text))
}

// heading returns a CSV cell that stays one cell of text for any reader. It has
// no separators, since not all readers know quotes, and does not start a formula.
func heading(name string) string {
	cell := strings.TrimSpace(strings.Map(func(r rune) rune {
		if !unicode.IsPrint(r) || strings.ContainsRune(`,;"`, r) {
			return ' '
		}
		return r
	}, name))
	if strings.IndexAny(cell, "=+-@") == 0 {
		return "'" + cell
	}
	return cell
}
