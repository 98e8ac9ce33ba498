package format

import (
	"fmt"
	"math"
	"slices"
	"strings"
	"unicode"
	"unicode/utf8"

	"gonum.org/v1/gonum/mat"

	"github.com/mpt4go/mpt4go/internal/valid"
)

// A field ties a key of a file to a variable, in both directions. A kind of
// file is a list of fields: see qpFields for one.
type field struct {
	name string

	// A matrix has rows and cols, a vector only rows, and other fields neither.
	// Both sizes are settled before read is called.
	rows, cols *dimension

	read  func(*value) error // not called for a field that is absent or empty
	write func() *value      // nil to leave the field out
}

// decode reads the members of an object into fields. Any other key is an error.
func (v *value) decode(fields []field) error {
	if v.kind != objectKind {
		return fmt.Errorf("found %v, expected an object with named fields", v)
	}
	if err := v.checkKeys(fieldNames(fields)); err != nil {
		return err
	}
	empty, err := settleShapes(v, fields)
	if err != nil {
		return err
	}
	for _, f := range fields {
		if member := v.get(f.name); !member.absent() && !slices.Contains(empty, f.name) {
			if err := f.read(member); err != nil {
				return err
			}
		}
	}
	return nil
}

// encode returns the object that decode would read into fields.
func encode(fields []field) *value {
	object := &value{kind: objectKind}
	for _, f := range fields {
		if member := f.write(); !member.absent() {
			object.add(f.name, member)
		}
	}
	return object
}

func fieldNames(fields []field) []string {
	names := make([]string, len(fields))
	for i, f := range fields {
		names[i] = f.name
	}
	return names
}

func matrixField(name string, m *mat.Matrix, rows, cols *dimension) field {
	return field{
		name: name, rows: rows, cols: cols,
		read:  func(v *value) (err error) { *m, err = v.matrix(name, rows.size, cols.size); return err },
		write: func() *value { return valueOfMatrix(*m) },
	}
}

func vectorField(name string, x *[]float64, length *dimension) field {
	return field{
		name: name, rows: length,
		read:  func(v *value) (err error) { *x, err = v.vector(name); return err },
		write: func() *value { return vectorValue(*x) },
	}
}

// lowerField is a vector of lower bounds, in which null and −∞ mean none.
func lowerField(name string, x *[]float64, length *dimension) field {
	return boundField(name, x, length, math.Inf(-1))
}

// upperField is a vector of upper bounds, in which null and +∞ mean none.
func upperField(name string, x *[]float64, length *dimension) field {
	return boundField(name, x, length, math.Inf(1))
}

func boundField(name string, x *[]float64, length *dimension, none float64) field {
	f := vectorField(name, x, length)
	f.read = func(v *value) (err error) {
		if *x, err = v.entries(name); err != nil {
			return err
		}
		*x = slices.Clone(*x) // YAML lets two fields share one list
		for i, bound := range *x {
			if isNull(bound) {
				(*x)[i] = none
			}
		}
		return valid.Bound(name, *x, len(*x), "", none)
	}
	return f
}

// scalarField is a field of one value, which is left out where it is zero.
func scalarField[T comparable](name string, x *T, read func(*value, string) (T, error), write func(T) *value) field {
	return field{
		name: name,
		read: func(v *value) (err error) { *x, err = read(v, name); return err },
		write: func() *value {
			if *x == *new(T) {
				return nil
			}
			return write(*x)
		},
	}
}

func numberField(name string, x *float64) field {
	return scalarField(name, x, (*value).number, numberValue)
}

func countField(name string, n *int) field {
	return scalarField(name, n, (*value).count, func(n int) *value { return numberValue(float64(n)) })
}

// namesField is a list of names, one for each index of a dimension.
func namesField(name string, names *[]string, length *dimension) field {
	return field{
		name: name, rows: length,
		read: func(v *value) error {
			*names = nil
			for _, item := range v.textItems() {
				*names = append(*names, item.text)
			}
			if len(*names) == 0 {
				return fmt.Errorf("%s is %v, expected a list of names in quotes", name, v)
			}
			return checkNames(name, *names, length.size, length.noun)
		},
		write: func() *value {
			if len(*names) == 0 {
				return nil
			}
			list := &value{kind: listKind}
			for _, text := range *names {
				list.items = append(list.items, textValue(text))
			}
			return list
		},
	}
}

// textItems returns the items of a list of texts, or a single text, or else nil.
func (v *value) textItems() []*value {
	switch {
	case v.kind == textKind:
		return []*value{v}
	case v.kind == listKind && !slices.ContainsFunc(v.items, func(item *value) bool { return item.kind != textKind }):
		return v.items
	}
	return nil
}

// checkNames checks that there are no names, or n that can be printed and told apart.
func checkNames(field string, names []string, n int, per string) error {
	if len(names) > 0 && len(names) != n {
		return fmt.Errorf("%s has length %d, expected %d (one for each %s)", field, len(names), n, per)
	}
	seen := make(map[string]bool, len(names))
	for i, name := range names {
		switch {
		case strings.TrimSpace(name) == "":
			return fmt.Errorf("%s[%d] is empty, expected a name", field, i)
		case strings.ContainsRune(name, utf8.RuneError):
			return fmt.Errorf("%s[%d] is not valid Unicode: save the file as UTF-8", field, i)
		case strings.ContainsFunc(name, unicode.IsControl):
			return fmt.Errorf("%s[%d] is %s, expected a name without control characters", field, i, quote(name))
		case seen[name]:
			return fmt.Errorf("%s holds %s twice", field, quote(name))
		}
		seen[name] = true
	}
	return nil
}

// indicesField is a list of indices into a dimension, counted from zero.
func indicesField(name string, indices *[]int, into *dimension) field {
	return field{
		name: name,
		read: func(v *value) (err error) { *indices, err = v.indices(name, into.size); return err },
		write: func() *value {
			entries := make([]float64, len(*indices))
			for k, i := range *indices {
				entries[k] = float64(i)
			}
			return vectorValue(entries)
		},
	}
}
