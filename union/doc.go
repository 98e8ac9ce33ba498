// Package union holds finite unions of polyhedra, with named functions on them.
package union
