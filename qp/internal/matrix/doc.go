// Package matrix stores the direct solver's matrices by rows, dense or
// compressed, behind one way of reading them.
package matrix
