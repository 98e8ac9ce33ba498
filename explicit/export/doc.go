// Package export writes an explicit solution as a lookup table or as source code.
package export
