package format

import (
	"fmt"
	"strings"
	"unicode"
	"unicode/utf8"
)

// unitsField is a list of units, one for each index of a dimension. Unlike names, they may be empty or repeat.
func unitsField(name string, units *[]string, length *dimension) field {
	f := namesField(name, units, length)
	f.read = func(v *value) error {
		for _, item := range v.textItems() {
			*units = append(*units, item.text)
		}
		if len(*units) == 0 {
			return fmt.Errorf("%s is %v, expected a list of units in quotes", name, v)
		}
		return checkUnits(name, *units, length.size, length.noun)
	}
	return f
}

// checkUnits checks that there are no units, or n that can be printed.
func checkUnits(field string, units []string, n int, per string) error {
	if len(units) > 0 && len(units) != n {
		return fmt.Errorf("%s has length %d, expected %d (one for each %s)", field, len(units), n, per)
	}
	for i, unit := range units {
		if strings.ContainsRune(unit, utf8.RuneError) || strings.ContainsFunc(unit, unicode.IsControl) {
			return fmt.Errorf("%s[%d] is %s, expected UTF-8 without control characters", field, i, quote(unit))
		}
	}
	return nil
}
