// Package engine chooses among the methods, and tries the next where one ends without an answer.
package engine
